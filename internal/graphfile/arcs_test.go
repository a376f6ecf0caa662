package graphfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// arcsIn writes the arcs of a file in order, by their labels and with any weights.
func arcsIn(text string, o Options) (string, error) {
	o.Directed = true
	graphs, err := read(text, o)
	if err != nil {
		return "", err
	}
	var arcs []string
	for i, e := range graphs[0].Edges {
		arcs = append(arcs, graphs[0].Labels[e[0]]+graphs[0].Labels[e[1]])
		if o.Weighted {
			arcs[i] += fmt.Sprint("=", graphs[0].Weights[i])
		}
	}
	slices.Sort(arcs)
	return strings.Join(arcs, " "), nil
}

func TestArcsAreReadInEveryFormatThatHoldsThem(t *testing.T) {
	const want = "12 13 23 31 34 41"
	for _, c := range []struct {
		text string
		// saysSo is set if it is refused unless it is read as directed.
		saysSo bool
	}{
		{"1 2\n2 3\n3 4\n4 1\n1 3\n3 1\n", false},
		{"4\n1 2\n2 3\n3 4\n4 1\n1 3\n3 1\n", false},
		{"to,from\n2,1\n3,2\n4,3\n1,4\n3,1\n1,3\n", false},
		{"[(1, 2), (2, 3), (3, 4), (4, 1), (1, 3), (3, 1)]", false},
		{"1 -> 2\n2 -> 3\n3 -> 4\n4 -> 1\n1 <-> 3\n", true},
		{"1->2\n2->3\n3->4\n4->1\n1->3\n3->1\n", true},
		{"a list\n1 → 2\n2 → 3\n3 => 4\n4 --> 1\n1 -- 3\n", true},
		{"{1 -> 2, 2 -> 3, DirectedEdge[3, 4], 4 \\[DirectedEdge] 1, UndirectedEdge[1, 3]}", true},
		{"Source,Target,Type\n1,2,Directed\n2,3,Directed\n3,4,Directed\n4,1,Directed\n1,3,Undirected\n", true},
		{"# Directed graph\n1\t2\n2\t3\n3\t4\n4\t1\n1\t3\n3\t1\n", true},
		{"1: 2 3\n2: 3\n3: 1 4\n4: 1\n", true},
		{"1 -> 2 3\n2 -> 3\n3 -> 1 4\n4 -> 1\n", true},
		{"0 1 1 0\n0 0 1 0\n1 0 0 1\n1 0 0 0\n", true},
		{"digraph { 1 -> 2 -> 3 -> {4 1}; 4 -> 1 -> 3 }", true},
		{"p sp 4 6\na 1 2 1\na 2 3 1\na 3 4 1\na 4 1 1\na 1 3 1\na 3 1 1\n", true},
		{"p edge 4 5\na 1 2\na 2 3\na 3 4\na 4 1\ne 1 3\n", true},
		{"%%MatrixMarket matrix coordinate pattern general\n4 4 6\n1 2\n2 3\n3 4\n4 1\n1 3\n3 1\n", true},
		{"TYPE: DHCP\nDIMENSION: 4\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n2 3\n3 4\n4 1\n1 3\n3 1\n-1\n", true},
		{"Graph 1, order 4.\n1 : 2 3;\n2 : 3;\n3 : 1 4;\n4 : 1;\n", true},
		{`<graphml><graph edgedefault="directed"><node id="1"/><node id="2"/><node id="3"/><node id="4"/><edge source="1" target="2"/>` +
			`<edge source="2" target="3"/><edge source="3" target="4"/><edge source="4" target="1"/><edge source="1" target="3" directed="false"/></graph></graphml>`, true},
	} {
		if got, err := arcsIn(c.text, Options{}); got != want {
			t.Errorf("%q: got %q, %v", c.text, got, err)
		}
		if _, err := read(c.text, Options{}); c.saysSo && (err == nil || !strings.Contains(err.Error(), "--directed")) {
			t.Errorf("%q, undirected: %v", c.text, err)
		}
	}
}

func TestArcsKeepTheirWeightsAndEdgesGoBothWays(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"&DI?AO?", Options{}, "02 04 31 34"}, // the example in nauty's formats.txt
		{"Bg", Options{}, "01 10 12 21"},
		{":Bd", Options{}, "01 10 12 21"},
		{"2 3\n3\n1\n", Options{Format: "neighbours"}, "12 13 23 31"},
		{"from,to,weight\na,b,1\nb,a,2\nb,c,3\n", Options{Weighted: true}, "ab=1 ba=2 bc=3"},
		{"a -- b 5\nb -> c 3\n", Options{Weighted: true}, "ab=5 ba=5 bc=3"},
		{"graph { a -- b [weight=4] }", Options{Weighted: true}, "ab=4 ba=4"},
		{"p edge 2 1\ne 1 2 7\n", Options{Weighted: true}, "12=7 21=7"},
		{"%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 6\n", Options{Weighted: true}, "12=6 21=6"},
		{"TYPE: HCP\nDIMENSION: 2\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n-1\n", Options{}, "12 21"},
		{"1 <- 2\n2 <- 3\n", Options{}, ""},
		{"1 -> 2 -> 3\n3 -> 1\n", Options{}, ""},
		{"&DI?AO", Options{}, ""},
	} {
		if got, err := arcsIn(c.text, c.o); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%q: got %q, %v", c.text, got, err)
		}
	}
}
