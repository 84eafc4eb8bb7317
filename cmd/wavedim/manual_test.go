package main

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// The pages of the manual are run as a reader would follow them, each in an empty
// folder.
//
//   - A block after a line that ends "as `NAME`:" is saved as that file.
//   - The wavedim commands of an sh block are run, and must succeed.
//   - A block after the comment <!-- output: Status; Cost; Plans... --> quotes the
//     last command. Each phrase picks the first line that starts with it, with the
//     indented lines that follow or, if it ends in dots, all up to a blank line.
var update = flag.Bool("update", false, "rewrite the output that the manual quotes")

var (
	fencedBlock = regexp.MustCompile("(?s)(?:as `([\\w.-]+)`:\n\n|<!-- output: ([^\n]+) -->\n)?```(\\w*)\n(.*?)```")
	commandLine = regexp.MustCompile(`(?m)^(?:wavedim|\./wavedim|go run \./cmd/wavedim)( .*)?$`)
)

// TestManual follows every page that quotes some output.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("needs a shell, and the time to size real networks")
	}
	var followed []string
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/recipes/*.md"} {
		pages, _ := filepath.Glob("../../" + pattern) // the pattern is valid
		for _, page := range pages {
			text := strings.ReplaceAll(contentOf(t, page), "\r\n", "\n")
			if !strings.Contains(text, "\n<!-- output: ") {
				continue
			}
			followed = append(followed, filepath.Base(page))
			t.Run(filepath.Base(page), func(t *testing.T) {
				t.Parallel()
				if current := follow(t, text); *update && current != text {
					save(t, page, current)
				}
			})
		}
	}
	wantText(t, strings.Join(followed, " "), "README.md", "tutorial.md")
}

// follow runs a page, and returns it with the output that its commands gave.
func follow(t *testing.T, page string) string {
	t.Helper()
	folder, output := t.TempDir(), ""
	return fencedBlock.ReplaceAllStringFunc(page, func(whole string) string {
		block := fencedBlock.FindStringSubmatch(whole)
		switch name, phrases, language, content := block[1], block[2], block[3], block[4]; {
		case name != "":
			save(t, filepath.Join(folder, name), content)
		case language == "sh":
			for _, line := range commandLine.FindAllStringSubmatch(strings.ReplaceAll(content, "\\\n", ""), -1) {
				output = runIn(t, folder, line[1])
			}
		case phrases != "":
			quoted := excerpt(t, output, strings.Split(phrases, "; "))
			// Other processors round differently, which can lead a search to another plan.
			if quoted != content && !*update && runtime.GOARCH == "amd64" {
				t.Errorf("the page shows\n%s\nand the command gives\n%s\nRefresh it with: go test ./cmd/wavedim -run Manual -update",
					content, quoted)
			}
			return strings.TrimSuffix(whole, content+"```") + quoted + "```"
		}
		return whole
	})
}

func runIn(t *testing.T, folder, arguments string) (stdout string) {
	t.Helper()
	var stderr bytes.Buffer
	shell := exec.CommandContext(t.Context(), "sh", "-c", `"$0"`+arguments, executable(t))
	shell.Dir, shell.Env, shell.Stderr = folder, append(os.Environ(), asCommand+"=1"), &stderr
	out, err := shell.Output()
	if err != nil {
		t.Fatalf("wavedim%s: %v\n%.2000s", arguments, err, &stderr)
	}
	return string(out)
}

func excerpt(t *testing.T, output string, phrases []string) string {
	t.Helper()
	lines := slices.Collect(strings.Lines(output))
	var picked []string
	for _, phrase := range phrases {
		start, toBlank := strings.CutSuffix(phrase, "...")
		first := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, start) })
		if first < 0 {
			t.Fatalf("no line starts with %q in:\n%.3000s", start, output)
		}
		end := first + 1
		for end < len(lines) && lines[end] != "\n" && (toBlank || lines[end][0] == ' ') {
			end++
		}
		if picked != nil && lines[max(first-1, 0)] == "\n" {
			first--
		}
		picked = append(picked, lines[first:end]...)
	}
	return strings.Join(picked, "")
}
