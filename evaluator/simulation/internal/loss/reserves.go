package loss

import "slices"

// Where calls take wavelengths in order, blocking comes in two stages. First the
// wavelengths that calls take last come into use, one by one, and each stays so for
// a holding time. A link's headroom is therefore its reserve: the wavelengths beyond
// the furthest in use. Then the gaps among the busy wavelengths must close, which
// come and go much faster. So a demand is scored, by its open wavelengths, only
// while one of its links is in use to near the demand's own last wavelength.
//
// A route from a small link into a large one has its last wavelength among the
// ordinary ones of the large link. The second stage then does most of the work.

// nearLast is how close to a demand's last wavelength a link must be in use for the
// demand to be scored. A spell without gaps often takes several wavelengths in a row.
const nearLast = 2

// reserves tells from the links' reserves which demands to score.
type reserves struct {
	used  []int    // by link: how many of its wavelengths some demand can use
	users [][]user // by link, the largest reserves first

	// A link does not matter while its reserve is at least quiet. The alarms say the
	// same in a form that is quicker to test.
	quiet  []int
	alarms []alarm
}

// An alarm goes off when one of some wavelengths of a link is closed.
type alarm struct {
	link, cell  int32
	wavelengths uint64
}

// A user is a demand, which is scored while a link has at most this reserve.
type user struct{ demand, reserve int32 }

func newReserves(s *system) *reserves {
	v := &reserves{used: make([]int, len(s.capacity)), users: make([][]user, len(s.capacity)), quiet: make([]int, len(s.capacity))}
	for _, d := range s.demands {
		for _, link := range d.links {
			v.used[link] = max(v.used[link], d.reach)
		}
	}
	for i, d := range s.demands {
		for _, link := range d.links {
			v.users[link] = append(v.users[link], user{int32(i), int32(s.order.beyond(d.reach, v.used[link]) + nearLast)})
		}
	}
	for _, users := range v.users {
		slices.SortStableFunc(users, func(a, b user) int { return int(b.reserve - a.reserve) })
	}
	return v
}

// linkEntry returns the index of a link's score at a reserve.
func (m *importance) linkEntry(link, reserve int) int {
	return m.first[len(m.demands)+link] + min(reserve, maxHeadroom)
}

// setAlarms follows a change of the scores.
func (v *reserves) setAlarms(m *importance) {
	v.alarms = v.alarms[:0]
	for link, used := range v.used {
		reserve := 0
		for ; reserve < used; reserve++ {
			if reserve > int(v.users[link][0].reserve) && m.score[m.linkEntry(link, reserve)] == 0 {
				break
			}
			w := m.order.fromEnd(reserve, used)
			if cell := int32(m.cell(0, link) + w/64); reserve == 0 || cell != v.alarms[len(v.alarms)-1].cell {
				v.alarms = append(v.alarms, alarm{link: int32(link), cell: cell})
			}
			v.alarms[len(v.alarms)-1].wavelengths |= 1 << (w % 64)
		}
		v.quiet[link] = reserve
	}
	for i := range m.demands {
		d := &m.demands[i]
		d.quiet = allWavelengths
		for _, link := range d.links {
			d.quiet = m.order.before(d.quiet, v.quiet[link], v.used[link])
		}
	}
	if m.fastLoop != nil {
		m.fastLoop.setAlarms(m.system)
	}
}

// readReserves scores a state by the links that set off an alarm, and by their demands.
func (m *importance) readReserves(n *network, r *reading) {
	v, sets, last := m.reserves, n.cells[m.cell(len(m.sizes)-1, 0):], -1
	*r = reading{entries: r.entries[:0], scored: r.scored, number: r.number + 1}
	for _, a := range v.alarms {
		if a.wavelengths&^sets[a.cell] == 0 || int(a.link) == last {
			continue
		}
		last = int(a.link)
		reserve := m.order.reserve(sets[last*m.pitch:][:m.words], v.used[last])
		r.entries = append(r.entries, m.linkEntry(last, reserve))
		for _, u := range v.users[last] {
			if int(u.reserve) < reserve {
				break
			}
			if d := int(u.demand); r.scored[d] != r.number {
				entry := m.entry(n, d)
				r.scored[d], r.entries = r.number, append(r.entries, entry)
				r.near, r.blocked = true, r.blocked || entry == m.first[d]
			}
		}
	}
	for _, entry := range r.entries {
		r.score += m.score[entry]
	}
	r.work = levelWork + alarmWork*float64(len(v.alarms)) + m.headroomCost()*float64(len(r.entries))
}

// quietLinks appends the entries of the links that set off no alarm.
func (m *importance) quietLinks(n *network, entries []int) []int {
	for link, used := range m.reserves.used {
		if reserve := m.order.reserve(n.cells[m.cell(len(m.sizes)-1, link):][:m.words], used); reserve >= m.reserves.quiet[link] {
			entries = append(entries, m.linkEntry(link, reserve))
		}
	}
	return entries
}
