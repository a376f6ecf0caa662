package plan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// A Sweep is an order with its forecast.
type Sweep struct {
	*Order
	*Forecast
	// Problem is what the order sweeps. With a Turn, the two are made from the job's
	// problem and its Whole order.
	Problem *Problem
	Whole   *Order
	Turn    *Turn
}

// A Use says when a symmetry is used, if there is one.
type Use int

const (
	IfCheaper Use = iota
	Never
	Always
)

// A Request says how to choose a sweep.
type Request struct {
	// Name is empty or "auto", "search", "given", or a strategy with or without
	// axes, as in "layers" or "diagonal:3,1,-2". It may end in FoldedSuffix.
	Name string
	// Box is nil if the vertices have no coordinates.
	Box *Box
	// Halving stops a sweep in the middle, and Folding keeps one of two mirror groups.
	Halving, Folding Use
	// EvenModulus rules out a half whose count must be divided by 4.
	EvenModulus bool
	// AsFormat, if it is 2 or 3, keeps to the whole sweeps that the releases of that format choose from. They search
	// only by plain beams, and those of format 2 try no ramp and no hub in the plane.
	AsFormat int
	// Avoid, if set, rejects an order, and its mirror images
	// unless there is no other.
	Avoid func(*Order) bool
	// Hopeless, if set, is a peak of states so far out of reach that the search
	// is cut short, for the job to be refused at once.
	Hopeless float64
	// Threads is how many the choice may use. It finds the same with any number.
	Threads int
}

// searched is the name of any order that a search finds.
const searched = "search"

// worthSearching reports whether the orders of a box, if there is one, may be worth improving on. In the
// plane they seldom can be, unless it has holes.
func (c *chooser) worthSearching(r Request) bool {
	const worth = 3e9 // ns
	if r.Box == nil || len(c.found) == 0 {
		return true
	}
	hasHoles := r.AsFormat == 0 && len(r.Box.Coords) < r.Box.cells()
	return c.best().Nanos > worth && (!c.best().Planar || hasHoles)
}

// Choose returns the sweep with the least forecast work. It is deterministic.
func Choose(ctx context.Context, p *Problem, r Request) (Sweep, error) {
	sweeps, err := Shortlist(ctx, p, r)
	if err != nil {
		return Sweep{}, err
	}
	return sweeps[0], nil
}

// Shortlist returns that sweep, and after it any that were met on the way which are slower but need less disk.
func Shortlist(ctx context.Context, p *Problem, r Request) ([]Sweep, error) {
	if name, folded := strings.CutSuffix(r.Name, FoldedSuffix); folded {
		r.Name, r.Folding = name, Always
	}
	strategy, axes, hasAxes := strings.Cut(r.Name, ":")
	c := chooser{
		ctx: ctx, problem: p, model: newModel(p), threads: r.Threads,
		avoid: r.Avoid, asFormat2: r.AsFormat == 2, evenModulus: r.EvenModulus, keepAll: r.Avoid != nil,
	}
	auto := r.Name == "" || r.Name == "auto"
	followsAxes := strategy == layers || strategy == ramp || strategy == diagonal || strategy == diagonalBack
	switch {
	case !auto && !followsAxes && r.Name != searched && r.Name != "given":
		return nil, fmt.Errorf("unknown order %q: use auto, layers, ramp, diagonal, diagonal-back, search or given", r.Name)
	case followsAxes && r.Box == nil:
		return nil, fmt.Errorf("the order %s needs a shape or a map: for a graph file use search or given", strategy)
	case p.Series() && !auto && strategy != layers && r.Name != "given":
		return nil, errors.New("a series is swept in layers along the last axis: leave out the order")
	case hasAxes:
		list, err := r.Box.parseAxes(axes)
		if err != nil {
			return nil, err
		}
		if p.Series() && list[0] != len(list) {
			return nil, fmt.Errorf("a series is swept along the last axis: the order must begin layers:%d", len(list))
		}
		c.try(c.withRim(r.Box.sweep(p, strategy, list))...)
	case r.Name == "given":
		c.try(candidate{order: newOrder(p, "given", identity(len(p.Adj)))})
	default:
		if r.Box != nil && r.Name != searched {
			c.tryBox(r.Box, strategy, auto)
		}
		if !p.Series() && (r.Name == searched || auto && c.worthSearching(r)) {
			// A box has had its own thin orders tried.
			thin := r.Box == nil || r.Name == searched || len(c.found) == 0
			if r.AsFormat > 0 {
				c.searchAsReleased(r, thin)
			} else {
				c.explore(r, thin)
			}
		}
	}
	if c.avoid != nil && len(c.avoided) > 0 {
		c.try(candidate{order: c.avoided[0].staggered(p)})
		c.dropMirrors()
	}
	if p.Series() || ctx.Err() != nil {
		return c.pick()
	}
	symmetries := sync.OnceValue(func() [][]int { return append(r.Box.symmetries(ctx, p), c.symmetries...) })
	// Folding changes the order, so it leaves alone one that is named.
	if r.Folding == Always || r.Folding == IfCheaper && auto && len(c.found) > 0 && c.best().Nanos > foldingWorth {
		c.tryFolds(symmetries(), r.Folding == Always)
	}
	if r.Halving != Never && p.Halves() {
		c.tryHalves(r, symmetries)
	}
	return c.pick()
}

type chooser struct {
	ctx                    context.Context // once it ends, nothing more is tried
	problem                *Problem
	model                  *model
	threads                int
	avoid                  func(*Order) bool
	asFormat2, evenModulus bool
	found                  []Sweep // cheapest first
	keepAll                bool    // and not just the best and the lean ones
	avoided                []Sweep
	orders                 []*Order // all that are not too wide
	symmetries             [][]int  // some that a search has found
}

func (c *chooser) best() Sweep { return c.found[0] }

// limit returns the time above which a sweep is of no interest.
func (c *chooser) limit() float64 {
	if !c.keepAll && len(c.found) > 0 {
		return 4 * c.best().Nanos // since its half, or an order like it, may do better
	}
	return math.Inf(1)
}

func (c *chooser) keep(s Sweep) {
	at := slices.IndexFunc(c.found, func(other Sweep) bool { return s.Nanos < other.Nanos*(1-1e-9) })
	if at < 0 {
		at = len(c.found)
	}
	c.found = slices.Insert(c.found, at, s)
	if !c.keepAll {
		c.found = lean(c.found)
	}
}

// lean returns the first sweep, and each that stores clearly less at its peak than all before it.
func lean(sweeps []Sweep) []Sweep {
	const clearly = 0.9
	kept := sweeps[:1:1]
	for _, s := range sweeps[1:] {
		if !s.partial && s.peakBytes() < clearly*kept[len(kept)-1].peakBytes() {
			kept = append(kept, s)
		}
	}
	return kept
}

func (s Sweep) peakBytes() float64 { return s.Largest(0).diskBytes(0, s.Planar) }

func (c *chooser) tryBox(b *Box, strategy string, auto bool) {
	p := c.problem
	orders := b.axisOrders(p.Series(), false)
	if c.avoid != nil {
		orders = append(orders, b.axisOrders(p.Series(), true)...)
	}
	// In a very long box only the first few, along the longest axis, can win.
	orders = orders[:min(len(orders), max(2, 1<<19/len(p.Adj)))]
	var candidates []candidate
	for _, s := range c.strategies(b, strategy, auto) {
		for _, axes := range orders {
			if c.ctx.Err() != nil {
				return
			}
			candidates = append(candidates, c.withRim(b.sweep(p, s, axes))...)
			if len(candidates) >= c.abreast() {
				c.try(candidates...)
				candidates = nil
			}
		}
	}
	c.try(candidates...)
}

// strategies returns those to try on a box.
func (c *chooser) strategies(b *Box, named string, auto bool) []string {
	switch {
	case named == diagonal:
		return []string{diagonal, diagonalBack}
	case !auto:
		return []string{named}
	case c.problem.Series():
		return []string{layers}
	case c.asFormat2 || len(b.Shape) != 2 || slices.Min(b.Shape) < rampWorth:
		return []string{layers, diagonal, diagonalBack}
	}
	return []string{layers, diagonal, diagonalBack, ramp}
}

func (c *chooser) tryBothWays(name string, vertices []int) {
	back := slices.Clone(vertices)
	slices.Reverse(back)
	c.try(candidate{order: newOrder(c.problem, name, vertices)}, candidate{order: newOrder(c.problem, searched, back)})
}

// searchAsReleased widens plain beams while the search stays small beside the run, for up to about a second.
// The numbers of samples depend on the order that it finds.
func (c *chooser) searchAsReleased(r Request, thin bool) {
	s := newSearch(c.problem, thin, r.Threads)
	if thin && r.Name != searched {
		c.tryBothWays("given", identity(len(s.adj)))
	}
	if thin {
		c.tryBothWays(searched, s.breadthFirst())
	}
	widest := max(1, min(1024, int(1.5e9/s.nanos(1))))
	for width := 1; width <= widest && c.ctx.Err() == nil; width *= 4 {
		vain := len(c.found) == 0 || r.Hopeless > 0 && c.best().Peak > r.Hopeless
		if vain && width > 16 || !vain && width > 1 && s.nanos(width) > c.best().Nanos/8 {
			break
		}
		for _, vertices := range s.plainOrders(width) {
			c.tryBothWays(searched, vertices)
		}
	}
}

// dropMirrors leaves only sweeps with other cuts than the avoided, if there are any.
// Half of the same order would not do: a fault may strike both halves alike.
func (c *chooser) dropMirrors() {
	others := slices.DeleteFunc(slices.Clone(c.found), func(s Sweep) bool {
		return slices.ContainsFunc(c.avoided, func(a Sweep) bool { return s.sharesCuts(a.Forecast) })
	})
	if len(others) == 0 { // the forecast of a long, thin sweep may not tell a staggered one apart
		others = slices.DeleteFunc(slices.Clone(c.found), func(s Sweep) bool { return !strings.HasSuffix(s.Name, staggeredSuffix) })
	}
	if len(others) == 0 {
		return
	}
	c.found, c.orders = others, nil
	for _, s := range others {
		c.orders = append(c.orders, s.Order)
	}
}

func (c *chooser) pick() ([]Sweep, error) {
	switch {
	case c.ctx.Err() != nil:
		return nil, c.ctx.Err()
	case len(c.found) > 0:
		return lean(c.found), nil
	case len(c.avoided) > 0:
		return c.avoided[:1], nil
	}
	return nil, ErrTooWide
}
