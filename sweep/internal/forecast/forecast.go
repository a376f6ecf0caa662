// Package forecast predicts the states of a sweep, and cuts it into the steps that suit a machine. No stored state depends on it.
package forecast

import (
	"cmp"
	"math"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A Size is the forecast for one cut.
type Size struct {
	States float64
	Blocks float64
	// Sparse is the part of States that is held in sparse blocks, and Slots the
	// length of the dense ones.
	Sparse, Slots float64
	// Misses counts the slots of blocks that outgrow the cache, each by what it costs
	// beyond one that does not.
	Misses float64
	// Bits is the length of a large weight.
	Bits float64
	// Moves is the number of moves that a state makes at the next vertex.
	Moves float64
	// Tags is how many numbers of chain ends the states have placed.
	Tags float64

	// listNanos, unless it is 0, is the time to move one state of a list.
	listNanos float64
	measured  bool // it has been corrected by a [Reading]
	// Where paths cross, unreached is the part of the records' bytes that is spared by pairings which no path has made yet,
	// and zeros the part of the rest that is not stored.
	unreached, zeros float64
	// packing, unless it is 0, is the factor by which a run has found the bytes on the disk to differ from that.
	packing float64
}

func (s Size) folded(frontier int) Size {
	share := min(1, FoldedShare+0.5*math.Pow(0.8, float64(frontier))) // on a narrow one, many groups are their own image
	s.Moves *= shuffleShare
	return s.scaled(share)
}

// scaled returns the size of a cut that has `factor` times the states.
func (s Size) scaled(factor float64) Size {
	s.States, s.Blocks = max(1, s.States*factor), max(1, s.Blocks*factor)
	s.Sparse, s.Slots, s.Misses = s.Sparse*factor, s.Slots*factor, s.Misses*factor
	return s
}

// A Forecast says what a sweep will cost.
type Forecast struct {
	Frontier int     // the most vertices on a frontier, with any anchors that stay in the row
	Peak     float64 // the most states at one cut
	States   float64 // the states at all cuts
	Nanos    float64 // the time of one thread in memory, for comparing sweeps
	Grades   float64 // about how many values of a statistic the counts have
	// Formula is the forecast that a measurement has corrected, if one has.
	Formula *Forecast
	// prior is the forecast that a run's observations have corrected, if they have, and largestSeen the most states in those.
	prior       *Forecast
	largestSeen float64

	stretches []*Stretch // once they have been found
	stride    int        // cuts for each element of sizes
	sizes     []Size
	last      int // the last cut that has states
	gluing    gluing
	// meanDegree is the mean degree of the graph.
	meanDegree float64
	// Partial is set if it was given up at a limit.
	Partial bool
}

// At returns the forecast for the cut after the given number of vertices.
func (f *Forecast) At(cut int) Size {
	if cut > f.last {
		return Size{States: 1, Blocks: 1}
	}
	return f.sizes[cut/f.stride]
}

// add takes in the next sample, and gives up if that passes the limit.
func (f *Forecast) add(size Size, limit float64) {
	f.sizes = append(f.sizes, size)
	f.Peak = max(f.Peak, size.States)
	f.States += size.States * float64(f.stride)
	f.Nanos += (size.sweepNanos(0) + size.missNanos() + size.storeNanos(0)/4) * float64(f.stride)
	f.Partial = f.Nanos > limit
}

// resized returns a copy in which a function has changed the size of each cut. Its Nanos stay the same.
func (f *Forecast) resized(change func(cut int, size Size) Size) *Forecast {
	g := *f
	g.stretches = nil
	g.Formula, g.sizes, g.Peak, g.States = cmp.Or(f.Formula, f), nil, 0, 0
	for i, size := range f.sizes {
		size = change(i*f.stride, size)
		g.sizes = append(g.sizes, size)
		g.Peak = max(g.Peak, size.States)
		g.States += size.States * float64(f.stride)
	}
	return &g
}

// UpTo returns what the forecast would have been with a lower limit.
func (f *Forecast) UpTo(limit float64) *Forecast {
	short := &Forecast{Frontier: f.Frontier, stride: f.stride, last: f.last, meanDegree: f.meanDegree, Grades: f.Grades}
	for _, size := range f.sizes {
		short.add(size, limit)
		if short.Partial {
			return short
		}
	}
	return f
}

// A Model forecasts sweeps of one problem. The states at a cut are no more
// than its patterns times their pairings, nor than the partial configurations
// behind it. The first number is counted and the second estimated. It is safe for concurrent use.
type Model struct {
	problem  *cuts.Problem
	density  float64 // the share of edges that a configuration uses
	shortage *shortage
	censuses *censuses
	spreads  []float64 // of the counters
}

func NewModel(p *cuts.Problem) *Model {
	ends, degrees := 1.0, 0.0
	for v, neighbours := range p.Adj {
		if p.Role(v) == cuts.Real {
			ends += float64(len(neighbours))
			degrees += float64(p.Full(v))
		}
	}
	const usuallyVacant = 0.25
	m := &Model{problem: p, shortage: newShortage(p), censuses: new(censuses)}
	for _, c := range p.Counters {
		m.spreads = append(m.spreads, spreadOf(p, c))
	}
	low, high := m.vacantShare(float64(p.Vertices()))
	m.density = min(0.9, degrees/ends*(1-min(high, max(low, usuallyVacant), 0.99)))
	return m
}

// Predict forecasts a given order, or the half of it that a turn leaves.
func Predict(p *cuts.Problem, o *cuts.Order, turn *cuts.Turn) (Sweep, error) {
	return NewModel(p).Predict(o, turn, math.Inf(1))
}

func (m *Model) Predict(o *cuts.Order, turn *cuts.Turn, limit float64) (s Sweep, err error) {
	s = Sweep{Order: o, Problem: m.problem, Whole: o, Turn: turn}
	if turn != nil {
		if s.Problem, s.Order, err = turn.Halve(m.problem, o); err != nil {
			return s, err
		}
		if len(s.Problem.Ends) == len(m.problem.Ends) { // the same censuses serve
			m = new(*m)
			m.problem = s.Problem
		} else {
			m = NewModel(s.Problem)
		}
	}
	s.Forecast, err = m.forecast(s.Order, limit)
	return s, err
}

// A sample is a cut as the model sees it.
type sample struct {
	kinds                  []kind
	at, pending            int // the graph's own vertices that are swept; fixed ends that are not
	demand, wholeDemand    int
	sweptEdgeEnds, crossed int // edge ends on swept vertices; edges across the cut
	anchors, couples       int // that are swept
	vacating               int // stubs that are swept, each of which may have filled its vertex
	slant                  int // see [shortage.slant]
	bridges                int // that are swept
	ahead                  int // unswept neighbours of the next vertex
}

const maxSamples = 1024

// forecast evaluates every cut of a short sweep, and the widest of each
// stretch of a long one. It stops early once Nanos is above the limit.
func (m *Model) forecast(o *cuts.Order, limit float64) (*Forecast, error) {
	n := m.problem.LastCut()
	f := &Forecast{stride: n/maxSamples + 1, last: n, meanDegree: meanDegree(m.problem), Grades: m.grades(m.problem.Vertices(), m.problem.Vertices())}
	c, layout := cuts.NewCut(m.problem, o), o.Layout(m.problem)
	if c.TagBits() > cuts.TagBits {
		return nil, cuts.ErrTooWide
	}
	now := sample{wholeDemand: c.Demand}
	var samples []sample
	for {
		anchors := c.Anchors()
		f.Frontier = max(f.Frontier, len(c.Frontier))
		if !o.Labelled {
			f.Frontier = max(f.Frontier, len(c.Frontier)+len(anchors))
		}
		if f.Frontier > cuts.MaxFrontier {
			return nil, cuts.ErrTooWide
		}
		now.slant = m.shortage.slant(c)
		now.anchors, now.couples = len(anchors), countCouples(anchors)
		now.pending, now.demand, now.ahead = c.Pending, c.Demand, 0
		if c.At < n {
			v := o.Vertices[c.At]
			now.ahead = len(m.problem.Adj[v]) - c.SweptNeighbours(v)
		}
		if c.At%f.stride == 0 {
			samples = append(samples, sample{})
		}
		if last := &samples[len(samples)-1]; last.kinds == nil || len(c.Frontier) > len(last.kinds) {
			*last = now
			last.kinds = kindsAt(c)
		}
		if c.At == n {
			break
		}
		if v := o.Vertices[c.At]; m.problem.Role(v) == cuts.Real {
			now.at++
			now.sweptEdgeEnds += now.ahead + c.SweptNeighbours(v)
			now.crossed += now.ahead - c.SweptNeighbours(v)
		} else if m.problem.Role(v) < cuts.Stub {
			now.bridges++
		} else if m.problem.Vacates(v) {
			now.vacating++
		}
		c.Advance()
	}
	for _, s := range samples {
		size := m.size(o, layout, s, nil)
		if o.Mirror != nil {
			size = size.folded(len(s.kinds))
		}
		f.add(size, limit)
		if f.Partial {
			return f, nil
		}
	}
	if m.problem.Half != nil {
		now.kinds, f.gluing = kindsAt(c), newGluing(m.problem, o)
		f.gluing.seam = m.size(o, layout, now, &f.gluing)
		// Where paths cross, a sweep is spared the pairings that are never reached, and a
		// gluing is not.
		f.Nanos += f.gluing.nanos(0)
		if !o.Planar {
			f.Nanos += f.gluing.nanos(0) * (1 + f.gluing.seam.Misses/max(1, f.gluing.seam.Slots))
		}
	}
	return f, nil
}

// countCouples returns of how many pairs both anchors are in a list.
func countCouples(anchors []int) (couples int) {
	for i := 1; i < len(anchors); i++ {
		if anchors[i-1]/2 == anchors[i]/2 {
			couples++
		}
	}
	return couples
}

// meanDegree returns the mean degree of the graph's own vertices.
func meanDegree(p *cuts.Problem) float64 {
	ends := 0
	for _, neighbours := range p.Adj[:p.Vertices()] {
		ends += len(neighbours)
	}
	return float64(ends) / float64(p.Vertices())
}

// A Sweep is an order with its forecast.
type Sweep struct {
	*cuts.Order
	*Forecast
	// Problem is what the order sweeps. With a Turn, the two are made from the job's
	// problem and its Whole order.
	Problem *cuts.Problem
	Whole   *cuts.Order
	Turn    *cuts.Turn
}

// PeakBytes returns the size on the disk of the largest cut, with exact weights.
func (s Sweep) PeakBytes() float64 { return s.Largest(0).DiskBytes(0) }
