package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/wavedim/wavedim/topology"
)

// Decode reads a document and checks all of it.
func Decode(data []byte) (Document, error) {
	doc, err := parse(data)
	if err != nil {
		return nil, err
	}
	if err := doc.check(); err != nil {
		return nil, fmt.Errorf("%w; the result was edited or damaged, so run wavedim again", err)
	}
	return doc, nil
}

// DecodeProblem reads a run and checks its problem alone, so that a result whose
// capacities or traffic were edited is a valid input. An inspection is returned
// unchecked, as a run with no answer. A comparison stands for its recommended plan
// and a cumulative sweep for its last, and only then does the run have a label.
func DecodeProblem(data []byte) (topology.Spec, Labelled, error) {
	doc, err := parse(data)
	if err != nil {
		return topology.Spec{}, Labelled{}, err
	}
	switch doc := doc.(type) {
	case *Run:
		return Labelled{Run: doc}.problem()
	case *Inspection:
		spec, err := doc.Spec()
		return spec, Labelled{Run: &Run{Header: doc.Header, Title: doc.Title, Problem: doc.Problem}}, err
	case *Comparison:
		for _, r := range doc.Runs() {
			if r.Label == doc.Recommended {
				return r.problem()
			}
		}
		err = errors.New(`the comparison recommends none of its plans; save one of them first: jq '.plans["per-link"]'`)
	case *Sweep:
		if last, ok := doc.outcome(); ok {
			return last.problem()
		}
		err = errors.New(`a sweep holds several plans; save one of them first: jq '.points[0].result'`)
	default:
		err = errors.New("this result holds no network; give one from dimension, evaluate or simulate")
	}
	return topology.Spec{}, Labelled{}, err
}

func (r Labelled) problem() (topology.Spec, Labelled, error) {
	p, err := r.checkedProblem()
	if err != nil {
		return topology.Spec{}, r, err
	}
	return p.Spec(), r, nil
}

func parse(data []byte) (Document, error) {
	var head struct {
		Header
		Plans *struct{} `json:"plans"`
	}
	err := json.Unmarshal(data, &head)
	if head.Schema > Schema {
		return nil, fmt.Errorf("the result has schema %d and this wavedim reads schema %d; use a newer release",
			head.Schema, Schema)
	}
	if err != nil {
		return nil, locate(err, data)
	}
	if head.Schema != Schema {
		return nil, errors.New(`this is not a wavedim result, which has "schema": 1; save one with --format json`)
	}
	var doc Document
	switch {
	case isRun(head.Command):
		doc = new(Run)
	case head.Command == Compare || head.Command == "" && head.Plans != nil:
		doc = &Comparison{Header: Header{Command: Compare}}
	case head.Command == SweepOver:
		doc = new(Sweep)
	case head.Command == Inspect:
		doc = new(Inspection)
	case head.Command == ListModels:
		doc = new(Models)
	default:
		return nil, fmt.Errorf("command is %q, which this wavedim does not know; use the release that wrote the result",
			head.Command)
	}
	if err := json.Unmarshal(data, doc); err != nil {
		return nil, locate(err, data)
	}
	return doc, nil
}

func isRun(command string) bool {
	return command == Dimension || command == Evaluate || command == Simulate
}

// locate rewords an error of package json, with the line and column.
func locate(err error, data []byte) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		if strings.Contains(e.Error(), "unexpected end") {
			return fmt.Errorf("%s: the JSON stops before its end; save the result again", place(data, e.Offset))
		}
		return fmt.Errorf("%s: %w; give a result saved with --format json", place(data, e.Offset), err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := "the result"
		if e.Field != "" {
			field = e.Field[strings.LastIndexByte(e.Field, '.')+1:]
		}
		return fmt.Errorf("%s: %s has a JSON %s; give %s", place(data, e.Offset), field, e.Value, expected(e.Type))
	}
	return err
}

func place(data []byte, offset int64) string {
	before := data[:min(offset, int64(len(data)))]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, max(utf8.RuneCount(line), 1))
}

func expected(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "a string"
	case reflect.Slice:
		return "a list"
	case reflect.Struct:
		return "an object"
	case reflect.Float64:
		return "a finite number"
	}
	return "a whole number"
}
