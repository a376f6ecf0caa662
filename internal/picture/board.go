// Package picture shows configurations: as text, on a sheet, and as frames for a molecular viewer.
package picture

import (
	"iter"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A Board is the graph on which configurations lie.
type Board struct {
	spec     lattice.Spec
	graph    *lattice.Graph
	vertexOf map[string]int
}

// NewBoard builds a graph.
func NewBoard(spec lattice.Spec) (*Board, error) {
	g, err := spec.Build()
	if err != nil {
		return nil, err
	}
	b := &Board{spec: spec, graph: g, vertexOf: map[string]int{}}
	for v := range g.Len() {
		b.vertexOf[g.Label(v)] = v
	}
	return b, nil
}

// A link is an edge of a configuration, with how far along all its paths it is, from 0 to 1.
type link struct {
	from, to int
	along    float64
}

func (b *Board) links(c result.Configuration) iter.Seq[link] {
	return func(yield func(link) bool) {
		passed, all := 0, covered(c)
		for n, path := range c.Paths {
			for i, label := range path {
				passed++
				if i+1 == len(path) && n < c.Chains {
					break
				}
				if !yield(link{b.vertexOf[label], b.vertexOf[path[(i+1)%len(path)]], float64(passed) / float64(all)}) {
					return
				}
			}
		}
	}
}

// covered returns the number of vertices that a configuration does not leave out.
func covered(c result.Configuration) (vertices int) {
	for _, path := range c.Paths {
		vertices += len(path)
	}
	return vertices
}

// ends returns the vertices at which chains end.
func (b *Board) ends(c result.Configuration) (ends []int) {
	for _, path := range c.Paths[:c.Chains] {
		ends = append(ends, b.vertexOf[path[0]], b.vertexOf[path[len(path)-1]])
	}
	return ends
}

// holes returns the coordinates of each.
func (b *Board) holes() (holes [][]int) {
	for _, cell := range b.spec.Holes {
		var at []int
		for _, n := range b.spec.Shape {
			at, cell = append(at, cell%n), cell/n
		}
		holes = append(holes, at)
	}
	return holes
}
