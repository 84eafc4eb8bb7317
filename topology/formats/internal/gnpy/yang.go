package gnpy

import (
	"strings"

	"github.com/wavedim/wavedim/topology/formats/internal/build"
	"github.com/wavedim/wavedim/topology/formats/internal/jsonfile"
)

// GNPy's YANG form (RFC 7951) puts a module's name before keys and identities,
// as in "gnpy-network-topology:Roadm". It wraps a topology or services in an
// object, and may wrap several of those in "gnpy-api:api".

// local returns a name without its module.
func local(name string) string { return name[strings.LastIndexByte(name, ':')+1:] }

// member returns the member with a name, whatever its module.
func member(object jsonfile.Value, name string) jsonfile.Value {
	for key, v := range object.Members() {
		if strings.EqualFold(strings.TrimSpace(local(key)), name) {
			return v
		}
	}
	return jsonfile.Value{}
}

// unwrap returns what is inside the wrappers with some names, as far as it has them.
func unwrap(v jsonfile.Value, names ...string) jsonfile.Value {
	for _, name := range names {
		if inner := member(v, name); inner.IsNested() {
			v = inner
		}
	}
	return v
}

func topologyOf(root jsonfile.Value) jsonfile.Value { return unwrap(root, "api", "topology") }
func servicesOf(root jsonfile.Value) jsonfile.Value { return unwrap(root, "api", "services") }

// IsJSON reports whether root is a topology, a file of services or both.
func IsJSON(root jsonfile.Value) bool {
	return member(topologyOf(root), "elements").IsArray() || HasServices(root)
}

// ofOpticalLayer is why most of a GNPy file is not read.
const ofOpticalLayer = "of the optical layer"

// passRest accounts for the members of an object other than those that are read.
func passRest(account *build.Account, object jsonfile.Value, kind, where string, isRead func(name string) bool) {
	for key := range object.Members() {
		if !isRead(strings.ToLower(local(key))) {
			account.Pass(build.Item{Kind: kind, Name: key, Where: where}, ofOpticalLayer)
		}
	}
}
