// Package plan chooses the order in which vertices are swept, forecasts what
// the sweep will cost, and cuts it into steps. It touches no states.
package plan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// MaxFrontier is the most vertices a frontier may have: a pattern holds two
// bits for each in one word.
const MaxFrontier = 32

// ErrTooWide means that a sweep needs a frontier above MaxFrontier.
var ErrTooWide = fmt.Errorf("the sweep needs more than the limit of %d vertices on its frontier", MaxFrontier)

// A Problem is what the engine counts. It knows no lattices.
type Problem struct {
	Adj [][]int
	rule.Rule
	// Colour is +1 or -1 at each vertex of a bipartite graph, and else nil.
	Colour []int8
	// Period asks for a count after every Period vertices. It is len(Adj)
	// unless the sweep makes a series.
	Period int
	// Half is set if only half of the graph is swept.
	Half *Half
}

// Series reports whether counts are read off on the way. Nothing may then be
// pruned for what it means at the far end of the graph.
func (p *Problem) Series() bool { return p.Period < len(p.Adj) }

// demand is the colour of a vertex times its degree.
func (p *Problem) demand(v int) int {
	if p.Colour == nil || p.Role(v) != Real {
		return 0
	}
	return int(p.Colour[v]) * p.Full(v)
}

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
	// Mirror, if set, is a symmetry by which the states are folded; see [Cut.Folds].
	Mirror []int `json:"mirror,omitempty"`
}

// Layout returns the meaning of the states in a sweep of a problem.
func (o *Order) Layout(p *Problem) *rule.Layout { return p.Rule.Layout(o.Planar) }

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
// v and its unswept neighbours. If the frontier, read as a ring, never has
// other vertices on both sides of such a link, no link can cross a path.
func (o *Order) neverCrosses(p *Problem) bool {
	for c := NewCut(p, o); c.At < p.LastCut(); c.Advance() {
		if len(c.Frontier) > MaxFrontier {
			return false
		}
		v := o.Vertices[c.At]
		ends := append(c.Ahead(v), v)
		for i, a := range ends {
			for _, b := range ends[:i] {
				left, right := min(o.Place[a], o.Place[b]), max(o.Place[a], o.Place[b])
				var inside, outside bool
				for _, w := range c.Frontier {
					if w != v && w != a && w != b {
						between := left < o.Place[w] && o.Place[w] < right
						inside, outside = inside || between, outside || !between
					}
				}
				if inside && outside {
					return false
				}
			}
		}
	}
	return true
}

// newOrder gives each vertex the place of the neighbour that brings it to the
// frontier. Most moves then shift an end a short way, or not at all.
func newOrder(p *Problem, name string, vertices []int) *Order {
	n := len(vertices)
	next, placed := make([]int, n+1), make([]bool, n) // a list that starts at n
	next[n] = n
	position := inverse(vertices)
	for _, v := range vertices {
		if !placed[v] {
			next[v], next[n], placed[v] = next[n], v, true
		}
		ahead := slices.Clone(p.Adj[v])
		slices.SortFunc(ahead, func(a, b int) int { return position[a] - position[b] })
		for _, w := range ahead {
			if !placed[w] {
				next[w], next[v], placed[w] = next[v], w, true
			}
		}
	}
	place := make([]int, n)
	for v, i := next[n], 0; v != n; v, i = next[v], i+1 {
		place[v] = i
	}
	return &Order{Name: name, Vertices: vertices, Place: place}
}

// staggered returns the order with every other vertex swept one turn early. It costs
// little more, and its moves are not those of the order or of any mirror image.
func (o *Order) staggered(p *Problem) *Order {
	other := &Order{Name: o.Name + " staggered", Vertices: slices.Clone(o.Vertices), Place: o.Place, Planar: o.Planar}
	for i := 1; i < len(o.Vertices); i++ {
		if i%p.Period%2 == 1 {
			other.Vertices[i-1], other.Vertices[i] = o.Vertices[i], o.Vertices[i-1]
		}
	}
	other.Planar = o.Planar && other.neverCrosses(p)
	return other
}

func inverse(permutation []int) []int {
	inv := make([]int, len(permutation))
	for i, v := range permutation {
		inv[v] = i
	}
	return inv
}
