package graphfile

import (
	"math/bits"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/graph/encoding/graph6"
)

var graph6Line = regexp.MustCompile(`^\s*(?:>>(?:graph6|sparse6|digraph6)<<)?([:;&]?[?-~]*)$`)

func (f *reader) graph6Lines() (lines []line, title *line) {
	return f.codeLines(func(l line) bool { return len(l.words()) == 1 })
}

// codeLines returns the lines that are not comments or a title, in a file of one graph a line.
func (f *reader) codeLines(mayBeCode func(line) bool) (lines []line, title *line) {
	for i, l := range f.lines {
		if i == 0 && f.linesBefore == 0 && len(f.lines) > 1 && !mayBeCode(l) && !isComment(l.text) && strings.ContainsFunc(l.text, unicode.IsLetter) {
			title = &f.lines[0]
		} else if !isComment(l.text) {
			lines = append(lines, l)
		}
	}
	return lines, title
}

// looksLikeGraph6 goes by the first graph. Digits, spaces and commas, which
// nearly every edge list has, are not in the alphabet.
func (f *reader) looksLikeGraph6() bool {
	lines, _ := f.graph6Lines()
	coded := 0
	for _, l := range lines {
		if graph6Line.MatchString(l.text) {
			coded++
		}
	}
	return coded > 0 && 2*coded >= len(lines) && graph6Line.MatchString(lines[0].text) && (coded > 1 || len(lines) == 1)
}

// readGraph6 reads a graph from each line, in the formats of B. D. McKay's
// nauty. Vertices are labelled from 0.
func (f *reader) readGraph6() error {
	lines, title := f.graph6Lines()
	if title != nil {
		f.skipTitle(*title)
	}
	for _, l := range lines {
		match := graph6Line.FindStringSubmatch(l.text)
		if match == nil {
			return l.errorf("%.30q is not graph6 or sparse6", l.text)
		}
		if match[1] == "" {
			continue // a header on a line of its own
		}
		b := f.newBuilder()
		if err := decodeGraph6(b, l, match[1]); err != nil {
			return err
		}
		if err := f.emit(b, l.number); err != nil {
			return err
		}
	}
	return nil
}

func decodeGraph6(b *builder, l line, code string) error {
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
		b.allTwoWay()
		return nil
	} else if directed {
		return s.readDigraph6(b, l, n)
	}
	if want := (n*(n-1)/2 + 5) / 6; s.left() != 6*want {
		return l.errorf("graph6 for %d vertices has %d more characters, and this line has %d", n, want, s.left()/6)
	}
	g := graph6.Graph(code)
	for v := range n {
		for neighbours := g.From(int64(v)); neighbours.Next() && len(b.edges) <= MaxEdges; {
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
			b.edge(x, v, false)
		}
	}
}

// readDigraph6 reads a bit for each arc, row by row.
func (s *sixBits) readDigraph6(b *builder, l line, n int) error {
	if want := (int64(n)*int64(n) + 5) / 6; int64(s.left()) != 6*want {
		return l.errorf("digraph6 for %d vertices has %d more characters, and this line has %d", n, want, s.left()/6)
	}
	for u := range n {
		for v := range n {
			if s.take(1) == 1 {
				b.edge(u, v, true)
			}
		}
	}
	return nil
}
