package cuts

import (
	"errors"
	"slices"

	"github.com/hamsweep/hamsweep/internal/seal"
)

// An Order is a way to sweep a problem. With the problem it fixes the meaning
// of every stored state.
type Order struct {
	Name     string
	Vertices []int
	// Place says where each vertex stands in the row of open ends: the lower,
	// the further left. No two vertices have the same place.
	Place []int
	// Planar is set if no two paths can cross in that row.
	Planar bool
	// Rim is set if that holds even with the hub at the right of the row, as it does if both ends
	// of a walk are fixed on the rim of a planar graph. Where paths cross there is always a hub.
	Rim bool
	// Mirror, if set, is a symmetry by which the states are folded; see [Cut.Folds].
	Mirror []int
	// Labelled is set if the open ends that lead to anchors carry labels. Otherwise each swept anchor stays in the row.
	Labelled bool
}

// Check verifies that a stored order is a sweep of the problem.
func (o *Order) Check(p *Problem) error {
	for _, list := range [][]int{o.Vertices, o.Place} {
		sorted := slices.Sorted(slices.Values(list))
		if len(list) != len(p.Adj) || sorted[0] != 0 || sorted[len(list)-1] != len(list)-1 || len(slices.Compact(sorted)) != len(list) {
			return errors.New("the sweep order is not an order of the graph's vertices")
		}
	}
	if o.Planar && !o.NeverCrosses(p) {
		return errors.New("the sweep order is not planar")
	}
	if o.Labelled && !o.FitsLabels(p) {
		return errors.New("the sweep order has no room for labels")
	}
	if o.Mirror != nil && !p.IsSymmetry(o.Mirror) {
		return errors.New("the sweep's mirror is not a symmetry of the job")
	}
	return nil
}

// NeverCrosses proves that paths cannot cross. Sweeping v may link any two of
// v, its unswept neighbours and, if a walk may end at v, the hub. If the frontier, read as a
// ring, never has other ends on both sides of such a link, no link can cross a path.
func (o *Order) NeverCrosses(p *Problem) bool {
	hub := len(o.Place) // its place
	for c := NewCut(p, o); c.At < p.LastCut(); c.Advance() {
		if len(c.Frontier) > MaxFrontier {
			return false
		}
		v := o.Vertices[c.At]
		var ends, others []int // by their places
		for _, w := range append(c.Ahead(v), v) {
			ends = append(ends, o.Place[w])
		}
		for _, w := range c.Frontier {
			if w != v {
				others = append(others, o.Place[w])
			}
		}
		if o.Rim {
			others = append(others, hub)
		}
		if o.Rim && (p.LooseEnds() > 0 || slices.Contains(p.Ends, v)) {
			ends = append(ends, hub)
		}
		for i, a := range ends {
			if slices.ContainsFunc(ends[:i], func(b int) bool { return separates(min(a, b), max(a, b), others) }) {
				return false
			}
		}
	}
	return true
}

// separates reports whether some places lie between two, and some beyond them.
func separates(left, right int, places []int) bool {
	var inside, outside bool
	for _, place := range places {
		inside = inside || left < place && place < right
		outside = outside || place < left || right < place
	}
	return inside && outside
}

// Digest identifies the sequence of vertices. Results store it.
func (o *Order) Digest() string { return seal.Digest(o.Vertices)[:16] }
