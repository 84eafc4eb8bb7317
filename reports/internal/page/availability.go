package page

import (
	"math"
	"strconv"

	"github.com/wavedim/wavedim/reports/internal/result"
)

const hoursPerYear = 8760

// availability tells of the connection that is longest without a route.
func (v *view) availability() string {
	if v.Availability == nil || len(v.Connections) == 0 {
		return ""
	}
	least := &v.Connections[0]
	for i := range v.Connections {
		if c := &v.Connections[i]; c.Availability.Number < least.Availability.Number {
			least = c
		}
	}
	hours := max(1-least.Availability.Number, 0) * hoursPerYear
	return "at least " + availabilityCell(least.Availability).Text + " for every connection; " + least.Name() +
		" has the least, with up to " + waitingTime.rounded(hours, up) + " hours a year without a route. " +
		"States that were not examined, such as two cuts at once, have probability " +
		blocking.Format(v.Availability.LeftOut) + " and count as outages"
}

// availabilityCell rounds down, to two digits after the last of the leading nines.
func availabilityCell(v result.Value) Cell {
	const mostDecimals = 8
	if !v.Known {
		return Cell{}
	}
	decimals := 0.0
	if v.Number < 1 {
		decimals = min(max(math.Ceil(-math.Log10(1-v.Number))-1, 2), mostDecimals)
	}
	scale := math.Pow(10, decimals)
	const slack = 1e-4 // of the last digit: more than the error of the product
	percent := math.Floor(inPercent(v.Number)*scale+slack) / scale
	return Cell{Text: strconv.FormatFloat(percent, 'f', int(decimals), 64) + "%", Number: v.Number, Kind: Percentage}
}
