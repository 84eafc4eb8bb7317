package main

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/topology/formats"
)

func newReport(c *console) *cobra.Command {
	out := &output{console: c}
	cmd := &cobra.Command{
		Use:   "report RESULT.json...",
		Short: "Write a saved result in another format, or join the parts of a sweep",
		Long: `Write a saved JSON result in another format, without computing anything. The
bytes are those that the original run would have written. Several files must be
all the parts of one sweep, in any order, and are joined.`,
		Example: `  wavedim report plan.json -o plan.html
  wavedim report plan.json --format csv --table connections
  wavedim report part-*.json -o sweep.xlsx`,
		Args:              arguments(1, math.MaxInt, "a result, saved with -o RESULT.json"),
		ValidArgsFunction: cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := out.check(""); err != nil {
				return err
			}
			if out.options.Format != reports.JSON || len(paths) > 1 { // or nothing would be lost
				if err := out.spare(paths...); err != nil {
					return err
				}
			}
			r, err := unlessInterrupted(cmd.Context(), func() (*reports.Report, error) { return readResults(paths) })
			if err != nil {
				return err
			}
			return out.write(r)
		},
	}
	out.addFlags(cmd)
	out.addTableFlags(cmd, "dimension", "compare", "sweep", "inspect", "models")
	return cmd
}

func readResults(paths []string) (*reports.Report, error) {
	parts := make([]*reports.Report, len(paths))
	for i, path := range paths {
		f, err := formats.Open(path)
		if err != nil {
			return nil, err
		}
		text, _, err := f.Text()
		if err != nil {
			return nil, err
		}
		if parts[i], err = reports.Read([]byte(text)); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	return reports.Join(parts...)
}
