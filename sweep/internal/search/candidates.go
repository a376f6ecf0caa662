package search

import (
	"iter"
	"math"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
)

// A candidate is an order, or with a turn the half of it.
type candidate struct {
	order *cuts.Order
	turn  *cuts.Turn
}

// bothHalves returns the two ways to halve an order by a symmetry.
func bothHalves(o *cuts.Order, image []int) []candidate {
	return []candidate{{o, &cuts.Turn{Image: image}}, {o, &cuts.Turn{Image: image, AtEdges: true}}}
}

// abreast returns how many forecasts are made at once. Each holds a copy of the graph.
func (c *chooser) abreast() int {
	const mostVertices = 1 << 15
	return max(1, min(c.threads, mostVertices/len(c.problem.Adj)))
}

// forecasts yields in turn the sweeps of the candidates that have one, each with its number, until the context ends. They are
// made side by side, but each is given up at the limit that holds in its own turn, so the threads change nothing.
func (c *chooser) forecasts(candidates []candidate, limit func() float64) iter.Seq2[int, forecast.Sweep] {
	return func(yield func(int, forecast.Sweep) bool) {
		for first := 0; first < len(candidates); {
			batch := candidates[first:min(len(candidates), first+c.abreast())]
			sweeps, began := make([]forecast.Sweep, len(batch)), limit()
			crew.Each(len(batch), len(batch), func(i int) { sweeps[i] = c.predict(batch[i], began) })
			for _, s := range sweeps {
				if limit() > began { // the rest were given up too soon
					break
				}
				first++
				if s.Forecast == nil {
					continue
				}
				s.Forecast = s.UpTo(limit())
				if !yield(first-1, s) {
					return
				}
			}
		}
	}
}

// predict returns a sweep with no forecast if the candidate is too wide or has no half, or the context has ended.
func (c *chooser) predict(of candidate, limit float64) forecast.Sweep {
	if c.ctx.Err() != nil {
		return forecast.Sweep{}
	}
	if c.problem.Anchors != nil {
		of.order.Labelled = prefersLabels(c.problem, of.order)
	}
	s, err := c.model.Predict(of.order, of.turn, limit)
	if err != nil {
		return forecast.Sweep{}
	}
	return s
}

// prefersLabels reports whether an order should be labelled. Where paths cross, a few anchors in the row leave blocks dense enough for tables.
func prefersLabels(p *cuts.Problem, o *cuts.Order) bool {
	const fewAnchors = 4
	return (o.Planar || len(p.Anchors) > fewAnchors) && o.FitsLabels(p)
}

// try keeps the candidates that are good, and returns for each its forecast time, or some time far above the best.
func (c *chooser) try(candidates ...candidate) (nanos []float64) {
	for range candidates {
		nanos = append(nanos, math.Inf(1))
	}
	for i, s := range c.forecasts(candidates, c.limit) {
		if s.Turn == nil {
			c.takeWhole(s)
		} else if c.allowsHalf(s) {
			c.keep(s)
		} else {
			continue
		}
		nanos[i] = s.Nanos
	}
	return nanos
}

func (c *chooser) takeWhole(s forecast.Sweep) {
	c.orders = append(c.orders, s.Order)
	if c.avoid != nil && c.avoid(s.Order) {
		c.avoided = append(c.avoided, s)
	} else {
		c.keep(s)
	}
}

func (c *chooser) allowsHalf(s forecast.Sweep) bool {
	cannotDivide := c.evenModulus && s.Problem.Half.Excess > 0
	return !cannotDivide && !unfoldsSeam(s)
}

// withRim returns an order with a hub, if it can have one, and without: that may halve or fold better.
func (c *chooser) withRim(o *cuts.Order) []candidate {
	if rimmed := withRim(o, c.problem); rimmed != o {
		return []candidate{{order: rimmed}, {order: o}}
	}
	return []candidate{{order: o}}
}
