package rule

import (
	"github.com/hamsweep/hamsweep/internal/interval"
)

// A Counter adds up something over a configuration, which counts only if the sum is in the interval.
type Counter struct {
	interval.Interval
	// What it adds for each vertex that is left out, each edge, each bend and each closed loop.
	Vacancy, Edge, Bend, Loop int
	// Contact is what the counter adds for each edge that is not used, between vertices that are visited. No sweep counts
	// contacts.
	Contact int
	// OnSide is what it adds for a chain end on each of the rule's Sides.
	OnSide [2]int
	// Weights has what it adds for some edges beyond that, by their vertices in the direction taken. Heaviest is the most.
	Weights  map[[2]int]int
	Heaviest int
	// Splits is set if the count is split by the sum.
	Splits bool
}

// OfEdge returns what it adds for the edge from u to v.
func (c *Counter) OfEdge(u, v int) int { return c.Edge + c.Weights[[2]int{u, v}] }

// PerVertex bounds what it adds up to, for each vertex of the part of a configuration that it covers.
func (c *Counter) PerVertex() int {
	return c.Vacancy + c.Edge + c.Bend + c.Loop + c.Heaviest + c.OnSide[0] + c.OnSide[1]
}

// keeps reports whether an automorphism takes each edge to one of the same weight.
func (c *Counter) keeps(image []int) bool {
	for e := range c.Weights {
		if c.OfEdge(e[0], e[1]) != c.OfEdge(image[e[0]], image[e[1]]) {
			return false
		}
	}
	return true
}

// limit returns the upper end of the counters that pass a test.
func (r *Rule) limit(counts func(Counter) bool) int {
	most := interval.Unbounded
	for _, c := range r.Counters {
		if counts(c) {
			most = min(most, c.Most)
		}
	}
	return most
}

// CountsVacancies reports whether the sum is the number of vertices that are left out.
func (c Counter) CountsVacancies() bool { return c.Vacancy > 0 }

// CountsEnds reports whether the sum is the number of chain ends on a side.
func (c Counter) CountsEnds() bool { return c.OnSide != [2]int{} }

// CountsEdges reports whether the sum is the length.
func (c Counter) CountsEdges() bool { return c.Edge > 0 }

// MostVacancies returns how many vertices may be left out, which may be [interval.Unbounded].
func (r *Rule) MostVacancies() int {
	if !r.Degrees.Has(0) {
		return 0
	}
	return r.limit(Counter.CountsVacancies)
}

// MostEdges returns the greatest length, which may be [interval.Unbounded].
func (r *Rule) MostEdges() int { return r.limit(Counter.CountsEdges) }
