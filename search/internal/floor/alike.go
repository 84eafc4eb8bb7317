package floor

import (
	"sort"

	"github.com/wavedim/wavedim/evaluator/teletraffic"
	"github.com/wavedim/wavedim/topology"
)

// alike reports whether two users' calls differ at most in their units.
func alike(a, b *user) bool { return a.load == b.load && a.holding == b.holding }

// alikeFloor raises floor to what each group of alike users needs. They must
// come together, the largest calls first.
//
// A link of C units holds at most C/d calls of d units or more. Among alike
// calls, no rule keeps more in progress than admitting whenever one of those
// places is free, and the formulas of Erlang and Engset give that rule's
// blocking. With unlike holding times this fails: refusing a short call to keep
// room for a long one can pay.
func alikeFloor(users []*user, floor int) int {
	var group user
	for i, u := range users {
		if i == 0 || !alike(u, &group) {
			group = user{load: u.load, holding: u.holding}
		}
		group.units = u.units
		group.sources += u.sources
		group.calls += u.calls
		group.forgiven += u.forgiven
		if i+1 < len(users) && alike(u, users[i+1]) && u.units == users[i+1].units {
			continue
		}
		if places := floor / u.units; !group.fits(places) {
			floor = group.fewestPlaces(places) * u.units
		}
	}
	return floor
}

// fewestPlaces returns the fewest places that fit, given a number that does not.
// The answer is usually close by, so the steps start small and double.
func (u *user) fewestPlaces(tooFew int) int {
	step := 1
	for tooFew*u.units < topology.MaxCapacity && !u.fits(tooFew+step) {
		tooFew, step = tooFew+step, 2*step
	}
	return tooFew + 1 + sort.Search(step-1, func(n int) bool { return u.fits(tooFew + 1 + n) })
}

// fits reports whether this many places can carry what the user's target demands.
func (u *user) fits(places int) bool {
	var blocking float64
	if u.load > 0 {
		blocking = teletraffic.Engset(u.load, u.sources, places)
	} else {
		blocking = teletraffic.ErlangB(u.calls, places)
	}
	return u.calls*shortfall(u.load, blocking) <= u.forgiven*slack
}
