package scenario

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// A table gives typed access to one parsed TOML table. A key that is absent
// reads as nil or empty. So does one at fault, and the first fault of the whole
// file is kept in err.
type table struct {
	at      place
	values  map[string]any
	err     *error
	percent *bool // some target of the file is a percentage
}

func (t table) failf(key, format string, args ...any) {
	if *t.err == nil {
		*t.err = t.at.key(key).errorf(format, args...)
	}
}

func (t table) has(key string) bool { return t.values[key] != nil }

func (t table) wrongType(key, want string) {
	t.failf(key, "%s is %s; give %s", key, describe(t.values[key]), want)
}

func describe(value any) string {
	switch v := value.(type) {
	case string:
		return "the text " + quote(v)
	case int64, float64, bool:
		return fmt.Sprint(v)
	case []any:
		return "a list of " + counted(len(v), "item")
	case map[string]any, []map[string]any:
		return "a table"
	}
	return "a date or time"
}

func (t table) require(keys ...string) {
	for _, key := range keys {
		if !t.has(key) {
			t.failf("", "this table has no %s; add it", key)
		}
	}
}

// exclude fails if key is there together with any of the others.
func (t table) exclude(key string, others ...string) {
	for _, other := range others {
		if t.has(key) && t.has(other) {
			t.failf(other, "%s and %s cannot be used together; keep one", key, other)
		}
	}
}

// needs fails if key is there without other.
func (t table) needs(key, other string) {
	if t.has(key) && !t.has(other) {
		t.failf(key, "%s needs %s beside it; add that", key, other)
	}
}

func (t table) child(at place, values map[string]any, s schema) table {
	child := table{at, values, t.err, t.percent}
	s.checkKeys(child)
	return child
}

func (t table) table(s schema) table {
	values, ok := t.values[s.name].(map[string]any)
	if !ok && t.has(s.name) {
		t.failf(s.name, "%s must be one table; write %s on a line of its own, with its keys below", s.name, s.heading())
	}
	return t.child(t.at.key(s.name), values, s)
}

// decodeAll decodes each table of a list.
func decodeAll[T any](t table, s schema, decode func(table) T) []T {
	tables, ok := t.values[s.name].([]map[string]any)
	if !ok && t.has(s.name) {
		if tables, ok = listOf(t.values[s.name], asTable); !ok {
			t.failf(s.name, "%s must be a list of tables; write %s above each", s.name, s.heading())
		}
	}
	items := make([]T, 0, len(tables))
	for i, values := range tables {
		if items = append(items, decode(t.child(t.at.key(s.name).item(i), values, s))); *t.err != nil {
			return nil
		}
	}
	return items
}

// read returns the value of a key, or nil if it is absent or not what is wanted.
func read[T any](t table, key, want string, as func(any) (T, bool)) *T {
	if !t.has(key) {
		return nil
	}
	v, ok := as(t.values[key])
	if !ok {
		t.wrongType(key, want)
		return nil
	}
	return &v
}

func (t table) number(key string, r rule) *float64 {
	v := read(t, key, "a number, without quotes", asNumber)
	if v != nil && !r.allows(*v) {
		t.failf(key, "%s is %s", key, r.fault(*v))
		return nil
	}
	return v
}

func (t table) whole(key string, r rule) *int {
	if v := t.number(key, r); v != nil {
		return new(int(*v))
	}
	return nil
}

func (t table) boolean(key string) *bool {
	return read(t, key, "true or false, without quotes", func(value any) (v, ok bool) {
		v, ok = value.(bool)
		return v, ok
	})
}

// text reads a path or a word.
func (t table) text(key string) string {
	return stating("", read(t, key, "some text in quotes", func(value any) (string, bool) {
		s, _ := value.(string)
		return strings.TrimSpace(s), strings.TrimSpace(s) != ""
	}))
}

// label reads a name that may be empty.
func (t table) label(key string) string {
	if t.values[key] == "" {
		return ""
	}
	return t.name(key)
}

func (t table) name(key string) string {
	return stating("", read(t, key, "a name in quotes", asName))
}

// fraction reads a number or a percentage.
func (t table) fraction(key string, r rule) *float64 {
	s, ok := t.values[key].(string)
	if !ok {
		return t.number(key, r)
	}
	v, ok := parseFraction(s)
	if !ok || !r.allows(v) {
		t.failf(key, "%s is %s; give %s", key, quote(s), r.advice)
	}
	*t.percent = *t.percent || key == "target" && strings.Contains(s, "%")
	return &v
}

func (t table) target() *float64 { return t.fraction("target", anyTarget) }

func asTable(value any) (map[string]any, bool) {
	v, ok := value.(map[string]any)
	return v, ok
}

func asNumber(value any) (float64, bool) {
	if n, ok := value.(int64); ok {
		return float64(n), true
	}
	v, ok := value.(float64)
	return v, ok
}

// asName accepts numbers too: 1 and 1.0 both name the node "1".
func asName(value any) (name string, ok bool) {
	switch v := value.(type) {
	case string:
		name = text.Name(v)
	case int64:
		name = strconv.FormatInt(v, 10)
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1e15 {
			name = strconv.FormatInt(int64(v), 10)
		}
	}
	return name, name != ""
}

func asNumbers(value any) ([]float64, bool) { return listOf(value, asNumber) }

func asNames(value any) ([]string, bool) { return listOf(value, asName) }

// asOneOrMore accepts a name alone in place of a list.
func asOneOrMore(value any) ([]string, bool) {
	if name, ok := asName(value); ok {
		return []string{name}, true
	}
	return asNames(value)
}

func listOf[T any](value any, as func(any) (T, bool)) ([]T, bool) {
	items, ok := value.([]any)
	list := make([]T, len(items))
	for i := 0; ok && i < len(items); i++ {
		list[i], ok = as(items[i])
	}
	if !ok {
		return nil, false
	}
	return list, true
}
