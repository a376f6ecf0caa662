package step

import (
	"context"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// sweepInTwo takes large groups through a leg as two shorter ones. It takes as
// many at a time as are expected to leave states that stay in memory in between.
func (p *passage) sweepInTwo(ctx context.Context, l *leg, groups largeGroups) (read runs.Totals, _ error) {
	middle := p.sweep.Middle(l.from, l.end)
	first, second := p.leg(l.from, middle), p.leg(middle, l.end)
	for left := groups.parts; len(left) > 0; {
		if p.elder != nil && !p.Sorter.HasRoomForTwo() {
			<-p.elder
		}
		growth, batch := first.expectedGrowth(), groups
		batch.parts, left = takeBatch(left, p.Sorter.BatchRoom()/growth)
		if len(left) > 0 {
			batch.release = nil
		}
		between, part, err := p.sweepToMiddle(ctx, first, batch, growth*roomOf(batch.parts))
		read.Merge(part)
		if err == nil {
			err = p.sweepFromMiddle(ctx, second, between, groups.out)
		}
		if err != nil {
			return read, err
		}
		p.credit(l, uint64(workOf(batch.parts)))
	}
	return read, nil
}

// takeBatch returns the first groups that fit some room, or one that does not, and the rest.
func takeBatch(groups []runs.Part, room float64) (batch, rest []runs.Part) {
	n := 1
	for room -= float64(groups[0].Room); n < len(groups) && float64(groups[n].Room) <= room; n++ {
		room -= float64(groups[n].Room)
	}
	return groups[:n], groups[n:]
}

func roomOf(parts []runs.Part) (room float64) {
	for _, p := range parts {
		room += float64(p.Room)
	}
	return room
}

// sweepToMiddle returns the states that a batch leads to, which are expected to take some room.
func (p *passage) sweepToMiddle(ctx context.Context, l *leg, batch largeGroups, room float64) (between *runs.States, read runs.Totals, err error) {
	var within []runs.Range
	for _, group := range batch.parts {
		within = append(within, group.Range)
	}
	sink := p.Sorter.NewSink(ctx, runs.Output{Folder: p.Folder, Cut: l.end, Linger: 1, Scratch: true, Room: room}, nil)
	if read, err = p.sweepRanges(ctx, l, batch.in, within, sink, batch.release); err != nil {
		return nil, read, err
	}
	if batch.release != nil {
		batch.release()
	}
	if between, err = sink.Finish(); err != nil {
		return nil, read, err
	}
	l.learnGrowth(between.Totals.Room() / max(1, read.Room()))
	return between, read, nil
}

// sweepFromMiddle uses up those states.
func (p *passage) sweepFromMiddle(ctx context.Context, l *leg, between *runs.States, out *runs.Sink) error {
	read, err := p.sweepRanges(ctx, l, between, []runs.Range{runs.Everything}, out, func() { p.Sorter.Release(between) })
	if err != nil {
		return err
	} else if read != between.Totals {
		return mem.ErrFault
	}
	return p.Sorter.Discard(between)
}

// inParts has all the threads work on large groups, whose records they read as they
// need them. Work on a part may give smaller ones instead.
func inParts[P any](ctx context.Context, p *passage, l *leg, groups largeGroups,
	whole func(pattern uint64) P, work func(context.Context, *worker, P, kernel.Source) ([]P, error),
) (read runs.Totals, err error) {
	in, large := groups.in, groups.parts
	holders := in
	if !in.InMemory() { // one group, whose frames are checked each time they are read
		if read, holders, err = p.Sorter.Survey(ctx, in, large[0].Range); err != nil {
			return read, err
		}
	}
	var tasksOf func(parts []P) []crew.Task
	tasksOf = func(parts []P) (tasks []crew.Task) {
		for _, part := range parts {
			tasks = append(tasks, p.task(l, groups.out, func(ctx context.Context, w *worker) ([]crew.Task, error) {
				smaller, err := work(ctx, w, part, func(first, last uint64, visit func(*codec.Record) error) error {
					return p.Sorter.Scan(ctx, holders, runs.Range{First: first, Last: last}, visit)
				})
				return tasksOf(smaller), err
			}))
		}
		return tasks
	}
	var wholes []P
	for _, group := range large {
		wholes = append(wholes, whole(group.First))
	}
	err = p.crew.Begin(ctx, p.urgency(l, true), tasksOf(wholes)).Wait()
	// Records in memory are counted after their last use, to see any that changed.
	for i := 0; i < len(large) && in.InMemory() && err == nil; i++ {
		var part runs.Totals
		part, _, err = p.Sorter.Survey(ctx, in, large[i].Range)
		read.Merge(part)
	}
	return read, err
}
