package scenario

import (
	"cmp"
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
