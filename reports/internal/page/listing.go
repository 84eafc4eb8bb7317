package page

import (
	"slices"

	"github.com/wavedim/wavedim/reports/internal/result"
)

func inspectionPage(in *result.Inspection, medium Medium) *Page {
	problem, demands, m := &in.Problem, in.Demands(), MetricOf(&in.Problem)
	p := &Page{Headline: "Read " + size(problem) + "."}
	p.entitle("Inspection", in.Input, in.Title)
	p.fact("Input", in.Input)
	p.fact("Format", in.Format)
	for _, f := range assumptions(problem, m, demands) {
		p.fact(f.Label, f.Text)
	}
	for _, note := range in.Notes {
		p.fact("Note", note)
	}
	if len(in.Parts) > 0 && medium != Data {
		p.Tables = append(p.Tables, partTable(grouped(in.Parts), medium))
	}
	if in.Ingress == nil || medium == Data {
		p.Tables = append(p.Tables, nodeTable(problem, medium))
	}
	links := append(linkColumns(problem, medium), termColumns(problem)...)
	p.Tables = append(p.Tables, newTable("links", Capital(m.Link)+"s", medium, len(in.Links), links...))
	p.addDemands(medium, m, len(demands), func() Table {
		columns := slices.Concat(trafficColumns(problem), []column{targetColumn(m, demands)}, routeColumns(problem))
		return newTable("connections", Capital(m.Demand)+"s", medium, len(demands), columns...)
	})
	if medium == Data {
		p.Tables = append(p.Tables, partTable(in.Parts, medium), settingTable(problem))
	}
	return p
}

// grouped merges the parts that differ only in their names.
func grouped(parts []result.Part) (groups []result.Part) {
	index := map[result.Part]int{}
	for _, part := range parts {
		kind := part
		kind.Name = ""
		if i, seen := index[kind]; seen {
			groups[i].Name += ", " + part.Name
		} else {
			index[kind], groups = len(groups), append(groups, part)
		}
	}
	return groups
}

// partTable accounts for the columns, sheets and attributes of the input's files.
func partTable(parts []result.Part, medium Medium) Table {
	t := newTable("parts", "What was read", medium, len(parts), slices.Concat([]column{
		words("file", "File", func(i int) string { return parts[i].File }).
			when(some(len(parts), func(i int) bool { return parts[i].File != parts[0].File })),
		words("where", "In", func(i int) string { return parts[i].Where }),
		words("kind", "Kind", func(i int) string { return parts[i].Kind }),
		words("name", "Name", func(i int) string { return parts[i].Name }),
		{Column: Column{Key: "used", Title: "Used"}, cell: func(i int) Cell {
			return Cell{Text: yesOrNo(parts[i].Used), Tone: Tone(provided(parts[i].Matters, string(Doubtful)))}
		}},
		words("note", "Note", func(i int) string { return parts[i].Note }),
	}, forData(words("matters", "Matters", func(i int) string { return provided(parts[i].Matters, "yes") })))...)
	t.Optional = true
	return t
}

func nodeTable(p *result.Problem, medium Medium) Table {
	nodes := p.Nodes
	converters := slices.Sorted(slices.Values(p.Converters))
	coordinate := func(key string, of func(n result.Node) *float64) column {
		return numbers(key, Capital(key), func(i int) Cell {
			if v := of(nodes[i]); v != nil {
				return plainCell(*v)
			}
			return Cell{}
		})
	}
	t := newTable("nodes", "Nodes", medium, len(nodes),
		words("name", "Node", func(i int) string { return nodes[i].Name }),
		coordinate("longitude", func(n result.Node) *float64 { return n.Longitude }),
		coordinate("latitude", func(n result.Node) *float64 { return n.Latitude }),
		coordinate("x", func(n result.Node) *float64 { return n.X }),
		coordinate("y", func(n result.Node) *float64 { return n.Y }),
		words("converter", "Converter", func(i int) string {
			_, found := slices.BinarySearch(converters, nodes[i].Name)
			return provided(found, "yes")
		}),
	)
	t.Optional = true
	return t
}

func modelsPage(doc *result.Models, medium Medium) *Page {
	models := doc.Models
	return &Page{Title: "Models", Tables: []Table{newTable("models", "Models", medium, len(models),
		words("name", "Model", func(i int) string { return models[i].Name }),
		words("traffic", "Traffic", func(i int) string { return models[i].Traffic }),
		words("assignment", "Assignment", func(i int) string { return models[i].Assignment }),
		words("source", "Source", func(i int) string { return models[i].Source }),
	)}}
}
