// Package jsonfile gives readers a checked view of JSON text that knows its
// line numbers and copies nothing.
package jsonfile

import (
	"encoding/json"
	"errors"
	"iter"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/wavedim/wavedim/topology/internal/text"
)

// A Value is a part of a JSON text. The zero Value stands for a missing one.
type Value struct {
	result gjson.Result
	lines  *text.Lines
}

// Parse checks s and returns its outermost value. It reads NaN and Infinity,
// which Python writes for a missing number and for no limit, as null.
func Parse(s string) (Value, error) {
	s, err := prepare(s)
	if err != nil {
		return Value{}, err
	}
	lines := &text.Lines{Text: s}
	if !gjson.Valid(s) {
		err := json.Unmarshal([]byte(s), new(struct{}))
		line := 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line = lines.At(int(syntax.Offset) - 1)
		}
		return Value{}, text.Errorf(line, "this is not valid JSON (%w); look for a comment, a comma too many or too few, "+
			"a wrong quote or a file cut short", err)
	}
	return Value{gjson.Parse(s), lines}, nil
}

// prepare limits the nesting and replaces NaN and Infinity, outside strings.
func prepare(s string) (string, error) {
	var mended strings.Builder
	depth, copied, quoted := 0, 0, false
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '[' || c == '{':
			if depth++; depth > text.MaxDepth {
				return "", text.TooDeep(1 + strings.Count(s[:i], "\n"))
			}
		case c == ']' || c == '}':
			depth--
		case c == 'N' || c == 'I' || c == '-':
			for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
				if i >= copied && strings.HasPrefix(s[i:], word) {
					mended.WriteString(s[copied:i] + "null")
					copied = i + len(word)
				}
			}
		}
	}
	if copied == 0 {
		return s, nil
	}
	return mended.String() + s[copied:], nil
}

// Members yields the keys and values of an object, and nothing for other values.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if v.result.IsObject() {
			v.result.ForEach(func(key, r gjson.Result) bool { return yield(key.Str, Value{r, v.lines}) })
		}
	}
}

// Elements yields the elements of an array, and nothing for other values.
func (v Value) Elements() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.IsArray() {
			v.result.ForEach(func(_, r gjson.Result) bool { return yield(Value{r, v.lines}) })
		}
	}
}

// Get returns the first member that is not null and has one of the keys, in any case.
func (v Value) Get(keys ...string) Value {
	for _, want := range keys {
		for key, member := range v.Members() {
			if strings.EqualFold(strings.TrimSpace(key), want) && member.Exists() {
				return member
			}
		}
	}
	return Value{}
}

// At returns element i of an array.
func (v Value) At(i int) Value {
	for element := range v.Elements() {
		if i--; i < 0 {
			return element
		}
	}
	return Value{}
}

// Exists reports whether v is there and not null.
func (v Value) Exists() bool { return v.result.Type != gjson.Null }

// IsArray reports whether v is an array.
func (v Value) IsArray() bool { return v.result.IsArray() }

// IsNested reports whether v is an array or an object.
func (v Value) IsNested() bool { return v.result.Type == gjson.JSON }

// IsNumber reports whether v is a number.
func (v Value) IsNumber() bool { return v.result.Type == gjson.Number }

// String returns a string's content, nothing for null, and otherwise compact JSON.
func (v Value) String() string {
	if v.IsNested() {
		return v.result.Get("@ugly").Raw
	}
	return strings.TrimSpace(v.result.String())
}

// Raw returns v as it is written.
func (v Value) Raw() string { return v.result.Raw }

// Line returns the line on which v starts. Ask in the order of the file: a
// call costs the distance from the value of the call before.
func (v Value) Line() int {
	if v.lines == nil {
		return 0
	}
	return v.lines.At(v.result.Index)
}
