// Package web writes a result as one self-contained HTML file. Package page gives
// its words and tables. The charts are drawn here as SVG, and a small script sorts
// the tables and switches the views of a chart.
package web

import (
	"bufio"
	"crypto/sha256"
	_ "embed" // the template, the style sheet and the script
	"encoding/base64"
	"html"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
)

var (
	//go:embed report.html
	markup string
	//go:embed report.css
	style string
	//go:embed report.js
	script string
)

const (
	tallTable = 25  // a table with more rows scrolls within the page
	longTable = 200 // and with more than this it starts folded, which spares laying it out
)

var reportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report").Funcs(template.FuncMap{
		"row":   tableRow,
		"count": page.Count[int],
		"tall":  func(t page.Table) bool { return len(t.Rows) > tallTable },
		"short": func(t page.Table) bool { return len(t.Rows) <= longTable },
	}).Parse(unixLines(markup)))
})

// unixLines undoes a checkout's conversion of line ends, which would break the
// script's hash.
func unixLines(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }

// Write writes the HTML report.
func Write(w io.Writer, doc result.Document) error {
	p := page.Compose(doc, page.Document)
	lead := 0 // tables that belong before the charts
	for lead < len(p.Tables) && leads(p.Tables[lead]) {
		lead++
	}
	hash := sha256.Sum256([]byte(unixLines(script)))
	out := bufio.NewWriter(w)
	err := reportTemplate().Execute(out, struct {
		*page.Page
		Lead, Rest []page.Table
		Charts     []chart
		Style      template.CSS
		Script     template.JS
		ScriptHash string
	}{
		p, p.Tables[:lead], p.Tables[lead:], charts(doc),
		template.CSS(unixLines(style)), template.JS(unixLines(script)), base64.StdEncoding.EncodeToString(hash[:]),
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// leads reports whether a table is part of the answer.
func leads(t page.Table) bool {
	const shortTable = 10 // a longer summary would push the map out of sight
	summary := slices.Contains([]string{"plans", "steps", "trouble", "classes", "points"}, t.Key)
	return summary && len(t.Rows) <= shortTable || strings.HasPrefix(t.Key, "shortfalls")
}

// tableRow writes a row's cells, many times faster than a template does.
func tableRow(columns []page.Column, cells []page.Cell) template.HTML {
	var b strings.Builder
	for k, cell := range cells {
		b.WriteString("<td")
		if columns[k].Numeric {
			b.WriteString(` class="n"`)
		}
		if cell.Tone != "" {
			b.WriteString(` data-tone="` + string(cell.Tone) + `"`)
		}
		b.WriteString(">" + html.EscapeString(cell.Text) + "</td>")
	}
	return template.HTML(b.String())
}
