package step

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A passage takes one slab of a step's states through it.
type passage struct {
	*course
	number int
	// done is closed once the passage has ended. elder is the done of the passage before, if that was still under way.
	done, elder chan struct{}
	read        runs.Totals
	// credited is what it has added to the step's progress.
	credited atomic.Uint64
}

// sweepWhole may call release once it needs the slab no more.
func (p *passage) sweepWhole(ctx context.Context, whole *leg, slab runs.Slab, release func()) (err error) {
	if !slab.Loaded {
		release = nil
	}
	p.read, err = p.sweepSlab(ctx, whole, slab, p.Out, release)
	p.credit(whole, p.read.Work()-p.credited.Load()) // which may take back too high a guess
	return err
}

// credit counts work as done, if it was on the whole step.
func (p *passage) credit(l *leg, work uint64) {
	if l.whole {
		p.credited.Add(work)
		p.Engine.read.Add(work)
	}
}

// urgency puts an elder passage first, since it holds the memory that a later one waits for. Within one the
// shorter legs come first, since they follow on each other.
func (p *passage) urgency(l *leg, large bool) int {
	const perPassage = 1 << 10
	urgency := -perPassage*p.number - 2*(l.end-l.from)
	if large {
		urgency++
	}
	return urgency
}

// task wraps work as a crew.Task that first prepares the worker for leg l.
func (p *passage) task(l *leg, out *runs.Sink, work func(context.Context, *worker) ([]crew.Task, error)) crew.Task {
	return func(ctx context.Context, seat int) (_ []crew.Task, err error) {
		defer mem.Guard(&err)
		w := p.workers[seat]
		l.stage.ready(ctx, w, out.Port(seat), p.budget.RecordBytes())
		return work(ctx, w)
	}
}

// sweepRanges sweeps the states within some ranges through a leg, and returns
// the totals of what it read. It may call release, if that is not nil, once it
// needs states in memory no more.
func (p *passage) sweepRanges(ctx context.Context, l *leg, in *runs.States, within []runs.Range, out *runs.Sink, release func()) (read runs.Totals, _ error) {
	if !in.InMemory() {
		release = nil
	}
	for slab, err := range p.Sorter.Slabs(ctx, in, within, l.shift, 1) {
		var part runs.Totals
		if err == nil {
			part, err = p.sweepSlab(ctx, l, slab, out, release)
		}
		read.Merge(part)
		if err != nil {
			return read, err
		}
	}
	return read, nil
}

// sweepSlab takes the large groups as they are found, so that the small ones fill the time which they leave.
func (p *passage) sweepSlab(ctx context.Context, l *leg, slab runs.Slab, out *runs.Sink, release func()) (read runs.Totals, err error) {
	if !slab.Loaded && !slab.States.InMemory() {
		group := runs.Part{Range: slab.Within[0], Room: slab.Room, Work: slab.Work}
		return l.stage.large(ctx, p, l, largeGroups{slab.States, []runs.Part{group}, out, release})
	}
	want := slab.States.Totals
	small := p.startSmallGroups(ctx, l, slab, out)
	sweepLarge := func(release func()) {
		if large := small.takeLarge(); len(large) > 0 && err == nil {
			var part runs.Totals
			part, err = l.stage.large(ctx, p, l, largeGroups{slab.States, large, out, release})
			read.Merge(part)
			p.fail(err)
		}
	}
	sweepLarge(small.ifLast(release))
	select {
	case <-small.halfway:
		sweepLarge(small.ifLast(release))
	case <-small.job.Done():
	}
	err = cmp.Or(small.job.Wait(), err)
	sweepLarge(release)
	read.Merge(small.read)
	if err == nil && slab.Loaded && l.only == nil && read != want {
		err = mem.ErrFault
	}
	return read, err
}
