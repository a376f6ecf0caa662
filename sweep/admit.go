package sweep

import (
	"fmt"
	"iter"
	"time"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// This file refuses a run that cannot be done, and warns of one that may not be.

const hopelessTime = 365 * 24 * time.Hour

// hopelessDisk returns the forecast above which a job is refused, or 0 if none
// is. Below it a short disk gets a warning, since room can be made.
func (r *run) hopelessDisk() float64 {
	space, known := r.dir.Space()
	if r.Force || !known {
		return 0
	}
	return max(4*space.Free(), 100<<30)
}

// admit refuses a run whose method does not fit the machine. One that was accepted once is refused only by its caps.
func (r *run) admit(accepted bool) error {
	job, need, stored := r.manifest.Job, r.diskNeeded(), r.dir.Stored()
	forced, hasMemory := r.Force || accepted, r.ask.HasMemoryFor(r.by)
	hopeless := !forced && (r.by.SecondsHere > hopelessTime.Seconds() || r.ask.Hopeless > 0 && r.by.Schedule.Spills && need > r.ask.Hopeless)
	switch {
	case !r.sweeps():
	case r.Disk > 0 && hasMemory && stored > r.Disk:
		return refusal.New("%s holds %s already, which is above the cap of %s: give --disk %s or more",
			r.dir.Path, units.Bytes(float64(stored)), units.Bytes(r.ask.Room), units.Enough(max(need, float64(stored))))
	case r.Disk > 0 && hasMemory && need > r.ask.Room && !forced:
		return refusal.New("%s fits %s of disk by no method: give --disk %s or more, or --force; hamsweep plan lists the methods",
			job, units.Bytes(r.ask.Room), units.Enough(need))
	case hopeless:
		space, _ := r.dir.Space()
		return refusal.New("%s is out of reach: the forecast is %.2g states at the peak, %s of disk (%s is free) and %s; choose a smaller job, or give --force",
			job, r.by.Sweep.Peak, units.Bytes(need), units.Bytes(space.Free()), units.Time(r.by.SecondsHere))
	case !hasMemory:
		return refusal.Of(ram.TooLittle(r.Memory, job, r.by.Floor))
	}
	return nil
}

// shortDisk returns the warning of a disk that may be too small, or "".
func (r *run) shortDisk() string {
	more := r.diskNeeded() - float64(r.dir.Stored())
	if space, known := r.dir.Space(); known && r.stores() && more > space.Free() {
		return fmt.Sprintf("warning: the run may need %s more of the disk and only %s is free; if the disk fills, it stops at its last snapshot", units.Bytes(more), units.Bytes(space.Free()))
	} else if r.Disk > 0 && r.diskNeeded() > r.ask.Room {
		return fmt.Sprintf("warning: the run may need %s of disk; if it reaches the cap of %s, it stops at its last snapshot", units.Bytes(r.diskNeeded()), units.Bytes(r.ask.Room))
	}
	return ""
}

// Fits refuses the largest of some jobs if its size alone puts its floor above the cap. It builds no
// graph, so that a long list can be refused before any of it is counted.
func Fits(jobs iter.Seq[result.Job], o Options) error {
	if err := o.setDefaults(); err != nil {
		return err
	}
	return o.request().Fits(jobs)
}
