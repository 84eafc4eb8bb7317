package result

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wavedim/wavedim/topology"
)

// saveProblem turns a spec, which need not be valid, into its saved form.
func saveProblem(s topology.Spec) Problem {
	p := Problem{
		Assignment: s.Assignment, Holding: s.Holding, Prices: (*Prices)(s.Prices), Converters: []string{},
		Nodes: make([]Node, len(s.Nodes)), Links: make([]Link, len(s.Links)),
	}
	for i, n := range s.Nodes {
		p.Nodes[i] = saveNode(n)
		if n.Converter {
			p.Converters = append(p.Converters, n.Name)
		}
	}
	for i, l := range s.Links {
		p.Links[i] = saveLink(l)
		if s.Switch == nil {
			p.Links[i].From, p.Links[i].To = nodeName(&s, l.From), nodeName(&s, l.To)
		}
	}
	p.saveSurvival(&s)
	if s.Switch != nil {
		p.Ingress = &Ingress{Converters: s.Switch.Converters, RetryDelay: s.Switch.RetryDelay}
		p.Users = make([]User, len(s.Switch.Users))
		for i, u := range s.Switch.Users {
			p.Users[i] = saveUser(u)
		}
		return p
	}
	p.Connections = make([]Connection, len(s.Connections))
	for i, c := range s.Connections {
		p.Connections[i] = saveConnection(&s, c)
	}
	return p
}

func saveNode(n topology.Node) Node {
	switch at := n.Position; {
	case at == nil:
		return Node{Name: n.Name}
	case at.Geographic:
		return Node{Name: n.Name, Longitude: new(at.X), Latitude: new(at.Y)}
	default:
		return Node{Name: n.Name, X: new(at.X), Y: new(at.Y)}
	}
}

func saveLink(l topology.Link) Link {
	return Link{
		ID: l.ID, Duplex: l.Duplex, Km: l.Km, Capacity: l.Capacity.Wavelengths, Slots: cmp.Or(l.Capacity.Slots, 1),
		MinCapacity: l.MinCapacity, MaxCapacity: l.MaxCapacity, Step: unlessOne(l.Step), Price: l.Price,
	}
}

func saveConnection(s *topology.Spec, c topology.Connection) Connection {
	saved := Connection{
		From: nodeName(s, c.From), To: nodeName(s, c.To), Class: c.Class,
		Route: routeNames(s, c.From, c.Route), Links: list(c.Route), Pinned: c.Pinned,
		Alternates: saveRoutes(c.Alternates), Protection: slices.Clone(c.Protection), Km: routeKm(s, c.Route),
		Load: c.Load, Sources: unlessOne(c.Sources), HoldingTime: unlessOne(c.HoldingTime),
		Units: cmp.Or(c.Units, 1), Target: c.Target,
	}
	if !c.OnOff() {
		saved.Erlangs, saved.HoldingTime = known(c.Erlangs), cmp.Or(c.HoldingTime, 1)
	}
	return saved
}

func saveRoutes(routes []topology.Route) (saved [][]int) {
	for _, r := range routes {
		saved = append(saved, list(r))
	}
	return saved
}

// routeKm returns the length of a route, or 0 if that of any link is unknown.
func routeKm(s *topology.Spec, route topology.Route) (km float64) {
	for _, link := range route {
		if link < 0 || link >= len(s.Links) || s.Links[link].Km == 0 {
			return 0
		}
		km += s.Links[link].Km
	}
	return Tidy(km)
}

func saveUser(u topology.User) User {
	return User{
		Name: u.Name, Count: cmp.Or(u.Count, 1), Sources: u.Sources, Idle: u.Idle, Burst: u.Burst,
		Ratio: cmp.Or(u.Ratio, 1), ShortProbability: u.ShortProbability,
		Destinations: list(u.Destinations), Target: u.Target,
	}
}

// unlessOne returns 0, which is left out of the JSON, for the default of 1.
func unlessOne[T int | float64](v T) T {
	if v == 1 {
		return 0
	}
	return v
}

func nodeName(s *topology.Spec, i int) string {
	if i < 0 || i >= len(s.Nodes) {
		return "#" + strconv.Itoa(i)
	}
	return s.Nodes[i].Name
}

func nodeNames(s *topology.Spec, nodes []int) []string {
	names := make([]string, len(nodes))
	for i, node := range nodes {
		names[i] = nodeName(s, node)
	}
	return names
}

// routeNames returns the nodes along a route: none if it is empty or broken.
func routeNames(s *topology.Spec, at int, route topology.Route) []string {
	if len(route) == 0 {
		return []string{}
	}
	names := append(make([]string, 0, len(route)+1), nodeName(s, at))
	for _, link := range route {
		ok := link >= 0 && link < len(s.Links)
		if ok {
			at, ok = s.Links[link].Other(at)
		}
		if !ok {
			return []string{}
		}
		names = append(names, nodeName(s, at))
	}
	return names
}
