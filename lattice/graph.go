// Package lattice describes the graphs that hamsweep counts on: boxes of a
// lattice, drawn boards and graphs read from files.
//
// A [Spec] is the portable description that results and run directories
// store. [Spec.Build] turns it into a [Graph], a simple graph whose
// vertices are numbered from 0. Some of its edges may lead only one way.
package lattice

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/units"
)

// Limits on any graph. They keep bad input from exhausting the memory.
const (
	MaxVertices = 1 << 21
	MaxEdges    = 1 << 24
	// MaxWeight keeps every sum of weights far within a word.
	MaxWeight = 1<<31 - 1
	maxAxes   = 64
)

// A Spec describes a graph: either a box of a lattice (Shape is set) or a list
// of edges between labelled vertices.
type Spec struct {
	// Name is the file the graph came from, if any. It is only for display.
	Name string `json:"name,omitempty"`

	// Lattice is square (the default), triangular, honeycomb, king, knight or manhattan.
	Lattice string `json:"lattice,omitempty"`
	// Shape is the number of vertices along each axis.
	Shape []int `json:"shape,omitempty"`
	// Periodic lists the axes that wrap, counted from 1.
	Periodic []int `json:"periodic,omitempty"`
	// Holes lists the cells that are not vertices, in increasing order. Cells
	// are numbered from 0 with the first axis varying fastest.
	Holes []int `json:"holes,omitempty"`
	// Infinite, in place of a Shape, is the number of axes of the infinite lattice. See [Spec.Ball].
	Infinite int `json:"infinite_axes,omitempty"`

	Labels []string `json:"labels,omitempty"`
	// Edges joins indexes into Labels.
	Edges [][2]int `json:"edges,omitempty"`
	// Arcs is set if each of the Edges leads only from its first vertex to its second.
	Arcs bool `json:"arcs,omitempty"`
	// Weights, if set, has a whole number from 0 for each of the Edges.
	Weights []int `json:"weights,omitempty"`
	// Factors, if set, has a Boltzmann weight for each of the Edges, as [ParseFactor] reads them.
	Factors []string `json:"factors,omitempty"`
	// TwoCycles lists the pairs of vertices whose two opposite arcs make a circuit of length 2. Other opposite arcs stand for one undirected edge.
	TwoCycles [][2]int `json:"two_cycles,omitempty"`
}

// A Graph is a built [Spec]. It is safe for concurrent use.
type Graph struct {
	spec    Spec
	adj     [][]int
	cells   []int               // the cell of each vertex of a box, increasing
	weights map[[2]int]int      // by the key of each edge
	factors map[[2]int]*big.Rat // likewise
	arcs    map[[2]int]bool     // if it is directed
}

// Build checks the description and makes the graph.
func (s Spec) Build() (*Graph, error) {
	n, _, err := s.Size()
	if err != nil {
		return nil, err
	} else if s.Infinite > 0 {
		return nil, fmt.Errorf("%s is infinite: give a box such as 8x8", s)
	}
	g := &Graph{spec: s, adj: make([][]int, n)}
	if s.Arcs {
		g.arcs = map[[2]int]bool{}
	}
	if s.Shape != nil {
		g.makeBox()
	}
	for _, e := range s.Edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= n || e[0] == e[1] {
			return nil, fmt.Errorf("edge %v does not join two of the %d vertices", e, n)
		}
		if s.Arcs {
			g.arcs[e] = true
		}
		g.adj[e[0]] = append(g.adj[e[0]], e[1])
		g.adj[e[1]] = append(g.adj[e[1]], e[0])
	}
	for v := range g.adj {
		slices.Sort(g.adj[v])
		g.adj[v] = slices.Compact(g.adj[v])
	}
	for _, e := range s.TwoCycles {
		if !s.Arcs || !g.arcs[e] || !g.arcs[[2]int{e[1], e[0]}] {
			return nil, fmt.Errorf("%v are not the ends of two opposite arcs", e)
		}
	}
	if err := cmp.Or(g.weighEdges(), g.readFactors()); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Graph) weighEdges() error {
	s := g.spec
	if s.Weights == nil {
		return nil
	} else if len(s.Weights) != len(s.Edges) {
		return fmt.Errorf("there are %d weights for %d edges", len(s.Weights), len(s.Edges))
	}
	g.weights = map[[2]int]int{}
	for i, e := range s.Edges {
		edge, x := g.key(e[0], e[1]), s.Weights[i]
		if earlier, again := g.weights[edge]; x < 0 || x > MaxWeight || again && earlier != x {
			return fmt.Errorf("edge %v does not have one weight from 0 to %d", e, MaxWeight)
		}
		g.weights[edge] = x
	}
	return nil
}

func (g *Graph) key(u, v int) [2]int {
	if g.spec.Arcs {
		return [2]int{u, v}
	}
	return [2]int{min(u, v), max(u, v)}
}

// Weight returns the weight of the edge from u to v, or 0 if the graph has none.
func (g *Graph) Weight(u, v int) int { return g.weights[g.key(u, v)] }

// IsLattice reports whether the vertices have coordinates, as those of a graph file do not.
func (s Spec) IsLattice() bool { return s.Shape != nil || s.Infinite > 0 }

// Directed reports whether an edge may lead only one way.
func (s Spec) Directed() bool { return s.Arcs || s.IsLattice() && s.kind().runs != nil }

// Leads reports whether the edge between two neighbours may be taken from u to v.
func (g *Graph) Leads(u, v int) bool { return g.arcs == nil || g.arcs[[2]int{u, v}] }

// Size checks the description against the limits, without building the graph. For a box, edges is an upper bound.
func (s Spec) Size() (vertices, edges int, err error) {
	if vertices, err = s.Vertices(); err != nil {
		return 0, 0, err
	}
	if cells := vertices + len(s.Holes); cells > MaxVertices {
		return 0, 0, fmt.Errorf("%s has %d vertices and the limit is %d: choose a smaller graph", s, cells, MaxVertices)
	}
	if s.Shape == nil {
		return vertices, len(s.Edges), nil
	}
	offsets := s.offsets()
	if len(offsets) > 2*MaxEdges/vertices {
		return 0, 0, fmt.Errorf("%s is too large: the limit is %d edges", s, MaxEdges)
	}
	return vertices, s.stepsWithin(offsets) / 2, nil
}

// Vertices checks the description and counts its vertices without building
// the graph, so it works on boxes of any size. For an infinite lattice it returns 0.
func (s Spec) Vertices() (int, error) {
	if s.Infinite != 0 {
		return 0, s.checkInfinite()
	} else if s.Shape != nil {
		return s.boxVertices()
	}
	if len(s.Labels) == 0 {
		return 0, errors.New("the graph has no vertices")
	}
	if s.Lattice != "" || s.Periodic != nil || s.Holes != nil {
		return 0, errors.New("a lattice, periodic axes and holes need a shape")
	}
	return len(s.Labels), nil
}

// String names the graph: "4x4x4", "8x8 knight", "6x6 periodic 1,2", or the
// name of its file.
func (s Spec) String() string {
	name := s.Name
	if name == "" {
		name = units.Join(s.Shape, "x")
	}
	if name == "" && s.Infinite > 0 {
		name = "Z" + strings.Repeat("xZ", min(s.Infinite, maxAxes)-1)
	} else if name == "" {
		name = "graph"
	}
	if s.kind().name != square {
		name += " " + s.Lattice
	}
	if len(s.Periodic) > 0 {
		name += " periodic " + units.Join(s.Periodic, ",")
	}
	return name
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.adj) }

// Neighbours returns the neighbours of v, by edges that lead either way, in increasing order. The caller must
// not change them.
func (g *Graph) Neighbours(v int) []int { return g.adj[v] }

// Coordinates returns the position of v along each axis, from 0, or nil if
// the graph is not a box.
func (g *Graph) Coordinates(v int) []int {
	if g.cells == nil {
		return nil
	}
	at := make([]int, len(g.spec.Shape))
	g.spec.locate(g.cells[v], at)
	return at
}

// Straights returns the pairs of neighbours between which a path goes straight through v, the lesser first.
// Any other passage is a bend. A graph that is not a box has none.
func (g *Graph) Straights(v int) (pairs [][2]int) {
	if g.cells == nil || g.spec.Traits().Bent {
		return nil
	}
	at, wraps := g.Coordinates(v), make([]bool, len(g.spec.Shape))
	for axis := range wraps {
		wraps[axis] = g.spec.Wraps(axis)
	}
	for _, u := range g.adj[v] {
		onward := g.Coordinates(u)
		for axis := range onward {
			onward[axis] = at[axis] - onward[axis]
		}
		w, found := slices.BinarySearch(g.cells, g.spec.cellAt(at, onward, wraps))
		if found && u < w && slices.Contains(g.adj[v], w) {
			pairs = append(pairs, [2]int{u, w})
		}
	}
	return pairs
}

// Label returns what users call v: its label, or its coordinates from 1.
func (g *Graph) Label(v int) string {
	if g.cells == nil {
		return g.spec.Labels[v]
	}
	return g.spec.cellLabel(g.cells[v])
}

// Find returns the vertex that has the given label.
func (g *Graph) Find(label string) (int, error) {
	if g.cells == nil {
		if v := slices.Index(g.spec.Labels, label); v >= 0 {
			return v, nil
		}
		return 0, fmt.Errorf("%s has no vertex %q: use a label from the file, such as %q", g.spec, label, g.Label(0))
	}
	cell, err := g.spec.findCell(label)
	if err != nil {
		return 0, err
	}
	v, ok := slices.BinarySearch(g.cells, cell)
	if !ok {
		return 0, fmt.Errorf("%s is a hole in %s: name a vertex", label, g.spec)
	}
	return v, nil
}

// findCell returns the cell of a box that has the given coordinates.
func (s Spec) findCell(label string) (int, error) {
	parts := strings.Split(label, ",")
	cell, ok := 0, len(parts) == len(s.Shape)
	for axis := len(parts) - 1; ok && axis >= 0; axis-- {
		x, err := strconv.Atoi(strings.TrimSpace(parts[axis]))
		ok = err == nil && x >= 1 && x <= s.Shape[axis]
		cell = cell*s.Shape[axis] + x - 1
	}
	if !ok {
		return 0, fmt.Errorf("%s has no vertex %q: give coordinates from %s to %s", s, label, s.cellLabel(0), units.Join(s.Shape, ","))
	}
	return cell, nil
}
