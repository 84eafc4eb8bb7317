package result

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wavedim/wavedim/topology"
)

// A nodeIndex finds nodes by name, and remembers the first name that it lacks.
type nodeIndex struct {
	index map[string]int
	err   error
}

func (n *nodeIndex) find(name, listName string, item int) int {
	i, ok := n.index[name]
	if !ok && n.err == nil {
		n.err = fmt.Errorf("%s[%d] names the node %q, which is not in nodes", listName, item, name)
	}
	return i
}

// Spec returns the problem in editable form. It shares no memory with p.
func (p *Problem) Spec() (topology.Spec, error) {
	s := topology.Spec{Assignment: p.Assignment, Holding: p.Holding}
	if p.Prices != nil {
		s.Prices = new(topology.Prices(*p.Prices))
	}
	nodes := nodeIndex{index: make(map[string]int, len(p.Nodes))}
	for i, n := range p.Nodes {
		nodes.index[n.Name] = i
		s.Nodes = append(s.Nodes, topology.Node{Name: n.Name, Position: n.Position()})
	}
	for i, name := range p.Converters {
		if at := nodes.find(name, "converters", i); nodes.err == nil {
			s.Nodes[at].Converter = true
		}
	}
	for i := range p.Links {
		l := p.Links[i].restore()
		if p.Ingress == nil {
			l.From, l.To = nodes.find(p.Links[i].From, "links", i), nodes.find(p.Links[i].To, "links", i)
		}
		s.Links = append(s.Links, l)
	}
	for i := range p.Connections {
		saved := &p.Connections[i]
		c := saved.restore()
		c.From, c.To = nodes.find(saved.From, "connections", i), nodes.find(saved.To, "connections", i)
		s.Connections = append(s.Connections, c)
	}
	if p.Ingress != nil {
		s.Switch = &topology.Switch{Converters: p.Ingress.Converters, RetryDelay: p.Ingress.RetryDelay}
		for _, u := range p.Users {
			s.Switch.Users = append(s.Switch.Users, u.restore())
		}
	}
	err := p.restoreSurvival(&s, &nodes)
	return s, err
}

func (l *Link) restore() topology.Link {
	link := topology.Link{
		ID: l.ID, Duplex: l.Duplex, Km: l.Km, Capacity: topology.Capacity{Wavelengths: l.Capacity, Slots: l.Slots},
		MinCapacity: l.MinCapacity, MaxCapacity: l.MaxCapacity, Step: cmp.Or(l.Step, 1),
	}
	if l.Price != nil {
		link.Price = new(*l.Price)
	}
	return link
}

func (c *Connection) restore() topology.Connection {
	connection := topology.Connection{
		Class: c.Class, Load: c.Load, Sources: c.Sources, Erlangs: c.Erlangs.Number,
		HoldingTime: cmp.Or(c.HoldingTime, 1), Units: c.Units, Target: c.Target,
		Route: restoreRoute(c.Links), Alternates: restoreRoutes(c.Alternates), Protection: restoreRoute(c.Protection),
		Pinned: c.Pinned,
	}
	if connection.OnOff() {
		connection.Sources = cmp.Or(c.Sources, 1)
	}
	return connection
}

func restoreRoute(links []int) topology.Route { return append(topology.Route(nil), links...) }

func restoreRoutes(saved [][]int) (routes []topology.Route) {
	for _, links := range saved {
		routes = append(routes, restoreRoute(links))
	}
	return routes
}

func (u *User) restore() topology.User {
	return topology.User{
		Name: u.Name, Count: u.Count, Sources: u.Sources, Idle: u.Idle, Burst: u.Burst, Ratio: u.Ratio,
		ShortProbability: u.ShortProbability, Destinations: slices.Clone(u.Destinations), Target: u.Target,
	}
}

// Owned returns the wavelengths of each connection, or nil if none owns any.
func (p *Problem) Owned() (owned [][][]int) {
	if !slices.ContainsFunc(p.Connections, func(c Connection) bool { return c.Wavelengths != nil }) {
		return nil
	}
	for i := range p.Connections {
		owned = append(owned, p.Connections[i].Wavelengths)
	}
	return owned
}
