package topology

import (
	"fmt"
	"math"
)

func (s *Spec) checkSize() error {
	var in inspection
	limit := func(what string, n, most int) {
		if n > most {
			in.failf("", "there are %d %s and the limit is %d; split the study", n, what, most)
		}
	}
	limit("nodes", len(s.Nodes), MaxNodes)
	limit("links", len(s.Links), MaxLinks)
	limit("connections", len(s.Connections), MaxConnections)
	return in.err(PartNetwork, -1, "")
}

func (s *Spec) check() error {
	for _, check := range []func() error{
		s.checkPolicies, s.checkPrices, s.checkNodes, s.checkLinks, s.checkConnections, s.checkSwitch,
		s.checkSurvival, s.checkRisks, s.checkPeriods,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Spec) checkPolicies() error {
	var in inspection
	if a := s.Assignment; a != FirstFit && a != LastFit && a != Random && a != Pooled {
		in.failf("assignment", "unknown assignment %q; use %s, %s, %s or %s", a, FirstFit, LastFit, Random, Pooled)
	}
	if h := s.Holding; h != Exponential && h != Constant {
		in.failf("holding", "unknown holding %q; use %s or %s", h, Exponential, Constant)
	}
	return in.err(PartNetwork, -1, "")
}

func (s *Spec) checkPrices() error {
	var in inspection
	in.within("per_wavelength", s.Prices.PerWavelength, 0, maxPrice)
	in.within("per_wavelength_km", s.Prices.PerWavelengthKm, 0, maxPrice)
	in.within("per_slot", s.Prices.PerSlot, 0, maxPrice)
	in.within("per_link", s.Prices.PerLink, 0, maxPrice)
	in.within("per_converter", s.Prices.PerConverter, 0, maxPrice)
	return in.err(PartCost, -1, "")
}

func (s *Spec) checkNodes() error {
	seen := make(map[string]bool, len(s.Nodes))
	for i, n := range s.Nodes {
		var in inspection
		if n.Name == "" {
			in.failf("name", "it has no name; give it one")
		} else if seen[n.Name] {
			in.failf("name", "another node has this name; rename one of them")
		}
		seen[n.Name] = true
		if at := n.Position; at != nil && at.Geographic {
			in.within("longitude", at.X, -360, 360)
			in.within("latitude", at.Y, -90, 90)
		} else if at != nil {
			in.within("x", at.X, -1e15, 1e15)
			in.within("y", at.Y, -1e15, 1e15)
		}
		if in.failed() {
			return in.err(PartNode, i, n.Name)
		}
	}
	return nil
}

func (s *Spec) checkLinks() error {
	seen := make(map[string]bool, len(s.Links))
	for i, l := range s.Links {
		var in inspection
		if seen[l.ID] {
			in.failf("id", "another link has this id; change one of them")
		}
		seen[l.ID] = true
		if s.Switch == nil {
			s.checkEnds(&in, l.From, l.To)
		}
		in.within("km", l.Km, 0, maxKm)
		in.capacity(l.Capacity)
		in.count("min_capacity", l.MinCapacity, 0, MaxCapacity)
		in.count("max_capacity", l.MaxCapacity, 0, MaxCapacity)
		in.count("step", l.Step, 1, MaxCapacity)
		in.capacity(Capacity{Wavelengths: l.MinCapacity, Slots: l.Capacity.Slots})
		if l.MaxCapacity > 0 && l.MinCapacity > l.MaxCapacity {
			in.failf("min_capacity", "min_capacity %d is above max_capacity %d; lower the first or raise the second",
				l.MinCapacity, l.MaxCapacity)
		}
		if l.Price != nil {
			in.within("cost", *l.Price, 0, maxPrice)
		}
		if in.failed() {
			return in.err(PartLink, i, l.ID)
		}
	}
	return nil
}

func (in *inspection) capacity(c Capacity) {
	in.count("capacity", c.Wavelengths, 0, MaxCapacity)
	in.count("slots", c.Slots, 1, MaxCapacity)
	if !in.failed() && c.Wavelengths > MaxCapacity/c.Slots {
		in.failf("slots", "%d wavelengths of %d slots pass the limit of %d units on a link; use coarser units",
			c.Wavelengths, c.Slots, MaxCapacity)
	}
}

// CheckCapacity returns an error unless capacity has one valid entry per link.
// It does not allocate when all is well.
func (p *Problem) CheckCapacity(capacity []Capacity) error {
	if len(capacity) != len(p.spec.Links) {
		return fmt.Errorf("%d capacities were given for %d links; give one for each", len(capacity), len(p.spec.Links))
	}
	for i, c := range capacity {
		var in inspection
		if in.capacity(c); in.failed() {
			return in.err(PartLink, i, p.spec.Links[i].ID)
		}
	}
	return nil
}

func (s *Spec) checkEnds(in *inspection, from, to int) {
	switch {
	case !s.hasNode(from):
		in.failf("from", "it starts at node index %d, and there are %d nodes", from, len(s.Nodes))
	case !s.hasNode(to):
		in.failf("to", "it ends at node index %d, and there are %d nodes", to, len(s.Nodes))
	case from == to:
		in.failf("to", "it starts and ends at %s; give two different nodes", s.nodeName(from))
	}
}

func (s *Spec) checkConnections() error {
	for i, c := range s.Connections {
		var in inspection
		s.checkEnds(&in, c.From, c.To)
		in.traffic(c)
		if !in.failed() {
			s.checkRoute(&in, "route", c, c.Route)
			for _, r := range c.Alternates {
				s.checkRoute(&in, "alternates", c, r)
			}
			s.checkProtection(&in, c)
		}
		if in.failed() {
			return in.err(PartConnection, i, s.connectionName(i))
		}
	}
	return nil
}

func (s *Spec) checkProtection(in *inspection, c Connection) {
	if len(c.Alternates) > 0 && (len(c.Protection) > 0 || s.Survival.Recovery == OnePlusOne) {
		in.failf("alternates", "it has alternate routes, and under 1+1 a call holds one fixed pair; "+
			"leave out the alternates, or recover by rerouting")
	}
	if len(c.Protection) > 0 {
		s.checkRoute(in, "protection", c, c.Protection)
	}
}

func (in *inspection) offer(t Traffic) {
	if math.IsNaN(t.Load) || t.Load < 0 || t.Load >= 1 {
		in.failf("load", "load is %g; give the share of time that the source is ON, above 0 and below 1", t.Load)
	}
	in.within("erlangs", t.Erlangs, 0, maxErlangs)
	if t.Load > 0 && t.Erlangs > 0 {
		in.failf("erlangs", "it has both load and erlangs; keep one")
	}
}

func (in *inspection) traffic(c Connection) {
	in.offer(Traffic{Load: c.Load, Erlangs: c.Erlangs})
	switch {
	case c.OnOff():
		in.count("sources", c.Sources, 1, maxSources)
	case c.Sources != 0:
		in.failf("sources", "sources belongs to ON-OFF traffic; remove it, or give a load")
	}
	in.within("holding_time", c.HoldingTime, minTime, maxTime)
	in.count("units", c.Units, 1, MaxCapacity)
	in.target(c.Target)
}

func (in *inspection) target(target float64) {
	if math.IsNaN(target) || target < minTarget || target >= 1 {
		in.failf("target", "target is %g; give a blocking probability of at least %g and below 1, such as 1e-3",
			target, minTarget)
	}
}

func (s *Spec) checkRoute(in *inspection, key string, c Connection, r Route) {
	at := c.From
	visited := map[int]bool{at: true}
	for _, link := range r {
		if link < 0 || link >= len(s.Links) {
			in.failf(key, "%s uses link index %d, and there are %d links", key, link, len(s.Links))
			return
		}
		next, ok := s.Links[link].Other(at)
		if !ok {
			in.failf(key, "%s is broken: link %s does not leave %s; list the links in the order of travel",
				key, s.Links[link].ID, s.nodeName(at))
			return
		}
		if visited[next] {
			in.failf(key, "%s visits %s twice; remove the loop", key, s.nodeName(next))
			return
		}
		at, visited[next] = next, true
	}
	if at != c.To {
		in.failf(key, "%s ends at %s; it must reach %s", key, s.nodeName(at), s.nodeName(c.To))
	}
}

func (s *Spec) checkSwitch() error {
	if s.Switch == nil {
		return nil
	}
	var in inspection
	if len(s.Nodes)+len(s.Connections) > 0 {
		in.failf("", "a switch has ports and users only; remove the nodes and connections")
	}
	in.count("ports", len(s.Links), 1, MaxLinks)
	in.within("retry_delay", s.Switch.RetryDelay, minTime, maxTime)
	if len(s.Switch.Users) == 0 {
		in.failf("", "the switch has no users; add at least one")
	}
	if in.failed() {
		return in.err(PartIngress, -1, "")
	}
	for i, u := range s.Switch.Users {
		if in.user(u, len(s.Links)); in.failed() {
			return in.err(PartUser, i, u.Name)
		}
	}
	return nil
}

func (in *inspection) user(u User, ports int) {
	in.count("count", u.Count, 1, maxSources)
	in.count("sources", u.Sources, 1, maxSources/max(u.Count, 1))
	in.within("idle", u.Idle, minTime, maxTime)
	in.within("burst", u.Burst, minTime, maxTime)
	in.within("ratio", u.Ratio, 1, 1e9)
	in.within("short_probability", u.ShortProbability, 0, 1)
	in.within("target", u.Target, 0, maxTime)
	if len(u.Destinations) != ports {
		in.failf("destinations", "destinations has %d entries for %d ports; give one for each port",
			len(u.Destinations), ports)
	}
	sum := 0.0
	for _, share := range u.Destinations {
		in.within("destinations", share, 0, 1)
		sum += share
	}
	if math.Abs(sum-1) > 1e-6 {
		in.failf("destinations", "destinations sum to %.7g; make the shares sum to 1", sum)
	}
}
