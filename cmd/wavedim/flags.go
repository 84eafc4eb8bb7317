package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wavedim/wavedim/topology/scenario"
)

// The headings under which help lists the flags.
const (
	modelSection   = "Model and target"
	trafficSection = "Traffic"
	networkSection = "Network"
	failureSection = "Failures"
	costSection    = "Prices"
	sweepSection   = "Sweep"
	searchSection  = "Search"
	runSection     = "Computation"
	outputSection  = "Output"
)

var sectionTitles = []string{
	sweepSection, modelSection, trafficSection, networkSection, failureSection, costSection,
	searchSection, runSection, outputSection,
}

// A section adds flags to a command under one heading.
type section struct {
	cmd   *cobra.Command
	title string
}

// add adds a flag. Help shows a word in back quotes in its usage as the value.
func (s section) add(name string, set setter, usage string) *pflag.Flag {
	flags := s.cmd.Flags()
	flags.SortFlags = false
	flag := flags.VarPF(set, name, shorthands[name], usage)
	flag.Annotations = map[string][]string{s.title: {}}
	if set.choices != nil {
		// This fails only for a flag that is missing or already registered.
		_ = s.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(set.choices, cobra.ShellCompDirectiveNoFileComp))
	}
	return flag
}

var shorthands = map[string]string{"output": "o"}

// toggle adds a flag that needs no value, but takes one as in --duplex=false.
func (s section) toggle(name string, set func(bool), usage string) {
	s.add(name, setter{kind: "bool", set: func(text string) error {
		on, err := strconv.ParseBool(text)
		if err != nil {
			return fmt.Errorf("cannot read %.60q; give true or false", text)
		}
		set(on)
		return nil
	}}, usage).NoOptDefVal = "true"
}

// A setter is a [pflag.Value] that parses a flag into a field.
type setter struct {
	kind    string // stands for the value in help
	set     func(text string) error
	choices []cobra.Completion // nil completes the names of files
}

func (s setter) Set(text string) error { return s.set(text) }
func (s setter) Type() string          { return s.kind }
func (setter) String() string          { return "" }

// parsed sets a field to what parse makes of the flag.
func parsed[T any](field *T, kind string, parse func(string) (T, error)) setter {
	return setter{kind: kind, choices: []cobra.Completion{}, set: func(text string) (err error) {
		*field, err = parse(text)
		return err
	}}
}

// oneOf sets a field to one of a few words.
func oneOf[T ~string](field *T, what string, choices ...T) setter {
	var words []string
	for _, c := range choices {
		words = append(words, string(c))
	}
	s := parsed(field, "NAME", func(text string) (T, error) {
		word, err := choose(what, text, words)
		return T(word), err
	})
	s.choices = words
	return s
}

// file sets a field to a path.
func file(field *string) setter {
	s := parsed(field, "FILE", notEmpty)
	s.choices = nil
	return s
}

// notEmpty catches an unset variable in a script, which would otherwise look
// like a flag that was left out.
func notEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("the value is empty; give one, or leave out the flag")
	}
	return text, nil
}

// number reads a finite number. Package scenario checks the range of its own.
func number(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("cannot read %.60q; give a number such as 0.5 or 1e3", text)
	}
	return v, nil
}

// numberIn reads a number from low to high.
func numberIn(low, high float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		v, err := number(text)
		if err != nil || v < low || v > high {
			return 0, fmt.Errorf("cannot use %.60q; give a number from %g to %g", text, low, high)
		}
		return v, nil
	}
}

// wholeIn reads a whole number from low to high, which may be written as 1e8.
func wholeIn[T int | int64](low, high T) func(string) (T, error) {
	return func(text string) (T, error) {
		v, err := numberIn(float64(low), float64(high))(text)
		if err != nil || v != math.Trunc(v) {
			return 0, fmt.Errorf("cannot use %.60q; give a whole number from %d to %.7g", text, low, float64(high))
		}
		return T(v), nil
	}
}

// completeInput offers the built-in networks that start with what was typed,
// and otherwise leaves the shell to offer files.
func completeInput(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	for _, name := range scenario.Builtins() {
		if typed != "" && strings.HasPrefix(name, typed) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
