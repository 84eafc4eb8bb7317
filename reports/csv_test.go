package reports_test

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/reports"
	"github.com/wavedim/wavedim/search"
	"github.com/wavedim/wavedim/topology"
)

func records(t *testing.T, r *reports.Report, table string) [][]string {
	t.Helper()
	return must(csv.NewReader(strings.NewReader(write(t, r, reports.Options{Format: reports.CSV, Table: table}))).ReadAll())
}

func TestCSVTables(t *testing.T) {
	for _, c := range []struct {
		report       *reports.Report
		table, first string
		rows         int
	}{
		{metRun(), "", "id", 4}, {metRun(), "connections", "from", 3}, {metRun(), "costs", "id", 4},
		{ingressRun(), "connections", "name", 2}, {inspection(), "nodes", "name", 4},
		{comparison(), "", "plan", 3}, {comparison(), "connections", "plan", 18},
		{sweepPart(1, 1, nil), "", "load", 4}, {sweepPart(1, 1, nil), "links", "swept_load", 12},
		{sweepPart(5, 5, nil), "", "load", 0},
	} {
		got := records(t, c.report, c.table)
		if got[0][0] != c.first || len(got) != c.rows+1 || len(slices.Compact(slices.Sorted(slices.Values(got[0])))) != len(got[0]) {
			t.Errorf("table %q: want %d rows under distinct headings from %q, got %q", c.table, c.rows, c.first, got)
		}
	}
}

// named returns the cells of a CSV table's column.
func named(t *testing.T, r *reports.Report, table, key string) []string {
	t.Helper()
	rows := records(t, r, table)
	k := slices.Index(rows[0], key)
	if k < 0 {
		t.Fatalf("%s has no column %s among %q", table, key, rows[0])
	}
	return column(rows[1:], k)
}

// Scripts may count columns, so those of the first release stay first and in order.
func TestCSVKeepsItsColumns(t *testing.T) {
	for _, c := range []struct {
		report      *reports.Report
		table, want string
	}{
		{metRun(), "links", "id,from,to,duplex,km,capacity,slots,installed,new,max_capacity,connections,cost,"},
		{metRun(), "connections", "from,to,class,route,alternates,load,sources,erlangs,units,target,blocking,simulated,low,high,verdict,wavelengths,"},
		{metRun(), "costs", "id,wavelength_cost,distance_cost,slot_cost,fixed_cost,cost,installed_cost,new_cost,"},
		{inspection(), "links", "id,from,to,duplex,km,capacity,slots,installed,new,max_capacity,"},
		{comparison(), "plans", "plan,status,total_capacity,total_slots,total_cost,new_cost,saving,saving_share," +
			"worst_blocking,worst_low,worst_high,worst_target,evidence,worst_connection,"},
	} {
		if got := strings.Join(records(t, c.report, c.table)[0], ","); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s has the columns %s, want %s first", c.table, got, c.want)
		}
	}
}

func TestCSVColumns(t *testing.T) {
	parallel := metro("a|b", `"q"`)
	parallel.Links = append(parallel.Links, topology.Link{From: 1, To: 2})
	twins := reports.New(planOf(parallel, search.Interrupted, 1), settings())
	survival := reports.New(survivalPlan(), settings())
	for _, c := range []struct {
		report     *reports.Report
		table, key string
		want       []string
	}{
		{dedicatedRun(), "connections", "wavelengths", []string{"4", "1", "4", "2", "4", "3"}},
		{metRun(), "links", "price", []string{"", "", "900", "0"}},
		{metRun(), "links", "one_way", []string{"yes", "no", "yes", "yes"}},
		{metRun(), "connections", "km", []string{"133.4", "33.3", "41"}},
		{metRun(), "connections", "alternate_routes", []string{"Aston > Crewe", "", ""}},
		{metRun("'=1"), "nodes", "name", []string{"''=1", "Aston", "Brill", "Crewe"}},
		{inspection(), "links", "capacity", []string{"", "", "", ""}},
		{twins, "connections", "route", []string{`"a|b" > """q""" > Aston`, `Aston > """q"""`, `"""q""" > Aston > Brill`}},
		{twins, "connections", "route_links", []string{`"a|b>""q""" > """q""-Aston"`, "", `"""q""-Aston" > Aston>Brill`}},
		{survival, "connections", "cut_off_by", []string{"", "", "Derby-Ely down"}},
		{survival, "connections", "worst_state", []string{"day", "Aston-Brill down, evening", "Derby-Aston down, day"}},
		{survival, "costs", "converter_cost", []string{"0", "0", "0", "0", "0", "5000"}},
		{survival, "detours", "detour", []string{
			"Aston > Derby > Crewe > Brill", "Brill > Aston > Derby", "Brill > Aston > Derby",
			"Aston > Brill > Crewe > Derby > Ely", "Brill > Aston > Derby",
		}},
		{survival, "classes", "offered", []string{"4", "8"}},
		{optimizedComparison(), "steps", "saving", []string{"", "3", "2", "1", "2.5"}},
		{upgrade(), "points", "new_cost", []string{"3000", "4000", "5000"}},
		{upgrade(), "orders", "order_2", []string{"0", "2", "2"}},
	} {
		if got := named(t, c.report, c.table, c.key); !slices.Equal(got, c.want) {
			t.Errorf("%s of %s: got %q, want %q", c.key, c.table, got, c.want)
		}
	}
}

func TestByteOrderMarkOnlyWhereNeeded(t *testing.T) {
	for _, c := range []struct {
		name        string
		asked, want bool
	}{{"Zürich", true, true}, {"Zürich", false, false}, {"Zurich", true, false}} {
		got := write(t, metRun(c.name), reports.Options{Format: reports.CSV, ByteOrderMark: c.asked})
		if strings.HasPrefix(got, "\uFEFFid,") != c.want || strings.HasPrefix(got, "id,") == c.want {
			t.Errorf("%+v: got %.10q", c, got)
		}
	}
}
