package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/wavedim/wavedim/topology/formats"
)

// A value is the field behind a [Setting]. Each kind of value knows how a flag
// and a scenario file write it, and what it may be.
type value interface {
	usage() (argument string, choices []string)
	parse(flag string) error
	decode(t table, key string)
	stated() bool

	// These are for a value that is stated. A fault continues "KEY is ".
	fault() string
	toml() string
}

// A number is a number in a range.
type number[T int | float64] struct {
	field **T
	rule  rule
}

func (v number[T]) usage() (string, []string) {
	if _, whole := any(v.field).(**int); whole {
		return "N", nil
	}
	return "X", nil
}

func (v number[T]) parse(flag string) error {
	x, err := strconv.ParseFloat(strings.TrimSpace(flag), 64)
	if err != nil || !v.rule.allows(x) { // before a fraction is lost in a whole number
		return fmt.Errorf("cannot use %s; give %s", quote(flag), v.rule.advice)
	}
	*v.field = new(T(x))
	return nil
}

func (v number[T]) decode(t table, key string) {
	if x := t.number(key, v.rule); x != nil {
		*v.field = new(T(*x))
	}
}

func (v number[T]) stated() bool  { return *v.field != nil }
func (v number[T]) fault() string { return v.rule.fault(float64(**v.field)) }
func (v number[T]) toml() string  { return fmt.Sprint(**v.field) }

// A percentage is a target, which may also be written as "0.1%".
type percentage struct {
	number[float64]
	percent *bool // set if it is
}

func (v percentage) parse(flag string) error {
	target, err := ParseTarget(flag)
	*v.field, *v.percent = &target, *v.percent || strings.Contains(flag, "%")
	return err
}

func (v percentage) toml() string {
	percent := fmt.Sprintf("%.15g%%", 100***v.field)
	if same, _ := parseFraction(percent); *v.percent && same == **v.field {
		return tomlOf(percent)
	}
	return v.number.toml()
}

func (v percentage) decode(t table, key string) { *v.field = t.fraction(key, v.rule) }

// A toggle is true or false.
type toggle struct{ field **bool }

func (v toggle) parse(flag string) error {
	on, err := strconv.ParseBool(flag)
	if err != nil {
		return fmt.Errorf("cannot read %s; give true or false", quote(flag))
	}
	*v.field = &on
	return nil
}

func (toggle) usage() (string, []string)    { return "", nil }
func (v toggle) decode(t table, key string) { *v.field = t.boolean(key) }
func (v toggle) stated() bool               { return *v.field != nil }
func (toggle) fault() string                { return "" }
func (v toggle) toml() string               { return fmt.Sprint(**v.field) }

// errEmpty catches an unset variable in a script, which would otherwise look
// like a flag that was left out.
var errEmpty = errors.New("the value is empty; give one, or leave out the flag")

// A label is any text.
type label struct{ field *string }

func (v label) parse(flag string) error {
	if *v.field = flag; flag == "" {
		return errEmpty
	}
	return nil
}

func (label) usage() (string, []string)    { return "TEXT", nil }
func (v label) decode(t table, key string) { *v.field = t.label(key) }
func (v label) stated() bool               { return *v.field != "" }
func (label) fault() string                { return "" }
func (v label) toml() string               { return tomlOf(*v.field) }

// A filePath leads from the scenario's folder in a file, and from the working
// folder in a flag and in the field.
type filePath struct{ label }

func (filePath) usage() (string, []string)    { return "FILE", nil }
func (v filePath) decode(t table, key string) { *v.field = t.path(key) }

// A unitName is a unit of traffic. Its case matters, since a capital B is a byte.
type unitName struct{ label }

func (unitName) usage() (string, []string) {
	return "UNIT", []string{"erlangs", "Mb/s", "Gb/s", "Tb/s"}
}

func (v unitName) fault() string {
	if _, err := formats.ParseUnit(*v.field); err != nil {
		return quote(*v.field) + "; use erlangs, or a bit rate such as Mb/s or Gb/s"
	}
	return ""
}

// A word is one of some choices, in any case. With no choices it is not checked.
type word struct {
	field   *string
	choices []string
}

func (v word) usage() (string, []string)  { return "NAME", v.choices }
func (v word) parse(flag string) error    { return label{v.field}.parse(keyword(flag)) }
func (v word) decode(t table, key string) { *v.field = keyword(t.text(key)) }
func (v word) stated() bool               { return *v.field != "" }
func (v word) toml() string               { return tomlOf(*v.field) }

func (v word) fold() { *v.field = keyword(*v.field) }

func (v word) fault() string {
	if v.choices == nil || slices.Contains(v.choices, *v.field) {
		return ""
	}
	return quote(*v.field) + "; " + suggest(*v.field, v.choices, "use "+either(v.choices))
}

func tomlOf[T string | []string](v T) string {
	text, _ := toml.Marshal(struct{ V T }{v}) // cannot fail for text
	return strings.TrimSpace(strings.TrimPrefix(string(text), "V = "))
}
