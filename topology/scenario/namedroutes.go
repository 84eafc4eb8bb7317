package scenario

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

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
