package method

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/boxes"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

// This file chooses between a sweep and the methods that take its place.

// HopelessTime is the time from which a job is refused, unless it is forced.
const HopelessTime = 365 * 24 * time.Hour

// Decide returns the choice among all the methods, and the usual method along each sweep if it is one of those.
func (r Request) Decide(ctx context.Context) (c Choice, usual []Method, err error) {
	if r.Problem.Swept == nil {
		usual, err = r.Usual(ctx)
		return only(usual[0]), usual, err
	}
	if err := r.checkSweeping(); err != nil {
		return c, nil, err
	}
	if !r.Problem.MayBeSwept() || r.Sweeping == search.Never {
		others, err := r.worklists(ctx, math.Inf(1))
		if err != nil {
			return c, nil, err
		}
		return only(r.preferred(others)), nil, nil
	}
	var others []Method
	if r.searchesFirst() {
		if others, err = r.worklists(ctx, math.Inf(1)); err != nil {
			return c, nil, err
		} else if others != nil && r.Goal.Kind != problem.Recount && others[0].Nanos < r.planningNanos() {
			return only(others[0]), nil, nil
		} else if others != nil {
			r.rival = max(others[0].Nanos, r.planningNanos())
		}
	}
	if usual, err = r.Usual(ctx); err == nil {
		c, err = r.Choose(ctx, usual)
	}
	if err != nil && !errors.Is(err, cuts.ErrTooWide) {
		return c, nil, err
	}
	other, otherErr := r.insteadOfSweep(ctx, c, others)
	if other != nil {
		return only(*other), nil, nil
	}
	return c, usual, cmp.Or(otherErr, err)
}

func only(m Method) Choice { return Choice{Taken: m, Expected: m, Fastest: m, Fits: true} }

// checkSweeping refuses a job that the kind of method which is asked for cannot count.
func (r Request) checkSweeping() error {
	p := r.Problem
	switch mustSearch := !p.MayBeSwept() || r.Sweeping == search.Never; {
	case !p.MayBeSwept() && r.Order != (search.Wanted{}):
		return refusal.New("no sweep counts %s: leave out --order", p.Job)
	case mustSearch && (!p.Swept.IsOnePiece() || p.Job.Series):
		return refusal.New("a search finds one path or circuit on one graph, which %s is not: leave out --order", p.Job)
	case mustSearch && !p.Searched().Suits():
		return refusal.New("%s is out of reach: a search follows paths of under %d edges; give a --max-length", p.Job, dfs.MostEdges)
	}
	return nil
}

// searchesFirst reports whether to price a search before any sweep. On a large graph whose vertices may be left out, it may end sooner than a sweep is planned.
func (r Request) searchesFirst() bool {
	const large = 64
	return len(r.Problem.Swept.Adj) > large && r.Problem.Swept.Degrees.Has(0)
}

// planningNanos is about the least time in which a sweep is planned and set going.
func (r Request) planningNanos() float64 {
	const fixed, eachVertex = 2e7, 1e5
	return fixed + eachVertex*float64(len(r.Problem.Swept.Adj))
}

// insteadOfSweep returns the method to take in place of a choice of sweeps, or nil. The choice is zero if no sweep is narrow enough. If others is nil, they are yet to be priced.
func (r Request) insteadOfSweep(ctx context.Context, c Choice, others []Method) (_ *Method, err error) {
	const briefPaths, briefCovers = 3e7, 1e9 // ns of a sweep that does not repay probing a search
	swept, hasSweep := c.Expected, c.Expected.IsSweep()
	if r.Goal.Kind == problem.KeptSteps && hasSweep { // the numbers of configurations may not depend on the machine
		swept.Nanos, swept.Seconds, c.Hopeless = swept.Sweep.Nanos, swept.Sweep.Nanos/1e9, false
	}
	rival, brief := math.Inf(1), briefCovers
	if hasSweep && !c.Hopeless {
		rival = swept.Nanos
	}
	if r.Problem.Swept.Degrees.Has(0) {
		brief = briefPaths
	}
	if others == nil && !r.searchesFirst() && (rival > brief || r.Goal.Kind == problem.Recount) {
		others, err = r.worklists(ctx, max(rival, affordableSeconds*1e9))
	}
	if err != nil || others == nil || others[0].SecondsHere > HopelessTime.Seconds() {
		return nil, err
	}
	if r.Goal.Kind == problem.KeptSteps {
		others[0].Seconds = others[0].Nanos / 1e9
	}
	if hasSweep && !c.Hopeless {
		others = append(others, swept)
	}
	if best := r.preferred(others); !best.IsSweep() {
		return &best, nil
	}
	return nil, nil
}

// affordableSeconds is a time that a recount may always take, for the sake of another kind of method.
const affordableSeconds = 0.5

// preferred returns the fastest of some methods. A recount takes one of another kind than the count took, if that is affordable.
func (r Request) preferred(methods []Method) Method {
	methods = bySeconds(methods)
	for _, m := range methods {
		if r.Goal.Kind == problem.Recount && kindOf(m.Name()) != kindOf(r.Goal.Counted.Order) && IsAffordable(m, methods[0]) {
			return m
		}
	}
	return methods[0]
}

// IsAffordable reports whether a recount may take a slower method in place of the fastest, because it has less in common with the count.
func IsAffordable(m, fastest Method) bool {
	const mostSlower = 3
	return m.Seconds <= max(affordableSeconds, mostSlower*fastest.Seconds)
}

// The kinds of method, as plan names them.
const (
	KindSweep  = "sweep"
	KindSearch = "search"
	KindBoxes  = "boxes"
)

// Kind returns the method's kind.
func (m Method) Kind() string { return kindOf(m.Name()) }

func kindOf(order string) string {
	switch {
	case dfs.IsNamed(order):
		return KindSearch
	case order == boxes.Name:
		return KindBoxes
	}
	return KindSweep
}
