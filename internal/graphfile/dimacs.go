package graphfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
)

var (
	dimacsHeader = lazily(`(?i)^p\s+([a-z]+)\s+(\d+)\s+(\d+)$`)
	dimacsEdge   = lazily(`(?i)^\s*[ea]\s+\d+\s+\d+`)
)

// looksLikeDIMACS finds a file whose header is lost, which as an edge list
// would be a star around a vertex "e".
func (f *reader) looksLikeDIMACS() bool {
	isEdge := func(l line) bool { return dimacsEdge().MatchString(l.text) }
	isOther := func(l line) bool {
		return !isEdge(l) && !isComment(l.text) && !slices.Contains([]string{"c", "p"}, strings.ToLower(l.words()[0]))
	}
	return !slices.ContainsFunc(f.lines, isOther) && slices.ContainsFunc(f.lines, isEdge)
}

// readDIMACS reads "p edge N M" and then M lines "e U V", or "a U V" for arcs.
func (f *reader) readDIMACS(b *builder) error {
	var header line
	promised, listed, ofArcs := 0, 0, false
	for i, l := range f.lines {
		words := l.words()
		kind := strings.ToLower(words[0])
		if _, err := strconv.Atoi(kind); err == nil && len(words) == 2 { // PACE files leave out the "e"
			kind, words = "e", append([]string{"e"}, words...)
		}
		match := dimacsHeader().FindStringSubmatch(strings.TrimSpace(l.text))
		switch {
		case kind == "c" || isComment(l.text):
		case match != nil && header.number > 0:
			return l.errorf("there is a second header; the first is on line %d", header.number)
		case match != nil:
			ofArcs = slices.Contains([]string{"sp", "max", "min", "arc"}, strings.ToLower(match[1]))
			if ofArcs && !f.Directed {
				return f.refuseArcs(l)
			}
			n, _ := strconv.Atoi(match[2]) // the largest int if it is out of range
			promised, _ = strconv.Atoi(match[3])
			header = l
			if err := b.number(l, n, 1); err != nil {
				return err
			}
		case i == 0 && len(kind) > 1 && !dimacsEdge().MatchString(l.text):
			f.skipTitle(l)
		case header.number == 0:
			return l.errorf("the header \"p edge VERTICES EDGES\" must come before %.30q", l.text)
		case kind == "a" && !f.Directed:
			return f.refuseArcs(l)
		case kind == "n" || kind == "v" || kind == "d" || kind == "x": // a vertex's weight or position, the geometry, a generator's parameter
		case kind == "l" || kind == "t":
			if err := b.readQuery(l, kind, words[1:]); err != nil {
				return err
			}
		case kind != "e" && kind != "a" || len(words) < 3 || len(words) > 4:
			return l.errorf("%.30q is not an edge: write e U V", l.text)
		default:
			u, errU := b.numbered(l, words[1])
			v, errV := b.numbered(l, words[2])
			if err := cmp.Or(errU, errV); err != nil {
				return err
			}
			b.link(u, v, wayIf(kind == "a" || ofArcs), l.number, strings.Join(words[3:], ""))
			listed++
		}
	}
	if header.number == 0 {
		return f.lines[0].errorf("there is no header \"p edge VERTICES EDGES\"")
	}
	// Files that list each edge twice differ on which number the header has.
	if promised != listed && promised != len(b.edges) {
		return header.errorf("the header gives %s, but %s", english.Plural(promised, "edge", ""), english.Plural(listed, "follows", "follow"))
	}
	return nil
}

// A Query asks for the paths that need not cover the graph, as the files of the International Competition on
// Graph Counting Algorithms (ICGCA) do. The zero value asks nothing.
type Query struct {
	// MaxLength, unless it is 0, is the most edges. Without From and To, the ends may be anywhere.
	MaxLength int
	From, To  string
}

// readQuery reads "l LENGTH" or "t FROM TO".
func (b *builder) readQuery(l line, kind string, values []string) error {
	q := &b.query
	switch {
	case kind == "l" && q.MaxLength > 0, kind == "t" && q.From != "":
		return l.errorf("there is a second %s line: a file asks for one count", kind)
	case kind == "l" && (len(values) != 1 || whole(values[0]) < 1):
		return l.errorf("%.30q is not a greatest length: write l and a number from 1", l.text)
	case kind == "l":
		q.MaxLength = whole(values[0])
		return nil
	case len(values) != 2:
		return l.errorf("%.30q is not the two ends of a path: write t FROM TO, or leave it out for all pairs", l.text)
	}
	from, errFrom := b.numbered(l, values[0])
	to, errTo := b.numbered(l, values[1])
	q.From, q.To = b.labels[from], b.labels[to]
	return cmp.Or(errFrom, errTo)
}
