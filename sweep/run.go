package sweep

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

// A run is one process's work on a job. This file has its start and its end;
// pass.go has the steps between, and stop.go what is said if it fails.
type run struct {
	Options
	decision
	manifest *rundir.Manifest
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
	steer   steering
	quota   *quota.FS
	// knowsOrder is set if the options say which sweeps the job may take, as those of a bare resume do not.
	knowsOrder bool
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
	capped := quota.New(o.fs, o.diskCap(), d.Folders)
	o.fs, d.FS = capped, capped
	if err := d.CheckScratch(); err != nil {
		return nil, err
	}
	r := &run{Options: o, decision: decision{ask: o.request()}, dir: d, quota: capped, started: time.Now()}
	r.steer = steering{run: r, trust: 1, mostShare: 1}
	return r, nil
}

// begin finds the run of a job in the directory, or else plans one.
func (r *run) begin(ctx context.Context, job result.Job) (err error) {
	r.knowsOrder = true
	if err = r.ask.RoomToPlan(job); err == nil {
		r.ask.Problem, err = r.problemOf(job)
	}
	if err != nil {
		return err
	}
	asked, err := identity(job, r.ask.Goal)
	if err != nil {
		return refusal.Of(err)
	}
	if r.Dir == "" {
		r.dir.Path, r.temporary = ownFolder(job, asked, &r.Options), true
	}
	if err := r.dir.ReadJob(); err != nil {
		return err
	} else if r.dir.Manifest == nil {
		return r.beginAfresh(ctx)
	} else if err := checkReuse(ctx, r.dir, r.ask, asked); err != nil {
		return err
	}
	return r.resume(ctx)
}

func (r *run) beginAfresh(ctx context.Context) error {
	p := r.ask.Problem
	if err := method.CheckNew(p.Job); err != nil && r.Recheck == nil {
		return err
	}
	r.steer.measureRoom(0)
	r.ask.Hopeless = r.hopelessDisk()
	if err := r.choose(ctx, float64(r.diskCap()) == r.ask.Room); err != nil {
		return err
	}
	p = r.ask.Problem
	r.manifest = rundir.NewManifest(p, r.ask.Goal, r.by)
	r.manifest.Disk, r.manifest.Pinned = r.Disk, r.Order != "" || r.Whole || r.Recheck != nil
	if r.keepsSteps() && r.by.IsWorklist() { // a search has no steps to keep
		return r.admit(ctx, false)
	} else if r.keepsSteps() && !r.sweeps() {
		return nil
	} else if p.Zeros != "" {
		r.note("%s: %s", p.Job.Graph, p.Zeros)
	}
	if err := r.admit(ctx, false); err != nil {
		return err
	}
	r.announce()
	if !r.temporary || r.stores() { // so that a directory which will not do fails at once
		return r.open(ctx)
	}
	return nil
}

// resume takes up the run in the directory, unless that is finished.
func (r *run) resume(ctx context.Context) (err error) {
	d := r.dir
	if err := d.ReadJob(); err != nil {
		return err
	} else if d.Manifest == nil {
		return refusal.New("%s holds no run: start one with hamsweep count --dir", d.Path)
	}
	if !d.Finished {
		err = d.Take()
	}
	if err != nil || d.Finished {
		return err
	} else if r.Slurm != nil && len(d.Folders()) > 1 {
		return refusal.New("%s has states on scratch drives, which Slurm's tasks cannot use: leave out --slurm", d.Path)
	}
	r.Disk = cmp.Or(r.Disk, d.Manifest.Disk)
	d.Manifest.Disk = r.Disk
	r.quota.SetCap(r.diskCap())
	if err := r.ask.RoomToPlan(d.Manifest.Job); err != nil {
		return err
	} else if err := r.restore(ctx); err != nil {
		return err
	} else if err := r.admit(ctx, true); err != nil {
		return err
	}
	var last Progress
	_ = rundir.ReadSealed(r.fs, d.File(rundir.StatusFile), &last) // it only knows the time since the snapshot
	r.started = r.started.Add(-time.Duration(max(last.Seconds, r.Cost.Seconds) * float64(time.Second)))
	r.announce()
	if d.Mended != nil {
		r.note("%v; using the copy in the snapshot", d.Mended)
	}
	if r.keepsSteps() && r.sweeps() && r.At == len(r.by.Sweep.Vertices) {
		r.note("%s has all the steps, so no sweep is needed", d.Path)
	} else {
		r.note("resuming %s from %s", r.manifest, d.Snapshot.Describe(r.by))
	}
	if stored := d.Stored(); stored > 0 {
		r.note("checking the snapshot's %s first", units.Bytes(float64(stored)))
	}
	return r.open(ctx)
}

// restore takes the problem, the goal and the method of the directory, and prices what is left of the method on this machine.
func (r *run) restore(ctx context.Context) (err error) {
	r.manifest, r.Position = r.dir.Manifest, r.dir.Snapshot.Position
	if !r.knowsOrder {
		r.ask.Goal = r.manifest.Goal
	}
	if r.ask.Problem, r.by, err = r.manifest.Restore(); err != nil {
		return store.Damaged(r.dir.File(rundir.JobFile), err)
	}
	if r.steer.measureRoom(r.dir.Stored()); r.manifest.Boxes {
		r.ask.Room = math.Inf(1) // each box finds its own
		r.by.Boxes = r.ask.PricedBoxes(ctx, math.Inf(1))
	}
	if !r.counts() && r.manifest.Counts() {
		return cmp.Or(ctx.Err(), store.Damaged(r.dir.File(rundir.JobFile), errors.New("its boxes cannot be counted")))
	} else if !r.counts() {
		return nil
	}
	r.by.Finished, r.by.Start = min(r.Pass, r.by.Passes()-1), r.start(r.dir.Snapshot.Begun)
	r.by, err = r.ask.Priced(ctx, r.by)
	r.choice = method.Choice{Taken: r.by, Expected: r.by, Fastest: r.by, Fits: r.by.LeastDisk <= r.ask.Room}
	if r.Step == 0 && r.At > 0 && r.Slicing == nil { // it is of format 1
		r.Step = max(1, len(r.by.Pass.Steps)-len(r.by.Schedule.Steps))
	}
	return err
}

// start returns where the run's steps go on, given the step that it has begun, if any.
func (r *run) start(begun *rundir.Begun) forecast.Start {
	if s := r.Slicing; s != nil {
		return forecast.Start{At: s.Slice.From, Stretch: r.by.Sweep.NewStretch(s.Slice)}
	}
	return forecast.Start{At: r.At, FirstEnd: begun.EndOr(0)}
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
	return max(1, r.by.Shares.Threads, min(enough, int(r.Memory/memoryEach)))
}

// complete does what is left of a begun job and makes its results durable, and only then deletes the states.
func (r *run) complete(ctx context.Context) ([]result.Result, error) {
	if r.dir.Finished {
		return r.deliverAgain(ctx)
	}
	product := r.manifest.Product()
	classes, err := sumFixed(ctx, r)
	if err == nil && r.sweeps() {
		err = r.sweep(ctx, nil)
	} else if err == nil && r.counts() {
		err = doWorklist(ctx, r)
	}
	if err == nil && product != nil && product.Cmp(r.manifest.Product()) != 0 { // the sweep has changed its moduli
		classes, err = sumFixed(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	r.Cost = r.cost()
	found := classes.mean(assemble(r.dir, r.manifest, r.Position))
	if r.holdsJob && !r.keepsSteps() {
		if err := r.dir.Keep(until(ctx, found)); err != nil {
			return nil, err
		}
	}
	results, err := deliver(ctx, found, r.Each)
	if errors.As(err, new(undelivered)) && !r.holdsJob && time.Since(r.started) >= worthKeeping && r.open(ctx) == nil {
		err = errors.Join(err, r.dir.Keep(found))
	}
	if r.holdsJob && (r.temporary || !r.keepsSteps()) {
		r.tidy(r.temporary && err == nil)
	}
	return results, err
}

// deliverAgain hands over the results of a run that was finished already.
func (r *run) deliverAgain(ctx context.Context) ([]result.Result, error) {
	d := r.dir
	r.note("%s is finished: %s", d.Path, d.Manifest)
	results, err := deliver(ctx, d.Results(), r.Each)
	r.holdsJob = err != nil
	if err == nil && (r.temporary || d.IsUntidy()) && d.Take() == nil {
		_ = d.Tidy(r.temporary) // what a crash left; the results stand without it
	}
	return results, err
}

// sweep does the passes that are left. If use is not nil, it is given the last before its states are freed.
func (r *run) sweep(ctx context.Context, use func(*pass) error) (err error) {
	r.saved.reset()
	if r.tamper != nil {
		err = r.tamper(r)
	}
	r.watch.expect(r, nil)
	stop := r.watch.report(r)
	for r.Pass < r.manifest.Passes() && err == nil {
		if err = r.steer.beforePass(ctx); err == nil {
			err = doPass(ctx, r, use)
		}
		if full := (noRoom{}); errors.As(err, &full) {
			err = r.steer.afterNoRoom(ctx, full.error)
		} else if errors.Is(err, errAfresh) {
			err = nil
		}
	}
	stop(err == nil)
	return err
}

func (r *run) tidy(all bool) {
	if err := r.dir.Tidy(all); err != nil {
		r.note("could not delete the states in %s: %v", r.dir.Path, err)
	}
}

// worthKeeping is the time from which results that could not be delivered get a
// folder, if the run has needed none.
const worthKeeping = time.Second

// deliver hands the results to each or, if that is nil, returns them.
func deliver(ctx context.Context, found rundir.Results, each func(result.Result) error) ([]result.Result, error) {
	if each == nil {
		return gather(found)
	}
	return nil, rundir.Each(until(ctx, found), func(next result.Result) error { return asUndelivered(each(next)) })
}
