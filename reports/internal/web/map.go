package web

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wavedim/wavedim/reports/internal/page"
	"github.com/wavedim/wavedim/reports/internal/result"
)

// Where a map starts to be crowded. A phone has room for a third of each.
const (
	mostLargeNames = 60  // nodes named in the usual size of text
	mostNames      = 150 // more would bury the links, so only the busiest are named
	mostTags       = 120 // spans with their values written on them
)

// A networkDrawing is a map in the making. It is drawn by its first measure. Each
// line and tag also carries what the script needs to show the others.
type networkDrawing struct {
	canvas
	screen
	*result.Run
	spans    []*span
	measures []measure // empty if no link has a size
	at       []complex128
	located  []bool
	zoom     float64 // below 1 on a crowded map
	room     *space
}

// networkMap draws the nodes, and the links by their capacity.
func (on screen) networkMap(r *result.Run, m page.Metric) []chart {
	if len(r.Nodes) == 0 {
		return nil
	}
	d := &networkDrawing{screen: on, Run: r, spans: spansOf(r)}
	d.measures, d.zoom = measuresOf(r, d.spans), min(max(1.1-float64(d.crowd(len(r.Nodes)))/250, 0.45), 1)
	ch := chart{screen: on, ID: "map", Title: "Network", States: stateOptions(r, m, d.spans)}
	var height float64
	d.at, d.located, height = placeNodes(r.Nodes, d.spans, ch)
	d.room = newSpace(ch.width(), height)
	d.drawSpans()
	d.drawNodes()
	allNamed := d.nameNodes()
	d.tagSpans()
	for _, shown := range d.measures {
		ch.Views = append(ch.Views, shown.name)
	}
	if len(d.measures) == 1 {
		ch.Title, ch.Views = d.measures[0].name+" on each link", nil
	}
	if len(d.measures) > 0 && len(d.spans) < len(r.Links) {
		ch.Caption = "A line is drawn by its larger direction. "
	}
	if !slices.Contains(d.located, true) {
		ch.Caption += "The nodes have no coordinates, so their places show only how they are linked. "
	}
	if !allNamed {
		ch.Caption += "Names are left out where there is no room. "
	}
	ch.Legend = d.legend()
	return []chart{d.finish(ch, height)}
}

// crowd returns how many things crowd a wide map as much as n do this one.
func (d *networkDrawing) crowd(n int) int {
	if d.narrow {
		return 3 * n
	}
	return n
}

func (d *networkDrawing) drawSpans() {
	d.addf(`<g class="spans" style="--zoom:%.2f">`+"\n", d.zoom)
	for i, s := range d.spans {
		class, shades := "link", ""
		for _, m := range d.measures {
			shades += strconv.Itoa(m.shade(m.values[i]))
		}
		if shades != "" {
			class += " c" + shades[:1]
		}
		if s.limiting {
			class += " limiting"
		}
		from, to := d.at[s.ends[0]], d.at[s.ends[1]]
		d.addf(`<path class="%s" data-shades="%s" d="M%.1f %.1fL%.1f %.1f">%s</path>`+"\n",
			class, shades, real(from), imag(from), real(to), imag(to), d.tip(d.describe(s)...))
		d.room.drawLine(from, to)
	}
	d.addf("</g>\n")
}

// describe has a line for each link of a span.
func (d *networkDrawing) describe(s *span) []string {
	lines := make([]string, len(s.links))
	for i, link := range s.links {
		l := &d.Links[link]
		if lines[i] = l.ID; len(d.measures) > 0 {
			lines[i] += ": " + page.Plural(l.Capacity, "wavelength")
		}
		if l.Slots > 1 {
			lines[i] += " of " + page.Plural(l.Slots, "slot")
		}
		if l.Utilization.Known {
			lines[i] += ", " + page.Percent(l.Utilization.Number).Text + " in use"
		}
	}
	return lines
}

// drawNodes draws a node with converters as a diamond, which does not rely on colour.
func (d *networkDrawing) drawNodes() {
	someLocated := slices.Contains(d.located, true)
	converters := slices.Sorted(slices.Values(d.Converters))
	for i, n := range d.Nodes {
		class, x, y, radius := "node", real(d.at[i]), imag(d.at[i]), d.radius()
		if someLocated && !d.located[i] {
			class += " guessed"
		}
		if _, found := slices.BinarySearch(converters, n.Name); found {
			radius *= 1.5
			d.addf(`<path class="%s converter" d="%s">%s</path>`+"\n", class, diamond(x, y, radius), d.tip(n.Name))
		} else {
			d.addf(`<circle class="%s" cx="%.1f" cy="%.1f" r="%.1f">%s</circle>`+"\n", class, x, y, radius, d.tip(n.Name))
		}
		d.room.take(box{d.at[i], radius, radius})
	}
}

func (d *networkDrawing) radius() float64 { return 6.5 * d.zoom }

func diamond(x, y, radius float64) string {
	return fmt.Sprintf("M%.1f %.1fl%.1[3]f %.1[3]fl-%.1[3]f %.1[3]fl-%.1[3]f -%.1[3]fz", x, y-radius, radius)
}

// nameNodes labels the nodes, the busiest first, and reports whether all had room.
func (d *networkDrawing) nameNodes() (all bool) {
	weights := make([]int, len(d.Nodes))
	for _, s := range d.spans {
		for _, link := range s.links {
			weights[s.ends[0]] += d.Links[link].Capacity + 1
			weights[s.ends[1]] += d.Links[link].Capacity + 1
		}
	}
	order := descending(len(weights), func(i int) int { return weights[i] })
	class, scale := "name halo middle", 1.0
	if d.narrow || len(d.Nodes) > mostLargeNames {
		class, scale = class+" small", smallText
	}
	if d.crowd(len(d.Nodes)) >= mostNames {
		order = order[:mostLargeNames/d.crowd(1)]
	}
	all = len(order) == len(d.Nodes)
	for _, i := range order {
		name := shorten(d.Nodes[i].Name, 150)
		width, height := scale*textWidth(name), scale*11
		centre, ok := d.room.place(width, height, around(d.at[i], d.radius()+4, width, height))
		if all = all && ok; ok {
			d.text(class, real(centre), imag(centre)+4*scale, name)
		}
	}
	return all
}

// tagSpans writes the values on the lines of a map that is not crowded.
func (d *networkDrawing) tagSpans() {
	const height = 14
	if len(d.measures) == 0 || d.crowd(len(d.spans)) > mostTags {
		return
	}
	for _, i := range descending(len(d.spans), func(i int) int { return d.measures[0].values[i] }) {
		texts, width := make([]string, len(d.measures)), 0.0
		for k, m := range d.measures {
			texts[k] = m.format(m.values[i])
			width = max(width, smallText*textWidth(texts[k])+8)
		}
		from, to := d.at[d.spans[i].ends[0]], d.at[d.spans[i].ends[1]]
		for _, along := range []complex128{0.5, 0.38, 0.62, 0.27, 0.73} {
			if centre, ok := d.room.place(width, height, []complex128{from + (to-from)*along}); ok {
				d.addf(`<g class="tag" data-span="%d" data-texts="%s"><rect x="%.1f" y="%.1f" width="%.1f" height="%d" rx="7"/>`,
					i, strings.Join(texts, " "), real(centre)-width/2, imag(centre)-height/2, width, height)
				d.text("name small middle", real(centre), imag(centre)+3.5, texts[0])
				d.addf("</g>\n")
				break
			}
		}
	}
}

func (d *networkDrawing) legend() (legend []key) {
	line := func(view, text, class string) {
		k := newKey(text, `<path class="link `+class+`" d="M4 7H18"/>`)
		k.View = view
		legend = append(legend, k)
	}
	for k, m := range d.measures {
		view := strconv.Itoa(k)
		if slices.Contains(m.values, 0) {
			line(view, m.format(0), "c0")
		}
		for i, r := range m.ranges {
			text := m.format(r[1])
			if r[0] < r[1] {
				text = page.Count(r[0]) + " to " + text
			}
			if i == len(m.ranges)-1 {
				text += " " + strings.ToLower(m.name)
			}
			line(view, text, "c"+strconv.Itoa(m.shade(r[0])))
		}
	}
	if d.Survives() {
		line(failureView, "Down", "down")
		line(failureView, "Takes on rerouted connections (+ how many)", "detour")
	}
	if slices.ContainsFunc(d.spans, func(s *span) bool { return s.limiting }) {
		line("", "Limit holds the plan back", "c3 limiting")
	}
	if len(d.Converters) > 0 {
		legend = append(legend, newKey("Converter", `<path class="node converter" d="`+diamond(14, 7, 7)+`"/>`))
	}
	if slices.Contains(d.located, true) && slices.Contains(d.located, false) {
		legend = append(legend, newKey("No coordinates; placed by its links", `<circle class="node guessed" cx="14" cy="7" r="5"/>`))
	}
	return legend
}
