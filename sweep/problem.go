package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A question is a job as the engine takes it.
type question struct {
	*instance.Instance
	// problem is nil if every count asked for is zero for a simple cause.
	problem *plan.Problem
	scope   rule.Scope
	// zeros says why counts are left out of the problem.
	zeros string
}

// pose resolves a job and leaves out the counts that are plainly zero.
func pose(job result.Job) (question, error) {
	if cause := rule.ZeroByShape(job); cause != "" {
		return question{zeros: cause}, nil
	}
	in, err := instance.New(job)
	if err != nil {
		return question{}, refusal.Of(err)
	}
	q := question{Instance: in}
	q.scope, q.zeros = rule.ScopeOf(in)
	if job.Series || q.scope.Lo <= q.scope.Hi {
		q.problem = rundir.NewProblem(in, q.scope)
	}
	return q, nil
}

// shortlist returns the fastest sweep, and then any leaner ones. See [plan.Request] for hopeless.
func (q question) shortlist(ctx context.Context, o *Options, hopeless float64) ([]plan.Sweep, error) {
	spec, request := q.Job.Graph, plan.Request{Name: o.Order, Halving: o.halving, EvenModulus: o.Modulus != nil && o.Modulus.Bit(0) == 0, Hopeless: hopeless}
	const beamBytes = 32 << 20 // beside a copy of the graph
	request.Threads = min(o.Threads, int(ram.Spare(o.Memory-o.Held)/(beamBytes+ram.Graph(len(q.Adj), 0))))
	// The numbers of configurations depend on the sweep, and stay as they were released.
	if o.KeepSteps && q.Job.Format() <= 3 {
		request.AsFormat = max(2, q.Job.Format())
	}
	if o.Whole || o.Recheck != nil && o.Recheck.Halved {
		request.Halving = plan.Never
	}
	if o.Whole || o.Recheck != nil && strings.HasSuffix(o.Recheck.Order, plan.FoldedSuffix) {
		request.Folding = plan.Never
	}
	var sweeps []plan.Sweep
	err := plan.ErrTooWide
	if !plainlyTooWide(spec) {
		if spec.Shape != nil {
			request.Box = q.box()
		}
		if o.Recheck != nil {
			request.Avoid = func(order *plan.Order) bool {
				// A result of a series has the name of its sweep, but the digest of the longest.
				return orderDigest(order) == o.Recheck.OrderDigest || o.Recheck.Length > 0 && order.Name == o.Recheck.Order
			}
		}
		sweeps, err = plan.Shortlist(ctx, q.problem, request)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if errors.Is(err, plan.ErrTooWide) {
		err = fmt.Errorf("%s is out of reach: %w%s", spec, err, q.whyTooWide())
	}
	if err != nil {
		return nil, refusal.Of(err)
	}
	return sweeps, nil
}

// plainlyTooWide goes by the cross-section of a whole box, since no cut across it is much smaller.
func plainlyTooWide(spec lattice.Spec) bool {
	vertices, _ := spec.Vertices()
	return spec.Shape != nil && spec.Holes == nil && vertices/slices.Max(spec.Shape) > 4*plan.MaxFrontier
}

// whyTooWide goes on from [plan.ErrTooWide].
func (q question) whyTooWide() string {
	if q.problem.Straights != nil || q.problem.Directed {
		return ", or more bits for the directions of its open ends than a state has; choose a narrower graph"
	} else if q.problem.Anchors != nil {
		return ", where the ends of the pairs stay; choose a narrower graph, or fewer pairs"
	}
	return "; choose a narrower graph"
}

func (q question) box() *plan.Box {
	spec := q.Job.Graph
	plain := spec.Holes == nil && !instance.Constrained(q.Job) && spec.Traits().AxesAlike
	b := &plan.Box{Shape: q.Shape(), Coords: make([][]int, len(q.Adj)), Mirrored: plain && spec.Traits().Mirrored}
	for v := range b.Coords {
		b.Coords[v] = q.Graph.Coordinates(v)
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

func orderDigest(o *plan.Order) string { return seal.Digest(o.Vertices)[:16] }
