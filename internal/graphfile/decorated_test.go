package graphfile

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Each naming has labels in order of length and then of the alphabet, as drawn.is expects.
var namings = []func(v int) string{
	func(v int) string { return fmt.Sprint(v) },
	func(v int) string { return fmt.Sprint(v + 1) },
	func(v int) string { return fmt.Sprint(100 + 7*v) },
	func(v int) string { return string(rune('a' + v)) },
	func(v int) string { return string(rune('A' + v)) },
	func(v int) string { return fmt.Sprint("v", v+1) },
	func(v int) string {
		return strings.Fields("Ash Elm Fir Oak Yew Lime Pine Alder Birch Cedar Hazel Larch Rowan")[v]
	},
}

// A sheet is a list of edges on its way to a file.
type sheet struct {
	drawn
	name      func(int) string
	separator string
	rows      []string
}

func newSheet(g drawn, name func(int) string, separator string) *sheet {
	s := &sheet{drawn: g, name: name, separator: separator}
	for _, e := range g.edges {
		s.rows = append(s.rows, name(e[0])+separator+name(e[1]))
	}
	return s
}

func (s *sheet) text() string { return strings.Join(s.rows, "\n") + "\n" }

// oneOf picks some rows, and fills in the sizes of the graph and its separator.
func (s *sheet) oneOf(choices ...string) []string {
	filled := strings.NewReplacer("$n", fmt.Sprint(s.n), "$m", fmt.Sprint(len(s.edges)), "|", s.separator).Replace(choices[s.IntN(len(choices))])
	return strings.Split(filled, "\n")
}

func (s *sheet) above(choices ...string) { s.rows = append(s.oneOf(choices...), s.rows...) }

func (s *sheet) below(choices ...string) { s.rows = append(s.rows, s.oneOf(choices...)...) }

func (s *sheet) header() {
	s.above("from|to", "u|v", "Source|Target", "node1|node2", "起点|终点", "von|nach", "Start|End", "x|y")
}

var decorations = []struct {
	name  string
	apply func(*sheet)
}{
	{"a header", (*sheet).header},
	{"a title", func(s *sheet) {
		s.above("My graph", "Figure 3", "Edges:", "Table 2: the network", "graph G", "Example")
	}},
	{"sizes", func(s *sheet) {
		s.above("Nodes $n", "vertices $n\nedges $m", "$n vertices", "n=$n m=$m", "$n|$m", "$m|$n", "N $n", "$n nodes, $m edges", "order: $n")
	}},
	{"a rule", func(s *sheet) {
		s.above("---|---", "-|-", "====|====", "----------")
		s.above("from|to", "i|j", "A|B")
	}},
	{"a footer", func(s *sheet) {
		s.below("Total|$m", "($m rows)", "end", "End of file", "$m edges", "---|---", "-1|-1", "...|...")
	}},
	{"an index", func(s *sheet) {
		first := s.IntN(2)
		for i, row := range s.rows {
			s.rows[i] = fmt.Sprint(i+first, s.separator, row)
		}
		s.above("from|to", "|source|target", "id|u|v", "No.|From|To")
	}},
	{"a second graph", func(s *sheet) {
		// One that repeats few edges of the first is one graph with it, by any reading.
		second := newSheet(s.drawn, s.name, s.separator).rows[1:]
		switch s.IntN(3) {
		case 0:
			s.rows = slices.Concat([]string{"Graph 1"}, s.rows, []string{"Graph 2"}, second)
		case 1:
			s.rows = slices.Concat(s.rows, []string{""}, second)
		default:
			s.rows = slices.Concat(s.oneOf("$n|$m"), s.rows, []string{fmt.Sprint(s.n, s.separator, len(second))}, second)
		}
	}},
}

var namesALine = regexp.MustCompile(`line \d+`)

// drawDenseGraph has no vertex of one neighbour, since a row that adds such a vertex may be meant.
func drawDenseGraph(random *rand.Rand) drawn {
	for {
		g := drawGraph(random)
		leaf := false
		for v := range g.n {
			ends := slices.DeleteFunc(slices.Clone(g.edges), func(e [2]int) bool { return e[0] != v && e[1] != v })
			leaf = leaf || len(ends) < 2
		}
		if g.n >= 5 && !leaf {
			return g
		}
	}
}

func TestADecoratedListIsItsGraphOrIsRefused(t *testing.T) {
	for _, d := range decorations {
		misread := 0
		for seed := range uint64(300) {
			g := drawDenseGraph(rand.New(rand.NewPCG(seed, 19)))
			s := newSheet(g, namings[g.IntN(len(namings))], []string{" ", ",", "\t", ";"}[g.IntN(4)])
			d.apply(s)
			if g.IntN(4) == 0 {
				s.above("My graph", "# saved on Monday", "Figure 3")
			}
			specs, err := read(s.text(), Options{})
			if err == nil && !g.is(specs) || err != nil && !namesALine.MatchString(err.Error()) {
				misread++
				if misread <= 4 {
					t.Errorf("with %s, %q gave %v, %v", d.name, s.text(), specs, err)
				}
			}
		}
		if misread > 0 {
			t.Errorf("with %s, %d were misread", d.name, misread)
		}
	}
}

func TestPlainListsOfAnyLabelsAreRead(t *testing.T) {
	for kind, name := range namings[2:] { // small numbers may be sizes, or lists of neighbours
		for seed := range uint64(200) {
			g := drawGraph(rand.New(rand.NewPCG(seed, 23)))
			text := newSheet(g, name, []string{" ", ",", "\t"}[g.IntN(3)]).text()
			if specs, err := read(text, Options{}); err != nil || !g.is(specs) {
				t.Fatalf("naming %d: %q gave %v, %v", kind, text, specs, err)
			}
		}
	}
}

func TestGraphsThatArePlainlyInPiecesAreRead(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\n3 4\n4 5\n5 3\n":                       "5 [1~2 3~4 3~5 4~5]",
		"a b\nb c\nc a\nx y\n":                       "5 [a~b a~c b~c x~y]",
		"Ash Elm\nElm Fir\nOak Yew\nYew Box\n":       "6 [Ash~Elm Box~Yew Elm~Fir Oak~Yew]",
		"source,target\nAsh,Elm\nOak,Yew\nYew,Box\n": "5 [Ash~Elm Box~Yew Oak~Yew]",
		"a 1\na 2\nb 1\nb 2\nc 2\nc 3\n":             "6 [1~a 1~b 2~a 2~b 2~c 3~c]",
	} {
		if specs, err := read(text, Options{}); err != nil || describe(specs[0]) != want {
			t.Errorf("%q: got %v, %v", text, specs, err)
		}
	}
}
