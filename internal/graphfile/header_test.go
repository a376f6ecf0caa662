package graphfile

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var endHeadings = [][2]string{
	{"source", "target"}, {"From", "To"}, {"From Bus", "To Bus"}, {"from_stop_id", "to_stop_id"}, {"bus0", "bus1"}, {"origin_id", "destination_id"},
	{"Node 1", "Node 2"}, {"u", "v"}, {"SRC", "DST"}, {"FromNodeId", "ToNodeId"}, {"fbus", "tbus"}, {"init_node", "term_node"}, {"station1", "station2"},
	{"start_station", "end_station"}, {"ORIGIN", "DEST"}, {"nodeA", "nodeB"}, {":START_ID", ":END_ID"}, {"FNODE_", "TNODE_"},
}

// otherColumns give the cell of a row.
var otherColumns = map[string]func(row int) string{
	"id":         func(row int) string { return fmt.Sprint(row + 1) },
	"route_id":   func(row int) string { return fmt.Sprint(row / 3) },
	"UID":        func(row int) string { return fmt.Sprint("L", row) },
	"line":       func(row int) string { return []string{"Red Line", "Blue; fast", "a, b", ""}[row%4] },
	"remark":     func(row int) string { return []string{"say \"hi\"", "two\nlines", "x -> y", "(open"}[row%4] },
	"km":         func(row int) string { return fmt.Sprint(row, ".5") },
	"start_time": func(row int) string { return fmt.Sprint(row, ":00") },
	"end_time":   func(row int) string { return fmt.Sprint(row, ":30") },
	"rateA":      func(row int) string { return fmt.Sprint(row % 5) },
	"rateB":      func(row int) string { return fmt.Sprint(row % 7) },
	"direction":  func(row int) string { return []string{"north", "south"}[row%2] },
}

func TestATableGivesItsGraphWhateverElseItHolds(t *testing.T) {
	names := slices.Sorted(maps.Keys(otherColumns))
	spaced := func(v int) string { return fmt.Sprintf("St. Mary, gate %02d", v) }
	for seed := range uint64(1000) {
		g := drawGraph(rand.New(rand.NewPCG(seed, 28)))
		name := append(namings, spaced)[g.IntN(len(namings)+1)]
		ends := endHeadings[g.IntN(len(endHeadings))]
		headings := []string{ends[0], ends[1], names[g.IntN(len(names))]}
		for _, other := range names {
			if g.IntN(3) == 0 && !slices.Contains(headings, other) {
				headings = append(headings, other)
			}
		}
		if ends[0] == "u" && !slices.Contains(headings, "km") { // else u and v may be vertices among letters
			headings = append(headings, "km")
		}
		g.Shuffle(len(headings), func(i, j int) { headings[i], headings[j] = headings[j], headings[i] })
		var text bytes.Buffer
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = []rune{',', ';', '\t', '|'}[g.IntN(4)], g.IntN(2) == 0
		records := [][]string{headings}
		for i, e := range slices.Concat(g.edges, g.edges[:g.IntN(len(g.edges))]) {
			record := make([]string, len(headings))
			for column, heading := range headings {
				if end := slices.Index(ends[:], heading); end >= 0 {
					record[column] = name(e[end])
				} else {
					record[column] = otherColumns[heading](i)
				}
			}
			records = append(records, record)
		}
		if err := w.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		if graphs, err := read(text.String(), Options{Format: []string{"", "edges"}[g.IntN(2)]}); err != nil || !g.is(graphs) {
			t.Fatalf("seed %d: %q gave %v, %v", seed, &text, graphs, err)
		}
	}
}

func TestRepeatedEdgesAreNoReasonToRefuseAList(t *testing.T) {
	for seed := range uint64(500) {
		g := drawGraph(rand.New(rand.NewPCG(seed, 29)))
		s := newSheet(g, namings[2+g.IntN(len(namings)-2)], []string{" ", ",", ";"}[g.IntN(3)])
		s.rows = slices.Concat(s.rows, s.rows[g.IntN(len(s.rows)):], s.rows[:g.IntN(len(s.rows))])
		for i := range s.rows[:len(s.rows)*g.IntN(2)] {
			s.rows[i] += fmt.Sprint(s.separator, 1+g.IntN(20))
		}
		if graphs, err := read(s.text(), Options{}); err != nil || !g.is(graphs) {
			t.Fatalf("%q gave %v, %v", s.text(), graphs, err)
		}
	}
}

func TestOrdinaryFilesAreReadAsTheyAreMeant(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"start 1\n1 2\n2 3\n1 3\n3 end\n", Options{}, "5 [1~2 1~3 1~start 2~3 3~end]"},
		{"Kiosk 1\n1 2\n2 3\n1 3\n3 4\n", Options{Vertices: []string{"Kiosk"}}, "5 [1~2 1~3 1~Kiosk 2~3 3~4]"},
		{"Ash,Birch\nCedar,Dale\nDale,Elm\nElm,Cedar\n", Options{}, "5 [Ash~Birch Cedar~Dale Cedar~Elm Dale~Elm]"},
		{"70 90\n1 2\n2 3\n", Options{}, "5 [1~2 2~3 70~90]"},
		{"source,target\nAA,BB\nDD,\nBB,CC\n", Options{}, "4 [AA~BB BB~CC]"},
		{"source,target\nsource,a\na,sink\n", Options{}, "3 [a~sink a~source]"},
		{"#,from,to\n1,a,b\n2,a,c\n3,b,c\n4,b,d\n", Options{}, letters},
		{"# line from to\n7 1 2\n7 1 3\n8 2 3\n9 2 4\n", Options{}, tail},
		{"UID  From Bus  To Bus\nL1   1   2\nL2   1   3\nL3   2   3\nL4   2   4\n", Options{}, tail},
		{"id,stop,next,km\n1,1,2,3\n2,1,3,3\n3,2,3,1\n4,2,4,1\n", Options{}, tail},
		{"from_name,to_name,from_id,to_id\nx,x,1,2\nx,y,1,3\nx,y,2,3\nx,z,2,4\n", Options{}, tail},
		{"p,q,r\n9,1,2\n9,1,3\n8,2,3\n8,2,4\n", Options{Columns: []string{"Q", "r"}}, tail},
		{"9,1,2\n9,1,3\n8,2,3\n8,2,4\n", Options{Columns: []string{"2", "3"}}, tail},
		{"from\tto\tpipe\n1\t2\t5\" steel\n1\t3\t\n2\t3\n2\t4\t6\"\n", Options{}, tail},
		{"4\na b\na c\nb c\nb d\n", Options{}, letters},
		{"0 3 4 INF\n3 0 5 6\n4 5 0 inf\nINF 6 INF 0\n", Options{}, tail},
		{",a,b,c,d\na,,3,4,\nb,3,,5,6\nc,4,5,,\nd,,6,,\n", Options{}, letters},
		{",3,4,\n3,,5,6\n4,5,,\n,6,,\n", Options{Format: "matrix"}, tail},
		{"p edge 4 4\nd 2 L2\nx seed 1\ne 1 2\ne 1 3\ne 2 3\ne 2 4\n", Options{}, tail},
		{hcp + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3\n2 3\n2 4\n-1\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 0\n3 1 1\n4 0 1\nEOF\n", Options{}, tail},
		{"digraph { edge [dir=none]; 1 -> {2 3}; 2 -> {3 4} }", Options{}, tail},
	} {
		for form, text := range asSaved(c.text) {
			if graphs, err := read(text, c.o); (err != nil || describe(graphs[0]) != c.want) && form != "title" {
				t.Errorf("%q, %s: got %v, %v", c.text, form, graphs, err)
			}
		}
	}
}

func TestColumnsThatGiveDirectionsOrWeightsAreHonoured(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,oneway,km\na,b,yes,1\nb,c,no,2\nc,d,-1,3\n":                                       "ab=1 bc=2 cb=2 dc=3",
		"from,to,Bidirectional,km\na,b,FALSE,1\nb,c,TRUE,2\n":                                      "ab=1 bc=2 cb=2",
		"id,source,target,cost,reverse_cost\n1,a,b,1,5\n2,b,c,-1,2\n3,c,d,3,-1\n":                  "ab=1 ba=5 cb=2 cd=3",
		"u,v,w,weight\na,b,100,1\nb,c,100,2\n":                                                     "ab=1 bc=2",
		"route_id,from,to,line,minutes\n7,a,b,Red Line,1\n7,b,c,Red Line,2\n":                      "ab=1 bc=2",
		"New A -> B\nB -> Old C\n":                                                                 "",
		"digraph { a -> b [dir=both weight=1]; b -> c [dir=back weight=2] }":                       "ab=1 ba=1 cb=2",
		"digraph { subgraph s { edge [weight=7] } edge [weight=1] a -> b; subgraph s { b -> c } }": "ab=1 bc=7",
		`<graphml><key id="w" for="edge" attr.name="w"/><key id="x" for="edge" attr.name="weight"/><key id="y" for="edge" attr.name="weight"/>` +
			`<graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"><data key="x">1.0</data><data key="w">9</data></edge>` +
			`<edge source="b" target="a"><data key="y">2</data></edge></graph></graphml>`: "ab=1 ba=2",
	} {
		if got, err := arcsIn(text, Options{Weighted: want != ""}); got != cmp.Or(want, "BOld C New AB") {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestTablesThatLeaveADoubtAreRefusedWithNoFormatToMisreadThem(t *testing.T) {
	for text, want := range map[string]string{
		"line,stop,next\nRed,1,2\nRed,2,3\n":                        `--columns FROM,TO with two of ["line" "stop" "next"]`,
		"from_stop,to_stop,from_route,to_route\na,b,1,2\nb,c,1,2\n": "--columns",
		"stop,next,temp1,temp2\na,b,1,2\nb,c,2,3\n":                 "--columns",
		"from,to,oneway\na,b,yes\nb,c,no\n":                         "--directed",
		"from,to,oneway\na,b,sometimes\n":                           "which way",
		"from,to,dir\na,b,0\nb,c,1\n":                               "which way",
		"source,target,cost,reverse_cost\n1,2,1,-1\n":               "--directed",
		"fbus,tbus,status\n1,2,1\n2,3,0\n":                          "not in use",
		"id,from,to\n1,a,b\n2,St. Mary, gate,c\n":                   "4 cells",
		"from,to\na,\"b\nb,c\n":                                     "quote",
		"from,to\na,b\nb,c\nEND OF INPUT,\n":                        "line 4",
		"Ash Birch 3\nBirch Elm 4\nElm Ash 5\nEND OF INPUT\n":       "more than the two ends",
		"7 101 102\n7 102 103\n8 103 101\n8 103 104\n":              "add a header",
		"% bip unweighted\n1 1\n1 2\n2 1\n":                         "KONECT",
		"1 0\n2 1\n3 2\n#\n1 3\n3 2\n":                              "Trivial Graph Format",
		"0 0 INF 7\n0 0 2 5\nINF 2 0 1\n7 5 1 0\n":                  "0 may be a weight",
		"6\n1 2\n2 3\n3 4\n4 1\n1 3\n2 4\n":                         "or that of edges",
		"graph { a -- b [dir=forward] }":                            "--directed",
	} {
		if _, err := read(text, Options{}); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "--format") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestPlantriIsReadBeyondThirtyVertices(t *testing.T) {
	for _, n := range []int{30, 31, 40, 70, 99} {
		text := fmt.Append(nil, n, " ")
		for v := range n {
			text = append(text, byte('a'+(v+1)%n), byte('a'+(v+n-1)%n), ',')
		}
		text[len(text)-1] = '\n'
		graphs, err := read(strings.Repeat(string(text), 300), Options{})
		if err != nil || len(graphs) != 300 || len(graphs[299].Labels) != n || len(graphs[299].Edges) != n {
			t.Errorf("%d vertices: %v", n, err)
		}
	}
}

func TestEitherDigitMayBeTheWallOfABoardBelowItsSizes(t *testing.T) {
	for _, sizes := range []string{"", "10\n", "10 10\n"} {
		for cell, row := range map[string]string{"0": "1000000000\n", "1": "0 1 1 1 1 1 1 1 1 1\n"} {
			b, err := ReadBoard("m", strings.NewReader(sizes+strings.Repeat(row, 10)), Options{Cells: cell})
			if fmt.Sprint(b.Shape, b.Holes, err) != "[10 10] [0 1 2 3 4 5 6 7 8 9] <nil>" {
				t.Errorf("%q above %q: got %v, %v", sizes, row, b.Shape, err)
			}
		}
	}
}
