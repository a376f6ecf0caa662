package graphfile

import (
	"math/bits"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding/digraph6"
	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/hamsweep/hamsweep/lattice"
)

var graph6Line = lazily(`^\s*(?:>>(?:graph6|sparse6|digraph6)<<)?([:;&]?[?-~]*)$`)

// codeLines returns the lines that are not comments or a title, in a file of one graph a line.
func (f *reader) codeLines(mayBeCode func(line) bool) []line {
	lines := f.uncommented()
	if len(lines) > 1 && lines[0] == f.lines[0] && f.linesBefore == 0 && !mayBeCode(lines[0]) && strings.ContainsFunc(lines[0].text, unicode.IsLetter) {
		return lines[1:]
	}
	return lines
}

// eachCode reads a graph from each of the codeLines.
func (f *reader) eachCode(mayBeCode func(line) bool, decode func(*builder, line) error) error {
	lines := f.codeLines(mayBeCode)
	if len(lines) < len(f.uncommented()) {
		f.skipTitle(f.lines[0])
	}
	for _, l := range lines {
		b := f.newBuilder()
		err := decode(b, l)
		if err == nil && b.labels != nil {
			err = f.emit(b, l.number)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isOneWord(l line) bool { return len(l.words()) == 1 }

// looksLikeGraph6 goes by the first graph. Digits, spaces and commas, which
// nearly every edge list has, are not in the alphabet.
func (f *reader) looksLikeGraph6() bool {
	lines := f.codeLines(isOneWord)
	coded := 0
	for _, l := range lines {
		if graph6Line().MatchString(l.text) {
			coded++
		}
	}
	return coded > 0 && 2*coded >= len(lines) && graph6Line().MatchString(lines[0].text) && (coded > 1 || len(lines) == 1)
}

// readGraph6 reads a graph from each line, in the formats of B. D. McKay's
// nauty. Vertices are labelled from 0.
func (f *reader) readGraph6() error { return f.eachCode(isOneWord, (*builder).decodeGraph6) }

func (b *builder) decodeGraph6(l line) error {
	match := graph6Line().FindStringSubmatch(l.text)
	if match == nil {
		return l.errorf("%.30q is not graph6 or sparse6", l.text)
	} else if match[1] == "" {
		return nil // a header on a line of its own
	}
	code := match[1]
	sparse, directed := code[0] == ':', code[0] == '&'
	if directed && !b.file.Directed {
		return b.file.refuseArcs(l)
	} else if code[0] == ';' {
		return l.errorf("incremental sparse6 is not read: convert it with nauty's copyg")
	}
	s := sixBits{text: strings.TrimLeft(code, ":&")}
	n := s.take(6)
	if n == 63 {
		if n = s.take(18); n>>12 == 63 {
			n = n&(1<<12-1)<<24 | s.take(24)
		}
	}
	if s.left() < 0 {
		return l.errorf("the line is cut short")
	}
	if err := b.number(l, n, 0); err != nil {
		return err
	}
	if sparse {
		s.readSparse6(b, n)
		return nil
	}
	g, pairs := graph.Graph(graph6.Graph(code)), n*(n-1)/2
	if directed {
		g, pairs = digraph6.Graph(code), n*n
	} else {
		b.arcs = nil
	}
	if want := (pairs + 5) / 6; s.left() != 6*want {
		return l.errorf("the code for %d vertices has %d more characters, and this line has %d", n, want, s.left()/6)
	}
	for v := range n {
		for neighbours := g.From(int64(v)); neighbours.Next() && len(b.edges) <= lattice.MaxEdges; {
			b.edge(v, int(neighbours.Node().ID()), true)
		}
	}
	return nil
}

// sixBits reads numbers from characters that hold six bits each.
type sixBits struct {
	text string
	at   int
}

func (s *sixBits) left() int { return 6*len(s.text) - s.at }

func (s *sixBits) take(n int) (x int) {
	for ; n > 0; n, s.at = n-1, s.at+1 {
		x <<= 1
		if s.left() > 0 {
			x |= int(s.text[s.at/6]-63) >> (5 - s.at%6) & 1
		}
	}
	return x
}

// readSparse6 reads pairs of a bit, which moves on to the next vertex, and a
// number: a later vertex to jump to, or the other end of an edge.
func (s *sixBits) readSparse6(b *builder, n int) {
	width := bits.Len(uint(n - 1))
	for v := 0; s.left() > width; {
		v += s.take(1)
		switch x := s.take(width); {
		case v >= n:
			return
		case x > v:
			v = x
		default:
			b.link(x, v, bothWays, 0, "")
		}
	}
}
