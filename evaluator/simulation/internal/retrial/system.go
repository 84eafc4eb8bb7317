package retrial

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wavedim/wavedim/evaluator/simulation/internal/random"
	"github.com/wavedim/wavedim/topology"
)

const (
	maxItems  = 250_000 // sources, ports and users of all planes of one replication
	maxSpread = 1e10    // longest mean duration over shortest; more is lost in rounding
)

// The stages of a source. Those of user u are numbered from u × stages.
const (
	idle = iota
	short
	long
	stages
)

// A system is what all replications share. It does not change.
type system struct {
	users       []user
	stages      []stage
	binRates    []float64 // the highest rate of any stage in each bin
	retryDelay  float64
	wavelengths []int // of each port
	layouts     []layout

	slowest     float64 // the longest time over which the switch remembers its state
	firstStride float64 // a time in which a replication has few events
}

type user struct {
	topology.User
	ports     random.Alias
	mean      [stages]float64 // duration of each stage
	longShare float64         // probability that a burst is long
	stuck     bool            // it sends to a port with no wavelength, where all its sources end up
	unseen    float64         // waiting that one more spell of congestion could add
}

// Stages whose rates are within a factor of two share a bin.
type stage struct {
	bin  int
	keep uint64 // its rate over the bin's, times 2³²
}

// A layout describes a wavelength plane: a part of the switch that shares nothing with the
// rest. With converters that is the whole switch. Without, it is one wavelength
// of every port, and stands for all wavelengths that have the same sources.
type layout struct {
	copies  int
	sources []int // of each user
	servers []int // wavelengths at each port
}

func newSystem(p *topology.Problem, capacity []topology.Capacity) (*system, error) {
	if p.Switch() == nil {
		return nil, errors.New("the problem is a network, and the retrial simulator runs ingress switches only")
	}
	if err := p.CheckCapacity(capacity); err != nil {
		return nil, err
	}
	s := &system{retryDelay: p.Switch().RetryDelay}
	for _, c := range capacity {
		s.wavelengths = append(s.wavelengths, c.Wavelengths)
	}
	for i, u := range p.Switch().Users {
		stuck := slices.ContainsFunc(p.Demand(i).Links, func(port int) bool { return s.wavelengths[port] == 0 })
		s.users = append(s.users, newUser(u, stuck))
	}
	if err := s.layOut(p); err != nil || len(s.layouts) == 0 {
		return s, err
	}
	if err := s.sortStages(); err != nil {
		return nil, err
	}
	s.findScales()
	return s, nil
}

func newUser(u topology.User, stuck bool) user {
	longShare := 1 - u.ShortProbability
	if u.Ratio == 1 || longShare == 0 || longShare == 1 {
		u.Ratio, longShare = 1, 0
	}
	shortMean := u.Burst / (1 - longShare + longShare*u.Ratio)
	return user{
		User: u, ports: random.NewAlias(u.Destinations), longShare: longShare, stuck: stuck,
		mean: [stages]float64{idle: u.Idle, short: shortMean, long: shortMean * u.Ratio},
	}
}

// layOut divides the switch into planes, leaving out the users that are stuck.
func (s *system) layOut(p *topology.Problem) error {
	width, servers := 1, s.wavelengths
	if !p.Switch().Converters {
		var err error
		if width, err = commonWavelengths(p, s.wavelengths); err != nil {
			return err
		}
		servers = slices.Repeat([]int{1}, len(servers))
	}
	if width == 0 {
		return nil
	}
	// Sources are dealt to the wavelengths in turn, user after user, so a
	// wavelength differs from the one before only where a user's sources end.
	edges, dealt := []int{0, width}, 0
	for _, u := range s.users {
		dealt = (dealt + u.Count*u.Sources) % width
		edges = append(edges, dealt)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	items := 0
	for i, first := range edges[:len(edges)-1] {
		sources, total := s.deal(first, width)
		if items += total + len(servers) + len(sources); items > maxItems {
			return fmt.Errorf("the switch has more than %d sources, ports and users to simulate; use the ingress model without simulation", maxItems)
		}
		if total > 0 {
			s.layouts = append(s.layouts, layout{copies: edges[i+1] - first, sources: sources, servers: servers})
		}
	}
	return nil
}

// deal returns how many sources of each user fall to one of width wavelengths.
func (s *system) deal(wavelength, width int) (sources []int, total int) {
	sources = make([]int, len(s.users))
	next := 0 // the wavelength of the user's first source
	for i, u := range s.users {
		n := u.Count * u.Sources
		if !u.stuck {
			skipped := (wavelength - next + width) % width
			sources[i] = (n - skipped + width - 1) / width
			total += sources[i]
		}
		next = (next + n) % width
	}
	return sources, total
}

func commonWavelengths(p *topology.Problem, wavelengths []int) (int, error) {
	first := p.Demand(0).Links[0]
	for port, w := range wavelengths {
		if p.Carries(port) && w != wavelengths[first] {
			return 0, fmt.Errorf("cannot simulate %d wavelengths on %s and %d on %s without converters; give every port the same number, or set converters = true",
				wavelengths[first], p.Link(first).ID, w, p.Link(port).ID)
		}
	}
	return wavelengths[first], nil
}

// sortStages puts every stage in a bin.
func (s *system) sortStages() error {
	shortest, longest := s.retryDelay, s.retryDelay
	bins := map[int]int{} // by binary exponent
	for _, u := range s.users {
		for _, mean := range u.mean {
			bin, found := bins[math.Ilogb(mean)]
			if !found {
				bin = len(bins)
				bins[math.Ilogb(mean)] = bin
				s.binRates = append(s.binRates, 0)
			}
			s.binRates[bin] = max(s.binRates[bin], 1/mean)
			s.stages = append(s.stages, stage{bin: bin})
			shortest, longest = min(shortest, mean), max(longest, mean)
		}
	}
	if longest > maxSpread*shortest {
		return fmt.Errorf("cannot simulate mean times from %.3g to %.3g; keep idle times, short and long bursts and retry_delay within a factor of %g",
			shortest, longest, maxSpread)
	}
	for i := range s.stages {
		rate := 1 / s.users[i/stages].mean[i%stages]
		s.stages[i].keep = uint64(rate / s.binRates[s.stages[i].bin] * (1 << 32))
	}
	return nil
}
