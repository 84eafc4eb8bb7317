package formats_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/wavedim/wavedim/topology/formats"
)

func TestGraphFiles(t *testing.T) {
	graphML := func(keys, direction, body string) string {
		return `<graphml xmlns:y="y">` + keys + `<graph edgedefault="` + direction + `"><node id="A"/><node id="B"/>` + body + `</graph></graphml>`
	}
	arrows := func(source, target string) string {
		return graphML("", "directed", `<edge source="A" target="B"><data key="g"><y:Arrows source="`+source+`" target="`+target+`"/></data></edge>`)
	}
	gml := func(head, a, b, edge string) string {
		return head + ` node [ id 1 ` + a + ` ] node [ id 2 ` + b + ` ] edge [ source 1 target 2 ` + edge + ` ] ]`
	}
	checkNetworks(t, []example{
		{"no arrowhead", arrows("none", "none"), "A,B: A=B", nil},
		{"two arrowheads", arrows("delta", "standard"), "A,B: A=B", nil},
		{"one arrowhead", arrows("none", "standard"), "A,B: A>B", nil},
		{"drawn backwards", arrows("standard", "none"), "A,B: B>A", nil},
		{"yEd's GML", gml(`Creator "yFiles" graph [ directed 1`, "", "", `graphics [ fill "#000" ]`), "1,2: 1=2", nil},
		{"yEd's GML with an arrowhead", gml(`Creator "yFiles" graph [ directed 1`, "", "", `graphics [ targetArrow "standard" ]`), "1,2: 1>2", nil},
		{"another tool's GML", gml(`graph [ directed 1`, "", "", `graphics [ width 2 ]`), "1,2: 1>2", nil},
		{"group", graphML("", "undirected", `<node id="g"><graph><node id="C"/></graph></node><edge source="A" target="C"/>`), "A,B,C: A=C", nil},
		{"group in GML", gml(`graph [ node [ id 9 isGroup 1 ]`, "gid 9", "", ""), "1,2: 1=2", nil},
		{"length as a label", graphML("", "undirected", `<edge source="A" target="B"><y:EdgeLabel>120 km</y:EdgeLabel></edge>`), "A,B: A=B", warns("EdgeLabel")},
		{
			"own value over a default", graphML(`<key id="k" for="edge" attr.name="km"><default>7</default></key><key id="l" attr.name="length"/>`, "undirected",
				`<node id="C"/><edge source="A" target="B"><data key="l">100</data></edge><edge source="B" target="C"/>`), "A,B,C: A=B 100, B=C 7", nil,
		},
		{"edges with their own ids", graphML("", "undirected", `<edge id="n" source="A" target="B"/><edge id="s" source="B" target="A"/>`), "A,B: A=B, B=A", warns("parallel")},
		{"edges without ids", graphML("", "undirected", `<edge source="A" target="B"/><edge source="B" target="A"/>`), "A,B: A=B", warns("both ways")},
		{"keys of a multigraph", `{"nodes":["A","B"],"links":[{"source":"A","target":"B","key":0},{"source":"B","target":"A","key":1}]}`, "A,B: A=B, B=A", warns("parallel")},
		{"list in GML", gml("graph [", "", "", "km 10 channels 1 channels 5"), "1,2: 1=2 10", warns(`"channels" of the links was not used: it is a list`)},
		{"list of one in GML", gml("graph [", "", "", `channels "_networkx_list_start" channels 5`), "1,2: 1=2", warns("it is a list")},
		{"list in JSON", `{"nodes":["A","B"],"links":[{"source":"A","target":"B","wavelengths":[1,5]}]}`, "A,B: A=B", warns("it is a list")},
		{"position as a list", gml("graph [", "pos 5.5 pos 1", "pos 5.5 pos 2", ""), "1,2: 1=2 111.195", warns("great-circle")},
		{"position as text", gml("graph [", `pos "5.5,1"`, `pos "5.5,2"`, ""), "1,2: 1=2 111.195", warns("great-circle")},
		{"pixels", gml("graph [", "graphics [ x 15.5 y 15 ]", "graphics [ x 150.5 y 80.25 ]", ""), "1,2: 1=2", nil},
		{"0, 0 for no position", gml("graph [", "lon 8.1 lat 47.1", "lon 0 lat 0", ""), "1,2: 1=2", nil},
		{"capacity", gml("graph [", "", "", "capacity 100"), "1,2: 1=2", warns("name it wavelengths")},
		{"Python's Infinity", `{"nodes":["A","B"],"links":[{"source":"A","target":"B","length":12,"capacity":Infinity,"x":-Infinity}]}`, "A,B: A=B 12", nil},
		{"demands in another form", `{"nodes":["A","B"],"links":[{"source":"A","target":"B"}],"traffic":[1]}`, "A,B: A=B", warns(`"traffic" of the network`)},
	})
	n := must(readNetwork(gml("graph [", "converter 1", "hyperedge 1 Internal 1", "")))
	if !reflect.DeepEqual(n.Junctions, []int{1}) || !n.Nodes[0].Converter || n.Nodes[1].Converter {
		t.Errorf("the junctions are %v and the nodes %v", n.Junctions, n.Nodes)
	}
}

func net2Plan(layers string) string {
	return `<network><node id="1" name="A"/><node id="2" name="B"/><node id="3" name="C"/>` + layers + `</network>`
}

const (
	linkAB   = `<link id="10" originNodeId="1" destinationNodeId="2" capacity="40"/>`
	linkBC   = `<link id="11" originNodeId="2" destinationNodeId="3" capacity="40"/>`
	demandAB = `<demand ingressNodeId="1" egressNodeId="2" offeredTraffic="2"/>`
	twoLayer = `<layer id="0" name="IP over WDM" isDefaultLayer="true">` + linkBC + demandAB + `</layer><layer id="1" name="WDM layer">` + linkAB + `</layer>`
)

func TestNet2Plan(t *testing.T) {
	layer := func(attributes, body string) string {
		return net2Plan(`<layer ` + attributes + `>` + body + `</layer>`)
	}
	checkNetworks(t, []example{
		{"frequency slots", layer(`linkCapacityUnitsName="Frequency slots"`, linkAB), "A,B,C: A>B w40", nil},
		{"capacity in bit rates", layer(`linkCapacityUnitsName="Gbps"`, linkAB), "A,B,C: A>B", warns("a bit rate")},
		{"traffic of a WDM layer", layer(`name="WDM"`, linkAB+demandAB), "A,B,C: A>B; A>B 2 in Gb/s?", nil},
		{"link down", layer("", linkAB+strings.Replace(linkBC, "/>", ` isUp="false"/>`, 1)), "A,B,C: A>B", warns(`marked as down, or end at such a node, were left out (from "B" to "C"`)},
		{"node down", strings.Replace(layer("", linkAB+linkBC+demandAB), `"A"`, `"A" isUp="false"`, 1), "A,B,C: B>C", warns("links that are marked", "demands at a node")},
		{"multicast", layer("", linkAB+`<multicastDemand ingressNodeId="1" egressNodeIds="2 3"/>`), "A,B,C: A>B", warns("multicastDemand")},
		{"protection", layer("", linkAB+strings.Replace(demandAB, "/>", ` intendedRecoveryType="RESTORATION"/>`, 1)), "A,B,C: A>B; A>B 2", warns("intendedRecoveryType")},
		{"demands in another layer", net2Plan(twoLayer), "A,B,C: A>B", warns(`"IP over WDM" was not used: only "WDM layer" was read, which has no demands`)},
	})
	checkTraffic(t, "A,B,C", []example{{"the layer with demands", net2Plan(twoLayer), "A>B 2", nil}})
}

func TestNet2PlanRisks(t *testing.T) {
	both := `<layer id="1">` + linkAB + linkBC + `</layer>`
	want := []formats.Risk{{Name: "SRG 0", Links: []int{1}, Nodes: []int{2}}}
	for version, content := range map[int]string{
		1: `<network><node/><node/><node/><link originNodeId="0" destinationNodeId="1"/><link originNodeId="1" destinationNodeId="2"/>
			<srgInfo><srg><linkEntry id="1"/><nodeEntry id="2"/></srg></srgInfo></network>`,
		3: net2Plan(both + `<srg id="0"><node id="3"/><link layerId="1" linkId="11"/><link layerId="2" linkId="10"/></srg>`),
		4: net2Plan(both + `<srg id="0"><node id="3"/><link linkId="11"/></srg>`),
		6: net2Plan(both + `<srg id="0" nodes="3" links="11"/><srg id="1" nodes="" links=""/>`),
	} {
		if n := must(readNetwork(content)); !reflect.DeepEqual(n.Risks, want) || len(n.Nodes) != 3 || len(n.Links) != 2 {
			t.Errorf("version %d gives %s with the risks %v", version, describe(n), n.Risks)
		}
	}
	checkNetworkErrors(t, []refusal{{net2Plan(both + `<srg name="duct" links="12"/>`), `the shared-risk group "duct" names the unknown link "12"`}})
}

// gnpyTopology writes elements given as "uid/Type" or "uid/Fiber/km", and chains of their uids.
func gnpyTopology(elements string, chains ...string) string {
	var listed, connections []string
	for element := range strings.SplitSeq(elements, ",") {
		parts := append(strings.Split(element, "/"), "null")
		listed = append(listed, fmt.Sprintf(`{"uid":%q,"type":%q,"params":{"length":%s}}`, parts[0], parts[1], parts[2]))
	}
	for _, chain := range chains {
		for uids := strings.Split(chain, ","); len(uids) > 1; uids = uids[1:] {
			connections = append(connections, fmt.Sprintf(`{"from_node":%q,"to_node":%q}`, uids[0], uids[1]))
		}
	}
	return `{"elements":[` + strings.Join(listed, ",") + `],"connections":[` + strings.Join(connections, ",") + `]}`
}

func gnpyServices(from, to, more string) string {
	return `{"path-request":[{"source":"` + from + `","destination":"` + to + `",` + more + `"path-constraints":{"te-bandwidth":{"path_bandwidth":"400e9"}}}]}`
}

func TestGNPy(t *testing.T) {
	const sites = "roadm A/Roadm,roadm B/Roadm,client/Transceiver,f/Fiber/70"
	plain := gnpyTopology(sites, "client,roadm A,f,roadm B")
	yang := strings.NewReplacer(`"type":"`, `"type":"gnpy-network-topology:`, `70`, `"70000","length_units":"gnpy-network-topology:m"`).Replace(plain)
	placed := strings.NewReplacer(
		`"roadm A","type"`, `"roadm A","metadata":{"location":{"latitude":5.6,"longitude":0.2}},"type"`,
		`"roadm B","type"`, `"roadm B","metadata":{"location":{"latitude":0,"longitude":0}},"type"`, "70", "null").Replace(plain)
	const nodes = "City|Latitude|Longitude|Type\nA|1|5|ROADM\nhut|||ILA\nB|2|5|ROADM"
	checkNetworks(t, []example{
		{"YANG", `{"gnpy-network-topology:topology":` + yang + `}`, "A,B: A>B 70", nil},
		{
			"API", `{"gnpy-api:api":{"gnpy-eqpt-config:equipment":{},"gnpy-network-topology:topology":` + yang +
				`,"gnpy-path-computation:services":` + gnpyServices("client", "trx B", "") + `}}`, "A,B: A>B 70; A>B 400 in Gb/s", nil,
		},
		{"patched transceiver", gnpyTopology(sites+",add/Fused,cord/Fiber/0.02", "client,add,roadm A,f,roadm B", "roadm A,cord,client"), "A,B: A>B 70", nil},
		{"remote transceiver", gnpyTopology(sites+",g/Fiber/9", "client,g,roadm A,f,roadm B"), "A,B,client: client>A 9, A>B 70", nil},
		{"span of 0 km", gnpyTopology(sites+",g/Fiber/0", "client,roadm A,f,g,roadm B"), "A,B: A>B 70", nil},
		{"span without a length", gnpyTopology(sites+",g/Fiber", "client,roadm A,f,g,roadm B"), "A,B: A>B 70", warns("no stated length")},
		{"default position", placed, "A,B: A>B", nil},
		{"row of 0 km", workbook("Nodes", nodes, "Links", "Node A|Node Z|Distance (km)\nA|hut|90\nhut|B|0"), "A,B: A=B 90", nil},
		{"blank row", workbook("Nodes", nodes, "Links", "Node A|Node Z|Distance (km)\nA|hut|90\nhut|B"), "A,B: A=B 111.195", warns("no stated length")},
		{
			"Service sheet", workbook("Nodes", nodes, "Links", "Node A|Node Z|Distance (km)\nA|hut|90\nhut|B|30", "Eqpt", "Node A|Node Z|amp gain\nA|hut|20",
				"Service", "route id|Source|Destination|TRX type|System: spacing|routing: path|path bandwidth\n0|A|B|T|50|hut|400"),
			"A,B: A=B 120; A>B 400 in Gb/s", warns(`"routing: path" of sheet "Service" was not used`),
		},
	})
	checkTraffic(t, "A,B", []example{
		{"both ways", gnpyServices("trx A", "trx B", `"bidirectional":true,`), "A>B 400, B>A 400 in Gb/s", nil},
		{"YANG", `{"gnpy-path-computation:services":` + gnpyServices("trx A", "trx B", "") + `}`, "A>B 400 in Gb/s", nil},
		{
			"constraints", gnpyServices("trx A", "trx B", `"explicit-route-objects":{"route-object-include-exclude":[{}]},`),
			"A>B 400 in Gb/s", warns("explicit-route-objects"),
		},
	})
	checkNetworkErrors(t, []refusal{{gnpyServices("trx A", "trx B", ""), "give it with --demands"}})

	n := must(readNetwork(plain))
	traffic := must(goingWith(n, gnpyServices("client", "roadm B", "")).Traffic(n.Nodes))
	example{want: "A>B 400 in Gb/s"}.check(t, describeTraffic(traffic, n.Nodes), traffic.Warnings)
}

func goingWith(n *formats.Network, content string) *formats.File {
	return must(formats.Decode("in", []byte(content))).With(formats.Options{Network: n})
}

func TestRoutesOverFlexNetSim(t *testing.T) {
	n := must(readNetwork(`{"nodes":[{"id":0,"label":"2"},{"id":1,"label":"0"},{"id":2,"label":"1"}],"links":[
		{"id":0,"src":0,"dst":1},{"id":1,"src":1,"dst":0},{"id":2,"src":1,"dst":2},{"id":3,"src":2,"dst":1}]}`))
	for paths, warnings := range map[string]int{"[0,1,2]": 0, "[0,2]": 1} {
		routes, got, err := goingWith(n, `{"routes":[{"src":0,"dst":2,"paths":[`+paths+`]}]}`).Routes(n.Nodes)
		if want := []formats.Routes{{From: 0, To: 2, Paths: [][]int{{0, 1, 2}}, Line: 1}}; !reflect.DeepEqual(routes, want) || len(got) != warnings {
			t.Errorf("%s gives %v, %q, %v", paths, routes, got, err)
		}
	}
}
