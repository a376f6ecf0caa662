package graphfile

import (
	"fmt"
	"strings"
	"testing"
)

func TestEveryFormatThatHasWeightsGivesThem(t *testing.T) {
	// A ring 1 2 3 4 with the chord 1 3.
	const want = "[10 20 30 40 7]"
	for name, text := range map[string]string{
		"edges":        "1 2 10\n2 3 20\n3 4 30\n4 1 40\n1 3 7\n",
		"decimals":     "a b 10.0\nb c 2e1\nc d 30.00\nd a 40\na c 7\n",
		"both ways":    "a,b,10\nb,a,10\nb,c,20\nc,d,30\nd,a,40\na,c,7\n",
		"headed":       "id,Weight,source,target,year\n0,10,a,b,1990\n1,20,b,c,1991\n2,30,c,d,1992\n3,40,d,a,1993\n4,7,a,c,1994\n",
		"indexed":      ",from,to,km\n0,a,b,10\n1,b,c,20\n2,c,d,30\n3,d,a,40\n4,a,c,7\n",
		"attributes":   "1 2 {'weight': 10}\n2 3 {'colour': 1, 'weight': 20.0}\n3 4 {'weight': 30}\n4 1 {'weight': 40}\n1 3 {'weight': 7}\n",
		"sized":        "4 5\n1 2 10\n2 3 20\n3 4 30\n4 1 40\n1 3 7\n",
		"triples":      "[(1, 2, 10), (2, 3, 20), (3, 4, 30), (4, 1, 40), (1, 3, 7)]",
		"dictionaries": "[(1, 2, {'weight': 10}), (2, 3, {'weight': 20}), (3, 4, {'weight': 30}), (4, 1, {'weight': 40}), (1, 3, {'a': 1, 'weight': 7})]",
		"metis":        "4 5 001\n2 10 4 40 3 7\n1 10 3 20\n2 20 4 30 1 7\n3 30 1 40\n",
		"matrix":       "0 10 7 40\n10 0 20 0\n7 20 0 30\n40 0 30 0\n",
		"market":       "%%MatrixMarket matrix coordinate integer symmetric\n4 4 5\n2 1 10\n3 2 20\n4 3 30\n4 1 40\n3 1 7\n",
		"dimacs":       "p edge 4 5\ne 1 2 10\ne 2 3 20\ne 3 4 30\ne 4 1 40\ne 1 3 7\n",
		"dot":          `graph { edge [weight=7]; 1 -- 2 [weight=10]; { edge [weight=20]; 2 -- 3 } 3 -- 4 [weight="30"]; 4 -- 1 [color=red, weight=40]; 1 -- 3 }`,
		"graphml": `<graphml><key id="n" for="node" attr.name="weight"/><key id="d" for="edge" attr.name="weight"><default>7</default></key><graph>
			<node id="a"/><node id="b"/><node id="c"/><node id="d"/><edge source="a" target="b"><data key="d">10</data></edge><edge source="a" target="c"/>
			<edge source="b" target="c"><data key="d">20.0</data></edge><edge source="c" target="d"><data key="d"> 30 </data></edge>
			<edge source="d" target="a"><data key="d">40</data></edge></graph></graphml>`,
	} {
		format := map[string]string{"matrix": "matrix"}[name]
		files, err := read(text, Options{Weighted: true, Format: format})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		g, err := files[0].Spec.Build()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := fmt.Sprint([]int{g.Weight(0, 1), g.Weight(2, 1), g.Weight(2, 3), g.Weight(3, 0), g.Weight(0, 2)}); got != want {
			t.Errorf("%s: got %s", name, got)
		}
		if plain, err := read(text, Options{Format: format}); err != nil || plain[0].Spec.Weights != nil {
			t.Errorf("%s: without weights it gives %v, %v", name, plain, err)
		}
	}
}

func TestWeightsThatAreNotOneWholeNumberAnEdgeAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"a b\nb c\nc a\n":                      "no weights",
		"Bw\n":                                 "no weights",
		"a b 1\nb c 2.5\nc a 3\n":              `line 2: the edge b:c has the weight "2.5"`,
		"a b 1\nb c -2\nc a 3\n":               `the weight "-2"`,
		"a;b;1\nb;c;2.000\nc;a;3\n":            `the weight "2.000"`,
		"a b 1\nb c 9e99\nc a 3\n":             `the weight "9e99"`,
		"a,b,1\nb,c,\nc,a,3\n":                 "b:c has no weight",
		"a b 1\nb c 2\nc a 3\nb a 4\n":         "line 4: the edge b:a has the weight 4, and earlier 1",
		"a b 1 5\nb c 2 6\nc a 3 7\nc d 1 8\n": "several columns",
		"%%MatrixMarket matrix coordinate integer symmetric\n3 3 2\n2 1 0\n3 2 5\n": "line 3: an entry of 0",
		"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n":     "no weights",
	} {
		if _, err := read(text, Options{Weighted: true}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
