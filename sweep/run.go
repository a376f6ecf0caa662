package sweep

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

// A run is one process's work on a job. This file has its start and its end;
// pass.go has the steps between, and stop.go what is said if it fails.
type run struct {
	Options
	method
	// room is the disk that it may plan on, on so many drives.
	room   float64
	drives int
	// choices are the methods that it had, if the usual one did not fit.
	choices []Choice
	rundir.Position

	dir *rundir.Dir
	// temporary is set if the directory is the run's own. It is made only when
	// a thread first needs it.
	temporary bool
	opening   sync.Once
	openErr   error
	holdsJob  bool

	started time.Time // less the time of earlier processes
	saved   clock
	watch   watcher
	// draw, if set, is called once a sweep that keeps its steps has them all.
	draw func(context.Context, *pass) error
}

func newRun(o Options) (*run, error) {
	if err := o.setDefaults(); err != nil {
		return nil, err
	}
	if o.Slurm != nil {
		if o.Dir == "" {
			return nil, refusal.New("--slurm needs a directory that the nodes share: give --dir")
		}
		if err := slurm.Check(); err != nil {
			return nil, refusal.Of(err)
		}
	}
	d := &rundir.Dir{Path: o.Dir, Scratch: o.Scratch}
	if o.Disk > 0 {
		o.fs = quota.New(o.fs, o.Disk, d.Folders)
	}
	d.FS = o.fs
	if err := d.CheckScratch(); err != nil {
		return nil, err
	}
	return &run{Options: o, dir: d, started: time.Now()}, nil
}

func (r *run) count(ctx context.Context, job result.Job) ([]result.Result, error) {
	if err := r.roomToPlan(job); err != nil {
		return nil, err
	}
	q, err := pose(job)
	if err != nil {
		return nil, err
	}
	identity, err := r.identity(job)
	if err != nil {
		return nil, refusal.Of(err)
	}
	if r.Dir == "" {
		r.dir.Path, r.temporary = r.ownFolder(ctx, job, q, identity), true
	}
	if err := r.dir.ReadJob(); err != nil {
		return nil, err
	}
	if m := r.dir.Manifest; m != nil {
		if theirs, err := r.identity(m.Job); err != nil || theirs != identity || cmp.Or(m.Asked, m.Method) != r.methodName() {
			return nil, refusal.New("%s belongs to another job, %s: name another directory", r.dir.Path, m)
		}
		how := r.otherSweep(ctx, m, q)
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if how != "" {
			return nil, refusal.New("the sweep in %s %s: name another directory for the one you ask for, or use hamsweep resume", r.dir.Path, how)
		}
		return r.resume(ctx)
	}
	if err := checkOrders(job); err != nil && r.Recheck == nil {
		return nil, err
	}
	if err := r.choose(ctx, job, q); err != nil {
		return nil, err
	}
	if q.zeros != "" {
		r.note("%s: %s", job.Graph, q.zeros)
	}
	if err := r.admit(); err != nil {
		return nil, err
	}
	r.announce()
	if !r.temporary || r.stores() { // so that a directory which will not do fails at once
		if err := r.open(ctx); err != nil {
			return nil, err
		}
	}
	return r.complete(ctx)
}

func (r *run) resume(ctx context.Context) (_ []result.Result, err error) {
	d := r.dir
	if err := d.ReadJob(); err != nil {
		return nil, err
	}
	if d.Manifest == nil {
		return nil, refusal.New("%s holds no run: start one with hamsweep count --dir", d.Path)
	}
	if !d.Finished {
		if err := d.Take(); err != nil {
			return nil, err
		}
	}
	if d.Finished {
		r.note("%s is finished: %s", d.Path, d.Manifest)
		results, err := r.deliver(ctx, d.Results())
		if err != nil {
			r.holdsJob = true
			return nil, err
		}
		if (r.temporary || d.IsUntidy()) && d.Take() == nil {
			_ = d.Tidy(r.temporary) // what a crash left; the results stand without it
		}
		return results, nil
	}
	if r.Slurm != nil && len(d.Folders()) > 1 {
		return nil, refusal.New("%s has states on scratch drives, which Slurm's tasks cannot use: leave out --slurm", d.Path)
	}
	r.manifest, r.Position = d.Manifest, d.Snapshot.Position
	if err := r.roomToPlan(r.manifest.Job); err != nil {
		return nil, err
	}
	if r.problem, r.sweep, err = r.manifest.Restore(); err != nil {
		return nil, store.Damaged(d.File(rundir.JobFile), err)
	}
	r.Force, r.KeepSteps = true, r.manifest.Method == rundir.MethodKeep // it was accepted once
	if err := r.readmit(ctx); err != nil {
		return nil, err
	}
	var last Progress
	_ = rundir.ReadSealed(r.fs, d.File(rundir.StatusFile), &last) // it only knows the time since the snapshot
	r.started = r.started.Add(-time.Duration(max(last.Seconds, r.Cost.Seconds) * float64(time.Second)))
	r.announce()
	if d.Mended != nil {
		r.note("%v; using the copy in the snapshot", d.Mended)
	}
	if r.KeepSteps && r.problem != nil && r.At == len(r.problem.Adj) {
		r.note("%s has all the steps, so no sweep is needed", d.Path)
	} else {
		r.note("resuming %s from %s", r.manifest, d.Snapshot.Describe(r.manifest))
	}
	if stored := d.Stored(); stored > 0 {
		r.note("checking the snapshot's %s first", units.Bytes(float64(stored)))
	}
	if err := r.open(ctx); err != nil {
		return nil, err
	}
	return r.complete(ctx)
}

// open makes the directory hold the job and its store writable. Any thread
// may call it, any number of times.
func (r *run) open(ctx context.Context) error {
	r.opening.Do(func() {
		if r.openErr = r.dir.Begin(r.manifest); r.openErr != nil {
			return
		}
		r.holdsJob = true
		r.openErr = r.dir.Prepare(ctx, r.snapshotReaders())
		r.watch.opened.Store(r.openErr == nil)
		for _, folder := range r.dir.Shared {
			r.note("%s may be a copy, so it goes on in a scratch folder of its own and leaves %s as it is; delete that if no other run needs it", r.dir.Path, folder)
		}
	})
	return r.openErr
}

// snapshotReaders returns how many check the snapshot at once. Each waits for its own
// requests, so it takes a few to keep an SSD busy. A small cap has no room for them.
func (r *run) snapshotReaders() int {
	const enough, memoryEach = 8, 128 << 20
	return max(1, r.shares.Threads, min(enough, int(r.Memory/memoryEach)))
}

// complete does what is left of the job and makes its results durable, and
// only then deletes the states.
func (r *run) complete(ctx context.Context) ([]result.Result, error) {
	classes, err := r.sumFixed(ctx)
	if err != nil {
		return nil, err
	}
	if r.problem != nil {
		r.saved.reset()
		stop := r.startWatching()
		for r.Pass < r.manifest.Passes() && err == nil {
			err = r.pass(ctx)
		}
		stop(err == nil)
		if err != nil {
			return nil, err
		}
	}
	r.Cost = r.cost()
	found := classes.mean(assemble(r.dir, r.manifest, r.Position))
	if r.KeepSteps {
		if r.holdsJob && r.temporary {
			r.tidy(true)
		}
		return r.deliver(ctx, found)
	}
	if r.holdsJob {
		if err := r.dir.Keep(until(ctx, found)); err != nil {
			return nil, err
		}
	}
	results, err := r.deliver(ctx, found)
	if errors.As(err, new(undelivered)) && !r.holdsJob && time.Since(r.started) >= worthKeeping && r.open(ctx) == nil {
		err = errors.Join(err, r.dir.Keep(found))
	}
	if r.holdsJob {
		r.tidy(r.temporary && err == nil)
	}
	if err != nil {
		return nil, err
	}
	return results, nil
}

func (r *run) tidy(all bool) {
	if err := r.dir.Tidy(all); err != nil {
		r.note("could not delete the states in %s: %v", r.dir.Path, err)
	}
}

// worthKeeping is the time from which results that could not be delivered get a
// folder, if the run has needed none.
const worthKeeping = time.Second

// deliver hands the results over, and returns them unless Each has taken them.
func (r *run) deliver(ctx context.Context, found rundir.Results) ([]result.Result, error) {
	if r.Each != nil {
		return nil, rundir.Each(until(ctx, found), func(next result.Result) error { return asUndelivered(r.Each(next)) })
	}
	results, err := gather(found)
	if err == nil && r.Deliver != nil {
		err = asUndelivered(r.Deliver(results))
	}
	return results, err
}
