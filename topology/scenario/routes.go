package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/routing"
)

// listConnections looks up the nodes and routes of the [[connection]] tables.
func (b *builder) listConnections() error {
	if len(b.doc.connections) == 0 {
		return nil
	}
	index := b.indexLinks()
	for _, t := range b.doc.connections {
		c := t.connection
		var err error
		if c.From, c.To, err = b.ends(t.from, t.to, t.at); err != nil {
			return err
		}
		routeAt := func(k int) place {
			if k > 0 {
				return t.at.key("alternates").item(k - 1)
			}
			return t.at.key("route")
		}
		if err := b.giveRoutes(&c, index, t.routes, true, routeAt); err != nil {
			return err
		}
		b.connections = append(b.connections, c)
	}
	return nil
}

// giveRoutes looks up a connection's route and alternates, each stated at a place.
func (b *builder) giveRoutes(c *connection, index linkIndex, named [][]string, pinned bool, at func(k int) place) (err error) {
	routes := make([]topology.Route, len(named))
	for k, names := range named {
		if routes[k], err = b.namedRoute(index, names, pair{c.From, c.To}); err != nil {
			return at(k).errorf("connection %s: %w", b.pairName(c.From, c.To), err)
		}
	}
	c.pin(routes, pinned)
	return nil
}

// pin gives c a route and alternates, if there are any. Unless they are pinned,
// a routing or a search may replace them.
func (c *connection) pin(routes []topology.Route, pinned bool) {
	if len(routes) == 0 || len(routes[0]) == 0 {
		return
	}
	if c.Route, c.Alternates, c.Pinned = routes[0], nil, pinned; len(routes) > 1 {
		c.Alternates = routes[1:]
	}
}

// namedRoute reads a route as nodes, or failing that as links.
func (b *builder) namedRoute(index linkIndex, names []string, ends pair) (topology.Route, error) {
	if len(names) == 0 {
		return nil, errors.New("the route is empty; list its nodes, or leave it out")
	}
	r, err := b.routeByNodes(index, names, ends)
	if err != nil && len(index.named[names[0]]) > 0 {
		return b.routeByLinks(index, names, ends)
	}
	return r, err
}

func (b *builder) routeByNodes(index linkIndex, names []string, ends pair) (topology.Route, error) {
	path := make([]int, len(names))
	for k, name := range names {
		var ok bool
		if path[k], ok = b.nodeIndex[name]; !ok {
			return nil, unknownStop{b, name, index.names}
		}
	}
	if err := b.checkPath(path, ends); err != nil {
		return nil, err
	}
	r, parallel, err := b.linksAlong(index, path)
	if err == nil && parallel != nil {
		err = fmt.Errorf("the route could use link %s; list link ids in place of nodes", index.choices(parallel))
	}
	return r, err
}

// An unknownStop puts off the search for a similar name, since a route that
// fails as nodes may well succeed as links.
type unknownStop struct {
	b     *builder
	name  string
	links []string
}

func (e unknownStop) Error() string {
	advice := e.b.nodeAdvice(e.name)
	if _, ok := closest(e.name, e.b.nodeNames()); !ok {
		advice = suggest(e.name, e.links, advice)
	}
	return fmt.Sprintf("the route has the unknown node %s; %s", quote(e.name), advice)
}

func (b *builder) routeByLinks(index linkIndex, names []string, ends pair) (r topology.Route, err error) {
	path := []int{ends.from}
	for _, name := range names {
		links, at := index.named[name], path[len(path)-1]
		if len(links) == 0 {
			return nil, fmt.Errorf("the route has the unknown link %s; %s", quote(name),
				suggest(name, index.names, "list only link ids, or only nodes"))
		}
		k := slices.IndexFunc(links, func(l int) bool {
			_, leaves := b.links[l].Other(at)
			return leaves
		})
		if k < 0 {
			return nil, fmt.Errorf("the route is broken: link %s does not leave %s; list the links in the order of travel",
				quote(name), b.nodes[at].Name)
		}
		next, _ := b.links[links[k]].Other(at)
		r, path = append(r, links[k]), append(path, next)
	}
	return r, b.checkPath(path, ends)
}

func (b *builder) checkPath(path []int, ends pair) error {
	if first, last := path[0], path[len(path)-1]; first != ends.from || last != ends.to {
		return fmt.Errorf("the route runs from %s to %s; make it start at %s and end at %s",
			b.nodes[first].Name, b.nodes[last].Name, b.nodes[ends.from].Name, b.nodes[ends.to].Name)
	}
	sorted := slices.Clone(path)
	slices.Sort(sorted)
	for k, node := range sorted[1:] {
		if node == sorted[k] {
			return fmt.Errorf("the route visits %s twice; remove the loop", b.nodes[node].Name)
		}
	}
	return nil
}

// linksAlong takes the first link of each hop. If some hop has several, it
// returns those too.
func (b *builder) linksAlong(index linkIndex, path []int) (r topology.Route, parallel []int, err error) {
	r = make(topology.Route, len(path)-1)
	for k := range r {
		links := index.between[pair{path[k], path[k+1]}]
		if len(links) == 0 {
			return nil, nil, fmt.Errorf("the route is broken: no link leads from %s to %s; add the link, or change the route",
				b.nodes[path[k]].Name, b.nodes[path[k+1]].Name)
		}
		if r[k] = links[0]; len(links) > 1 {
			parallel = links
		}
	}
	return r, parallel, nil
}

// route chooses the routes that are missing, and returns the name of the routing.
func (b *builder) route(spec *topology.Spec) (string, error) {
	free, unrouted := 0, 0
	// Routes that came with the demands give way to a key as they do to a flag.
	_, newRoutes := b.setting("routing")
	_, newAlternates := b.setting("paths")
	for i := range spec.Connections {
		c := &spec.Connections[i]
		if c.Pinned {
			continue
		}
		if free++; newRoutes {
			c.Route = nil
		}
		if newRoutes || newAlternates {
			c.Alternates = nil
		}
		if len(c.Route) == 0 {
			unrouted++
		}
	}
	if _, hasFile := b.setting("routes"); free == 0 && b.flags.Paths != nil && !hasFile {
		b.warnf(b.where("paths"), "this changes nothing, as every connection has its routes stated")
	}
	if free == 0 && b.flags.Routing != "" {
		b.warnf(b.where("routing"), "this changes nothing, as every connection has its routes stated")
	}
	if b.input.ready != nil && unrouted == 0 && b.flags.Routing == "" && b.flags.Paths == nil {
		return "", nil
	}
	name := cmp.Or(b.flags.Routing, b.file.Routing, string(routing.Balanced))
	return name, b.assignRoutes(spec, startingMethod(name), b.paths())
}

// assignRoutes routes the connections of the builder's spec. A route serves at all
// times, so with periods each connection weighs as much as at its own peak.
func (b *builder) assignRoutes(spec *topology.Spec, method routing.Method, paths int) error {
	if len(b.periods) < 2 {
		return routing.Assign(spec, method, paths)
	}
	peaks := topology.Spec{Nodes: spec.Nodes, Links: spec.Links, Connections: slices.Clone(spec.Connections)}
	for i, c := range b.connections {
		peaks.Connections[i].Load, peaks.Connections[i].Erlangs = 0, c.peak()
	}
	err := routing.Assign(&peaks, method, paths)
	for i, c := range peaks.Connections {
		spec.Connections[i].Route, spec.Connections[i].Alternates = c.Route, c.Alternates
	}
	return err
}

// startingMethod returns the method that chooses a routing's first routes.
func startingMethod(name string) routing.Method {
	if name == Optimized {
		return routing.Balanced
	}
	return routing.Method(name)
}

// paths returns the routes per connection. A ready problem keeps its own number.
func (b *builder) paths() int {
	paths := 1
	if r := b.input.ready; r != nil {
		for _, c := range r.Connections() {
			if !c.Pinned {
				paths = max(paths, min(1+len(c.Alternates), routing.MaxPaths))
			}
		}
	}
	return stating(paths, b.flags.Paths, b.file.Paths)
}
