// Package search finds orders in which to sweep the vertices, with the symmetries that halve and fold them.
package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/structure"
)

// A Use says when a symmetry is used, if there is one.
type Use int

const (
	IfCheaper Use = iota
	Never
	Always
)

// A Request says how to choose a sweep.
type Request struct {
	Wanted
	// Box is nil if the vertices have no coordinates.
	Box *Box
	// Halving stops a sweep in the middle, and Folding keeps one of two mirror groups.
	Halving, Folding Use
	// EvenModulus rules out a half whose count must be divided by 4.
	EvenModulus bool
	// Avoid, if set, rejects an order, and its mirror images
	// unless there is no other.
	Avoid func(*cuts.Order) bool
	// Hopeless, if set, is a peak of states so far out of reach that the search
	// is cut short, for the job to be refused at once.
	Hopeless float64
	// Rival, if set, is the ns that another method would take, and so the most that any sweep can be worth.
	Rival float64
	// Threads is how many the choice may use. It finds the same with any number.
	Threads int
}

// The strategies that need no coordinates.
const searched, given = "search", "given"

// Wanted is the order that a user asks for. The zero value leaves the choice to the search.
type Wanted struct {
	// Axes is empty, or such as ":3,1,-2".
	Strategy, Axes string
	Folded         bool
}

// ParseOrder reads the name of an order, such as "auto", "layers" or "diagonal:3,1,-2:folded".
func ParseOrder(name string) (w Wanted) {
	name, w.Folded = strings.CutSuffix(name, FoldedSuffix)
	if name != "auto" {
		w.Strategy, _, _ = strings.Cut(name, ":")
		w.Axes = name[len(w.Strategy):]
	}
	return w
}

// Unfolded returns the name of the order, whether it is folded or not.
func (w Wanted) Unfolded() string { return w.Strategy + w.Axes }

// worthSearching reports whether the orders of a box, if there is one, may be worth improving on. In the
// plane they seldom can be, unless it has holes.
func (c *chooser) worthSearching(r Request) bool {
	const worth = 3e9 // ns
	if r.Box == nil || len(c.found) == 0 {
		return true
	}
	hasHoles := len(r.Box.Coords) < r.Box.cells()
	return c.best().Nanos > worth && (!c.best().Planar || hasHoles)
}

// Shortlist returns the sweep with the least forecast work, and after it any that were met on the way which are slower
// but need less disk. It is deterministic.
func Shortlist(ctx context.Context, p *cuts.Problem, r Request) ([]forecast.Sweep, error) {
	if r.Folded {
		r.Folding = Always
	}
	c := chooser{
		ctx: ctx, problem: p, model: forecast.NewModel(p), threads: r.Threads,
		avoid: r.Avoid, evenModulus: r.EvenModulus, keepAll: r.Avoid != nil,
	}
	strategy, auto := r.Strategy, r.Strategy == ""
	followsAxes := strategy == layers || strategy == ramp || strategy == diagonal || strategy == diagonalBack
	switch {
	case !followsAxes && (r.Axes != "" || !auto && strategy != searched && strategy != given):
		return nil, fmt.Errorf("unknown order %q: use auto, layers, ramp, diagonal, diagonal-back, search, given or depth-first", r.Unfolded())
	case followsAxes && r.Box == nil:
		return nil, fmt.Errorf("the order %s needs a shape or a map: for a graph file use search or given", strategy)
	case p.Series() && !auto && strategy != layers && strategy != given:
		return nil, errors.New("a series is swept in layers along the last axis: leave out the order")
	case r.Axes != "":
		list, err := r.Box.parseAxes(r.Axes[1:])
		if err != nil {
			return nil, err
		}
		if p.Series() && list[0] != len(list) {
			return nil, fmt.Errorf("a series is swept along the last axis: the order must begin layers:%d", len(list))
		}
		c.try(c.withRim(r.Box.sweep(p, strategy, list))...)
	case strategy == given:
		c.try(candidate{order: newOrder(p, given, perm.Identity(len(p.Adj)))})
	default:
		if r.Box != nil && strategy != searched {
			c.tryBox(r.Box, strategy, auto)
		}
		if !p.Series() && (strategy == searched || auto && c.worthSearching(r)) {
			// A box has had its own thin orders tried.
			thin := r.Box == nil || strategy == searched || len(c.found) == 0
			c.explore(r, thin)
		}
	}
	if c.avoid != nil && len(c.avoided) > 0 {
		other := staggered(c.avoided[0].Order, p)
		c.try(candidate{order: other})
		c.dropMirrors(other)
	}
	if p.Series() || ctx.Err() != nil {
		return c.pick()
	}
	symmetries := sync.OnceValue(func() [][]int { return append(r.Box.symmetries(ctx, p), c.symmetries...) })
	// Folding changes the order, so it leaves alone one that is named.
	if r.Folding == Always || r.Folding == IfCheaper && auto && len(c.found) > 0 && c.best().Nanos > foldingWorth && !c.best().Labelled {
		c.tryFolds(symmetries(), r.Folding == Always)
	}
	if r.Halving != Never && p.Halves() {
		c.tryHalves(r, symmetries)
	}
	return c.pick()
}

type chooser struct {
	ctx         context.Context // once it ends, nothing more is tried
	problem     *cuts.Problem
	model       *forecast.Model
	threads     int
	avoid       func(*cuts.Order) bool
	evenModulus bool
	found       []forecast.Sweep // cheapest first
	keepAll     bool             // and not just the best and the lean ones
	avoided     []forecast.Sweep
	orders      []*cuts.Order // all that are not too wide
	symmetries  [][]int       // some that a search has found
}

func (c *chooser) best() forecast.Sweep { return c.found[0] }

// limit returns the time above which a sweep is of no interest.
func (c *chooser) limit() float64 {
	if !c.keepAll && len(c.found) > 0 {
		return 4 * c.best().Nanos // since its half, or an order like it, may do better
	}
	return math.Inf(1)
}

func (c *chooser) keep(s forecast.Sweep) {
	at := slices.IndexFunc(c.found, func(other forecast.Sweep) bool { return s.Nanos < other.Nanos*(1-1e-9) })
	if at < 0 {
		at = len(c.found)
	}
	c.found = slices.Insert(c.found, at, s)
	if !c.keepAll {
		c.found = lean(c.found)
	}
}

// lean returns the first sweep, and each that stores clearly less at its peak than all before it.
func lean(sweeps []forecast.Sweep) []forecast.Sweep {
	const clearly = 0.9
	kept := sweeps[:1:1]
	for _, s := range sweeps[1:] {
		if !s.Partial && s.PeakBytes() < clearly*kept[len(kept)-1].PeakBytes() {
			kept = append(kept, s)
		}
	}
	return kept
}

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
			if c.ctx.Err() != nil || c.isSettled() {
				return
			}
			candidates = append(candidates, c.withRim(b.sweep(p, s, axes))...)
			if len(candidates) >= c.abreast() || p.Anchors != nil && len(c.found) == 0 {
				c.try(candidates...)
				candidates = nil
			}
		}
	}
	c.try(candidates...)
}

// isSettled reports whether the first order of a board with pairs is so quick that the many others would take longer to judge.
func (c *chooser) isSettled() bool {
	const judgingNanos = 1.5e5 // for each vertex, of them all
	return c.problem.Anchors != nil && !c.keepAll && len(c.orders) == 1 && c.best().Nanos < judgingNanos*float64(len(c.problem.Adj))
}

// strategies returns the strategies to try on a box.
func (c *chooser) strategies(b *Box, named string, auto bool) []string {
	switch {
	case named == diagonal:
		return []string{diagonal, diagonalBack}
	case !auto:
		return []string{named}
	case c.problem.Series():
		return []string{layers}
	case len(b.Shape) != 2 || c.problem.Anchors != nil || slices.Min(b.Shape) < rampWorth:
		return []string{layers, diagonal, diagonalBack}
	}
	return []string{layers, diagonal, diagonalBack, ramp}
}

func (c *chooser) tryBothWays(name string, vertices []int) {
	back := slices.Clone(vertices)
	slices.Reverse(back)
	c.try(candidate{order: newOrder(c.problem, name, vertices)}, candidate{order: newOrder(c.problem, searched, back)})
}

// dropMirrors leaves only sweeps with other cuts than the avoided, or else the staggered one.
// Half of the same order would not do: a fault may strike both halves alike.
func (c *chooser) dropMirrors(staggered *cuts.Order) {
	avoided := map[uint64]bool{}
	for _, s := range c.avoided {
		avoided[lateCuts(c.problem, s.Order)] = true
	}
	others := slices.DeleteFunc(slices.Clone(c.found), func(s forecast.Sweep) bool { return s.Order != staggered && avoided[lateCuts(c.problem, s.Order)] })
	if len(others) == 0 {
		return
	}
	c.found, c.orders = others, nil
	for _, s := range others {
		c.orders = append(c.orders, s.Order)
	}
}

// lateCuts returns a hash of the frontiers in the second half of a sweep, which goes only by the numbers of each
// vertex's edges behind and ahead. It is the same for an order and its mirror images, and for a ramp and its layers.
func lateCuts(p *cuts.Problem, o *cuts.Order) (hash uint64) {
	c := cuts.NewCut(p, o)
	for c.MoveTo(len(p.Adj) / 2); c.At < len(p.Adj); c.Advance() {
		var frontier uint64
		for _, v := range c.Frontier {
			frontier += structure.Mix(uint64(c.SweptNeighbours(v))<<32 | uint64(len(p.Adj[v])))
		}
		hash += structure.Mix(frontier)
	}
	return hash
}

func (c *chooser) pick() ([]forecast.Sweep, error) {
	switch {
	case c.ctx.Err() != nil:
		return nil, c.ctx.Err()
	case len(c.found) > 0:
		return lean(c.found), nil
	case len(c.avoided) > 0:
		return c.avoided[:1], nil
	}
	return nil, cuts.ErrTooWide
}
