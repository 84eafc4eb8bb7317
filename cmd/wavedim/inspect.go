package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/topology/scenario"
)

func newInspect(c *console) *cobra.Command {
	out := &output{console: c}
	var overrides scenario.Overrides
	cmd := &cobra.Command{
		Use:   "inspect INPUT",
		Short: "Show what was read from a file",
		Long: `Show the nodes, links and connections that were read, the columns, sheets and
attributes that were used or left unused, and whatever was changed or looks wrong.
The input needs no traffic, routes or capacities.` + aboutInput,
		Example: `  wavedim inspect nsfnet
  wavedim inspect links.csv --demands traffic.csv --connections
  wavedim inspect germany50.txt -o map.html`,
		Args:              oneInput,
		ValidArgsFunction: completeInput,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := out.check(cmd.Name()); err != nil {
				return err
			}
			reading, err := unlessInterrupted(cmd.Context(), func() (*reports.Reading, error) {
				src, err := out.open(args[0], overrides)
				if err != nil {
					return nil, err
				}
				return src.inspect(overrides)
			})
			if err != nil {
				return err
			}
			if !out.showsNotes() {
				c.note(reading.Notes...)
			}
			return out.write(reports.Inspect(*reading))
		},
	}
	addProblemFlags(cmd, &overrides)
	out.addFlags(cmd)
	out.addTableFlags(cmd)
	return cmd
}

func (s *source) inspect(o scenario.Overrides) (*reports.Reading, error) {
	found, err := s.input.Inspect(o)
	if err != nil {
		return nil, err
	}
	r := &reports.Reading{
		Input: s.name, Format: found.Format, Title: found.Title, Percent: found.Percent, Spec: found.Spec,
		Notes: append(s.notes(), found.Notes...), Warnings: found.Warnings,
	}
	if s.saved != nil {
		r.Title, r.Percent = cmp.Or(r.Title, s.saved.Title), r.Percent || s.saved.Percent && o.Target == nil
	}
	for _, p := range found.Parts {
		r.Parts = append(r.Parts, reports.Part{
			File: p.File, Kind: p.Kind, Name: p.Name, Where: p.Where, Used: p.Used, Note: p.Note, Matters: p.Matters,
		})
	}
	return r, nil
}
