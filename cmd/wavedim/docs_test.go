package main

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func allCommands() (root *cobra.Command, all []*cobra.Command) {
	root = newRoot(newConsole(io.Discard, io.Discard))
	root.InitDefaultHelpCmd()
	return root, append([]*cobra.Command{root}, root.Commands()...)
}

func TestEveryHelpHasAnExample(t *testing.T) {
	_, commands := allCommands()
	for _, cmd := range commands {
		help := succeed(t, strings.TrimPrefix(cmd.CommandPath(), "wavedim")+" --help")
		_, examples, _ := strings.Cut(help, "\nExamples:\n")
		wantText(t, examples, cmd.CommandPath())
		cmd.Flags().VisitAll(func(f *pflag.Flag) { wantText(t, help, "--"+f.Name+" ") })
		for line := range strings.Lines(help) {
			if len(line) > helpWidth+1 {
				t.Errorf("%s: too wide: %s", cmd.Name(), line)
			}
		}
		for example := range strings.Lines(cmd.Example) {
			if strings.ContainsAny(example, "<>|") {
				continue
			}
			root, _ := allCommands()
			found, args, err := root.Find(strings.Fields(example)[1:])
			if err = errors.Join(err, found.ParseFlags(args), found.ValidateArgs(found.Flags().Args())); err != nil {
				t.Errorf("%s: %v", example, err)
			}
		}
	}
}

func TestReferenceNamesEveryFlag(t *testing.T) {
	reference := contentOf(t, "../../docs/commands.md")
	_, commands := allCommands()
	for _, cmd := range commands[1:] {
		wantText(t, reference, "`"+cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !regexp.MustCompile("`--" + f.Name + "[` ]").MatchString(reference) {
				t.Errorf("docs/commands.md lacks --%s", f.Name)
			}
		})
	}
}
