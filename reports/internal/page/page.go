// Package page decides what a report says: its sentences, and its tables column
// by column. It knows nothing of any format's syntax.
//
// [Compose] wraps each run in a view, which holds what its sentences and tables
// share, and fills a [Page] from it. A table is a list of columns, each a heading
// and a function from a row to a cell. A column says whether people are shown it,
// so one definition serves a terminal, a document and a spreadsheet.
package page

import (
	"slices"

	"github.com/wavedim/wavedim/evaluator"
	"github.com/wavedim/wavedim/reports/internal/printable"
	"github.com/wavedim/wavedim/reports/internal/result"
	"github.com/wavedim/wavedim/search"
)

// A Medium is a family of formats that want the same amount of detail.
type Medium int

// The media.
const (
	Brief    Medium = iota // a terminal, without long lists of connections
	Terminal               // a terminal, with every connection
	Document               // Markdown and HTML: every column that says something
	Data                   // CSV and xlsx: the same columns for every problem
)

func (m Medium) narrow() bool { return m <= Terminal }

// A Tone is how good a piece of news is.
type Tone string

// The tones. HTML uses them as class names.
const (
	Good     Tone = "good"
	Doubtful Tone = "doubtful"
	Bad      Tone = "bad"
)

// StatusTone returns the tone of a status. Only a plan shown to hold is good.
func StatusTone(status search.Status) Tone {
	switch status {
	case search.Met:
		return Good
	case search.Missed, search.Infeasible:
		return Bad
	}
	return Doubtful
}

// VerdictTone returns the tone of a verdict, or none for no verdict.
func VerdictTone(verdict evaluator.Verdict) Tone {
	if verdict == "" {
		return ""
	}
	return StatusTone(search.Status(verdict))
}

// A Page is a report's content. None of its text has control codes.
type Page struct {
	Title     string
	Subtitle  string // the kind of result, if the user gave the Title
	Status    string // a word or two; may be empty
	Tone      Tone
	Headline  string   // the answer in a sentence; may be empty
	Figures   []Figure // the main numbers, which Facts repeat in words
	Facts     []Fact
	Tables    []Table
	Footnotes []string
	Method    []Fact // how the answer was reached, where the reader need not act on it
	Settings  []Fact // the assumptions, and what it takes to repeat the run
	Warnings  []string
}

// A Fact is a labelled sentence.
type Fact struct{ Label, Text string }

// A Figure is a labelled number.
type Figure struct {
	Label string
	Cell

	// The keys of a table and of a column that adds up to the number, if one does.
	Table, Column string
}

// Compose lays out a result for a medium, in time linear in its size but for
// sorting.
func Compose(doc result.Document, medium Medium) *Page {
	var p *Page
	switch doc := doc.(type) {
	case *result.Run:
		p = runPage(doc, medium)
	case *result.Comparison:
		p = comparisonPage(doc, medium)
	case *result.Sweep:
		p = sweepPage(doc, medium)
	case *result.Inspection:
		p = inspectionPage(doc, medium)
	case *result.Models:
		p = modelsPage(doc, medium)
	}
	p.Warnings = append(p.Warnings, doc.Cautions()...)
	p.makePrintable()
	return p
}

// TableKeys returns the tables that a command's result has as Data, the main
// one first.
func TableKeys(command string) []string {
	ofRun := []string{"links", "connections", "costs", "nodes", "classes", "states", "detours"}
	switch command {
	case result.Compare:
		return slices.Concat([]string{"plans"}, ofRun, []string{"steps"})
	case result.SweepOver:
		return slices.Concat([]string{"points"}, ofRun, []string{"orders"})
	case result.Inspect:
		return []string{"links", "nodes", "connections", "parts"}
	case result.ListModels:
		return []string{"models"}
	}
	return append(ofRun, "steps")
}

// DataTable returns one of the tables that [TableKeys] lists. It is empty for a
// part of a sweep that has no points.
func DataTable(doc result.Document, key string) Table {
	for _, t := range Compose(doc, Data).Tables {
		if t.Key == key {
			return t
		}
	}
	return Table{Key: key}
}

func (p *Page) fact(label, text string) { p.Facts = withFact(p.Facts, Fact{label, text}) }

func (p *Page) method(label, text string) { p.Method = withFact(p.Method, Fact{label, text}) }

// withFact adds a fact, unless it says nothing or has been said.
func withFact(facts []Fact, f Fact) []Fact {
	if f.Text == "" || slices.Contains(facts, f) {
		return facts
	}
	return append(facts, f)
}

func (p *Page) makePrintable() {
	clean := func(texts ...*string) {
		for _, text := range texts {
			*text = printable.String(*text)
		}
	}
	clean(&p.Title, &p.Subtitle, &p.Status, &p.Headline)
	for i := range p.Figures {
		clean(&p.Figures[i].Label, &p.Figures[i].Text)
	}
	for _, facts := range [][]Fact{p.Facts, p.Method, p.Settings} {
		for i := range facts {
			clean(&facts[i].Text)
		}
	}
	for _, sentences := range [][]string{p.Warnings, p.Footnotes} {
		for i := range sentences {
			clean(&sentences[i])
		}
	}
	for i := range p.Tables {
		t := &p.Tables[i]
		clean(&t.Title, &t.Note)
		for k := range t.Columns {
			clean(&t.Columns[k].Key, &t.Columns[k].Title)
		}
		for _, row := range t.Rows {
			for k := range row {
				clean(&row[k].Text)
			}
		}
	}
}
