// Package bound proves how many bits hold every count of a rule, which says how many moduli pin one down.
//
// It counts the sets of edges that give each vertex a degree that it may have, whatever loops they make. Take
// the vertices in turn, and let each choose its edges ahead. Its choices are at most those that the worst
// edges behind would leave it, so their product is a bound. On a square that is 1 bit a vertex, for a true 0.56.
//
// Within a lane, a strip that is narrow enough for a table of its open edges, the choices are summed
// exactly, and the worst is assumed only of the edges that come in from earlier lanes. That gives about 0.64.
//
// A limit on the chain ends, vacancies or edges is brought in by a price p <= 1 on each: the sets that
// have at most n of them number at most their priced sum over p^n.
package bound

import (
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// A Problem is a rule on a graph.
type Problem struct {
	Adj  [][]int
	Rule *rule.Rule
	// Order has all the vertices. If Series is set, the bound also holds for the graph on any first part of it.
	Order  []int
	Series bool
}

const (
	// cellNanos is the time for one vertex and one cell of a lane's table.
	cellNanos = 12
	// The open edges of a lane.
	narrowest, widest = 3, 16
)

// Bits returns a number of bits that holds every count. It spends about `nanos` ns, as a formula counts them, on tightening the
// bound.
func Bits(p Problem, nanos float64) int {
	const margin = 0.01 // far above any rounding error
	if p.Rule.TwoCycles != nil {
		return int(p.successorBits()+margin) + 1
	}
	alone := p.loneVertices()
	prices := p.cheapest(alone)
	bits := alone.bits(prices)
	orders := [][]int{p.Order}
	if !p.Series { // a box is numbered in layers, which make straight lanes
		orders = append(orders, slices.Sorted(slices.Values(p.Order)))
	}
	cells := nanos / cellNanos / float64(len(orders)*len(p.Adj))
	if width := min(widest, int(math.Log2(1+cells))); width >= narrowest {
		for _, order := range orders {
			bits = min(bits, p.bitsInLanes(order, width, prices))
		}
	}
	bits += p.cost(prices) + p.directionBits()
	return int(max(0, bits)+margin) + 1
}

// successorBits bounds the bits of any directed count, even if loops may have length 2: each vertex takes one of its arcs
// onward, or none.
func (p Problem) successorBits() (bits float64) {
	for _, neighbours := range p.Adj {
		bits += math.Log2(float64(1 + len(neighbours)))
	}
	return bits
}

// prices are the factors by which the bound weighs a loose chain end, a vacancy and an edge.
type prices [3]float64

const perEnd, perVacancy, perEdge = 0, 1, 2

// limits returns the most of each thing that has a price.
func (p Problem) limits() [len(prices{})]int {
	n := len(p.Adj)
	return [...]int{perEnd: p.Rule.LooseEnds(), perVacancy: min(n, p.Rule.MostVacancies()), perEdge: min(n, p.Rule.MostEdges())}
}

// cost returns the most bits that the prices take from a configuration.
func (p Problem) cost(each prices) (bits float64) {
	for thing, most := range p.limits() {
		bits -= float64(max(0, most)) * math.Log2(each[thing])
	}
	return bits
}

// cheapest returns prices that give a low bound. Any would give a true one.
func (p Problem) cheapest(alone census) prices {
	const fall, lowest = 0.8, 1e-9
	best := prices{1, 1, 1}
	least := alone.bits(best)
	for improved := true; improved; {
		improved = false
		for thing, most := range p.limits() {
			tried := best
			tried[thing] *= fall
			if most <= 0 || tried[thing] < lowest {
				continue
			}
			if bits := alone.bits(tried) + p.cost(tried); bits < least {
				best, least, improved = tried, bits, true
			}
		}
	}
	return best
}

// A census counts the vertices of each kind, where each is a lane of its own.
type census map[vertex]float64

func (p Problem) loneVertices() census {
	kinds, swept := census{}, make([]bool, len(p.Adj))
	for _, v := range p.Order {
		x := p.vertex(v)
		for _, w := range p.Adj[v] {
			if swept[w] {
				x.given[p.way(v, w)]++
			} else {
				x.free[p.way(v, w)]++
			}
		}
		kinds[x]++
		swept[v] = true
	}
	return kinds
}

func (c census) bits(each prices) (bits float64) {
	var terms []float64
	for x, vertices := range c {
		most := 1.0 // for a series, which may end before it
		for _, given := range x.given.offers() {
			most = max(most, x.completions(given.load, each))
		}
		terms = append(terms, vertices*math.Log2(most))
	}
	slices.Sort(terms) // so that the rounding is the same each time
	for _, term := range terms {
		bits += term
	}
	return bits
}

// directionBits bounds the bits of the ways to direct a set of edges. Each path or loop has two, and so do the edges that one
// vertex chooses, if any of them leads both ways.
func (p Problem) directionBits() float64 {
	if !p.Rule.Directed {
		return 0
	}
	pieces := max(1, p.Rule.Hi)
	if p.Rule.Loops || p.Rule.Degrees.Has(1) {
		pieces = len(p.Adj) / 2
	}
	choosing := 0
	for v, neighbours := range p.Adj {
		if slices.ContainsFunc(neighbours, func(w int) bool { return w > v && p.way(v, w) == eitherWay }) {
			choosing++
		}
	}
	return float64(min(pieces, choosing))
}
