package scenario

import (
	"encoding/csv"
	"slices"
	"strings"
)

// The words that may stand in place of a list.
const (
	allWord  = "all"
	noneWord = "none"
)

// A wordList has any of some choices, or is "all" or "none".
type wordList struct {
	field   *[]string
	choices []string
}

// includes reports whether a list of words takes in a choice.
func includes(words []string, choice string) bool {
	return slices.Contains(words, choice) || slices.Contains(words, allWord)
}

func (v wordList) usage() (string, []string) {
	return "LIST", slices.Concat(v.choices, []string{allWord, noneWord})
}
func (v wordList) stated() bool { return len(*v.field) > 0 }
func (v wordList) toml() string { return tomlOf(*v.field) }

// parse adds to the list, so the flag may be repeated.
func (v wordList) parse(flag string) error {
	if flag == "" {
		return errEmpty
	}
	*v.field = append(*v.field, flag)
	v.fold()
	return nil
}

func (v wordList) decode(t table, key string) {
	words := read(t, key, "a list of words in quotes, such as "+tomlOf(v.choices[:1]), asOneOrMore)
	if words != nil && len(*words) == 0 {
		words = &[]string{noneWord}
	}
	*v.field = stating(nil, words)
}

// fold also splits at commas. It leaves the caller's own slice as it is.
func (v wordList) fold() {
	words := strings.Split(strings.Join(*v.field, ","), ",")
	for i, w := range words {
		words[i] = keyword(w)
	}
	*v.field = words
}

func (v wordList) fault() string {
	_, choices := v.usage()
	for _, w := range *v.field {
		if fault := (word{&w, choices}).fault(); fault != "" {
			return fault
		}
		if w == noneWord && len(*v.field) > 1 {
			return strings.Join(*v.field, ",") + "; give none alone, or leave it out"
		}
	}
	return ""
}

// A nodeList names nodes, or is "all" or "none".
type nodeList struct{ field *[]string }

// parse adds to the list, so the flag may be repeated. Names that hold commas
// are quoted as in CSV.
func (v nodeList) parse(flag string) error {
	list := csv.NewReader(strings.NewReader(flag))
	list.LazyQuotes, list.TrimLeadingSpace = true, true
	names, err := list.Read()
	if err != nil {
		return errEmpty
	}
	*v.field = append(*v.field, names...)
	return nil
}

func (v nodeList) decode(t table, key string) {
	*v.field = stating(nil, read(t, key, `a list of nodes, or "all"`, asOneOrMore))
}

func (nodeList) usage() (string, []string) { return "NODES", []string{allWord, noneWord} }
func (v nodeList) stated() bool            { return len(*v.field) > 0 }
func (nodeList) fault() string             { return "" }
func (v nodeList) toml() string            { return tomlOf(*v.field) }
