package reports_test

import (
	"fmt"
	"os"

	"github.com/wavedim/wavedim/reports"
)

func ExampleRead() {
	data, err := os.ReadFile("testdata/schema1/met.json")
	if err != nil {
		fmt.Println(err)
		return
	}
	report, err := reports.Read(data)
	if err == nil {
		err = report.Write(os.Stdout, reports.Options{Format: reports.CSV, Table: "costs"})
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// id,wavelength_cost,distance_cost,slot_cost,fixed_cost,cost,installed_cost,new_cost,converter_cost
	// Aston>Brill,10000,2347.345,2,500,12849.345,5439.738,7409.607,0
	// Brill-Crewe,9000,702.7965,1.8,500,10204.5965,0,10204.5965,0
	// leased,1800,0,0.4,500,2300.4,0,2300.4,0
	// Crewe>Derby,0,0,0.2,500,500.2,0,500.2,0
}
