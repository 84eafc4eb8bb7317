package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wavedim/wavedim/cmd/wavedim/internal/atomicfile"
	"github.com/wavedim/wavedim/reports"
)

// An output is the place and the form of a command's result.
type output struct {
	*console
	path    string
	options reports.Options
}

func (o *output) addFlags(cmd *cobra.Command) {
	s := section{cmd, outputSection}
	s.add("output", file(&o.path), "write the result to a file, whole or not at all")
	s.add("format", oneOf(&o.options.Format, "format",
		reports.Text, reports.JSON, reports.CSV, reports.Markdown, reports.HTML, reports.XLSX),
		"text, json, csv, markdown, html or xlsx (default: by the file's extension, or text)")
}

// addTableFlags is for results that list connections and have several tables.
// They are those of the command's own result, and of the other commands named.
func (o *output) addTableFlags(cmd *cobra.Command, others ...string) {
	s, tables := section{cmd, outputSection}, reports.Tables(cmd.Name())
	for _, command := range others {
		for _, table := range reports.Tables(command) {
			if !slices.Contains(tables, table) {
				tables = append(tables, table)
			}
		}
	}
	s.add("table", oneOf(&o.options.Table, "table", tables...), "the table that csv holds: "+either(tables))
	s.toggle("connections", func(on bool) { o.options.Connections = on }, "in text, list every connection")
}

func (o *output) toFile() bool { return o.path != "" && o.path != "-" }

// showsNotes reports whether the user sees the notes in the result itself, and so
// needs none on stderr.
func (o *output) showsNotes() bool { return !o.toFile() && o.options.Format == reports.Text }

// check settles the format, and finds out before any long work whether the
// command's result could be written.
func (o *output) check(command string) error {
	o.options.Format = cmp.Or(o.options.Format, reports.FormatOf(o.path))
	o.options.Color, o.options.ByteOrderMark = !o.toFile() && o.colorful(), o.toFile()
	if command != "" {
		if err := o.options.Check(command); err != nil {
			return fmt.Errorf("--table: %w", err)
		}
	}
	if o.toFile() {
		return checkWritable(o.path)
	}
	if o.options.Format == reports.XLSX && o.stdoutColumns > 0 {
		return errors.New("--format: xlsx cannot be shown on a terminal; save it with -o FILE.xlsx")
	}
	return nil
}

// checkWritable starts to write a file and gives up, which changes nothing.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return nil // closing a pipe would tell its reader that the result had ended
	}
	givenUp := errors.New("given up")
	if err := atomicfile.Write(path, func(io.Writer) error { return givenUp }); !errors.Is(err, givenUp) {
		return err
	}
	return nil
}

// spare refuses an output that would replace one of the user's own files.
func (o *output) spare(inputs ...string) error {
	target, err := os.Stat(o.path)
	replaces := err == nil && o.toFile() && target.Mode().IsRegular()
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && replaces && os.SameFile(info, target) {
			return fmt.Errorf("--output: %s is also read by this command; choose another name", o.path)
		}
	}
	return nil
}

// write writes a report, with its warnings on stderr.
func (o *output) write(r *reports.Report) error {
	o.warn(r.Warnings()...)
	return o.send(func(w io.Writer) error { return r.Write(w, o.options) })
}

// send has fill write to the file, or to stdout. If stdout is a pipe that has
// closed, the Go runtime ends the process quietly with SIGPIPE.
func (o *output) send(fill func(io.Writer) error) error {
	buffered := func(w io.Writer) error {
		b := bufio.NewWriter(w)
		if err := fill(b); err != nil {
			return err
		}
		return b.Flush()
	}
	if !o.toFile() {
		return buffered(o.stdout)
	}
	err := atomicfile.Write(o.path, buffered)
	if err == nil && o.stderrColumns > 0 {
		o.note("wrote " + o.path)
	}
	return err
}
