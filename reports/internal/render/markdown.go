package render

import (
	"io"
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/page"
)

// Markdown writes the page in GitHub's dialect.
func Markdown(w io.Writer, p *page.Page) error {
	var b strings.Builder
	block := func(prefix, text string) {
		if text != "" {
			b.WriteString("\n" + prefix + literal(text) + "\n")
		}
	}
	b.WriteString("# " + literal(p.Title) + "\n")
	block("", p.Subtitle)
	if p.Status != "" {
		block("**"+page.Capital(p.Status)+".** ", p.Headline)
	} else {
		block("", p.Headline)
	}
	markdownFacts(&b, p.Facts)
	if len(p.Warnings) > 0 {
		block("## ", "Warnings")
		markdownFacts(&b, warningFacts(p))
	}
	for _, t := range p.Tables {
		if t.Title != p.Title {
			block("## ", t.Title)
		}
		block("", t.Note)
		markdownTable(&b, t)
	}
	if len(p.Method) > 0 {
		block("## ", "Method")
		markdownFacts(&b, p.Method)
	}
	if len(p.Settings) > 0 {
		block("## ", "Assumptions and settings")
		markdownFacts(&b, p.Settings)
	}
	for _, note := range p.Footnotes {
		block("", note)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func warningFacts(p *page.Page) []page.Fact {
	facts := make([]page.Fact, len(p.Warnings))
	for i, text := range p.Warnings {
		facts[i] = page.Fact{Label: "Warning", Text: text}
	}
	return facts
}

func markdownFacts(b *strings.Builder, facts []page.Fact) {
	if len(facts) > 0 {
		b.WriteString("\n")
	}
	for _, f := range facts {
		b.WriteString("- **" + f.Label + ":** " + literal(f.Text) + "\n")
	}
}

func markdownTable(b *strings.Builder, t page.Table) {
	row := func(text func(k int) string) {
		for k := range t.Columns {
			b.WriteString("| " + text(k) + " ")
		}
		b.WriteString("|\n")
	}
	b.WriteString("\n")
	row(func(k int) string { return literal(t.Columns[k].Title) })
	row(func(k int) string {
		if t.Columns[k].Numeric {
			return "--:"
		}
		return "---"
	})
	for _, cells := range t.Rows {
		row(func(k int) string { return literal(cells[k].Text) })
	}
	if t.Total != nil {
		row(func(k int) string {
			if t.Total[k].Text == "" {
				return ""
			}
			return "**" + t.Total[k].Text + "**"
		})
	}
}

// inlineMarkup escapes whatever can start markup inside a line. Angle brackets
// and ampersands become entities, which every dialect honours.
var inlineMarkup = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", `\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`,
	"|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`, "@", `\@`, "://", `\://`,
)

var bareAddress = regexp.MustCompile(`(?i)(www)\.`)

// literal escapes text that follows other text on its line.
func literal(text string) string {
	text = inlineMarkup.Replace(text)
	if strings.ContainsAny(text, "wW") {
		text = bareAddress.ReplaceAllString(text, `$1\.`)
	}
	return text
}
