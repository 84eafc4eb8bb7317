package render

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode"

	"github.com/wavedim/wavedim/reports/internal/page"
)

// CSV writes a table with numbers in full. It leaves out the row of totals, so
// that a column can be summed. With mark, a table that is not all ASCII starts
// with a byte order mark. One that is reads alike in every encoding, and a mark
// would only trip up scripts.
func CSV(w io.Writer, t page.Table, mark bool) error {
	if len(t.Columns) == 0 {
		return nil
	}
	if mark && !ascii(t) {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for k, c := range t.Columns {
		record[k] = inert(c.Key)
	}
	_ = out.Write(record) // Error reports the first failure
	for _, row := range t.Rows {
		for k, cell := range row {
			if record[k] = cell.Exact(); cell.Kind == page.Words {
				record[k] = inert(cell.Text)
			}
		}
		_ = out.Write(record)
	}
	out.Flush()
	return out.Error()
}

func ascii(t page.Table) bool {
	for _, row := range t.Rows {
		for _, cell := range row {
			if strings.ContainsFunc(cell.Text, func(r rune) bool { return r > unicode.MaxASCII }) {
				return false
			}
		}
	}
	return true
}

// inert puts an apostrophe before text that a spreadsheet would run as a
// formula. Quotation marks do not stop it from doing so. Text that already looks
// so guarded gets one too, so that a reader can always take one away.
func inert(text string) string {
	if strings.IndexAny(strings.TrimSpace(strings.TrimLeft(text, "'")), "=+-@＝＋－＠") == 0 {
		return "'" + text
	}
	return text
}
