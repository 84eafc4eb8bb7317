package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology/scenario"
)

// mostPoints is the longest sweep.
const mostPoints = 1000

// A variable is something to sweep over. It stands for the flag of its name.
type variable struct {
	name  string
	parse func(string) (float64, error)
	set   func(*scenario.Overrides, float64)
}

var variables = []variable{
	{"load", number, func(o *scenario.Overrides, v float64) { o.Load = &v }},
	{"erlangs", number, func(o *scenario.Overrides, v float64) { o.Erlangs = &v }},
	{"growth", number, func(o *scenario.Overrides, v float64) { o.Growth = &v }},
	{"target", scenario.ParseTarget, func(o *scenario.Overrides, v float64) { o.Target = &v }},
	{"capacity", asNumber(parseCapacity), func(o *scenario.Overrides, v float64) { o.Capacity = new(int(v)) }},
	{"slots", asNumber(parseCount), func(o *scenario.Overrides, v float64) { o.Slots = new(int(v)) }},
}

func asNumber(parse func(string) (int, error)) func(string) (float64, error) {
	return func(text string) (float64, error) {
		n, err := parse(text)
		return float64(n), err
	}
}

func variableNames() (names []string) {
	for _, v := range variables {
		names = append(names, v.name)
	}
	return names
}

// An axis is a variable with the values that a sweep gives it.
type axis struct {
	variable
	values  []float64
	percent bool // they were written as percentages
}

// parseAxis reads NAME=from:to:step or NAME=a,b,c.
func parseAxis(text string) (a axis, err error) {
	name, values, ok := strings.Cut(text, "=")
	if !ok {
		return a, fmt.Errorf("cannot read %.60q; write it as load=0.1:0.9:0.1 or target=1e-2,1e-3,1e-4", text)
	}
	if name, err = choose("variable", name, variableNames()); err != nil {
		return a, err
	}
	a.variable = variables[slices.Index(variableNames(), name)]
	a.percent = strings.Contains(values, "%")
	if strings.Contains(values, ":") {
		a.values, err = a.parseRange(values)
	} else {
		a.values, err = a.parseList(values)
	}
	if err != nil {
		return a, err
	}
	for i, v := range a.values {
		if slices.Contains(a.values[:i], v) {
			return a, fmt.Errorf("%s comes twice; give each value once", a.label(i))
		}
	}
	return a, nil
}

func (a axis) label(i int) string { return fmt.Sprintf("%s=%.15g", a.name, a.values[i]) }

var errTooManyPoints = fmt.Errorf("a sweep has at most %d points; take fewer, or a larger step", mostPoints)

func (v variable) parseList(text string) (values []float64, err error) {
	for field := range strings.SplitSeq(text, ",") {
		value, err := v.parse(field)
		if err != nil {
			return nil, err
		}
		if values = append(values, value); len(values) > mostPoints {
			return nil, errTooManyPoints
		}
	}
	return values, nil
}

// parseRange steps from one end towards the other in exact decimal arithmetic,
// so that each point is the number that would be typed for it.
func (v variable) parseRange(text string) (values []float64, err error) {
	fields := strings.Split(text, ":")
	if len(fields) != 3 {
		return nil, fmt.Errorf("cannot read the range %.60q; write it as from:to:step", text)
	}
	step, down := strings.CutPrefix(strings.TrimSpace(fields[2]), "-")
	var exact [3]*big.Rat
	for i, field := range []string{fields[0], fields[1], step} {
		value, err := v.parse(field)
		if err != nil {
			return nil, err
		}
		exact[i], _ = new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64))
	}
	at, to, by := exact[0], exact[1], exact[2]
	if down {
		by.Neg(by)
	}
	if by.Sign() == 0 || at.Cmp(to) == by.Sign() {
		return nil, errors.New("the step does not lead from the first value to the second; write from:to:step, as in 1:8:1 or 8:1:-1")
	}
	for ; at.Cmp(to) != by.Sign(); at.Add(at, by) {
		value, _ := at.Float64()
		if values = append(values, value); len(values) > mostPoints {
			return nil, errTooManyPoints
		}
	}
	return values, nil
}

// A share is one of the parts of a sweep. It takes every n-th point, so that
// slow points are spread over the parts.
type share struct{ part, parts int }

func parseShare(text string) (share, error) {
	first, second, _ := strings.Cut(text, "/")
	part, err1 := strconv.Atoi(first)
	parts, err2 := strconv.Atoi(second)
	if err1 != nil || err2 != nil || part < 1 || part > parts || parts > mostPoints {
		return share{}, fmt.Errorf("cannot use %.60q; write it as 2/8, with parts counted from 1 and at most %d of them",
			text, mostPoints)
	}
	return share{part, parts}, nil
}

func (s share) has(point int) bool { return point%s.parts == s.part-1 }
