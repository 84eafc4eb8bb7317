package reports

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/render"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/reports/internal/web"
)

// A Format is a way to write a report.
type Format string

// The formats.
const (
	Text     Format = "text"
	JSON     Format = "json"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	HTML     Format = "html"
	XLSX     Format = "xlsx"
)

// FormatOf returns the format that a file's extension calls for, or Text.
func FormatOf(path string) Format {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		return JSON
	case ".csv":
		return CSV
	case ".md", ".markdown":
		return Markdown
	case ".html", ".htm":
		return HTML
	case ".xlsx":
		return XLSX
	}
	return Text
}

// Options say how to write a report. The zero value writes plain text.
type Options struct {
	Format Format // empty means Text

	// Table is the table that CSV writes: "links", "connections" or "costs", or
	// "plans" of a comparison, "points" of a sweep or "nodes" of an inspection.
	// Empty means the plans, the points, or else the links.
	Table string

	Connections bool // in Text, list every connection however many there are
	Color       bool // in Text, use ANSI colours

	// ByteOrderMark starts CSV with that mark if the table is not all ASCII. Excel
	// needs it to read such a file as UTF-8; a pipe is better off without.
	ByteOrderMark bool
}

// Tables returns the values that [Options.Table] may have for a command's result.
func Tables(command string) []string { return page.TableKeys(command) }

// Check returns the error that writing the result of a command, such as
// "dimension" or "sweep", would give for these options. Call it before long work.
func (o Options) Check(command string) error {
	tables := page.TableKeys(command)
	switch {
	case !slices.Contains([]Format{"", Text, JSON, CSV, Markdown, HTML, XLSX}, o.Format):
		return fmt.Errorf("unknown format %q; use text, json, csv, markdown, html or xlsx", o.Format)
	case o.Table == "":
		return nil
	case !slices.Contains(tables, o.Table):
		return fmt.Errorf("%s has no table %q; use one of: %s", command, o.Table, strings.Join(tables, ", "))
	case o.Format != CSV:
		return fmt.Errorf("a table can be chosen for csv only; add --format csv, or leave out --table %s", o.Table)
	}
	return nil
}

// Write writes the report. The same report and options give the same bytes.
func (r *Report) Write(w io.Writer, o Options) error {
	if err := o.Check(r.doc.Kind()); err != nil {
		return err
	}
	switch o.Format {
	case JSON:
		return result.Encode(w, r.doc)
	case CSV:
		return render.CSV(w, page.DataTable(r.doc, cmp.Or(o.Table, page.TableKeys(r.doc.Kind())[0])), o.ByteOrderMark)
	case Markdown:
		return render.Markdown(w, page.Compose(r.doc, page.Document))
	case HTML:
		return web.Write(w, r.doc)
	case XLSX:
		return render.Workbook(w, page.Compose(r.doc, page.Data))
	}
	medium := page.Brief
	if o.Connections {
		medium = page.Terminal
	}
	return render.Text(w, page.Compose(r.doc, medium), o.Color)
}
