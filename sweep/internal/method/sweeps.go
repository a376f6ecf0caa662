package method

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

// sweeps returns the fastest sweep, and then any leaner ones. With halves unset, none is halved.
func (r Request) sweeps(ctx context.Context, halves bool) ([]forecast.Sweep, error) {
	const beamBytes = 32 << 20 // beside a copy of the graph
	p, counted := r.Problem, r.Goal.Counted
	request := search.Request{Wanted: r.Order, Halving: r.Halving, Rival: r.rival, EvenModulus: r.Goal.Modulus != nil && r.Goal.Modulus.Bit(0) == 0}
	request.Threads = min(r.Threads, int(ram.Spare(r.Memory-r.Held)/(beamBytes+ram.Graph(len(p.Swept.Adj), 0))))
	if r.Whole || !halves {
		request.Halving = search.Never
	}
	if r.Whole || counted.Folded {
		request.Folding = search.Never
	}
	if r.Goal.Kind != problem.KeptSteps { // whose order must not depend on the machine
		request.Hopeless = r.Hopeless // a state takes a byte at least
	}
	if r.Goal.Kind == problem.Recount {
		// A result of a series has the name of its sweep, but the digest of the longest.
		request.Avoid = func(o *cuts.Order) bool {
			return o.Digest() == counted.Digest || counted.Series && o.Name == counted.Order
		}
	}
	var sweeps []forecast.Sweep
	err := cuts.ErrTooWide
	if p.Reduction.Dropped > 0 || !plainlyTooWide(p.Job.Graph) {
		request.Box = boxOf(p)
		sweeps, err = search.Shortlist(ctx, p.Swept, request)
	}
	if errors.Is(err, cuts.ErrTooWide) {
		err = fmt.Errorf("%s is out of reach: %w%s", p.Job.Graph, err, whyTooWide(p.Swept))
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), refusal.Of(err))
	}
	return sweeps, nil
}

// Takes reports whether the order that is asked for may be a stored one, perhaps by another name.
func (r Request) Takes(ctx context.Context, stored *cuts.Order) bool {
	name := search.ParseOrder(stored.Name)
	isNamed := r.Order.Strategy == "" || r.Order.Strategy == name.Strategy && (r.Order.Axes == "" || r.Order.Axes == name.Axes)
	lacksFolding := r.Order.Folded && stored.Mirror == nil // as it does if the job has no mirror
	if isNamed && !lacksFolding {
		return true
	}
	sweeps, _ := r.sweeps(ctx, true)
	return slices.ContainsFunc(sweeps, func(s forecast.Sweep) bool {
		return (isNamed || search.ParseOrder(s.Whole.Name).Unfolded() == name.Unfolded()) && !(lacksFolding && s.Mirror != nil)
	})
}

// plainlyTooWide goes by the cross-section of a whole box, since no cut across it is much smaller.
func plainlyTooWide(spec lattice.Spec) bool {
	vertices, _ := spec.Vertices()
	return spec.Shape != nil && spec.Holes == nil && vertices/slices.Max(spec.Shape) > 4*cuts.MaxFrontier
}

// whyTooWide goes on from [cuts.ErrTooWide].
func whyTooWide(p *cuts.Problem) string {
	if p.Straights != nil || p.Directed {
		return ", or more bits for the directions of its open ends than a state has; choose a narrower graph"
	} else if p.Anchors != nil {
		return ", or more ways for the paths of the pairs to cross it than a word can number; choose a narrower graph, or fewer pairs"
	}
	return "; choose a narrower graph"
}

// boxOf returns nil for a graph that has no coordinates.
func boxOf(p *problem.Problem) *search.Box {
	in, spec := p.Instance, p.Job.Graph
	if spec.Shape == nil {
		return nil
	}
	plain := spec.Holes == nil && p.Reduction.Edges == nil && !instance.Constrained(in.Job) && spec.Traits().AxesAlike
	b := &search.Box{Shape: in.Shape(), Coords: make([][]int, len(in.Adj)), Mirrored: plain && spec.Traits().Mirrored}
	for v := range b.Coords {
		b.Coords[v] = in.Graph.Coordinates(v)
	}
	for axis, length := range spec.Shape {
		alike := -1 - axis
		if plain {
			alike = 2 * length
			if spec.Wraps(axis) {
				alike++
			}
		}
		b.Alike = append(b.Alike, alike)
	}
	return b
}
