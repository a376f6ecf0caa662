package sweep

import (
	"context"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// pauses returns how often a step should see whether a snapshot is due, or would give back the disk.
func (p *pass) pauses(s forecast.Step) int {
	const inInterval, whenFrugal, most = 6, 32, 4096
	wanted := 0.0
	if p.SnapshotEvery > 0 && p.timed {
		wanted = inInterval * p.watch.timeOf(s) / float64(p.SnapshotEvery)
	}
	if p.frugal && len(p.states.Runs) > 0 {
		wanted = max(wanted, whenFrugal)
	}
	// Each part must still be worth the threads' while.
	return int(min(most, wanted, float64(p.states.Totals.Work()/uint64(p.by.Shares.Threads)>>14)))
}

// checkpoints are the snapshots within the begun step.
type checkpoints struct {
	pass   *pass
	ctx    context.Context
	folder runs.Folder
	out    *runs.Sink
	// kept is the bytes of the step's input that the last one kept, and worth those that repay another.
	kept  int64
	worth float64
}

func (p *pass) checkpoints(ctx context.Context, folder runs.Folder, out *runs.Sink) *checkpoints {
	// A commit costs a few syncs, and ends a spill early.
	kept, least := p.states.Size(), 8.0*(1<<20)
	if p.frugal {
		least /= 16
	}
	return &checkpoints{p, ctx, folder, out, kept, max(p.linger/2*float64(kept), min(least, p.by.Shares.SpillBytes()))}
}

// due reports whether it is time for a snapshot before the pattern `next`, or a snapshot would give back enough of the disk.
func (c *checkpoints) due(next uint64) bool {
	p := c.pass
	// A commit that is still under way would hold up the writing behind it.
	used := float64(c.kept-p.states.SizeFrom(next)) / float64(1+p.saved.pending.Load())
	onDisk := !p.states.InMemory() && c.out.Overflowed()
	frees := p.neededFrom(next) > 0 && (onDisk || p.frugal) && p.linger < 1 && used >= c.worth
	return frees || p.SnapshotEvery > 0 && p.timed && p.due()
}

// commit starts to commit a snapshot at a pause, in the background.
func (c *checkpoints) commit(at step.Pause) error {
	p, ctx := c.pass, c.ctx
	outcome, err := at.Settle(ctx)
	if err != nil {
		return err
	}
	p.record(outcome)
	if err := p.saveKept(ctx, c.folder); err != nil {
		return err
	}
	if err := p.engine.Sorter.Save(ctx, p.states, p.neededFrom(at.Next), p.engine.Output(c.folder, p.At, forecast.LeastLinger)); err != nil {
		return err
	}
	p.begun.Next = at.Next
	position, left, begun := p.position(), p.states.From(p.neededFrom(at.Next)), *p.begun
	c.kept = left.Size()
	p.saved.pending.Add(1)
	return c.out.Checkpoint(func(made *runs.States) error {
		defer p.saved.pending.Add(-1)
		begun.Made = made
		return p.commit(ctx, position, left, &begun)
	})
}
