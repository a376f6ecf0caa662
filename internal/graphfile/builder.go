package graphfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/lattice"
)

// A builder collects a simple graph.
type builder struct {
	file    *reader
	offered int // the edges, with their repeats
	labels  []string
	index   map[string]int
	edges   [][2]int
	listed  map[[2]int]bool // from the first vertex to the second
	// arcs counts how often each is listed as an arc, if the graph is read as directed. It is nil in a format that has only undirected edges.
	arcs            map[[2]int]int
	repeated, loops int
	fixed           [][2]int // edges that the file says must be used
	query           Query
	weighings       []weighing
	unweighable     error // why the file's weights cannot be read, though its graph can
}

func (f *reader) newBuilder() *builder {
	return &builder{file: f, index: map[string]int{}, listed: map[[2]int]bool{}, arcs: map[[2]int]int{}}
}

func (b *builder) vertex(label string) int {
	v, ok := b.index[label]
	if !ok {
		v, b.index[label], b.labels = len(b.labels), len(b.labels), append(b.labels, label)
	}
	return v
}

// number makes n vertices, labelled by numbers from first.
func (b *builder) number(l line, n, first int) error {
	if n < 1 || n > lattice.MaxVertices {
		return l.errorf("a graph has 1 to %d vertices, not %d", lattice.MaxVertices, n)
	}
	if !b.file.room.holds(n, b.offered) {
		return b.file.room.refused
	}
	for v := range n {
		b.labels = append(b.labels, strconv.Itoa(first+v))
	}
	return nil
}

// numbered returns the vertex that a file with a header counts from 1.
func (b *builder) numbered(l line, word string) (int, error) {
	v, err := strconv.Atoi(word)
	if err != nil || v < 1 || v > len(b.labels) {
		return 0, l.errorf("%.30q is not one of the vertices 1 to %d that the header gives", word, len(b.labels))
	}
	return v - 1, nil
}

// edge adds an edge. In a list of neighbours it is no repeat to name an edge
// from its other end.
func (b *builder) edge(u, v int, fromBothEnds bool) {
	b.offered++
	if !b.file.room.holds(len(b.labels), b.offered) {
		return
	}
	back := b.listed[[2]int{v, u}]
	switch {
	case u == v:
		b.loops++
	case b.listed[[2]int{u, v}] || back && !fromBothEnds && !b.file.Directed:
		b.repeated++
	case !back:
		b.edges = append(b.edges, [2]int{u, v})
	}
	b.listed[[2]int{u, v}] = true
	b.countArc(u, v, 1)
}

// oneSided returns the edges that are listed from only one of their ends.
func (b *builder) oneSided() (edges [][2]int) {
	for _, e := range b.edges {
		if !b.listed[[2]int{e[1], e[0]}] {
			edges = append(edges, e)
		}
	}
	return edges
}

// check is the last test of every reading.
func (b *builder) check() error {
	if len(b.labels) == 0 || len(b.labels) > lattice.MaxVertices {
		return fmt.Errorf("it has %d vertices: a graph has 1 to %d", len(b.labels), lattice.MaxVertices)
	}
	return nil
}

// symmetric returns an error unless every edge is listed from both its ends.
func (b *builder) symmetric() error {
	if once := b.oneSided(); len(once) > 0 {
		return fmt.Errorf("%.30s leads to %.30s but not back: %s", b.labels[once[0][0]], b.labels[once[0][1]], needsDirected)
	}
	return nil
}

// nearlySymmetric reports whether most edges are listed from both their ends.
func (b *builder) nearlySymmetric() bool {
	return len(b.edges) > 0 && 2*len(b.oneSided()) <= len(b.edges)
}

// hasLoneVertex reports whether some vertex has no edge.
func (b *builder) hasLoneVertex() bool {
	joined := make([]bool, len(b.labels))
	for _, e := range b.edges {
		joined[e[0]], joined[e[1]] = true, true
	}
	return slices.Contains(joined, false)
}

// same reports whether two graphs are equal once their labels are put in order,
// so that it does not matter whether numbers start at 0 or 1.
func (b *builder) same(other *builder) bool {
	return len(b.labels) == len(other.labels) && len(b.edges) == len(other.edges) && maps.Equal(b.rankedEdges(), other.rankedEdges())
}

func (b *builder) rankedEdges() map[[2]int]bool {
	rank, edges := map[string]int{}, map[[2]int]bool{}
	for i, label := range slices.SortedFunc(slices.Values(b.labels), func(x, y string) int { return cmp.Or(len(x)-len(y), strings.Compare(x, y)) }) {
		rank[label] = i
	}
	for _, e := range b.links() {
		edges[b.key(rank[b.labels[e[0]]], rank[b.labels[e[1]]])] = true
	}
	return edges
}
