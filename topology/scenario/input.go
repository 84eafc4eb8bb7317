package scenario

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/wavedim/wavedim/topology/formats"
)

// An Input is something that describes a problem. It is safe for concurrent
// use, and reads each file only once.
type Input struct {
	document *document // for a network alone, just names it as the source
	ready    *ready    // from FromSpec or FromInspection
	result   string    // the text of a saved result

	mu    sync.Mutex
	files map[string]*formats.File
}

// Open reads a scenario file, a network file, a saved result or one of
// [Builtins]. A built-in name wins over a file; write "./nsfnet" for the file.
func Open(input string) (*Input, error) {
	in := &Input{document: &document{at: fileNamed(input), source: input}}
	if isBuiltin(input) {
		return in, nil
	}
	if input == "" {
		return nil, fmt.Errorf("no input was named; give a file, or %s", either(Builtins()))
	}
	file, err := in.open(input)
	if err != nil {
		return nil, withBuiltinHint(input, err)
	}
	kind := file.Kind()
	if kind == formats.DataFile && !strings.EqualFold(filepath.Ext(input), ".toml") {
		return in, nil
	}
	text, warnings, err := file.Text()
	if err != nil {
		return nil, err
	}
	if kind == formats.ResultFile {
		in.result = text
		return in, nil
	}
	if in.document, err = parse(input, text); err != nil {
		return nil, err
	}
	in.document.warnings = append(warnings, in.document.warnings...)
	return in, nil
}

// Result returns the text of the input if it is a saved JSON result. Such an
// input cannot be loaded: parse the text and call [FromSpec] or [FromInspection].
func (in *Input) Result() (text string, ok bool) { return in.result, in.result != "" }

// Files returns the paths of the other files that the input names, and so may read.
func (in *Input) Files() []string {
	d := in.document
	paths := []string{d.settings.Demands, d.settings.Routes, d.settings.Installed}
	for _, p := range d.periods {
		paths = append(paths, p.demands)
	}
	if !isBuiltin(d.source) && in.result == "" {
		paths = append(paths, d.source)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// Load returns the scenario, with the overrides applied and the routes chosen.
func (in *Input) Load(o Overrides) (*Scenario, error) {
	b, err := in.read(o, false)
	if err != nil {
		return nil, err
	}
	return b.scenario()
}

// Inspect returns what the input and the overrides say. It needs no traffic,
// and no route for the traffic that there is.
func (in *Input) Inspect(o Overrides) (*Inspection, error) {
	b, err := in.read(o, true)
	if err != nil {
		return nil, err
	}
	return b.inspection()
}

func (in *Input) open(path string) (*formats.File, error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if file, ok := in.files[path]; ok {
		return file, nil
	}
	file, err := formats.Open(path)
	if err != nil {
		return nil, err
	}
	if in.files == nil {
		in.files = map[string]*formats.File{}
	}
	in.files[path] = file
	return file, nil
}

func isBuiltin(name string) bool { return slices.Contains(Builtins(), strings.ToLower(name)) }

func withBuiltinHint(path string, err error) error {
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if name, ok := closest(filepath.Base(path), Builtins()); ok {
		return fmt.Errorf("%w; did you mean the built-in network %s?", err, name)
	}
	return fmt.Errorf("%w; check the path, or name a built-in network: %s", err, either(Builtins()))
}
