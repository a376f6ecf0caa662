package step

import (
	"context"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// sweepInTwo takes large groups through a leg as two shorter ones. It takes as
// many at a time as are expected to leave states that stay in memory in between.
func (c *course) sweepInTwo(ctx context.Context, l *leg, groups largeGroups) (read runs.Totals, err error) {
	for large := groups.parts; len(large) > 0; {
		middle := c.sweep.Middle(l.from, l.end)
		first, second := c.leg(l.from, middle), c.leg(middle, l.end)
		var within []runs.Range
		var room, work uint64
		for most := float64(c.Sorter.BatchRoom()) / first.growth; len(large) > 0 && (within == nil || float64(room+large[0].Room) <= most); large = large[1:] {
			within, room, work = append(within, large[0].Range), room+large[0].Room, work+large[0].Work
		}
		var last func()
		if len(large) == 0 {
			last = groups.release
		}
		sink := c.Sorter.NewSink(ctx, runs.Output{Folder: c.Folder, Cut: middle, Linger: 1, Scratch: true}, nil)
		part, err := c.sweepRanges(ctx, first, groups.in, within, sink, last)
		read.Merge(part)
		if err != nil {
			return read, err
		}
		if last != nil {
			last()
		}
		between, err := sink.Finish()
		if err != nil {
			return read, err
		}
		first.growth = max(1e-3, (first.growth+between.Totals.Room()/max(1, part.Room()))/2)
		again, err := c.sweepRanges(ctx, second, between, []runs.Range{runs.Everything}, groups.out, func() { c.Sorter.Release(between) })
		if err != nil {
			return read, err
		}
		if again != between.Totals {
			return read, mem.ErrFault
		}
		if err := c.Sorter.Discard(between); err != nil {
			return read, err
		}
		l.progress.Add(work)
	}
	return read, nil
}

// inParts has all the threads work on large groups, whose records they read as they
// need them. Work on a part may give smaller ones instead.
func inParts[P any](ctx context.Context, c *course, l *leg, groups largeGroups,
	whole func(pattern uint64) P, work func(context.Context, *worker, P, kernel.Source) ([]P, error),
) (read runs.Totals, err error) {
	in, large := groups.in, groups.parts
	if len(large) == 0 {
		return read, nil
	}
	holders := in
	if !in.InMemory() { // one group, whose frames are checked each time they are read
		if read, holders, err = c.Sorter.Survey(ctx, in, large[0].Range); err != nil {
			return read, err
		}
	}
	todo := newStack[P]()
	for _, group := range large {
		todo.parts = append(todo.parts, whole(group.First))
	}
	err = c.together(ctx, len(c.workers), l, groups.out, func(ctx context.Context, w *worker) error {
		source := func(first, last uint64, visit func(*codec.Record) error) error {
			return c.Sorter.Scan(ctx, holders, runs.Range{First: first, Last: last}, visit)
		}
		return todo.drain(func(part P) ([]P, error) { return work(ctx, w, part, source) })
	})
	// Records in memory are counted after their last use, to see any that changed.
	for i := 0; i < len(large) && in.InMemory() && err == nil; i++ {
		var part runs.Totals
		part, _, err = c.Sorter.Survey(ctx, in, large[i].Range)
		read.Merge(part)
	}
	return read, err
}
