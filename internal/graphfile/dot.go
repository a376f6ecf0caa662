package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/hamsweep/hamsweep/lattice"
)

const dotOpening = `(?i)^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|[\pL\pN_]+))?\s*\{|^\s*(strict\s+graph|(strict\s+)?digraph)\b[^,;]*$`

var dotMark = lazily(dotOpening)

// dotStart also finds a graph whose brace is on the next line.
var dotStart = lazily(dotOpening + `|^\s*(/\*|graph(\s+\S+)?$)`)

const maxDOTDepth = 100

// readDOT reads a graph in the language of Graphviz.
func (f *reader) readDOT(b *builder) error {
	text, err := plainDOT(textOf(f.from(dotStart())))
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
	return cmp.Or(d.statements(g.Stmts, newDOTScope(nil)), b.holdsArcs())
}

var (
	// A string, comment or list of attributes that is not closed is one token with all that follows, so nothing is scanned twice.
	dotToken   = lazily(`(?s)"(\\.|[^"\\])*"?|/\*.*?(\*/|$)|//[^\n]*|\[("(\\.|[^"\\])*"?|[^"\]])*\]?|-[->]|-?[\pL\pN_.]+|\s+|.`)
	dotKeyword = lazily(`(?i)^(strict|graph|digraph|subgraph|node|edge)$`)
)

// plainDOT spells in the parser's way what Graphviz also reads: keywords in any letter case, and
// vertices with commas between them, which stand for a subgraph.
func plainDOT(text string) (string, error) {
	tokens := dotToken().FindAllString(text, -1)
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
		if dotKeyword().MatchString(token) {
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

// A dotGraph is a DOT graph that is being read.
type dotGraph struct {
	*builder
	directed bool
}

// A dotScope is a graph or subgraph. One that is named again has all that it had.
type dotScope struct {
	parent   *dotScope
	defaults map[string]string // of its edges' attributes
	named    map[string]*dotScope
	vertices []int
	holds    map[int]bool
}

func newDOTScope(parent *dotScope) *dotScope {
	return &dotScope{parent: parent, defaults: map[string]string{}, named: map[string]*dotScope{}, holds: map[int]bool{}}
}

// attribute returns the value that an edge with the given attributes has for a key, in the scope s.
func (s *dotScope) attribute(own []*ast.Attr, key string) string {
	for _, a := range slices.Backward(own) {
		if unquoteDOT(a.Key) == key {
			return unquoteDOT(a.Val)
		}
	}
	if value, set := s.defaults[key]; set || s.parent == nil {
		return value
	}
	return s.parent.attribute(nil, key)
}

// dotWays has the values of dir. An edge leads where Graphviz draws its arrowheads, and with none it leads both ways.
var dotWays = map[string]way{"forward": forward, "back": backward, "both": bothWays, "none": bothWays}

// statements adds what the statements of a scope say.
func (b *dotGraph) statements(list []ast.Stmt, scope *dotScope) (err error) {
	for _, statement := range list {
		switch s := statement.(type) {
		case *ast.AttrStmt:
			for _, a := range s.Attrs {
				if s.Kind == ast.EdgeKind {
					scope.defaults[unquoteDOT(a.Key)] = unquoteDOT(a.Val)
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
		name := unquoteDOT(s.ID)
		if name == "" || scope.named[name] == nil {
			scope.named[name] = newDOTScope(scope)
		}
		err := b.statements(s.Stmts, scope.named[name])
		return scope.named[name].vertices, err
	}
	v := b.vertex(unquoteDOT(end.(*ast.Node).ID))
	for ; scope.parent != nil && !scope.holds[v]; scope = scope.parent {
		scope.holds[v] = true
		scope.vertices = append(scope.vertices, v)
	}
	return []int{v}, nil
}

// chain reads an edge statement, which joins every vertex of each of its ends to every vertex of the next.
func (b *dotGraph) chain(s *ast.EdgeStmt, scope *dotScope) error {
	w, weight := cmp.Or(dotWays[scope.attribute(s.Attrs, "dir")], wayIf(b.directed)), scope.attribute(s.Attrs, "weight")
	tails, err := b.end(s.From, scope)
	for e := s.To; e != nil && err == nil; e = e.To {
		var heads []int
		heads, err = b.end(e.Vertex, scope)
		if b.offered+len(tails)*len(heads) > lattice.MaxEdges {
			return fmt.Errorf("it has more than the limit of %d edges", lattice.MaxEdges)
		}
		for _, u := range tails {
			for _, v := range heads {
				b.link(u, v, w, 0, weight)
			}
		}
		tails = heads
	}
	return err
}

// unquoteDOT makes "a" and a the same vertex, as they are to Graphviz.
func unquoteDOT(id string) string {
	if len(id) >= 2 && (id[0] == '"' || id[0] == '<') {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}
