package sweep

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

const hopelessTime = 365 * 24 * time.Hour

// hopelessDisk returns the forecast above which a job is refused, or 0 if none
// is. Below it a short disk gets a warning, since room can be made.
func (r *run) hopelessDisk(free float64, known bool) float64 {
	if r.Force || !known {
		return 0
	}
	return max(4*free, 100<<30)
}

// choose plans a job. The recount of a halved sweep is whole, unless only a half fits
// the disk.
func (r *run) choose(ctx context.Context, job result.Job, q question) error {
	free, known := r.freeDisk()
	fits := func(o Options) (_ bool, err error) {
		// A state takes several bytes, so as many states as bytes are far too many.
		r.manifest, r.sweep, err = newManifest(ctx, job, q, &o, r.hopelessDisk(free, known))
		r.problem = r.sweep.Problem
		if err == nil {
			err = r.measure(ctx)
		}
		if err != nil || r.problem == nil || r.Recheck == nil || !r.Recheck.Halved || r.Whole || !known {
			return true, err
		}
		err = r.fit(ctx)
		return err != nil || !r.schedule.Spills || r.diskNeeded() <= free, err
	}
	if ok, err := fits(r.Options); ok {
		return err
	}
	halved := r.Options
	halved.Recheck = new(*r.Recheck)
	halved.Recheck.Halved = false
	if ok, err := fits(halved); ok {
		r.note("a whole sweep would not fit the disk, so the recount is halved too, along other cuts")
		return err
	}
	_, err := fits(r.Options)
	return err
}

// fit divides the memory and cuts the sweep into steps. If the memory is below the floor it does so for more.
func (r *run) fit(ctx context.Context) (err error) {
	if r.shares, err = r.divide(); err != nil {
		r.shares = step.NewBudget(r.sweep, r.manifest.WordBits(), max(r.Memory, 1<<30), r.Threads)
	}
	if r.schedule, err = plan.NewSchedule(ctx, r.problem, r.sweep, r.machine(), 0, 0); err != nil {
		return err
	}
	r.left, err = r.stepsLeft(ctx, r.dir.Snapshot.Begun)
	return err
}

// admit fits the job to the machine, and refuses it if it cannot fit.
func (r *run) admit(ctx context.Context) error {
	if r.problem == nil {
		return nil
	}
	if err := r.fit(ctx); err != nil {
		return err
	}
	tooSmall := r.belowFloor()
	need, seconds := r.diskNeeded(), r.seconds(r.coresHere())
	free, known := r.freeDisk()
	if limit := r.hopelessDisk(free, known); !r.Force && seconds > hopelessTime.Seconds() || limit > 0 && r.schedule.Spills && need > limit {
		return refusal.New("%s is out of reach: the forecast is %.2g states at the peak, %s of disk (%s is free) and %s; choose a smaller job, or give --force",
			r.manifest.Job, r.sweep.Peak, units.Bytes(need), units.Bytes(free), units.Time(seconds))
	}
	if more := need - float64(r.dir.Stored()); tooSmall == nil && known && r.stores() && more > free {
		r.warning = fmt.Sprintf("warning: the run may need %s more of the disk and only %s is free; if the disk fills, it stops at its last snapshot", units.Bytes(more), units.Bytes(free))
	}
	return tooSmall
}

// stores reports whether the run is forecast to need its directory.
func (r *run) stores() bool {
	return r.problem != nil && (r.schedule.Spills || r.seconds(r.coresHere()) > r.SnapshotEvery.Seconds())
}

func (r *run) machine() plan.Machine {
	m := r.shares.Machine()
	m.KeepsSteps = r.KeepSteps
	m.SnapshotNanos = float64(r.SnapshotEvery)
	if r.Slurm != nil {
		m.Tasks = r.Slurm.Tasks
		m.ResidentBytes = min(m.ResidentBytes, 1<<20) // what tasks share goes through the disk
	}
	return m
}

// coresHere returns how many of the threads can run at once on this computer.
// Slurm gives each task a core for every thread.
func (r *run) coresHere() int {
	if r.Slurm != nil {
		return r.shares.Threads
	}
	return min(r.shares.Threads, runtime.NumCPU())
}

func (r *run) diskNeeded() float64 { return r.schedule.Disk + 1<<20 }

func (r *run) seconds(cores int) float64 {
	return r.schedule.Wall(cores) * float64(r.manifest.Passes()) / 1e9
}

// freeDisk looks at the nearest directory that exists.
func (r *run) freeDisk() (bytes float64, known bool) {
	for path := r.dir.Path; ; path = r.fs.PathDir(path) {
		if usage, err := r.fs.GetDiskUsage(path); err == nil {
			return float64(usage.AvailBytes), true
		}
		if path == r.fs.PathDir(path) {
			return 0, false
		}
	}
}
