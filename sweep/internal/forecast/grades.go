package forecast

import (
	"maps"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// grades returns about how many blocks the counters make of one block, with the given numbers of vertices behind and ahead of
// the cut.
func (m *Model) grades(behind, ahead int) float64 {
	sizes, others := math.Inf(1), 1.0
	for i, c := range m.problem.Counters {
		alive := min(c.Most, c.Most-c.Least+ahead*c.PerVertex())
		values := 1 + max(0, min(float64(alive), m.spreads[i]*float64(behind)))
		if c.CountsVacancies() || c.CountsEdges() { // each follows from the other
			sizes = min(sizes, values)
		} else {
			others *= values
		}
	}
	if math.IsInf(sizes, 1) {
		return others
	}
	return sizes * others
}

// spreadOf returns about how many more values of a counter a state has, for each vertex behind it.
func spreadOf(p *cuts.Problem, c rule.Counter) float64 {
	const bySize, byBends, byLoops = 0.6, 0.3, 0.2
	switch {
	case c.CountsEnds():
		return 0
	case c.Bend > 0:
		return byBends
	case c.Loop > 0:
		return byLoops
	case c.Weights == nil && p.Degrees.Has(0):
		return bySize
	case c.Weights == nil:
		return 0
	}
	arcs := map[int]int{} // of each weight
	for _, weight := range c.Weights {
		arcs[weight]++
	}
	// Sums of a few weights are few, however large those are.
	spread := min(float64(c.Heaviest), math.Pow(float64(len(arcs)), 3)) / 3
	if fewHaveWeight := 4*arcs[0] > 3*len(c.Weights); fewHaveWeight {
		return min(spread, (likelySums(arcs)-1)/float64(p.Vertices()))
	}
	return spread
}

// likelySums returns about how many sums a state has at the end, given the arcs of each weight.
func likelySums(arcs map[int]int) float64 {
	const arcsPerSum = 6
	sums := 1.0
	for _, weight := range slices.Sorted(maps.Keys(arcs))[1:] {
		sums *= 1 + float64(arcs[weight])/arcsPerSum
	}
	return sums
}
