package forecast

import (
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A Reading is what a trial sweep found at one cut, beside the formula. The formula takes every pairing to be
// reachable, which is far off where the geometry forbids many crossings.
type Reading struct {
	Cut int
	// States and Blocks are the parts of the formula's that are reached.
	States float64
	Blocks float64
}

// Unfolded returns the sweep with no mirror. It has the same cuts.
func (s Sweep) Unfolded() (_ Sweep, err error) {
	order := *s.Order
	order.Mirror, s.Order = nil, &order
	s.Forecast, err = NewModel(s.Problem).forecast(s.Order, math.Inf(1))
	return s, err
}

// Corrected returns the sweep with a forecast that agrees with some readings, in order of cut.
// Its Nanos stay the formula's.
func (s Sweep) Corrected(readings []Reading) Sweep {
	if len(readings) == 0 {
		return s
	}
	f := s.resized(func(cut int, size Size) Size {
		if s.Problem.MostEdges() < s.Problem.Vertices() {
			size.Moves *= boundedMoves
		}
		return size.corrected(s.readingAt(readings, cut))
	})
	f.gluing = f.gluing.corrected(s.readingAt(readings, f.last))
	s.Forecast = f
	return s
}

// readingAt goes evenly from one reading to the next, and past the last by their trend.
func (s Sweep) readingAt(readings []Reading, cut int) Reading {
	i, _ := slices.BinarySearchFunc(readings, cut, func(r Reading, cut int) int { return r.Cut - cut })
	if i == len(readings) {
		states := s.trend(readings, cut, func(r Reading) float64 { return r.States })
		return Reading{cut, states, max(states, s.trend(readings, cut, func(r Reading) float64 { return r.Blocks }))}
	}
	a, b := readings[max(0, i-1)], readings[i]
	part := float64(cut-a.Cut) / float64(max(1, b.Cut-a.Cut))
	return Reading{cut, a.States + (b.States-a.States)*part, a.Blocks + (b.Blocks-a.Blocks)*part}
}

// trend continues a part that is reached. The states fill their space as a population does: the odds of being
// reached grow by a factor for each vertex, which the last readings give, and fall where the space grows.
// Once the sweep has crossed its frontier a few times, they have settled.
// The constants are fitted to knights' boards, tori, boxes and random regular graphs.
func (s Sweep) trend(readings []Reading, cut int, part func(Reading) float64) float64 {
	const window, dilution, crossings, nearlyAll = 6, 0.6, 2, 0.95
	const leastGrowth, growthEachEdge = 0.06, 0.17
	undiluted := func(r Reading) float64 {
		p := min(part(r), nearlyAll)
		return math.Log(p/(1-p)) + dilution*math.Log(s.At(r.Cut).States)
	}
	last, earlier := readings[len(readings)-1], readings[0]
	for _, r := range readings {
		if r.Cut <= last.Cut-window {
			earlier = r
		}
	}
	growth := max(0, undiluted(last)-undiluted(earlier)) / float64(max(1, last.Cut-earlier.Cut))
	if !s.Planar { // paths find new ways to cross for as long as the sweep goes, and sooner if they have more edges
		growth = max(growth, leastGrowth+growthEachEdge*max(0, s.meanDegree-4))
	}
	filling := min(cut-last.Cut, crossings*s.Frontier)
	logOdds := undiluted(last) + growth*float64(filling) - dilution*math.Log(s.At(cut).States)
	return max(1, part(last)) / (1 + math.Exp(-logOdds))
}

func (s Size) corrected(r Reading) Size {
	const halfListed = 0.15 // how full blocks are if half of their states are in lists
	fullness := min(1, r.States/r.Blocks*s.States/max(1, s.Slots+s.Sparse*pairing.SparseRatio))
	missesEach := s.Misses / max(1, s.Slots)
	s.States = max(1, s.States*r.States)
	s.Blocks = min(s.States, max(1, s.Blocks*r.Blocks))
	s.Sparse = s.States / (1 + fullness*fullness/(halfListed*halfListed))
	s.Slots = (s.States - s.Sparse) / max(fullness, 2*halfListed)
	s.Misses, s.measured = s.Slots*missesEach, true
	return s
}

func (g gluing) corrected(r Reading) gluing {
	g.seam = g.seam.corrected(r)
	g.additions, g.products, g.pairs = g.additions*r.Blocks, g.products*r.Blocks, g.pairs*r.States
	return g
}
