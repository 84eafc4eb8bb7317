package sheet

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// markup is what excelize's streaming reader leaves out: the formats of cells,
// merged ranges and hidden rows. Its other reader builds a cell for every empty
// position, so these are taken from the sheet's XML in one pass instead.
type markup struct {
	formats map[int]numberFormat
	parts   map[string][]byte // the XML of each sheet, by its name
	room    *int
}

func newMarkup(book *excelize.File, room *int) markup {
	m := markup{formats: numberFormats(book), parts: make(map[string][]byte), room: room}
	part := func(name string) []byte {
		content, _ := book.Pkg.Load(name)
		data, _ := content.([]byte)
		return data
	}
	var index struct {
		Relationships []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if xml.Unmarshal(part("xl/_rels/workbook.xml.rels"), &index) != nil {
		return m
	}
	targets := make(map[string]string)
	for _, r := range index.Relationships {
		target, isAbsolute := strings.CutPrefix(r.Target, "/")
		if !isAbsolute {
			target = path.Join("xl", target)
		}
		targets[r.ID] = target
	}
	for _, s := range book.WorkBook.Sheets.Sheet {
		m.parts[s.Name] = part(targets[s.ID])
	}
	return m
}

var hiddenRow = regexp.MustCompile(`row [^>]*hidden="(1|true)"`)

// apply gives the rows of a sheet their formats and the values of merged cells.
func (m markup) apply(name string, rows []Row) {
	data := m.parts[name]
	if len(m.formats) == 0 && !bytes.Contains(data, []byte("mergeCell")) && !hiddenRow.Match(data) {
		return
	}
	var (
		decoder      = xml.NewDecoder(bytes.NewReader(data))
		line, column int
		row          *Row // nil if the line is blank
	)
	for *m.room >= 0 {
		token, err := decoder.RawToken()
		if err != nil {
			return // the end; a fault was reported when the values were read
		}
		switch element, _ := token.(xml.StartElement); element.Name.Local {
		case "row":
			stated, _ := strconv.Atoi(attr(element, "r"))
			line, column, row = cmp.Or(stated, line+1), 0, nil
			if i, ok := search(rows, line); ok {
				row = &rows[i]
				row.Hidden, _ = strconv.ParseBool(attr(element, "hidden"))
			}
		case "c":
			stated, _, _ := excelize.CellNameToCoordinates(attr(element, "r"))
			column = max(stated, column+1)
			if style, _ := strconv.Atoi(attr(element, "s")); row != nil && column <= len(row.Cells) {
				cell, unit := m.formats[style].apply(row.Cells[column-1])
				m.set(row, column-1, cell, unit)
			}
		case "mergeCell":
			m.spread(rows, attr(element, "ref"))
		}
	}
}

func attr(element xml.StartElement, name string) string {
	if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return element.Attr[i].Value
	}
	return ""
}

func search(rows []Row, line int) (i int, found bool) {
	return slices.BinarySearchFunc(rows, line, func(r Row, line int) int { return cmp.Compare(r.Line, line) })
}

// set writes a cell and its format, and takes the memory that this needs from room.
func (m markup) set(row *Row, column int, cell, format string) {
	extend := func(list []string) []string {
		more := max(column+1-len(list), 0)
		*m.room -= more * cellSize
		return append(list, make([]string, more)...)
	}
	row.Cells = extend(row.Cells)
	if row.Cells[column] = cell; format != "" {
		row.Formats = extend(row.Formats)
		row.Formats[column] = format
	}
}

// spread gives every row of a merged range the range's value. Only a number
// among other cells also spreads sideways: a word that does is a title.
func (m markup) spread(rows []Row, ref string) {
	first, last, _ := strings.Cut(ref, ":")
	left, top, errFirst := excelize.CellNameToCoordinates(first)
	right, bottom, errLast := excelize.CellNameToCoordinates(last)
	i, found := search(rows, top)
	if errFirst != nil || errLast != nil || !found || rows[i].Cell(left-1) == "" {
		return
	}
	cell, format, mark := rows[i].Cell(left-1), rows[i].Format(left-1), rows[i].Mark
	if !IsNumber(cell) || rows[i].Filled() == 1 {
		right = left
	}
	for ; i < len(rows) && rows[i].Line <= bottom && *m.room >= 0; i++ {
		for column := left; column <= right; column++ {
			*m.room-- // so that ranges which overlap cannot take long
			m.set(&rows[i], column-1, cell, format)
		}
		if left == 1 {
			rows[i].Mark = mark
		}
	}
}
