package plan

import (
	"errors"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// An Order is a way to sweep a problem. With the problem it fixes the meaning
// of every stored state.
type Order struct {
	Name     string `json:"name"`
	Vertices []int  `json:"vertices"`
	// Place says where each vertex stands in the row of open ends: the lower,
	// the further left. No two vertices have the same place.
	Place []int `json:"place"`
	// Planar is set if no two paths can cross in that row.
	Planar bool `json:"planar"`
	// Rim is set if that holds even with the hub at the right of the row, as it does if both ends
	// of a walk are fixed on the rim of a planar graph. Where paths cross there is always a hub.
	Rim bool `json:"rim,omitempty"`
	// Mirror, if set, is a symmetry by which the states are folded; see [Cut.Folds].
	Mirror []int `json:"mirror,omitempty"`
}

// Layout returns the meaning of the states in a sweep of a problem.
func (o *Order) Layout(p *Problem) *rule.Layout {
	return p.Rule.Layout(rule.Row{Planar: o.Planar, Hub: o.Rim || !o.Planar})
}

// Check verifies that a stored order is a sweep of the problem.
func (o *Order) Check(p *Problem) error {
	for _, list := range [][]int{o.Vertices, o.Place} {
		sorted := slices.Sorted(slices.Values(list))
		if len(list) != len(p.Adj) || sorted[0] != 0 || sorted[len(list)-1] != len(list)-1 || len(slices.Compact(sorted)) != len(list) {
			return errors.New("the sweep order is not an order of the graph's vertices")
		}
	}
	if o.Planar && !o.neverCrosses(p) {
		return errors.New("the sweep order is not planar")
	}
	if o.Mirror != nil && !p.IsSymmetry(o.Mirror) {
		return errors.New("the sweep's mirror is not a symmetry of the job")
	}
	return nil
}

// neverCrosses proves that paths cannot cross. Sweeping v may link any two of
// v, its unswept neighbours and, if a walk may end at v, the hub. If the frontier, read as a
// ring, never has other ends on both sides of such a link, no link can cross a path.
func (o *Order) neverCrosses(p *Problem) bool {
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

// withRim returns a planar order with a hub if it can have one, and else as it is.
func (o *Order) withRim(p *Problem) *Order {
	rimmed := *o
	rimmed.Rim = true
	// The proof is for the ends where they are, and not where a branch has them.
	if o.Planar && p.TakesHub() && len(p.Ends) == 2 && p.Branches == nil && rimmed.neverCrosses(p) {
		return &rimmed
	}
	return o
}

// newOrder gives each vertex the place of the neighbour that brings it to the
// frontier. Most moves then shift an end a short way, or not at all.
func newOrder(p *Problem, name string, vertices []int) *Order {
	position := inverse(vertices)
	place := placeBeside(vertices, func(v int, _ []bool) []int {
		return slices.SortedFunc(slices.Values(p.Adj[v]), func(a, b int) int { return position[a] - position[b] })
	})
	return &Order{Name: name, Vertices: vertices, Place: place}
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

const staggeredSuffix = " staggered"

// staggered returns the order with every other vertex swept one turn early. It costs
// little more, and its moves are not those of the order or of any mirror image.
func (o *Order) staggered(p *Problem) *Order {
	other := &Order{Name: o.Name + staggeredSuffix, Vertices: slices.Clone(o.Vertices), Place: o.Place, Planar: o.Planar}
	for i := 1; i < len(o.Vertices); i++ {
		if i%p.Period%2 == 1 {
			other.Vertices[i-1], other.Vertices[i] = o.Vertices[i], o.Vertices[i-1]
		}
	}
	other.Planar = o.Planar && other.neverCrosses(p)
	if o.Rim {
		return other.withRim(p)
	}
	return other
}

func inverse(permutation []int) []int {
	inv := make([]int, len(permutation))
	for i, v := range permutation {
		inv[v] = i
	}
	return inv
}
