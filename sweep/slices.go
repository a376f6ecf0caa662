package sweep

import (
	"context"
	"sort"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A slicer makes one step of a pass, a stretch, a slice at a time. The states at its first cut stay on the disk, and each slice
// sweeps them again. The start of each slice is a snapshot.
type slicer struct {
	*pass
	stretch *forecast.Stretch
	// shares has the forecast part of the states that lie below each code.
	shares []float64
}

func sliceStep(ctx context.Context, p *pass, s forecast.Step) error {
	l := slicer{p, s.Stretch, s.Stretch.Shares()}
	if p.Slicing == nil {
		if err := l.store(ctx); err != nil {
			return err
		}
		p.Slicing = &rundir.Slicing{Slice: s.Stretch.Whole}
		p.Slicing.Slice.Limit, p.base, p.made = 0, p.states, new(runs.States)
	}
	defer func(timed bool) { p.timed = timed }(p.timed)
	for p.Slicing.Slice.First < s.Stretch.Whole.Limit {
		if err := l.sweepSlice(ctx); err != nil {
			return err
		}
	}
	if !p.Slicing.Accounts(p.made.Totals) {
		return mem.ErrFault
	}
	p.states, p.base, p.made, p.Slicing, p.steer.mostShare = p.made, nil, nil, nil, 1
	p.engine.Follow(p.by.Sweep, nil)
	p.Step++
	if s.Stretch.Whole.Glued {
		return nil
	}
	p.observe(1)
	p.watch.beginPart(p, 1, 0)
	return p.save(ctx, true)
}

// store moves the states to the disk, and commits nothing.
func (l slicer) store(ctx context.Context) error {
	err := l.engine.Sorter.Save(ctx, l.states, 0, l.output(ctx, l.At, forecast.LeastLinger))
	l.engine.Sorter.Release(l.states)
	return err
}

// machine returns the room that a slice's steps must fit. Slices differ from their forecast shares, so it leaves some to spare.
func (l slicer) machine() forecast.Machine {
	const spare = 0.15
	l.steer.measureRoom(l.engine.Sorter.Meter.Read().Stored)
	by := l.by
	by.Ceiling = l.ask.Room - spare*max(0, l.ask.Room-float64(l.base.Size()+l.made.Size()))
	return l.ask.ForSteps(by)
}

// begin chooses the range of the next slice, and commits its start.
func (l slicer) begin(ctx context.Context, informed forecast.Sweep) error {
	slicing := *l.Slicing
	slice := &slicing.Slice
	done := l.shares[slice.First]
	share := min(l.steer.mostShare, l.machine().NextShare(informed, l.stretch, done))
	slice.Limit = min(slice.Codes(), max(slice.First+1, sort.SearchFloat64s(l.shares, done+share)))
	if slice.Limit > slice.First+1 && l.shares[slice.Limit]-done > 1.1*share { // its last code is a heavy one
		slice.Limit--
	}
	if isLast := l.shares[slice.Limit] > 1-1e-6; isLast {
		slice.Limit = slice.Codes()
	}
	l.Slicing, l.At, l.states, l.begun, l.linger = &slicing, slice.From, l.base, nil, forecast.LeastLinger
	l.watch.beginPart(l.pass, done, 0)
	return l.save(ctx, true)
}

// sweepSlice does what is left of the slice under way, or else the next one, and adds its states to those that are made.
func (l slicer) sweepSlice(ctx context.Context) error {
	informed := l.by.Sweep.Informed(l.Seen)
	if slice := l.Slicing.Slice; slice.Limit == slice.First {
		if err := l.begin(ctx, informed); err != nil {
			return err
		}
	}
	slice := l.Slicing.Slice
	done := l.shares[slice.First]
	share := max(1e-6, l.shares[slice.Limit]-done)
	steps, sizes := l.machine().SliceSteps(informed, l.stretch, done, share, forecast.Start{At: l.At, FirstEnd: l.begun.EndOr(0)})
	l.engine.Follow(sizes, &slice)
	l.timed = steps.Spills // a slice that fits the memory is never written
	l.watch.beginSlice(len(l.Slicing.Done)+1, max(0, 1-done-share)/share)
	from := done
	for _, s := range steps.Steps {
		width := share * s.Wall(l.by.Cores) / steps.Wall(l.by.Cores)
		l.watch.beginPart(l.pass, from, width)
		from, l.steer.need = from+width, s.Need
		if err := l.step(ctx, s); err != nil {
			return err
		}
		if l.At < slice.End || slice.Glued {
			l.observe(l.stretch.Alive(l.At, share))
		}
	}
	return l.finishSlice(ctx, done+share)
}

// finishSlice adds the slice's states to those that are made, which are then the given share of all.
func (l slicer) finishSlice(ctx context.Context, share float64) (err error) {
	const regained = 1.25
	l.Slicing, l.steer.mostShare = l.Slicing.After(l.states.Totals), regained*l.steer.mostShare
	if l.stretch.Whole.Glued {
		return nil
	} else if err := l.store(ctx); err != nil {
		return err
	}
	l.made, err = l.engine.Sorter.Join(ctx, l.made, l.states, l.output(ctx, l.At, forecast.LeastLinger))
	if l.states = l.made; err == nil {
		l.observe(share)
	}
	return err
}
