// Package draw gives samples and lists of configurations, from a finished sweep that has kept its steps or from a search.
package draw

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// ErrNone is in the chain of the error that says why there is no configuration to give.
var ErrNone = errors.New("there is nothing to draw")

// A Selection says which configurations to give.
type Selection struct {
	// Name tells the selection from others, and is part of the names of stored folders. Trails is the number of configurations
	// that are wanted at once.
	Name   string
	Trails int
	// Refusal is set if they cannot be given.
	Refusal error
	// give gives the configurations from a sweep, and giveFound from a search.
	give      func(context.Context, *drawing) error
	giveFound func(context.Context, *drawing, Search) error
}

const (
	// listTrails bounds the memory of a list, which takes no more than this many samples would. Up to symmetry, most are passed
	// over.
	listTrails = 1 << 18
	// mostClassesSkipped is about as many as are found in ten seconds.
	mostClassesSkipped = 1_000_000
)

// Samples selects n configurations of a job, each with a chance in proportion to its weight.
func Samples(job result.Job, n int, seed uint64) Selection {
	s := Selection{Name: fmt.Sprintf("%d by seed %d", n, seed), Trails: max(1, n), give: sampling{n, seed}.draw, giveFound: sampling{n, seed}.drawFound}
	if job.UpToSymmetry {
		s.Trails = max(n, listTrails)
	}
	return s
}

// List selects configurations in order of number from first, which may be nil for 0: at most limit, unless that is negative.
func List(job result.Job, first *big.Int, limit int, force bool) Selection {
	if limit < 0 {
		limit = math.MaxInt
	}
	s := Selection{Name: fmt.Sprintf("%d from %v", limit, first), Trails: min(max(1, limit), listTrails)}
	first = cmp.Or(first, new(big.Int))
	if job.UpToSymmetry {
		s.Trails = listTrails
	}
	if job.UpToSymmetry && first.Cmp(big.NewInt(mostClassesSkipped)) > 0 && !force {
		s.Refusal = refusal.New("classes are skipped one at a time, and the limit is %d: give a smaller --skip, or --force", mostClassesSkipped)
	}
	if job.IsWeighed() {
		s.Refusal = refusal.New("a list has each configuration once, whatever its weight: leave out --weigh, or use sample")
	}
	s.give = func(ctx context.Context, d *drawing) error {
		return (&listing{drawing: d, first: first, limit: limit}).draw(ctx)
	}
	s.giveFound = func(ctx context.Context, d *drawing, from Search) error {
		return (&listing{drawing: d, first: first, limit: limit}).drawFound(ctx, from)
	}
	return s
}

// Swept checks that a job has one number of chains, and returns the job to sweep for it.
func Swept(job result.Job) (result.Job, error) {
	job, one, err := instance.ForOneOrder(job)
	switch {
	case err != nil:
		return job, refusal.Of(err)
	case !one:
		return job, refusal.New("configurations are drawn for one k: give --circuits, --walks, --dimers or --chains K")
	case job.Series:
		return job, refusal.New("configurations are drawn on one graph at a time, and not on a series")
	}
	if _, err := instance.TermsOf(job); err != nil {
		return job, refusal.Of(err)
	}
	job.UpToSymmetry = false // classes are picked from all the configurations
	return job, nil
}

// Steps are a finished sweep: the states that it has Kept, the Last ones and its Counts.
type Steps struct {
	Problem *problem.Problem
	Method  method.Method
	Engine  *step.Engine
	Folder  runs.Folder
	Kept    []runs.Kept
	Last    *runs.States
	Counts  []kernel.Count
	// GoBack is told of each step that is gone back through, and Aside calls a function while no progress is shown.
	GoBack func(step int)
	Aside  func(func() error) error
}

// Draw gives yield the selected configurations of the job that was asked for, with their contacts if those are wanted.
func (s Steps) Draw(ctx context.Context, asked result.Job, which Selection, contacts bool, yield func(result.Configuration) bool) (err error) {
	p, sweep, total := s.Problem, s.Method.Sweep, new(big.Int)
	d, err := newDrawing(p, asked, contacts, yield)
	if err != nil {
		return err
	}
	d.steps, d.room = s, s.Method.TrailRoom/trace.TrailShare
	for _, c := range s.Counts {
		if c.Chains == d.Lo || p.Scope.Dimers { // a run of format 2 also has counts that were not asked for
			total.Add(total, c.Value)
		}
	}
	if total.Sign() == 0 {
		return fmt.Errorf("%w on %s: the sweep finds no %s", ErrNone, asked.Graph, d.Job.Counted(d.Lo))
	}
	d.order, d.edgesFrom = sweep.Vertices, make([]int, len(sweep.Vertices)+1)
	for c := cuts.NewCut(sweep.Problem, sweep.Order); c.At < len(d.order); c.Advance() {
		d.ahead = append(d.ahead, c.Ahead(d.order[c.At]))
	}
	d.tracer = trace.New(s.Engine, s.Folder, sweep.Problem, sweep.Order, s.Method.Shares.Threads, s.Method.TrailRoom/trace.LookupShare)
	if d.finals, err = d.tracer.Finals(ctx, s.Last); err != nil {
		return err
	} else if d.finals.Total.Cmp(total) != 0 {
		return mem.ErrFault
	}
	return which.give(ctx, d)
}
