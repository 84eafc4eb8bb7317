package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// maxUnpacked limits the parts of a workbook, and also the memory of its cells,
// which a shared string or a far column makes much larger than the parts.
const maxUnpacked = 256 << 20

var (
	errTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d MiB; save the sheet that you need as CSV", maxUnpacked>>20)
	noValue     = regexp.MustCompile(`</f>(<v ?/>|<v></v>)?</c>`)
)

// The bytes that a row and a cell take, besides their text.
const rowSize, cellSize = 96, 16

// Workbook returns the sheets of an .xlsx file that are not empty. Cells hold
// their values as stored, not as shown, and a merged cell stands in each of its rows.
func Workbook(d *build.Draft, data []byte) []*Sheet {
	if d.Fail(checkArchive(data)); d.Failed() {
		return nil
	}
	sheets, err := readWorkbook(d, data)
	if err != nil && !errors.Is(err, errTooLarge) {
		err = damaged(err)
	}
	if d.Fail(err); !slices.ContainsFunc(sheets, func(s *Sheet) bool { return !s.Hidden }) {
		d.Failf(0, "the workbook is empty; fill in a sheet")
	}
	return sheets
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged: %s; save it again as .xlsx", text.Quote(err.Error()))
}

// checkArchive trusts the stated sizes, because archive/zip fails on a part
// that is longer than it says.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnpacked+1); size > maxUnpacked {
			return errTooLarge
		}
	}
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(strings.ToLower(f.Name), "workbook.xml") }) {
		return errors.New("this archive is not an .xlsx workbook; unpack it, or save the spreadsheet as .xlsx")
	}
	return nil
}

func readWorkbook(d *build.Draft, data []byte) (sheets []*Sheet, err error) {
	defer func() {
		if fault := recover(); fault != nil { // excelize indexes by numbers from the file
			sheets, err = nil, fmt.Errorf("%v", fault)
		}
	}()
	// With equal limits, nothing is unpacked to a temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if hasUnsavedFormula(book) {
		d.Warnf("some formulas have no saved value and were read as empty cells; open the workbook in a spreadsheet and save it")
	}
	room := maxUnpacked
	markup := newMarkup(book, &room)
	for _, name := range book.GetSheetList() {
		visible, err := book.GetSheetVisible(name)
		hidden, most := err == nil && !visible, math.MaxInt
		if hidden {
			most = headRows // enough to tell whether it could matter
		}
		rows, err := readRows(book, name, most, &room)
		if err != nil {
			return nil, err
		}
		if markup.apply(name, rows); room < 0 {
			return nil, errTooLarge
		}
		if len(rows) > 0 {
			s := ofRows(name, rows)
			s.Hidden, sheets = hidden, append(sheets, s)
		}
	}
	return sheets, nil
}

func hasUnsavedFormula(book *excelize.File) (found bool) {
	for _, part := range book.Pkg.Range {
		if xml, ok := part.([]byte); ok && noValue.Match(xml) {
			return true
		}
	}
	return false
}

// readRows returns at most so many rows, and takes the memory that it uses from room.
func readRows(book *excelize.File, name string, most int, room *int) ([]Row, error) {
	reader, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for line := 1; len(rows) < most && reader.Next(); line++ {
		cells, err := reader.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		*room -= rowSize
		for _, c := range cells {
			*room -= cellSize + len(c)
		}
		if *room < 0 {
			return nil, errTooLarge
		}
		mark := ""
		if len(cells) > 0 {
			mark, cells[0] = uncomment(cells[0])
		}
		if row, ok := newRow(line, cells); ok {
			row.Mark = mark
			rows = append(rows, row)
		}
	}
	return rows, reader.Close()
}

func ofRows(name string, rows []Row) *Sheet {
	s := &Sheet{Name: name, MostRows: len(rows), rows: rows, all: func(yield func(Row, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}}
	return s.readHead()
}
