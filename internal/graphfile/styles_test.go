package graphfile

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A drawn graph is connected. Its vertices are numbered from first, and its edges
// come in order or not.
type drawn struct {
	*rand.Rand
	n, first int
	edges    [][2]int
}

func drawGraph(random *rand.Rand) drawn {
	g := drawn{Rand: random, n: 3 + random.IntN(11), first: random.IntN(2)}
	density, order := random.Float64()*random.Float64(), random.Perm(g.n)
	for i, u := range order {
		parent := random.IntN(max(i, 1))
		for j, v := range order[:i] {
			if j == parent || random.Float64() < density {
				g.edges = append(g.edges, [2]int{min(u, v), max(u, v)})
			}
		}
	}
	if random.IntN(2) == 0 {
		slices.SortFunc(g.edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	}
	return g
}

func (g drawn) has(u, v int) bool { return slices.Contains(g.edges, [2]int{min(u, v), max(u, v)}) }

func (g drawn) fromOne() drawn { g.first = 1; return g }

// pairs formats each edge from its ends, its number and a weight.
func (g drawn) pairs(format, between string) string {
	var items []string
	for i, e := range g.edges {
		items = append(items, strings.NewReplacer("$u", fmt.Sprint(e[0]+g.first), "$v", fmt.Sprint(e[1]+g.first),
			"$i", fmt.Sprint(i+g.first), "$w", fmt.Sprint(1+g.IntN(20))).Replace(format))
	}
	return strings.Join(items, between)
}

// rows formats a line for each vertex, from its label and the cells that are not empty.
func (g drawn) rows(format, between string, cell func(u, v int) string) (text string) {
	for u := range g.n {
		var cells []string
		for v := range g.n {
			cells = append(cells, cell(u, v))
		}
		cells = slices.DeleteFunc(cells, func(c string) bool { return c == "" })
		text += strings.NewReplacer("$u", fmt.Sprint(u+g.first), "$c", strings.Join(cells, between)).Replace(format) + "\n"
	}
	return text
}

func (g drawn) all(u, v int) string {
	return map[bool]string{true: fmt.Sprint(v + g.first)}[g.has(u, v)]
}

func (g drawn) later(u, v int) string { return map[bool]string{true: g.all(u, v)}[u < v] }

func (g drawn) bit(u, v int) string { return map[bool]string{true: "1", false: "0"}[g.has(u, v)] }

func (g drawn) labels(format string) string {
	return strings.ReplaceAll(g.rows(format, "", g.all), "\n", "")
}

func (g drawn) sizes(between string) string { return fmt.Sprint(g.n, between, len(g.edges), "\n") }

func edgesAs(before, format, between, after string) func(drawn) string {
	return func(g drawn) string { return before + g.pairs(format, between) + after }
}

// Each style has the percentage of graphs for which it may be refused, because another style would write the same text.
var styles = []struct {
	name, format string
	doubtful     int
	write        func(drawn) string
}{
	{"edges", "edges", 5, edgesAs("", "$u $v", "\n", "\n")},
	{"named edges", "edges", 0, edgesAs("source,target\n", "n$u,n$v", "\n", "\n")},
	{"whole weights", "edges", 8, edgesAs("", "$u $v $w", "\n", "\n")},
	{"real weights", "edges", 0, edgesAs("", "$u\t$v\t$w.5", "\n", "\n")},
	{"attributes", "edges", 0, edgesAs("", "$u $v {'weight': $w}", "\n", "\n")},
	{"headed numbers", "edges", 0, edgesAs("id,u,v\n", "$i,$u,$v", "\n", "\n")},
	{"bare numbers", "numbered-edges", 100, edgesAs("", "$i $u $v", "\n", "\n")},
	{"both ways", "edges", 0, edgesAs("# Directed graph\n", "$u\t$v\n$v\t$u", "\n", "\n")},
	{"Python", "pairs", 0, edgesAs("[", "($u, $v)", ", ", "]\n")},
	{"Sage", "pairs", 0, edgesAs("[", "($u, $v, None)", ",\n ", "]\n")},
	{"Mathematica", "pairs", 0, edgesAs("{", "{$u, $v}", ", ", "}\n")},
	{"links", "pairs", 0, edgesAs("Graph[{", "$u <-> $v", ", ", "}]\n")},
	{"tuples", "pairs", 0, edgesAs("", "($u, $v)", "\n", "\n")},
	{"dashes", "pairs", 0, edgesAs("", "$u-$v", "\n", "\n")},
	{"DOT", "dot", 0, edgesAs("graph G {\n", "  $u -- \"$v\" [weight=$w];", "\n", "\n}\n")},
	{"one size", "sized-edges", 5, func(g drawn) string { return fmt.Sprintln(g.n) + g.pairs("$u $v\n", "") }},
	{"two sizes", "sized-edges", 100, func(g drawn) string { return g.sizes(" ") + g.pairs("$u $v\n", "") }},
	{"two lines of sizes", "sized-edges", 5, func(g drawn) string { return g.sizes("\n") + g.pairs("$u $v\n", "") }},
	{"neighbours", "neighbours", 5, func(g drawn) string { return g.rows("$c", " ", g.all) }},
	{"later neighbours", "neighbours", 25, func(g drawn) string { g = g.fromOne(); return g.rows("$c", " ", g.later) }},
	{"METIS", "metis", 5, func(g drawn) string { g = g.fromOne(); return g.sizes(" ") + g.rows("$c", " ", g.all) }},
	{"size and neighbours", "metis", 5, func(g drawn) string { return fmt.Sprintln(g.n) + g.rows("$c", " ", g.all) }},
	{"lists", "adjacency", 5, func(g drawn) string { return g.rows("$u $c", " ", g.all) }},
	{"networkx lists", "adjacency", 15, func(g drawn) string { return g.rows("$u $c", " ", g.later) }},
	{"lists with colons", "adjacency", 0, func(g drawn) string { return g.rows("$u: $c", ", ", g.all) }},
	{"showg", "showg", 0, func(g drawn) string {
		return fmt.Sprintf("Graph 1, order %d.\n", g.n) + g.rows("  $u : $c;", " ", g.all)
	}},
	{"matrix", "matrix", 0, func(g drawn) string { return g.rows("$c", " ", g.bit) }},
	{"tight matrix", "matrix", 0, func(g drawn) string { return fmt.Sprintln(g.n) + g.rows("$c", "", g.bit) }},
	{"numpy", "matrix", 0, func(g drawn) string { return g.rows("$c.00e+00", ".00e+00 ", g.bit) }},
	{"printed matrix", "matrix", 0, func(g drawn) string { return "[" + g.rows("[$c],", ", ", g.bit) + "]\n" }},
	{"pandas", "matrix", 0, func(g drawn) string { return g.labels(",$u") + "\n" + g.rows("$u,$c", ",", g.bit) }},
	{"R", "matrix", 0, func(g drawn) string { return `""` + g.labels(`,"V$u"`) + "\n" + g.rows(`"$u",$c`, ",", g.bit) }},
	{"Matrix Market", "matrix-market", 0, func(g drawn) string {
		return fmt.Sprint("%%MatrixMarket matrix coordinate integer symmetric\n", g.n, " ", g.sizes(" "), g.fromOne().pairs("$v $u $w\n", ""))
	}},
	{"DIMACS", "dimacs", 0, func(g drawn) string { return "p edge " + g.sizes(" ") + g.fromOne().pairs("e $u $v\n", "") }},
	{"HCP", "hcp", 0, func(g drawn) string {
		return fmt.Sprint("DIMENSION : ", g.n, "\nEDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n", g.fromOne().pairs("$u $v\n", ""), "-1\n")
	}},
	{"GraphML", "graphml", 0, func(g drawn) string {
		return "<graphml><graph>\n" + g.labels(`<node id="n$u"/>`) + g.pairs(`<edge source="n$u" target="n$v"/>`, "\n") + "</graph></graphml>\n"
	}},
}

// is reports whether a graph is this one, once its labels are put in order.
func (g drawn) is(specs []Graph) bool {
	if len(specs) != 1 || len(specs[0].Labels) != g.n || len(specs[0].Edges) != len(g.edges) {
		return false
	}
	labels := specs[0].Labels
	sorted := slices.SortedFunc(slices.Values(labels), func(x, y string) int { return cmp.Or(len(x)-len(y), strings.Compare(x, y)) })
	return !slices.ContainsFunc(specs[0].Edges, func(e [2]int) bool {
		return !g.has(slices.Index(sorted, labels[e[0]]), slices.Index(sorted, labels[e[1]]))
	})
}

var twoWays = regexp.MustCompile(`two ways: give --format (\S+) for (\d+) vertices and (\d+) edges, or --format (\S+) for (\d+) and (\d+)`)

func TestEveryStyleReadsBackOrIsRefused(t *testing.T) {
	const graphs = 60
	for _, s := range styles {
		refused, misread := 0, 0
		for seed := range uint64(graphs) {
			g := drawGraph(rand.New(rand.NewPCG(seed, 11)))
			if s.format == "numbered-edges" && len(g.edges) <= g.n {
				continue // it may be a weighted ring, letter for letter
			}
			text := s.write(g)
			forms := asSaved(text)
			forms["title"] = "My graph\n" + text // with too few words to label a matrix
			text = forms[[]string{"plain", "BOM", "CRLF", "UTF-16LE", "spaces", "no last line end", "title"}[g.IntN(7)]]
			if specs, err := read(text, Options{Format: s.format}); err != nil || !g.is(specs) {
				misread++
				if misread < 3 {
					t.Errorf("%s, with its format: %q gave %v, %v", s.name, text, specs, err)
				}
			}
			specs, err := read(text, Options{})
			if err == nil && !g.is(specs) {
				misread++
				if misread < 4 {
					t.Errorf("%s: %q gave %v", s.name, text, specs)
				}
			} else if err != nil {
				refused++
				if 100*refused > s.doubtful*graphs && refused < s.doubtful*graphs/100+3 {
					t.Errorf("%s is refused too often: %q: %v", s.name, text, err)
				}
				for ways := twoWays.FindStringSubmatch(err.Error()); len(ways) > 3; ways = ways[3:] {
					specs, failure := read(text, Options{Format: ways[1]})
					if failure != nil || fmt.Sprint(len(specs[0].Labels), len(specs[0].Edges)) != ways[2]+" "+ways[3] {
						t.Errorf("%q: %v, but as %s it gave %v, %v", text, err, ways[1], specs, failure)
					}
				}
			}
		}
	}
}
