package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/topology/scenario"
)

// A starter holds the flags of init.
type starter struct {
	output
	overrides scenario.Overrides
	force     bool
}

func newInit(c *console) *cobra.Command {
	s := &starter{output: output{console: c}}
	cmd := &cobra.Command{
		Use:   "init [INPUT]",
		Short: "Write a commented scenario to start from",
		Long: `Write a commented scenario that runs as it is. With INPUT, a network file or a
built-in network, the scenario is for that network. It states the flags that you
give, so that it is the study which they describe.`,
		Example: `  wavedim init --model grooming
  wavedim init links.csv -o study.toml
  wavedim init links.csv --demands traffic.csv --duplex --target 1% -o study.toml`,
		Args:              arguments(0, 1, ""),
		ValidArgsFunction: completeInput,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := s.checkPath(args); err != nil {
				return err
			}
			text, err := unlessInterrupted(cmd.Context(), func() (string, error) { return s.template(args) })
			if err != nil {
				return err
			}
			return s.send(func(w io.Writer) error {
				_, err := io.WriteString(w, text)
				return err
			})
		},
	}
	addModelFlag(cmd, &s.overrides.Model)
	addProblemFlags(cmd, &s.overrides)
	addMethodFlag(section{cmd, modelSection}, &s.overrides.Method)
	addRoutingFlag(cmd, &s.overrides, true)
	addOptimizeFlags(cmd, &s.overrides)
	f := section{cmd, outputSection}
	f.add("output", file(&s.path), "write the scenario to a new file")
	f.toggle("force", func(on bool) { s.force = on }, "replace the file if it exists")
	return cmd
}

// checkPath keeps a scenario that the user may have edited from being lost.
func (s *starter) checkPath(inputs []string) error {
	if err := s.spare(slices.Concat(inputs, filesOf(s.overrides))...); err != nil {
		return err
	}
	if info, err := os.Stat(s.path); err == nil && s.toFile() && info.Mode().IsRegular() && !s.force {
		return fmt.Errorf("%s already exists; choose another name, or add --force to replace it", s.path)
	}
	return nil
}

func (s *starter) template(inputs []string) (string, error) {
	if len(inputs) > 0 {
		return s.networkTemplate(inputs[0])
	}
	if flag := firstStudyFlag(s.overrides); flag != "" {
		return "", fmt.Errorf("--%s describes the study of a network; name the network too, as in wavedim init nsfnet", flag)
	}
	if text, err := templates.ReadFile("templates/" + cmp.Or(s.overrides.Model, onOffModel) + ".toml"); err == nil {
		return string(text), nil
	}
	return s.networkTemplate(scenario.Builtins()[0]) // the model has no template of its own
}

// firstStudyFlag returns a flag that was given, if any was, other than those that
// only pick a kind of scenario or say how to read the input.
func firstStudyFlag(o scenario.Overrides) string {
	o.Model, o.Format = "", ""
	for _, s := range o.Settings() {
		if _, stated := s.TOML(); stated {
			return s.Flag
		}
	}
	return ""
}
