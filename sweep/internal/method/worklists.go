package method

import (
	"context"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/sweep/internal/boxes"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A Box is a term of the finite-lattice method, with the price of counting it.
type Box struct {
	boxes.Term
	Price
}

// worklists returns the priced methods that need no sweep of the job's graph, the search first, or nil if there is none.
// rival is the ns that a sweep would take one thread.
func (r Request) worklists(ctx context.Context, rival float64) ([]Method, error) {
	const worthBoxes = 3e8 // ns
	p := r.Problem
	if r.Sweeping == search.Always && p.MayBeSwept() || p.Job.Series || !p.Searched().Suits() {
		return nil, nil
	}
	m := Method{BoundBits: p.BoundBits(perm.Identity(len(p.Swept.Adj)), 0)}
	var err error
	if m.Moduli, err = r.usualModuli(m.BoundBits); err != nil {
		return nil, err
	}
	searched := m
	searched.Search = new(dfs.Forecast(p.Searched(), r.Goal.Counted.Order == dfs.Name, rival))
	searched = r.pricedWorklist(searched)
	isWorthIt := searched.Nanos > worthBoxes || r.Goal.Kind == problem.Recount || r.Sweeping == search.Always
	if !isWorthIt || !r.mayTakeBoxes() {
		return []Method{searched}, ctx.Err()
	}
	const mostSlower = 4 // as a recount may be
	if m.Boxes = r.PricedBoxes(ctx, mostSlower*max(searched.Nanos, worthBoxes)); m.Boxes == nil {
		return []Method{searched}, ctx.Err()
	}
	if m = r.pricedWorklist(m); r.Sweeping == search.Always {
		return []Method{m}, nil
	}
	return []Method{searched, m}, nil
}

// mayTakeBoxes reports whether the finite-lattice method serves the request. It lists nothing, and its sum may have to be divided.
func (r Request) mayTakeBoxes() bool {
	p, modulus := r.Problem, r.Goal.Modulus
	if p.Instance.UnitCell == nil || p.Swept.CountsContacts() || r.Sweeping == search.Never || r.Goal.Kind == problem.KeptSteps {
		return false
	}
	divisors := big.NewInt(boxes.Over(p.Job, 1))
	if f := p.Swept.Factors; f != nil {
		divisors.Mul(divisors, f.VertexDen())
	}
	return modulus == nil || new(big.Int).ModInverse(divisors, modulus) != nil
}

// PricedBoxes returns the terms of the finite-lattice method, or nil if one is out of reach or all take one thread more than the given ns.
func (r Request) PricedBoxes(ctx context.Context, most float64) []Box {
	terms := boxes.Terms(r.Problem.Job)
	if terms == nil {
		return nil
	}
	priced := make([]Box, len(terms))
	one := Request{Machine: r.Machine, Sweeping: search.Always, Whole: r.Goal.Kind == problem.Recount, rival: 1}
	correction := 0.0 // of the formula, by a trial on the widest box
	for i, t := range slices.Backward(terms) {
		var err error
		if one.Problem, err = problem.New(t.Job); err != nil {
			return nil
		}
		c, _, err := one.Decide(ctx)
		if err != nil || c.Expected.Nanos > formulaError*most {
			return nil
		}
		if correction == 0 {
			correction = ownPlanning * r.measuredOver(ctx, one, c.Expected.Nanos)
		}
		price := c.Expected.Price
		price.Nanos, price.Seconds, price.SecondsHere = correction*price.Nanos, correction*price.Seconds, correction*price.SecondsHere
		if most -= price.Nanos; most < 0 {
			return nil
		}
		priced[i] = Box{t, price}
	}
	return priced
}

// ownPlanning is the factor by which the trials and the planning of many boxes add to their time.
const ownPlanning = 2

// formulaError is the most by which the formula is taken to be too high, for a sweep of bounded length.
const formulaError = 100

// measuredOver returns the time of a box's request after a trial, over that by the formula.
func (r Request) measuredOver(ctx context.Context, box Request, formulaNanos float64) float64 {
	box.Measure = r.Measure
	if c, _, err := box.Decide(ctx); err == nil && formulaNanos > 0 {
		return c.Expected.Nanos / formulaNanos
	}
	return 1
}

// pricedWorklist returns a search or a sum over boxes with its price.
func (r Request) pricedWorklist(m Method) Method {
	const eachBox = 0.005 // seconds
	adj, edgeEnds := r.Problem.Swept.Adj, 0
	for _, neighbours := range adj {
		edgeEnds += len(neighbours)
	}
	least := step.FloorBySize(len(adj), edgeEnds, 0) + r.held()
	m.Price = Price{Floor: least, Cores: min(r.Threads, r.Cores), Disk: FixedFiles, LeastDisk: FixedFiles}
	m.Shares.Threads = r.Threads
	for _, b := range m.Boxes {
		m.Floor, m.Disk, m.LeastDisk = max(m.Floor, b.Floor), max(m.Disk, b.Disk), max(m.LeastDisk, b.LeastDisk)
		m.Seconds += b.Seconds + eachBox
		m.SecondsHere += b.SecondsHere + eachBox
		m.Nanos += b.Nanos
		m.Written += b.Written
		m.Schedule.Spills = m.Schedule.Spills || b.Schedule.Spills
	}
	if m.Search != nil {
		r.priceSearch(&m)
	}
	m.Stores = m.Schedule.Spills || m.SecondsHere > r.SnapshotEvery.Seconds()
	return m
}

// priceSearch gives a search as many threads as there is memory for. A list is written by one.
func (r Request) priceSearch(m *Method) {
	const spareInFloor = 8 << 20 // which a sweep has for its engine
	p := r.Problem.Searched()
	memory := func(threads int) int64 { return ram.RoundUp(m.Floor + max(0, p.Memory(threads)-spareInFloor)) }
	threads := r.Threads
	for threads > 1 && (memory(threads) > r.Memory || r.Goal.Kind == problem.KeptSteps) {
		threads--
	}
	m.Floor, m.Shares.Threads, m.Cores, m.Nanos = memory(1), threads, min(threads, r.Cores), m.Search.Nanos
	if r.Goal.Kind == problem.KeptSteps {
		m.Nanos = m.Search.DrawingNanos()
	}
	m.Seconds, m.SecondsHere = m.Nanos/1e9/float64(threads), m.Nanos/1e9/float64(m.Cores)
}
