package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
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

var (
	// A fenced block, with the name of a file if the line before it ends "as `NAME`:".
	fencedBlock = regexp.MustCompile("(?s)(?:as `([\\w.-]+)`:\n\n)?```(\\w*)\n(.*?)```")
	commandLine = regexp.MustCompile(`(?m)^(?:wavedim|\./wavedim|go run \./cmd/wavedim)( .*)?$`)
)

// TestDocumentedCommands follows each page in an empty folder: it saves the files
// that the page shows, and runs the wavedim commands of its sh blocks.
func TestDocumentedCommands(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("needs a shell, and the time to size real networks")
	}
	for _, page := range []string{"README.md", "docs/tutorial.md"} {
		t.Run(page, func(t *testing.T) {
			text := strings.NewReplacer("\\\r\n", "", "\\\n", "", "\r\n", "\n").Replace(contentOf(t, "../../"+page))
			t.Chdir(t.TempDir())
			ran := 0
			for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
				switch name, language, content := block[1], block[2], block[3]; {
				case language == "sh":
					ran += runBlock(t, content)
				case name != "":
					save(t, name, content)
				}
			}
			if ran == 0 {
				t.Error("the page has no commands")
			}
		})
	}
}

func runBlock(t *testing.T, block string) (commands int) {
	t.Helper()
	for _, line := range commandLine.FindAllStringSubmatch(block, -1) {
		shell := exec.CommandContext(t.Context(), "sh", "-c", `"$0"`+line[1], executable(t))
		shell.Env = append(os.Environ(), asCommand+"=1")
		if out, err := shell.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%.2000s", line[0], err, out)
		}
		commands++
	}
	return commands
}

func executable(t testing.TB) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}
