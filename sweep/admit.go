package sweep

import (
	"context"
	"fmt"
	"iter"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// This file refuses a run that cannot be done, and warns of one that may not be.

// hopelessDisk returns the forecast above which a job is refused, or 0 if none
// is. Below it a short disk gets a warning, since room can be made.
func (r *run) hopelessDisk() float64 {
	space, known := r.dir.Space()
	if r.Force || !known {
		return 0
	}
	return max(4*space.Free(), 100<<30)
}

// admit refuses a run that no method could fit to the machine. One that was accepted once is refused only by its caps.
func (r *run) admit(ctx context.Context, accepted bool) (err error) {
	job, need, limit, c := r.manifest.Job, r.diskNeeded(), float64(r.diskCap()), r.choice
	forced, hasMemory := r.Force || accepted, r.ask.HasMemoryFor(r.by)
	hopeless := !forced && (r.by.SecondsHere > method.HopelessTime.Seconds() || r.ask.Hopeless > 0 && r.by.Schedule.Spills && need > r.ask.Hopeless)
	if isOverCap := accepted && limit > 0 && r.ask.Stored > limit; isOverCap && hasMemory && r.sweeps() {
		if c, _, err = r.steer.consult(ctx, r.by.Start); err != nil {
			return err
		}
		forced = false
	}
	switch least := c.Expected.LeastDisk; {
	case !r.counts():
	case hopeless && !r.sweeps():
		return refusal.New("%s is out of reach: the forecast is %s; choose a smaller job, or give --force", job, units.Time(r.by.SecondsHere))
	case limit > 0 && hasMemory && c.Hopeless && !forced && r.ask.Hope(c.Expected)*least > limit:
		return refusal.New("%s fits %s of disk by no method%s: give --disk %s or more, or --force; hamsweep plan lists the methods",
			job, units.Bytes(limit), r.besideOthers(), units.Enough(least+float64(r.DiskHeld)))
	case hopeless:
		space, _ := r.dir.Space()
		return refusal.New("%s is out of reach: the forecast is %.2g states at the peak, %s of disk (%s is free) and %s; choose a smaller job, or give --force",
			job, r.by.Sweep.Peak, units.Bytes(need), units.Bytes(space.Free()), units.Time(r.by.SecondsHere))
	case !hasMemory:
		return refusal.Of(ram.TooLittle(r.Memory, job, r.by.Floor))
	}
	return nil
}

// besideOthers says what the other jobs of a command take of its cap, if they take any.
func (r *run) besideOthers() string {
	if r.DiskHeld == 0 {
		return ""
	}
	return fmt.Sprintf(", which is what the %s of the other jobs leave", units.Bytes(float64(r.DiskHeld)))
}

// shortDisk returns the warning of a disk that no method is forecast to fit, or "".
func (r *run) shortDisk() string {
	if r.choice.Fits || !r.stores() && r.diskCap() == 0 || r.dir.Snapshot.Sequence > 0 && !r.keepsSteps() {
		return ""
	}
	return fmt.Sprintf("warning: the run may need %s of disk and there is room for %s; if that fills, it stops at its last snapshot",
		units.Bytes(r.choice.Expected.LeastDisk), units.Bytes(r.ask.Room))
}

// Fits refuses the largest of some jobs if its size alone puts its floor above the cap. It builds no
// graph, so that a long list can be refused before any of it is counted.
func Fits(jobs iter.Seq[result.Job], o Options) error {
	if err := o.setDefaults(); err != nil {
		return err
	}
	return o.request().Fits(jobs)
}
