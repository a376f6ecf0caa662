package sweep

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// handOver ends a step whose states are on the disk, without waiting for their last spill or their commit. The next step
// sweeps its first slab meanwhile. It writes nothing until the commit is done and the old runs are deleted, so the files change
// just as if it had waited. handOver reports false if the step must be ended in the usual way.
func (p *pass) handOver(ctx context.Context, out *runs.Sink, s forecast.Step) (handed bool, _ error) {
	next, isPlain := p.plainStepAfter(s)
	if !isPlain {
		return false, nil
	}
	p.engine.Sorter.Release(p.states)
	states, send, err := out.FinishEarly(p.engine.GroupShift(s.End, next.End))
	if states == nil {
		return false, err
	}
	p.begun.Made = states
	if err := cmp.Or(p.advance(s.Linger), p.cleared(), p.open(ctx)); err != nil {
		return false, err
	}
	var clearOld func() error
	position := p.position()
	send(func(whole *runs.States) (err error) {
		clearOld, err = p.replaceNow(position, whole, nil)
		return err
	})
	p.cleared = sync.OnceValue(func() error {
		if err := states.Await(); err != nil {
			return err
		}
		return clearOld()
	})
	go p.cleared()
	return true, nil
}

// plainStepAfter returns the step after s, and whether that will simply read the states of s here. Slices, branches, tasks and
// kept steps need more of them than that, and a run that is short of room needs their true size.
func (p *pass) plainStepAfter(s forecast.Step) (next forecast.Step, isPlain bool) {
	steps := p.by.Schedule.Steps
	i := slices.IndexFunc(steps, func(later forecast.Step) bool { return later.End > s.End })
	if i < 0 || steps[i].Stretch != nil || p.Slicing != nil || p.Slurm != nil || p.problem.Series() || p.keepsSteps() {
		return next, false
	}
	return steps[i], !p.frugal && !p.steer.isNear(1)
}
