package step

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// sweepRanges sweeps the states within some ranges through a leg, and returns
// the totals of what it read. It may call release, if that is not nil, once it
// needs states in memory no more.
func (c *course) sweepRanges(ctx context.Context, l *leg, in *runs.States, within []runs.Range, out *runs.Sink, release func()) (read runs.Totals, _ error) {
	if !in.InMemory() {
		release = nil
	}
	for slab, err := range c.Sorter.Slabs(ctx, in, within, l.shift, 1) {
		var part runs.Totals
		if err == nil {
			part, err = c.sweepSlab(ctx, l, slab, out, release)
		}
		read.Merge(part)
		if err != nil {
			return read, err
		}
	}
	return read, nil
}

func (c *course) sweepSlab(ctx context.Context, l *leg, slab runs.Slab, out *runs.Sink, release func()) (read runs.Totals, err error) {
	large := []runs.Part{{Range: slab.Within[0], Room: slab.Room, Work: slab.Work}}
	if slab.Loaded || slab.States.InMemory() {
		if read, large, err = c.sweepGroups(ctx, l, slab, out); err != nil {
			return read, err
		}
	}
	rest, err := l.stage.large(ctx, c, l, largeGroups{slab.States, large, out, release})
	read.Merge(rest)
	if err == nil && slab.Loaded && l.only == nil && read != slab.States.Totals {
		err = mem.ErrFault
	}
	return read, err
}

// sweepGroups sweeps the groups of a slab that one thread can take, and returns
// the others in order.
func (c *course) sweepGroups(ctx context.Context, l *leg, slab runs.Slab, out *runs.Sink) (read runs.Totals, large []runs.Part, err error) {
	// Bytes are a rough guide to time, so many parts even it out; but each costs
	// a search in every chunk. The largest go first, to leave no one working alone.
	parts := slab.States.Split(slab.Within, l.shift, max(48, 6*len(c.workers)), batchWork)
	slices.SortStableFunc(parts, func(a, b runs.Part) int { return cmp.Compare(b.Work, a.Work) })
	l.grain = uint64(plan.Grain(workOf(parts), len(c.workers)))
	var taken atomic.Int64
	workers := c.workers[:min(len(parts), len(c.workers))]
	err = c.together(ctx, len(workers), l, out, func(ctx context.Context, w *worker) error {
		for i := int(taken.Add(1)) - 1; i < len(parts); i = int(taken.Add(1)) - 1 {
			if err := w.sweepRange(ctx, l, slab.States, parts[i].Range); err != nil {
				return err
			}
		}
		return nil
	})
	for _, w := range workers {
		read.Merge(w.read)
		large, w.large, w.read = append(large, w.large...), w.large[:0], runs.Totals{}
	}
	slices.SortFunc(large, func(a, b runs.Part) int { return cmp.Compare(a.First, b.First) })
	return read, large, err
}

func workOf(parts []runs.Part) (work float64) {
	for _, p := range parts {
		work += float64(p.Work)
	}
	return work
}

// together has so many workers run at once, with their kernels set for a leg.
func (c *course) together(ctx context.Context, n int, l *leg, out *runs.Sink, work func(context.Context, *worker) error) error {
	run := func(ctx context.Context, thread int) (err error) {
		defer mem.Guard(&err)
		w := c.workers[thread]
		l.stage.ready(ctx, w, out.Port(thread), c.budget.RecordBytes())
		return work(ctx, w)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var first atomic.Pointer[error]
	c.crew.Do(n, func(thread int) {
		if err := run(ctx, thread); err != nil {
			first.CompareAndSwap(nil, &err)
			stop()
		}
	})
	if err := first.Load(); err != nil {
		return *err
	}
	return nil
}
