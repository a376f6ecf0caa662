package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

var dotMark = regexp.MustCompile(`(?i)^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|[\pL\pN_]+))?\s*\{|^\s*(strict\s+graph|(strict\s+)?digraph)\b[^,;]*$`)

// dotStart also finds a graph whose brace is on the next line.
var dotStart = regexp.MustCompile(dotMark.String() + `|^\s*(/\*|graph(\s+\S+)?$)`)

const maxDOTDepth = 100

// readDOT reads a graph in the language of Graphviz.
func (f *reader) readDOT(b *builder) error {
	file, err := dot.ParseString(plainDOT(textOf(f.from(dotStart))))
	if err != nil {
		return fmt.Errorf("it is not DOT: %.200s", strings.Join(strings.Fields(err.Error()), " "))
	}
	if len(file.Graphs) != 1 {
		return fmt.Errorf("it holds %d graphs: give each a file of its own", len(file.Graphs))
	}
	g := file.Graphs[0]
	d := dotGraph{builder: b, directed: g.Directed, subgraphs: map[string][]int{}}
	if _, err := d.statements(g.Stmts, "", 0); err != nil {
		return err
	} else if !g.Directed {
		b.allTwoWay()
		return nil
	}
	return b.holdsArcs()
}

var (
	dotToken   = regexp.MustCompile(`(?s)"(\\.|[^"\\])*"|/\*.*?\*/|//[^\n]*|\[("(\\.|[^"\\])*"|[^"\]])*\]|-[->]|-?[\pL\pN_.]+|\s+|.`)
	dotKeyword = regexp.MustCompile(`(?i)^(strict|graph|digraph|subgraph|node|edge)$`)
)

// plainDOT spells in the parser's way what Graphviz also reads: keywords in any letter case, and
// vertices with commas between them, which stand for a subgraph.
func plainDOT(text string) string {
	tokens := dotToken.FindAllString(text, -1)
	var words []int // the tokens that are not space or comments
	for i, token := range tokens {
		if dotKeyword.MatchString(token) {
			tokens[i] = strings.ToLower(token)
		}
		if strings.TrimSpace(token) != "" && !strings.HasPrefix(token, "/") {
			words = append(words, i)
		}
	}
	isComma := func(w int) bool { return w < len(words) && tokens[words[w]] == "," }
	for w := 0; w+2 < len(words); w++ {
		if !isComma(w + 1) {
			continue
		}
		tokens[words[w]] = "{" + tokens[words[w]]
		for ; isComma(w+1) && w+2 < len(words); w += 2 {
			tokens[words[w+1]] = " "
		}
		tokens[words[w]] += "}"
	}
	return strings.Join(tokens, "")
}

// A dotGraph is one that is being read.
type dotGraph struct {
	*builder
	directed  bool
	subgraphs map[string][]int // the vertices of each that has a name, by its depth and name
}

// subgraph reads one, and returns all its vertices. One that is named again keeps those that it had.
func (b *dotGraph) subgraph(s *ast.Subgraph, weight string, depth int) ([]int, error) {
	named, err := b.statements(s.Stmts, weight, depth)
	if s.ID == "" {
		return named, err
	}
	key := fmt.Sprint(depth, " ", unquoteDOT(s.ID))
	b.subgraphs[key] = slices.Compact(slices.Sorted(slices.Values(append(named, b.subgraphs[key]...))))
	return b.subgraphs[key], err
}

// statements adds what they say, and returns the vertices that they name. An edge has the given weight
// unless they set another.
func (b *dotGraph) statements(list []ast.Stmt, weight string, depth int) (named []int, err error) {
	if depth > maxDOTDepth {
		return nil, errors.New("its subgraphs are nested too deeply")
	}
	for _, statement := range list {
		var chain []ast.Vertex
		own := weight
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				weight = weightIn(s.Attrs, weight)
			}
		case *ast.NodeStmt:
			chain = append(chain, s.Node)
		case *ast.Subgraph:
			chain = append(chain, s)
		case *ast.EdgeStmt:
			chain, own = append(chain, s.From), weightIn(s.Attrs, weight)
			for e := s.To; e != nil; e = e.To {
				chain = append(chain, e.Vertex)
			}
		}
		var before []int
		for _, end := range chain {
			var these []int
			if node, ok := end.(*ast.Node); ok {
				these = []int{b.vertex(unquoteDOT(node.ID))}
			} else if these, err = b.subgraph(end.(*ast.Subgraph), weight, depth+1); err != nil {
				return nil, err
			}
			if b.offered+len(before)*len(these) > MaxEdges {
				return nil, fmt.Errorf("it has more than the limit of %d edges", MaxEdges)
			}
			for _, u := range before {
				for _, v := range these {
					b.edge(u, v, b.directed)
					b.weigh(u, v, 0, own)
				}
			}
			before, named = these, append(named, these...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(named))), nil
}

func weightIn(attributes []*ast.Attr, otherwise string) string {
	for _, a := range slices.Backward(attributes) {
		if unquoteDOT(a.Key) == "weight" {
			return unquoteDOT(a.Val)
		}
	}
	return otherwise
}

// unquoteDOT makes "a" and a the same vertex, as they are to Graphviz.
func unquoteDOT(id string) string {
	if len(id) >= 2 && (id[0] == '"' || id[0] == '<') {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}
