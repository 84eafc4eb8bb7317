package otdm

import (
	"math"

	"github.com/wavedim/wavedim/topology"
)

// A slotTable gives the distribution of the number of idle wavelengths, those
// with an idle slot, when the idle slots lie anywhere on a link: the formula
// before equation 5. A busy link needs only the first rows, so they are added on
// demand.
type slotTable struct {
	topology.Capacity
	least   []int // per number of idle slots: the fewest idle wavelengths kept
	offsets []int // where each row starts in chances, and where the last ends
	chances []float64
}

func newSlotTable(c topology.Capacity) *slotTable {
	return &slotTable{Capacity: c, least: []int{0}, offsets: []int{0, 1}, chances: []float64{1}}
}

// extend adds the rows up to this many idle slots, by freeing one slot at a time.
// The next idle slot makes one more wavelength idle if it lies on a full one, so
// every term is positive. The time is linear in the size of the table.
func (t *slotTable) extend(idleSlots int) {
	var next []float64
	for idle := len(t.least) - 1; idle < idleSlots; idle++ {
		least, row := t.row(idle)
		busy := float64(t.Units() - idle)
		next = append(next[:0], 0)
		for i, chance := range row {
			onFull := float64((t.Wavelengths - least - i) * t.Slots)
			next[i] += chance * (busy - onFull) / busy
			next = append(next, chance*onFull/busy)
		}
		kept := next
		for kept[0] < unlikely {
			kept, least = kept[1:], least+1
		}
		for kept[len(kept)-1] < rounding {
			kept = kept[:len(kept)-1]
		}
		t.chances = append(t.chances, kept...)
		t.least, t.offsets = append(t.least, least), append(t.offsets, len(t.chances))
	}
}

// row returns the chances of least, least+1, … idle wavelengths.
func (t *slotTable) row(idleSlots int) (least int, chances []float64) {
	return t.least[idleSlots], t.chances[t.offsets[idleSlots]:t.offsets[idleSlots+1]]
}

func (t *slotTable) size() int { return len(t.chances) + len(t.least) + len(t.offsets) }

// tableCells estimates the size of a table's first rows.
func tableCells(c topology.Capacity, rows int) float64 {
	// A row spans some standard deviations, each below √wavelengths. With this
	// many idle slots for each wavelength, none is full and a row is one number.
	const spread, slotsWhenNoneIsFull = 6, 50
	w := float64(c.Wavelengths)
	wide := float64(min(rows, (c.Slots-1)*c.Wavelengths, slotsWhenNoneIsFull*c.Wavelengths))
	return 3*float64(rows) + wide*min(w, spread*math.Sqrt(w))
}

// slotTables keeps tables between evaluations, as a search returns to the same
// few capacities again and again.
type slotTables map[topology.Capacity]*slotTable

func (ts slotTables) get(c topology.Capacity) *slotTable {
	if ts[c] == nil {
		ts[c] = newSlotTable(c)
	}
	return ts[c]
}

func (ts slotTables) size() (cells int) {
	for _, t := range ts {
		cells += t.size()
	}
	return cells
}
