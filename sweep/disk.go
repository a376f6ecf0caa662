package sweep

import (
	"fmt"
	"math"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// This file forecasts what a run needs of the disk, and compares that with its room.

// fixedFiles is the bytes that any run directory may take.
const fixedFiles = 1 << 20

// findRoom notes the drives, and the disk that the run may plan on: its cap, or else what is free and what it holds.
func (r *run) findRoom() {
	space, known := r.dir.Space()
	r.room, r.drives = math.Inf(1), space.Devices
	if r.Disk > 0 {
		r.room = float64(r.Disk)
	} else if known {
		r.room = space.Free() + float64(r.dir.Stored())
	}
}

func (r *run) fitsDisk() bool { return r.leastDisk() <= r.room }

// diskNeeded returns the most that the run is forecast to keep at once.
func (r *run) diskNeeded() float64 {
	switch {
	case r.schedule.Steps == nil: // it has not been fitted, or has nothing to sweep
		return fixedFiles
	case r.isFrugal():
		return r.leastDisk()
	}
	return math.Round(r.schedule.Disk + r.ownFiles())
}

// isFrugal reports whether the run gives up a little speed for room. Its steps then give back the disk
// as early as they can, and it takes no snapshots within a pass unless they are forecast to be needed.
func (r *run) isFrugal() bool { return r.schedule.Disk+r.ownFiles() > r.room }

// leastDisk returns what it needs if it is frugal.
func (r *run) leastDisk() float64 {
	if r.needsSnapshots() {
		return math.Round(r.schedule.Frugal + r.ownFiles())
	}
	return math.Round(r.schedule.Scratch + r.ownFiles())
}

// needsSnapshots reports whether a pass is forecast to store states, because it must or because it outlasts the interval.
func (r *run) needsSnapshots() bool {
	passSeconds := r.seconds(r.coresHere()) / float64(r.manifest.Passes())
	return r.schedule.Spills || r.KeepSteps || r.Slurm != nil || passSeconds > r.SnapshotEvery.Seconds()
}

// ownFiles returns the bytes of all but the states: Pebble's files, the manifest in job.json and in two
// snapshots, and the counts, which a series has in its pages and then in its results.
func (r *run) ownFiles() float64 {
	const perLabel, perResult, perPass, perBit = 3 * 16, 600, 24, 0.45
	p, m := r.problem, r.manifest
	bits, results := float64(m.BoundBits), float64(len(p.Adj)/p.Period)
	if p.Series() {
		bits /= 2 // on average
	}
	eachResult := perResult + r.countsInGraph()*(perBit*bits+perPass*float64(m.Passes()))
	return fixedFiles + perLabel*float64(len(p.Adj)+len(m.Job.Graph.Edges)) + results*eachResult
}

func (r *run) bytesWritten() float64 {
	return math.Round(r.schedule.Written * float64(r.manifest.Passes()))
}

// aboveCap refuses a run that is forecast to pass its cap, or has passed it.
func (r *run) aboveCap() error {
	switch stored := r.dir.Stored(); {
	case r.Disk == 0:
		return nil
	case stored > r.Disk:
		return refusal.New("%s holds %s already, which is above the cap of %s: give --disk %s or more",
			r.dir.Path, units.Bytes(float64(stored)), units.Bytes(r.room), units.Enough(max(r.diskNeeded(), float64(stored))))
	case !r.fitsDisk() && !r.Force:
		return refusal.New("%s fits %s of disk by no method: give --disk %s or more, or --force; hamsweep plan lists the methods",
			r.manifest.Job, units.Bytes(r.room), units.Enough(r.diskNeeded()))
	}
	return nil
}

// shortDisk returns the warning of one, or "".
func (r *run) shortDisk() string {
	more := r.diskNeeded() - float64(r.dir.Stored())
	if free, known := r.freeDisk(); known && r.stores() && more > free {
		return fmt.Sprintf("warning: the run may need %s more of the disk and only %s is free; if the disk fills, it stops at its last snapshot", units.Bytes(more), units.Bytes(free))
	} else if r.Disk > 0 && !r.fitsDisk() {
		return fmt.Sprintf("warning: the run may need %s of disk; if it reaches the cap of %s, it stops at its last snapshot", units.Bytes(r.diskNeeded()), units.Bytes(r.room))
	}
	return ""
}

// stores reports whether the run is forecast to need its directory.
func (r *run) stores() bool {
	return r.problem != nil && (r.schedule.Spills || r.seconds(r.coresHere()) > r.SnapshotEvery.Seconds())
}

func (r *run) freeDisk() (bytes float64, known bool) {
	space, known := r.dir.Space()
	return space.Free(), known
}
