package reports_test

import (
	"bytes"
	"context"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/wavedim/wavedim/reports"
)

var raw = excelize.Options{RawCellValue: true}

func workbookOf(t *testing.T, r *reports.Report) *excelize.File {
	t.Helper()
	return must(excelize.OpenReader(strings.NewReader(in(t, r, reports.XLSX))))
}

func TestWorkbookHoldsNumbers(t *testing.T) {
	book := workbookOf(t, metRun())
	want := []string{"Summary", "Links", "Connections", "Costs", "Nodes", "Classes", "Settings"}
	if got := book.GetSheetList(); !slices.Equal(got, want) {
		t.Fatalf("sheets are %q, want %q", got, want)
	}
	survival := workbookOf(t, reports.New(survivalPlan(), settings()))
	for _, c := range []struct {
		book                      *excelize.File
		sheet, cell, value, shown string
	}{
		{book, "Costs", "F2", "12849.345", "12,849.35"}, // 10·(1000 + 2.345·100.1 + 2·0.1) + 500
		{book, "Links", "F6", "22", "22"},
		{book, "Connections", "J2", "0.0001", "1.00E-04"},
		{survival, "Connections", "J3", "0.01", "1%"},
		{survival, "Links", "Q2", "0.2", "20.0%"},
	} {
		value, shown := must(c.book.GetCellValue(c.sheet, c.cell, raw)), must(c.book.GetCellValue(c.sheet, c.cell))
		kind := must(c.book.GetCellType(c.sheet, c.cell))
		if value != c.value || shown != c.shown || kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
			t.Errorf("%s!%s is %q of type %d, shown as %q; want the number %s as %s", c.sheet, c.cell, value, kind, shown, c.value, c.shown)
		}
	}
	if panes := must(book.GetPanes("Links")); !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the headings are not frozen: %+v", panes)
	}
	unfiltered := func(name excelize.DefinedName) bool { return name.RefersTo != "'Links'!$A$1:$S$5" }
	if names := book.GetDefinedName(); len(slices.DeleteFunc(names, unfiltered)) != 1 {
		t.Errorf("want a filter over the links without their total, got %+v", book.GetDefinedName())
	}
}

// forgetTotals clears the stored value of each formula, so that a spreadsheet must
// work it out, and returns those values by sheet and cell.
func forgetTotals(t *testing.T, book *excelize.File) map[[2]string]float64 {
	t.Helper()
	stored := map[[2]string]float64{}
	for _, sheet := range book.GetSheetList() {
		for y, row := range must(book.GetRows(sheet, raw)) {
			for x, value := range row {
				cell := must(excelize.CoordinatesToCellName(x+1, y+1))
				formula := must(book.GetCellFormula(sheet, cell))
				if formula == "" {
					continue
				}
				stored[[2]string{sheet, cell}] = must(strconv.ParseFloat(value, 64))
				if book.SetCellValue(sheet, cell, nil) != nil || book.SetCellFormula(sheet, cell, formula) != nil {
					t.Fatalf("cannot clear %s!%s", sheet, cell)
				}
			}
		}
	}
	return stored
}

func TestLibreOfficeGivesTheSameTotals(t *testing.T) {
	office, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("needs LibreOffice on PATH, and some seconds")
	}
	dir, stored := t.TempDir(), map[string]map[[2]string]float64{}
	profile := "-env:UserInstallation=file:///" + strings.TrimPrefix(filepath.ToSlash(dir), "/") + "/profile"
	args := []string{profile, "--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(dir, "out")}
	for _, name := range []string{"met", "survival", "upgrade"} {
		book, path := workbookOf(t, samples()[name]), filepath.Join(dir, name+".xlsx")
		if stored[name], args = forgetTotals(t, book), append(args, path); len(stored[name]) < 5 {
			t.Errorf("%s has only %d formulas", name, len(stored[name]))
		}
		if err := book.SaveAs(path); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	if out, err := exec.CommandContext(ctx, office, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for name, totals := range stored {
		book := must(excelize.OpenReader(bytes.NewReader(must(os.ReadFile(filepath.Join(dir, "out", name+".xlsx"))))))
		for at, want := range totals {
			text := must(book.GetCellValue(at[0], at[1], raw))
			if got, err := strconv.ParseFloat(text, 64); err != nil || math.Abs(got-want) > 1e-12*want {
				t.Errorf("%s: %s!%s is recalculated as %q, and stored as %v", name, at[0], at[1], text, want)
			}
		}
	}
}
