package sweep

import (
	"context"
	"sort"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// branch finishes each member of a series that forks off at the current cut; see [plan.Branches]. It commits
// nothing, so a snapshot has the whole of a member's counts or none of them.
func (p *pass) branch(ctx context.Context) error {
	b := p.problem.Branches
	if b == nil {
		return nil
	}
	for length := max(b.First, p.Branched+1); length <= b.Last && p.problem.Fork(length) == p.At; length++ {
		if err := p.sweepBranch(ctx, length); err != nil {
			return err
		}
		p.Branched = length
	}
	return nil
}

// sweepBranch takes the steps that the trunk will, which end at every layer.
func (p *pass) sweepBranch(ctx context.Context, length int) error {
	defer p.engine.Detour(p.problem.Branch(length), p.At)()
	steps, folder, sorter := p.by.Schedule.Steps, p.folder(ctx), p.engine.Sorter
	next := sort.Search(len(steps), func(i int) bool { return steps[i].End > p.At })
	states, from := p.states, p.At
	drop := func() error {
		if states == p.states {
			return nil
		}
		return sorter.Discard(states)
	}
	for ; from < length*p.problem.Period; next++ {
		end := steps[next].End
		out := sorter.NewSink(ctx, runs.Output{Folder: folder, Cut: end, Linger: 1, Scratch: true}, nil)
		outcome, err := p.engine.Do(ctx, step.Step{From: from, End: end, In: states, Within: []runs.Range{runs.Everything}, Out: out, Folder: folder})
		if err != nil {
			return err
		} else if outcome.Read != states.Totals {
			return mem.ErrFault
		}
		if err := drop(); err != nil {
			return err
		}
		if states, err = out.Finish(); err != nil {
			return err
		}
		p.addCounts(outcome)
		from = end
	}
	p.engine.ResetRead()
	return drop()
}
