package sweep

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A clock times the snapshots, some of which are committed in the background.
type clock struct {
	last    atomic.Pointer[time.Time]
	pending atomic.Int32
}

func (c *clock) reset() { c.last.Store(new(time.Now())) }

func (c *clock) since() time.Duration { return time.Since(*c.last.Load()) }

func (p *pass) due() bool {
	return p.saved.pending.Load() == 0 && p.saved.since() >= p.SnapshotEvery
}

// folder is where runs wait for a commit. No commit may be under way, but for that of a handover. No run is begun
// until those that the snapshot has replaced are gone, so that the disk need not hold both.
func (p *pass) folder(ctx context.Context) runs.Folder {
	cleared := p.cleared
	var taken []uint64
	if !p.states.IsComing() { // if they are, the snapshot will have only their runs, whose IDs are of another cut
		taken = p.dir.Snapshot.IDs()
	}
	return runs.Folder{Taken: taken, Place: func(id uint64, bytes float64) (string, error) {
		if err := cmp.Or(cleared(), p.open(ctx)); err != nil {
			return "", err
		}
		return p.dir.Stage(id, bytes), nil
	}}
}

// output returns how the states at a cut are written.
func (p *pass) output(ctx context.Context, cut int, linger float64) runs.Output {
	out := p.engine.Output(p.folder(ctx), cut, linger)
	out.Frugal = p.frugal
	return out
}

// save makes the states the snapshot. With release set, the next step reads
// them from the disk. That step may begin while the old runs are deleted.
func (p *pass) save(ctx context.Context, release bool) error {
	sorter := p.engine.Sorter
	if err := p.saveKept(ctx, p.folder(ctx)); err != nil {
		return err
	}
	if err := sorter.Save(ctx, p.states, 0, p.output(ctx, p.At, p.linger)); err != nil {
		return err
	}
	if release {
		sorter.Release(p.states)
	}
	clearOld, err := p.replace(ctx, p.position(), p.states.From(0), nil)
	if err != nil {
		return err
	}
	p.cleared = sync.OnceValue(clearOld)
	go p.cleared()
	return nil
}

// position returns a copy, which the pass will not change.
func (p *pass) position() rundir.Position {
	part := 1.0
	if p.begun != nil {
		part = float64(p.begun.Read.Work()) / float64(max(1, p.states.Totals.Work()))
	} else if p.At == p.stepFrom {
		part = 0
	}
	at := p.Position
	at.Mark, at.Counts, at.Cost, at.Written = p.watch.mark(part), slices.Clone(p.Counts), p.cost(), p.written()
	return at
}

// written returns the bytes of all the runs that the job has written so far.
func (p *pass) written() int64 { return p.Written + p.engine.Sorter.Meter.Read().Written }

// commit may run beside a step, but not beside another commit.
func (p *pass) commit(ctx context.Context, at rundir.Position, states *runs.States, begun *rundir.Begun) error {
	clearOld, err := p.replace(ctx, at, states, begun)
	if err != nil {
		return err
	}
	return clearOld()
}

// replace is a commit that has yet to see the old runs deleted.
func (p *pass) replace(ctx context.Context, at rundir.Position, states *runs.States, begun *rundir.Begun) (clearOld func() error, _ error) {
	if err := cmp.Or(p.cleared(), p.open(ctx)); err != nil {
		return nil, err
	}
	return p.replaceNow(at, states, begun)
}

// replaceNow is replace where the store is open, and the runs of the snapshot before the last are gone.
func (p *pass) replaceNow(at rundir.Position, states *runs.States, begun *rundir.Begun) (clearOld func() error, _ error) {
	kept := p.kept
	if at.Slicing != nil {
		kept = at.Slicing.Kept(at.At, p.base, p.made)
	}
	freed, deleteRuns, err := p.dir.Commit(at, states, begun, kept)
	if err != nil {
		return nil, err
	}
	p.saved.reset()
	p.watch.committed(p.problem.Swept(at.At))
	return func() error {
		defer p.engine.Sorter.Meter.Add(-freed)
		return deleteRuns()
	}, nil
}

func (p *pass) cost() result.Cost {
	c := p.run.cost()
	c.PeakDisk = max(c.PeakDisk, p.engine.Sorter.Meter.Read().Peak)
	return c
}

func (r *run) cost() result.Cost {
	c := r.Cost
	c.Seconds = math.Round(time.Since(r.started).Seconds()*1000) / 1000
	c.PeakMemory = max(c.PeakMemory, mem.Peak())
	return c
}

// fileCounts moves the counts of a series to the disk, once they fill a page.
func (p *pass) fileCounts(ctx context.Context) error {
	if !p.problem.Series() || p.unfiled < p.by.PageRoom {
		return nil
	}
	if err := p.open(ctx); err != nil {
		return err
	}
	p.unfiled = 0
	return p.dir.FileCounts(&p.Position)
}
