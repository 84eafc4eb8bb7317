package scenario

import (
	"cmp"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats"
)

// pinRoutes gives connections the routes of the routes file. Only a file named
// by the flag replaces routes that the scenario states.
func (b *builder) pinRoutes() error {
	path := cmp.Or(b.flags.Routes, b.file.Routes)
	if path == "" {
		return nil
	}
	file, at, err := b.openData(path, b.where("routes"))
	if err != nil {
		return err
	}
	listed, warnings, err := file.Routes(b.nodes)
	if err != nil {
		return err
	}
	b.warnings = append(b.warnings, warnings...)
	routes, err := b.fileRoutes(listed, at)
	if err != nil {
		return err
	}
	var missing tally
	for i := range b.connections {
		c := &b.connections[i]
		if r := routes[pair{c.From, c.To}]; r != nil && (!c.Pinned || b.flags.Routes != "") {
			c.pin(r, true)
		} else if !c.Pinned {
			missing.add(func() string { return b.pairName(c.From, c.To) })
		}
	}
	if missing.count > 0 {
		b.warnf(at, "the routing chooses where this file has no route: %s", missing.of("connection"))
	}
	return nil
}

// fileRoutes turns the first paths of each pair into links.
func (b *builder) fileRoutes(listed []formats.Routes, at place) (map[pair][]topology.Route, error) {
	index, paths := b.indexLinks(), b.paths()
	routes := make(map[pair][]topology.Route, len(listed))
	var ambiguous tally
	for _, entry := range listed {
		ends := pair{entry.From, entry.To}
		for _, path := range entry.Paths[:min(paths, len(entry.Paths))] {
			r, parallel, err := b.linksAlong(index, path)
			if err = cmp.Or(err, b.checkPath(path, ends)); err != nil {
				return nil, at.atLine(entry.Line).errorf("%s: %w", b.pairName(ends.from, ends.to), err)
			}
			if routes[ends] = append(routes[ends], r); parallel != nil {
				ambiguous.add(func() string { return b.pairName(ends.from, ends.to) })
			}
		}
	}
	if ambiguous.count > 0 {
		b.warnf(at, "a route takes the first of parallel links: %s", ambiguous.of("route"))
	}
	return routes, nil
}
