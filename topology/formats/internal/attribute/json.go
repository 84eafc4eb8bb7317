package attribute

import (
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
	"github.com/wavedim/wavedim/topology/formats/internal/vocabulary"
)

// OfJSON returns the members of an object as attributes, but for those with a
// name in the list taken, which the format's own reader takes.
func (k *Kind) OfJSON(object jsonfile.Value, taken string) *Set {
	s := k.NewSet()
	for key, v := range object.Members() {
		switch {
		case isTaken(key, taken):
		case v.IsNested():
			s.PutList(key, v.Raw())
		default:
			s.Put(key, v.String())
		}
	}
	return s
}

// LeaveJSON accounts for the members of an object that is about the whole
// graph, but for those with a name in the list taken.
func LeaveJSON(d *build.Draft, object jsonfile.Value, taken string) {
	for key, v := range object.Members() {
		if !isTaken(key, taken) && v.Exists() {
			LeaveOfGraph(d, key, v.Raw())
		}
	}
}

func isTaken(key, taken string) bool {
	return vocabulary.Among(strings.ToLower(strings.TrimSpace(key)), taken)
}
