package table

import (
	"slices"
	"strings"

	"github.com/wavedim/wavedim/topology"
	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/sheet"
	"github.com/wavedim/wavedim/topology/internal/text"
)

// readSettings reads the sheet on which wavedim's workbook keeps what holds for
// the whole problem. Its header is Setting, Value.
func (b *Book) readSettings(d *build.Draft) {
	top := 0
	t := b.choose("the settings", func(t *layout) int {
		if text.Fold(t.called()) != "settings" {
			return 0
		}
		top = slices.IndexFunc(t.Head, func(row sheet.Row) bool { return text.Fold(strings.Join(row.Cells, "")) == "settingvalue" })
		return top + 1
	})
	if t == nil {
		return
	}
	linksSheet, header := d.Sheet, t.Head[top]
	defer func() { d.Sheet = linksSheet }()
	d.Sheet = t.Name
	var prices topology.Prices
	amounts := map[string]*float64{
		"perwavelength": &prices.PerWavelength, "perwavelengthkm": &prices.PerWavelengthKm,
		"perslot": &prices.PerSlot, "perlink": &prices.PerLink, "perconverter": &prices.PerConverter,
	}
	numbers, stated := &sheet.Numbers{Draft: d, Sheet: t.Sheet, From: header.Line}, make(map[string]bool)
	for row := range t.Rows(d, header.Line+1) {
		name, value := row.Cell(header.Indent()), row.Cell(header.Indent()+1)
		item := build.Item{Kind: "setting", Name: name, Where: t.where()}
		switch key := text.Fold(name); {
		case value == "":
			continue
		case key == "assignment":
			d.Assignment = topology.Assignment(strings.ToLower(value))
		case key == "holding":
			d.Holding = topology.Holding(strings.ToLower(value))
		case key == "currency":
			prices.Currency, d.Prices = value, &prices
		case amounts[key] != nil:
			*amounts[key], stated[key], d.Prices = numbers.Read(row.Line, name, value), true, &prices
		default:
			d.OfNetwork.Miss(item, "state it in a scenario, or with a flag")
			continue
		}
		d.OfNetwork.Use(item, "")
	}
	if !stated["perwavelength"] && prices.PerWavelengthKm == 0 && prices.PerSlot == 0 {
		prices.PerWavelength = 1 // as in a scenario
	}
}
