package step

import (
	"context"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/glue"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A stage is what a leg does with its groups: it sweeps them over some vertices, or glues them.
type stage interface {
	// ready sets a worker up for the leg.
	ready(ctx context.Context, w *worker, out kernel.Sink, recordBytes int)
	// groups has a worker take the whole groups that it holds. If it returns
	// [kernel.ErrTooBig], nothing has come of them.
	groups(ctx context.Context, w *worker) error
	// large has all the workers take the groups that were set aside.
	large(ctx context.Context, p *passage, l *leg, groups largeGroups) (runs.Totals, error)
}

// largeGroups are the groups of a slab that no one thread could take.
type largeGroups struct {
	in    *runs.States
	parts []runs.Part
	out   *runs.Sink
	// release, if set, may be called once the states in memory are needed no more.
	release func()
}

// newStage prepares the leg from the cut to the given end, and may move the cut.
// With folds set, a sweep folds what it makes.
func newStage(c *cuts.Cut, end int, folds bool) stage {
	if c.Problem.Glues(c.At) {
		return gluing{}
	}
	program := kernel.Compile(c, end)
	if folds {
		program.Fold(c)
	}
	return sweeping{program}
}

type sweeping struct{ program *kernel.Program }

func (s sweeping) ready(ctx context.Context, w *worker, out kernel.Sink, recordBytes int) {
	w.kernel.Begin(ctx, s.program, out, recordBytes)
}

func (sweeping) groups(_ context.Context, w *worker) error { return w.kernel.Sweep(w.records) }

func (s sweeping) large(ctx context.Context, p *passage, l *leg, groups largeGroups) (runs.Totals, error) {
	if l.end > l.from+1 {
		return p.sweepInTwo(ctx, l, groups)
	}
	sharing := p.sharing(groups)
	return inParts(ctx, p, l, groups, s.program.Whole, func(_ context.Context, w *worker, portion kernel.Portion, from kernel.Source) ([]kernel.Portion, error) {
		return w.kernel.SweepPortion(portion, from, sharing)
	})
}

// sharing returns how finely to divide groups. Each window of a block reads all its sources again, so groups that
// are a small part of a slab are cut no finer than a larger part would be: the rest keeps the other threads busy.
func (p *passage) sharing(groups largeGroups) kernel.Sharing {
	const leastPart = 1.0 / 8
	slab := min(float64(p.In.Totals.Work()), p.budget.SlabBytes())
	work := max(workOf(groups.parts), leastPart*slab)
	// Unpacked, weights take about twice the bytes of their records. A portion costs little to start, so its least size is half
	// the least size of a group.
	return kernel.Sharing{Bytes: int(forecast.Grain(4*work, len(p.workers)) / 2), MostPortions: 2 * len(p.workers)}
}

type gluing struct{}

func (gluing) ready(_ context.Context, w *worker, _ kernel.Sink, _ int) { w.kernel.RenewTables() }

func (gluing) groups(ctx context.Context, w *worker) error { return w.gluer.Groups(ctx, w.records) }

func (gluing) large(ctx context.Context, p *passage, l *leg, groups largeGroups) (runs.Totals, error) {
	return inParts(ctx, p, l, groups, glue.Whole, func(ctx context.Context, w *worker, part glue.Part, from kernel.Source) ([]glue.Part, error) {
		first, last := part.Keys()
		return w.gluer.Glue(ctx, part, func(visit func(*codec.Record) error) error { return from(first, last, visit) })
	})
}
