package sweep

import (
	"cmp"
	"context"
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
func (r *run) hopelessDisk() float64 {
	free, known := r.freeDisk()
	if r.Force || !known {
		return 0
	}
	return max(4*free, 100<<30)
}

// choose plans a job.
func (r *run) choose(ctx context.Context, job result.Job, q question) error {
	r.findRoom()
	// A state takes a byte at least, so as many states as bytes are far too many.
	p, err := r.propose(ctx, job, q, r.hopelessDisk())
	if err != nil {
		return err
	}
	return r.settle(ctx, p)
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

// readmit fits the method of a stored run to this machine.
func (r *run) readmit(ctx context.Context) error {
	if r.problem == nil {
		return nil
	}
	r.findRoom()
	if err := r.fit(ctx); err != nil {
		return err
	}
	return r.admit()
}

// admit refuses a run whose method does not fit the machine.
func (r *run) admit() error {
	if r.problem == nil {
		return nil
	}
	if err := r.belowFloor(); err != nil {
		return cmp.Or(r.outOfReach(), err)
	}
	return cmp.Or(r.aboveCap(), r.outOfReach())
}

func (r *run) outOfReach() error {
	need, seconds, limit := r.diskNeeded(), r.seconds(r.coresHere()), r.hopelessDisk()
	tooLong, tooLarge := !r.Force && seconds > hopelessTime.Seconds(), limit > 0 && r.schedule.Spills && need > limit
	if !tooLong && !tooLarge {
		return nil
	}
	free, _ := r.freeDisk()
	return refusal.New("%s is out of reach: the forecast is %.2g states at the peak, %s of disk (%s is free) and %s; choose a smaller job, or give --force",
		r.manifest.Job, r.sweep.Peak, units.Bytes(need), units.Bytes(free), units.Time(seconds))
}

func (r *run) machine() plan.Machine {
	m := r.shares.Machine()
	m.KeepsSteps, m.Drives = r.KeepSteps, r.drives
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

func (r *run) seconds(cores int) float64 {
	return r.schedule.Wall(cores) * float64(r.manifest.Passes()) / 1e9
}
