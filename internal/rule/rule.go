// Package rule owns what is counted. A configuration is a set of edges with at most two at any
// vertex, and a [Rule] says, as data, which of those count. The engine compiles it into its
// tables, and asks it all that depends on the question:
//
//   - which degrees a vertex may have, and what follows on the frontier (rule.go, fate.go);
//   - what each choice adds to the numbers that limit or split the count (counter.go), and by what it multiplies the weight (factors.go);
//   - which symmetries keep it, and how many states a pattern has (states.go).
//
// The brute force that checks the engine uses none of it.
package rule

import (
	"math/bits"
	"slices"
)

// Degrees is a set of the degrees 0, 1 and 2.
type Degrees uint8

const (
	Vacant  Degrees = 1 << 0
	Single  Degrees = 1 << 1
	Passing Degrees = 1 << 2
)

// Has reports whether a degree is in the set.
func (s Degrees) Has(degree int) bool { return s>>degree&1 == 1 }

// Most returns the greatest.
func (s Degrees) Most() int { return bits.Len8(uint8(s)) - 1 }

// A Rule says which configurations count.
type Rule struct {
	// Degrees are the degrees that a vertex may have, unless a chain ends at it.
	Degrees Degrees
	// Lo and Hi are the least and greatest number of chains.
	Lo, Hi int
	// Ends are the vertices at which a chain must end.
	Ends []int
	// Anchors are the fixed ends that one path must join, two by two. Each stays in the row of open ends once it is swept. A
	// lone path needs none.
	Anchors []int
	// Sides is set if an end of a lone path is one of several vertices. It has, in order, the vertices at which the path may
	// start and the vertices at which it may finish, or nil for all. Without directions either end may be the start.
	Sides [2][]int
	// Visits are the vertices, in order, that may not be left out.
	Visits []int
	// Required lists the neighbours to which a vertex must be joined.
	Required map[int][]int
	// Loops allows any number of closed loops. Otherwise there is one if there is no chain, and else none.
	Loops bool
	// Counters limit or split the count.
	Counters []Counter
	// Straights is set if bends are counted or weighed. It lists, for each vertex, the pairs of neighbours between
	// which a path has none.
	Straights [][][2]int
	// Directed gives each edge that is taken a direction, other than those that are Barred. At most one leads to a vertex, and one from it.
	Directed bool
	Barred   map[[2]int]bool
	// TwoCycles lists, for each vertex that has any, the neighbours with which its two arcs make a loop of length 2, barred or not.
	TwoCycles map[int][]int
	// Factors, if set, are Boltzmann weights.
	Factors *Factors
}

// Chains is the rule of covers by lo to hi paths, or for 0 by one circuit.
func Chains(lo, hi int) Rule { return Rule{Degrees: Passing, Lo: lo, Hi: hi} }

// Dimers is the rule of covers by single edges.
func Dimers() Rule { return Rule{Degrees: Single} }

// Paired reports whether the count depends on how the paths behind a cut join its open ends.
// If not, a pattern has one state for each tag.
func (r *Rule) Paired() bool {
	countsLoops := slices.ContainsFunc(r.Counters, func(c Counter) bool { return c.Loop > 0 })
	weighsLoops := r.Factors != nil && !r.Factors.Loop.IsWhole()
	return r.Degrees.Has(2) && (!r.Loops || countsLoops || weighsLoops || r.Anchors != nil)
}

// CountsContacts reports whether the count depends on the edges that are not used.
func (r *Rule) CountsContacts() bool {
	return slices.ContainsFunc(r.Counters, func(c Counter) bool { return c.Contact > 0 }) || r.Factors != nil && !r.Factors.Contact.IsWhole()
}

// IsOnePiece reports whether each configuration is a single path or a single circuit.
func (r *Rule) IsOnePiece() bool { return r.Hi <= 1 && !r.Loops && r.Degrees.Has(2) }

// Halves reports whether a configuration can be judged from its two halves. The gluing does
// not count loops, or follow anchors, sides or directions.
func (r *Rule) Halves() bool {
	return !(r.Loops && r.Paired()) && r.Anchors == nil && !r.Directed && !r.HasSides()
}

// HasSides reports whether an end of the path is one of several vertices.
func (r *Rule) HasSides() bool { return r.Sides[0] != nil || r.Sides[1] != nil }

// IsOnSide reports whether a path may start at v or, for side 1, finish there.
func (r *Rule) IsOnSide(side, v int) bool { return r.Sides[side] == nil || isAmong(r.Sides[side], v) }

func isAmong(sorted []int, v int) bool {
	_, found := slices.BinarySearch(sorted, v)
	return found
}

// MustVisit reports whether v is one of the rule's Visits.
func (r *Rule) MustVisit(v int) bool { return isAmong(r.Visits, v) }

// MeetsAtVertices reports whether the halves may. A bend there would depend on both.
func (r *Rule) MeetsAtVertices() bool { return r.Straights == nil }

// TakesDoubledEdge reports whether an edge that both halves have would pass as a loop.
func (r *Rule) TakesDoubledEdge() bool {
	return r.Loops || r.Degrees == Vacant|Passing && r.Lo == 0
}

// ChainEnds returns the most chain ends that a configuration has. Where any vertex may have
// degree 1, they are not counted.
func (r *Rule) ChainEnds() int {
	if r.Degrees.Has(1) {
		return 0
	}
	return 2 * r.Hi
}

// LeastChainEnds returns the fewest.
func (r *Rule) LeastChainEnds() int { return min(r.ChainEnds(), 2*r.Lo) }

// LooseEnds returns how many chain ends may be at any vertex.
func (r *Rule) LooseEnds() int { return r.ChainEnds() - len(r.Ends) }

// DegreesAt returns the degrees that v may have, unless a loose end is placed there.
func (r *Rule) DegreesAt(v int) Degrees {
	if slices.Contains(r.Ends, v) {
		return Single
	} else if r.MustVisit(v) {
		return r.Degrees &^ Vacant
	}
	return r.Degrees
}

// Full returns the degree at which v has no room for another edge.
func (r *Rule) Full(v int) int { return r.DegreesAt(v).Most() }

// Allows reports whether v may end with a degree.
func (r *Rule) Allows(v, degree int) bool {
	return r.DegreesAt(v).Has(degree) || degree == 1 && r.LooseEnds() > 0 && (r.IsOnSide(0, v) || r.IsOnSide(1, v))
}

// EndsChain reports whether a vertex that ends with a degree takes one of the chain ends.
func (r *Rule) EndsChain(degree int) bool { return degree == 1 && !r.Degrees.Has(1) }

// Onward returns the vertex to which a path from u goes straight on through v, or -1.
func (r *Rule) Onward(u, v int) int {
	for _, pair := range r.Straights[v] {
		if i := slices.Index(pair[:], u); i >= 0 {
			return pair[1-i]
		}
	}
	return -1
}

// Keeps reports whether an automorphism of the graph takes the rule, and the states of its sweep, to
// themselves.
func (r *Rule) Keeps(image []int) bool {
	if r.Directed { // the directions in a tag have no image
		return false
	}
	within := func(list, other []int) bool {
		return !slices.ContainsFunc(list, func(w int) bool { return !slices.Contains(other, image[w]) })
	}
	for v, neighbours := range r.Required {
		if !within(neighbours, r.Required[image[v]]) {
			return false
		}
	}
	if slices.ContainsFunc(r.Counters, func(c Counter) bool { return !c.keeps(image) }) {
		return false
	}
	if r.Factors != nil && !r.Factors.keeps(image) {
		return false
	}
	for _, set := range [][]int{r.Sides[0], r.Sides[1], r.Visits} {
		if slices.ContainsFunc(set, func(v int) bool { return !isAmong(set, image[v]) }) {
			return false
		}
	}
	for v, pairs := range r.Straights {
		if slices.ContainsFunc(pairs, func(p [2]int) bool { return r.Onward(image[p[0]], image[v]) != image[p[1]] }) {
			return false
		}
	}
	return within(r.Ends, r.Ends) && !slices.ContainsFunc(r.Anchors, func(v int) bool { return image[v] != v })
}

// TakesHub reports whether the rule is of one path at most, with no loop that the hub's could be taken for.
func (r *Rule) TakesHub() bool { return r.ChainEnds() == 2 && !r.Loops }

// MayTakeEmptySet reports whether nothing but a mark for the first edge tells a configuration from the empty set.
func (r *Rule) MayTakeEmptySet() bool {
	return r.Degrees.Has(0) && (r.Degrees.Has(1) || r.Loops && r.Lo == 0)
}
