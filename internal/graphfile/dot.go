package graphfile

import (
	"fmt"
	"maps"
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
	text, err := plainDOT(textOf(f.from(dotStart)))
	if err != nil {
		return err
	}
	file, err := dot.ParseString(text)
	if err != nil {
		return fmt.Errorf("it is not DOT: %.200s", strings.Join(strings.Fields(err.Error()), " "))
	}
	if len(file.Graphs) != 1 {
		return fmt.Errorf("it holds %d graphs: give each a file of its own", len(file.Graphs))
	}
	g := file.Graphs[0]
	d := dotGraph{builder: b, directed: g.Directed}
	if err := d.statements(g.Stmts, newDOTScope(nil)); err != nil {
		return err
	}
	return b.holdsArcs()
}

var (
	// A string, comment or list of attributes that is not closed is one token with all that follows, so nothing is scanned twice.
	dotToken   = regexp.MustCompile(`(?s)"(\\.|[^"\\])*"?|/\*.*?(\*/|$)|//[^\n]*|\[("(\\.|[^"\\])*"?|[^"\]])*\]?|-[->]|-?[\pL\pN_.]+|\s+|.`)
	dotKeyword = regexp.MustCompile(`(?i)^(strict|graph|digraph|subgraph|node|edge)$`)
)

// plainDOT spells in the parser's way what Graphviz also reads: keywords in any letter case, and
// vertices with commas between them, which stand for a subgraph.
func plainDOT(text string) (string, error) {
	tokens := dotToken.FindAllString(text, -1)
	var words []int // the tokens that are not space or comments
	depth := 0
	for i, token := range tokens {
		switch {
		case token == "{" && depth > maxDOTDepth:
			return "", fmt.Errorf("its subgraphs are nested more deeply than the limit of %d", maxDOTDepth)
		case token == "{":
			depth++
		case token == "}":
			depth--
		case strings.HasPrefix(token, "/*") && !strings.HasSuffix(token, "*/"), token[0] == '[' && !strings.HasSuffix(token, "]"):
			return "", fmt.Errorf("%.20q is not closed: the file may be cut short", token)
		}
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
	return strings.Join(tokens, ""), nil
}

// A dotGraph is one that is being read.
type dotGraph struct {
	*builder
	directed bool
}

// dotEdgeAttributes are those of an edge that change the graph.
type dotEdgeAttributes struct{ weight, dir string }

// with returns the attributes once those of a list have overridden them.
func (a dotEdgeAttributes) with(list []*ast.Attr) dotEdgeAttributes {
	for _, attribute := range list {
		switch value := unquoteDOT(attribute.Val); unquoteDOT(attribute.Key) {
		case "weight":
			a.weight = value
		case "dir":
			a.dir = value
		}
	}
	return a
}

// A dotScope is a graph or subgraph. One that is named again has all that it had.
type dotScope struct {
	parent *dotScope
	// defaults are the attributes that its "edge" statements have set, by name.
	defaults map[string]*ast.Attr
	named    map[string]*dotScope
	vertices []int
	holds    map[int]bool
}

func newDOTScope(parent *dotScope) *dotScope {
	return &dotScope{parent: parent, defaults: map[string]*ast.Attr{}, named: map[string]*dotScope{}, holds: map[int]bool{}}
}

// subgraph returns the scope of that name within s, or a new one if the name is empty or new.
func (s *dotScope) subgraph(name string) *dotScope {
	if name == "" || s.named[name] == nil {
		s.named[name] = newDOTScope(s)
	}
	return s.named[name]
}

// add puts a vertex in the scope and in the subgraphs around it.
func (s *dotScope) add(v int) {
	for ; s.parent != nil && !s.holds[v]; s = s.parent {
		s.holds[v] = true
		s.vertices = append(s.vertices, v)
	}
}

// edgeDefaults returns the attributes that an edge in the scope has unless it sets others.
func (s *dotScope) edgeDefaults() dotEdgeAttributes {
	if s == nil {
		return dotEdgeAttributes{}
	}
	return s.parent.edgeDefaults().with(slices.Collect(maps.Values(s.defaults)))
}

// statements adds what the statements of a scope say.
func (b *dotGraph) statements(list []ast.Stmt, scope *dotScope) (err error) {
	for _, statement := range list {
		switch s := statement.(type) {
		case *ast.AttrStmt:
			for _, a := range s.Attrs {
				if key := unquoteDOT(a.Key); s.Kind == ast.EdgeKind && (key == "weight" || key == "dir") {
					scope.defaults[key] = a
				}
			}
		case *ast.NodeStmt:
			_, err = b.end(s.Node, scope)
		case *ast.Subgraph:
			_, err = b.end(s, scope)
		case *ast.EdgeStmt:
			err = b.chain(s, scope)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// end reads a vertex or a subgraph, and returns its vertices.
func (b *dotGraph) end(end ast.Vertex, scope *dotScope) ([]int, error) {
	if s, ok := end.(*ast.Subgraph); ok {
		inner := scope.subgraph(unquoteDOT(s.ID))
		err := b.statements(s.Stmts, inner)
		return inner.vertices, err
	}
	v := b.vertex(unquoteDOT(end.(*ast.Node).ID))
	scope.add(v)
	return []int{v}, nil
}

// chain reads an edge statement, which joins every vertex of each of its ends to every vertex of the next.
func (b *dotGraph) chain(s *ast.EdgeStmt, scope *dotScope) error {
	attributes := scope.edgeDefaults().with(s.Attrs)
	tails, err := b.end(s.From, scope)
	for e := s.To; e != nil && err == nil; e = e.To {
		var heads []int
		heads, err = b.end(e.Vertex, scope)
		if b.offered+len(tails)*len(heads) > MaxEdges {
			return fmt.Errorf("it has more than the limit of %d edges", MaxEdges)
		}
		for _, u := range tails {
			for _, v := range heads {
				b.link(u, v, attributes)
			}
		}
		tails = heads
	}
	return err
}

// link adds an edge, which leads where Graphviz draws its arrowheads. With none or two it leads both ways.
func (b *dotGraph) link(u, v int, a dotEdgeAttributes) {
	oneWay := a.dir == "forward" || a.dir == "back" || b.directed && a.dir != "both" && a.dir != "none"
	if a.dir == "back" {
		u, v = v, u
	}
	b.edge(u, v, oneWay)
	b.weigh(u, v, 0, a.weight)
	if !oneWay {
		b.twoWay(u, v)
	}
}

// unquoteDOT makes "a" and a the same vertex, as they are to Graphviz.
func unquoteDOT(id string) string {
	if len(id) >= 2 && (id[0] == '"' || id[0] == '<') {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}
