// Package sndlib reads the native and XML network files of SNDlib (Orlowski,
// Wessäly, Pióro and Tomaszewski). A demand is its value times its routing unit.
// Link modules, costs, hop limits and admissible paths are only accounted for.
package sndlib

import (
	"regexp"
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
	"github.com/wavedim/wavedim/topology/internal/text"
)

var (
	signature = regexp.MustCompile(`(?m)^[ \t]*(\?SNDlib|NODES[ \t]*\([ \t]*$)`)
	otherType = regexp.MustCompile(`^\?SNDlib.*type:\s*(model|solution)`)
	brackets  = strings.NewReplacer("(", " ( ", ")", " ) ")
)

// IsNative reports whether head is the start of a native file.
func IsNative(head string) bool { return signature.MatchString(head) }

// usualUnit is that of a file that declares none.
var usualUnit = vocabulary.Megabits.Assume()

// ReadNative reads the native format, which has one item on each line.
func ReadNative(d *build.Draft, s string) {
	d.Unit = usualUnit
	var section string
	var n, opened, depth int
	for line := range strings.Lines(s) {
		n++
		line, _, _ = strings.Cut(line, "#")
		line = strings.TrimSpace(line)
		if section != "" && line != "" && line != ")" {
			enterSection(d, section)
		}
		switch {
		case d.Failed():
			return
		case line == "":
		case section == "" && line[0] == '?':
			if m := otherType.FindStringSubmatch(line); m != nil {
				d.Failf(n, "this is an SNDlib %s file; give the network file that goes with it", m[1])
			}
		case section == "":
			section, opened, depth = openSection(d, n, line), n, 1
		case line == ")" && depth == 1:
			section = ""
		case section == "META":
			if key, value, _ := strings.Cut(line, "="); strings.TrimSpace(key) == "unit" {
				d.Declare(n, strings.TrimSpace(value))
			}
		case section == "NODES", section == "LINKS", section == "DEMANDS":
			readItem(d, n, section, line)
		default:
			if depth += strings.Count(line, "(") - strings.Count(line, ")"); depth <= 0 {
				section = ""
			}
		}
	}
	if section != "" {
		d.Failf(opened, "section %s is never closed; end it with a line that holds \")\"", text.Quote(section))
	}
}

// openSection returns the name of the section, or nothing if it is empty.
func openSection(d *build.Draft, n int, line string) string {
	name, rest, ok := strings.Cut(line, "(")
	name, rest = strings.TrimSpace(name), strings.TrimSpace(rest)
	if !ok || name == "" || rest != "" && rest != ")" {
		d.Failf(n, "%s is outside any section; start one with a line such as \"NODES (\"", text.Quote(line))
	}
	if rest == ")" {
		return ""
	}
	return strings.ToUpper(name)
}

func readItem(d *build.Draft, n int, section, line string) {
	const enough = 8 // id ( a b ) routing_unit value max_path_length
	words := make([]string, 0, enough)
	for word := range strings.FieldsSeq(brackets.Replace(line)) {
		if words = append(words, word); len(words) == enough {
			break
		}
	}
	pair := len(words) >= 5 && words[1] == "(" && words[4] == ")"
	malformed := func(form string) { d.Failf(n, "%s is not understood; write %s", text.Quote(line), form) }
	switch section {
	case "NODES":
		node := build.Node{ID: words[0], Line: n}
		if pair {
			d.Place(&node, words[2], words[3], build.Unlabelled)
		} else if len(words) > 1 && (len(words) < 3 || words[1] != "(" || words[2] != ")") {
			malformed("a node as: name ( longitude latitude )")
		}
		d.AddNode(node)
	case "LINKS":
		if !pair {
			malformed("a link as: id ( source target ) ...")
			return
		}
		d.AddLink(build.Link{From: words[2], To: words[3], Line: n})
		if len(words) > 5 {
			enterCosts(d)
			enterInstalled(d, words[5])
		}
	default:
		if !pair || len(words) < 7 {
			malformed("a demand as: id ( source target ) routing_unit value max_path_length")
			return
		}
		value := d.Number(n, "a demand's routing unit", words[5]) * d.Number(n, "a demand's value", words[6])
		d.AddDemand(build.Demand{From: words[2], To: words[3], Value: value, Line: n})
		enterHopLimit(d, strings.Join(words[7:], ""))
	}
}
