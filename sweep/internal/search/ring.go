package search

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// In a plane drawing, the frontier of a swept part that is in one piece is a ring round it. Sweeping a vertex
// of the ring puts its new neighbours in its place, in their order round it:
//
//	L   a   b   R
//	 \   \ /   /       L v R  becomes  L a b R
//	  x - v - x
//
// That crosses no path unless it has an edge to a vertex further along the ring than L and R.

// linksStayBeside reports whether the i-th vertex of the ring has no such edge.
func (b *beam) linksStayBeside(p *partial, i int) bool {
	ring := p.frontier
	if unswept := len(b.adj[ring[i]]) - int(p.behind[ring[i]]); unswept > cuts.MaxFrontier {
		return false // a hub must wait anyway
	}
	left, right := ring[(i+len(ring)-1)%len(ring)], ring[(i+1)%len(ring)]
	return !slices.ContainsFunc(b.adj[ring[i]], func(w int) bool { return p.behind[w] > 0 && w != left && w != right })
}

// sweepable returns the vertices of the ring that have none.
func (b *beam) sweepable(p *partial) (vertices []int) {
	for i, v := range p.frontier {
		if b.linksStayBeside(p, i) {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

func (b *beam) ringAfter(p *partial, v int) (ring []int, possible bool) {
	fresh := freshRound(b.rotation[v], 0, func(w int) bool { return p.behind[w] == swept }, func(w int) bool { return p.behind[w] != 0 })
	if len(p.frontier) == 0 {
		return fresh, true
	}
	i := slices.Index(p.frontier, v)
	if i < 0 || !b.linksStayBeside(p, i) {
		return nil, false
	}
	return slices.Concat(p.frontier[:i], fresh, p.frontier[i+1:]), true
}

// freshRound returns the neighbours of a vertex that the sweep has not met, in their order from a swept one. If
// there is none, it starts at the given one.
func freshRound(round []int, first int, isSwept, isMet func(w int) bool) (fresh []int) {
	if i := slices.IndexFunc(round, isSwept); i >= 0 {
		first = i
	}
	for i := range round {
		if w := round[(first+i)%len(round)]; !isMet(w) {
			fresh = append(fresh, w)
		}
	}
	return fresh
}

// ringOrder returns the order whose row is the ring, cut open before the given neighbour of its first vertex. It is nil
// if that does not prove to be planar.
func ringOrder(p *cuts.Problem, vertices []int, rotation [][]int, first int) *cuts.Order {
	position := perm.Inverse(vertices)
	place := placeBeside(vertices, func(v int, placed []bool) []int {
		fresh := freshRound(rotation[v], first, func(w int) bool { return position[w] < position[v] }, func(w int) bool { return placed[w] })
		slices.Reverse(fresh)
		return fresh
	})
	if o := (&cuts.Order{Name: searched, Vertices: vertices, Place: place, Planar: true}); o.NeverCrosses(p) {
		return o
	}
	return nil
}
