package search

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// This file makes orders from sequences of vertices.

// newOrder gives each vertex the place of the neighbour that brings it to the
// frontier. Most moves then shift an end a short way, or not at all.
func newOrder(p *cuts.Problem, name string, vertices []int) *cuts.Order {
	position := perm.Inverse(vertices)
	place := placeBeside(vertices, func(v int, _ []bool) []int {
		return slices.SortedFunc(slices.Values(p.Adj[v]), func(a, b int) int { return position[a] - position[b] })
	})
	return &cuts.Order{Name: name, Vertices: vertices, Place: place}
}

// placeBeside returns the places that come of putting some neighbours of each vertex in turn just right of it,
// unless they have a place. So the last of them is the nearest.
func placeBeside(vertices []int, neighbours func(v int, placed []bool) []int) []int {
	n := len(vertices)
	next, placed := make([]int, n+1), make([]bool, n) // a list that starts at n
	next[n] = n
	for _, v := range vertices {
		if !placed[v] {
			next[v], next[n], placed[v] = next[n], v, true
		}
		for _, w := range neighbours(v, placed) {
			if !placed[w] {
				next[w], next[v], placed[w] = next[v], w, true
			}
		}
	}
	place := make([]int, n)
	for v, i := next[n], 0; v != n; v, i = next[v], i+1 {
		place[v] = i
	}
	return place
}

// withRim returns a planar order with a hub if it can have one, and else as it is.
func withRim(o *cuts.Order, p *cuts.Problem) *cuts.Order {
	rimmed := *o
	rimmed.Rim = true
	// The proof is for the ends where they are, and not where a branch has them.
	if o.Planar && p.TakesHub() && len(p.Ends) == 2 && p.Branches == nil && rimmed.NeverCrosses(p) {
		return &rimmed
	}
	return o
}

// staggered returns the order with every other vertex swept one turn early. It costs
// little more, and its moves are not those of the order or of any mirror image.
func staggered(o *cuts.Order, p *cuts.Problem) *cuts.Order {
	other := &cuts.Order{Name: o.Name + " staggered", Vertices: slices.Clone(o.Vertices), Place: o.Place, Planar: o.Planar}
	for i := 1; i < len(o.Vertices); i++ {
		if i%p.Period%2 == 1 {
			other.Vertices[i-1], other.Vertices[i] = o.Vertices[i], o.Vertices[i-1]
		}
	}
	other.Planar = o.Planar && other.NeverCrosses(p)
	if o.Rim {
		return withRim(other, p)
	}
	return other
}
