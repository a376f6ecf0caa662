package trial

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

const (
	// Sweeps to ever greater lengths end before one would make over shorterShare of the run's states, or mostShorterWork. They may always make leastShorterWork.
	shorterShare, leastShorterWork, mostShorterWork = 0.04, 4e5, 3e7
	// There are at most mostLengths between the least and the run's, and each is read at up to shorterReadings cuts.
	mostLengths, shorterReadings = 12, 40
)

// A profile is what a sweep to one length has at each of the cuts that are read, and its work.
type profile struct {
	states, blocks []float64
	work           float64
}

// readShorter sweeps to some smaller lengths, and continues the growth of the states from those to the run's own.
func readShorter(ctx context.Context, s forecast.Sweep, memory int64) ([]forecast.Reading, error) {
	p := s.Problem
	spare := p.MostEdges() - shortest(p)
	stride := 2 * (1 + spare/2/mostLengths) // even, since on a bipartite graph an odd step adds little
	var ends []int
	for cut := 0; cut < p.LastCut(); {
		cut = min(p.LastCut(), cut+max(4, p.LastCut()/shorterReadings))
		ends = append(ends, cut)
	}
	var found []profile
	strides := spare * 7 / 8 / stride // that the next sweep is shorter than the run
	for ; strides >= 0 && isAffordable(found, strides); strides-- {
		next, err := sweepShorter(ctx, s, strides*stride, ends, memory)
		if errors.Is(err, errNoRoom) || errors.Is(err, kernel.ErrNoRoom) {
			break
		} else if err != nil {
			return nil, err
		}
		found = append(found, next)
	}
	if len(found) < 2 && strides >= 0 {
		return nil, nil
	}
	states, blocks := continued(found, strides+1, profile.statesAt), continued(found, strides+1, profile.blocksAt)
	var readings []forecast.Reading
	for i, cut := range ends {
		readings = append(readings, forecast.Reading{Cut: cut, States: states[i] / s.At(cut).States, Blocks: min(states[i], blocks[i]) / s.At(cut).Blocks})
	}
	return readings, nil
}

func (p profile) statesAt() []float64 { return p.states }
func (p profile) blocksAt() []float64 { return p.blocks }

// continued returns the numbers at each cut after the given number of more strides. Their sum follows its trend. Their shares go
// on changing as they did, but for no more than one stride, since a cut that has only just come within reach grows fast for a
// short while.
func continued(found []profile, strides int, numbers func(profile) []float64) []float64 {
	var sums []float64
	for _, p := range found {
		sums = append(sums, floats.Sum(numbers(p)))
	}
	next := slices.Clone(numbers(found[len(found)-1]))
	if strides == 0 {
		return next
	}
	for i, before := range numbers(found[len(found)-2]) {
		next[i] *= next[i] / before
	}
	floats.Scale(extrapolated(sums, strides)/floats.Sum(next), next)
	return next
}

// shortest returns a length that no configuration is below.
func shortest(p *cuts.Problem) (edges int) {
	if p.Hi == 1 && len(p.Ends) == 2 {
		edges = rule.Distances(p.Adj, p.Ends[0])[p.Ends[1]]
	}
	return min(p.MostEdges(), max(2, edges))
}

// isAffordable reports whether to make the next sweep, which is `strides` strides short of the run. The trend is not known
// before three sweeps, nor while the growth from each to the next still rises.
func isAffordable(found []profile, strides int) bool {
	var work []float64
	for _, p := range found {
		work = append(work, p.work)
	}
	n := len(work)
	if n < 3 || work[n-1]/work[n-2] > work[n-2]/work[n-3] {
		return n == 0 || work[n-1] < mostShorterWork/4
	}
	return extrapolated(work, 1) <= min(mostShorterWork, max(leastShorterWork, shorterShare*extrapolated(work, strides+1)))
}

// extrapolated continues two sizes or more by some strides. The logarithm of their growth falls by a factor from each stride to the next.
func extrapolated(sizes []float64, strides int) float64 {
	const usualFall, leastFall, mostFall = 0.82, 0.6, 0.95
	n, fall := len(sizes), usualFall
	size, growth := sizes[n-1], math.Log(sizes[n-1]/sizes[n-2])
	if n >= 3 {
		seen := growth / max(1e-9, math.Log(sizes[n-2]/sizes[n-3]))
		fall = min(mostFall, max(leastFall, (usualFall+2*seen)/3))
	}
	for range strides {
		growth *= fall
		size *= math.Exp(growth)
	}
	return size
}

// sweepShorter sweeps to a length that is less by some edges, and reads the states at the given cuts.
func sweepShorter(ctx context.Context, s forecast.Sweep, less int, ends []int, memory int64) (found profile, err error) {
	shorter := *s.Problem
	shorter.Counters = slices.Clone(shorter.Counters)
	for i, c := range shorter.Counters {
		if c.CountsEdges() {
			shorter.Counters[i].Interval = interval.Interval{Least: max(0, c.Least-less), Most: c.Most - less}
		} else if c.CountsVacancies() {
			shorter.Counters[i].Most = min(interval.Unbounded, c.Most+less)
		}
	}
	s.Problem = &shorter
	engine, err := step.New(nil, step.NewBudget(s, 0, memory, 1), s, nil)
	if err != nil {
		return found, err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	states, err := engine.Start(ctx)
	found.work = 1
	for i, from := 0, 0; i < len(ends) && err == nil; i++ {
		var work float64
		if states, work, err = inMemory(ctx, engine, step.Step{From: from, End: ends[i], In: states}); err == nil {
			found.states, found.blocks = append(found.states, float64(max(1, states.Totals.States))), append(found.blocks, float64(max(1, states.Totals.Records)))
			found.work += work
			from = ends[i]
		}
	}
	return found, err
}
