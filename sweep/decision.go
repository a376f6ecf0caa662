package sweep

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
	"github.com/hamsweep/hamsweep/sweep/internal/trial"
)

// A decision is the method that a run takes, with the request that it answers.
type decision struct {
	ask method.Request
	by  method.Method
	// candidates are the methods that there were, of which by is the one taken. A resumed run has none.
	candidates []method.Method
	taken      int
}

// request turns the options into what the planner is asked, but for the problem and the disk.
func (o *Options) request() method.Request {
	r := method.Request{Goal: o.goal(), Order: search.ParseOrder(o.Order), Whole: o.Whole, Halving: o.halving, Measure: trial.Read}
	r.Machine = method.Machine{
		Memory: o.Memory, Held: o.Held, OwnProcess: o.OwnProcess, Trails: o.selection.Trails, Threads: o.Threads, Cores: runtime.NumCPU(),
		SnapshotEvery: o.SnapshotEvery, Budget: o.budget, PageBytes: o.pageBytes,
	}
	if o.Slurm != nil { // which gives each task a core for every thread
		r.Tasks, r.Cores = o.Slurm.Tasks, o.Threads
	}
	return r
}

// findRoom notes the drives, and the disk that the run may plan on: its cap, or else what is free and what it holds.
func (d *decision) findRoom(dir *rundir.Dir, limit int64) {
	space, known := dir.Space()
	d.ask.Room, d.ask.Drives = math.Inf(1), space.Devices
	if limit > 0 {
		d.ask.Room = float64(limit)
	} else if known {
		d.ask.Room = space.Free() + float64(dir.Stored())
	}
}

// choose takes the fastest method that fits. If none does, it takes the leanest under a cap, and else the fastest.
func (d *decision) choose(ctx context.Context, capped bool) (err error) {
	p, modulus := d.ask.Problem, d.ask.Goal.Modulus
	if p.Group != nil && modulus != nil && new(big.Int).ModInverse(big.NewInt(int64(len(p.Group))), modulus) == nil {
		return refusal.New("the classes of %s are a mean over %d symmetries: give a modulus that shares no factor with that", p.Job.Graph, len(p.Group))
	}
	if d.candidates, err = d.ask.Candidates(ctx); err != nil {
		return err
	}
	if d.taken = method.Pick(d.candidates, d.ask.Room); d.taken < 0 && capped {
		d.taken = len(d.candidates) - 1
	}
	d.taken = max(0, d.taken)
	d.by = d.candidates[d.taken]
	return nil
}

// sweeps reports whether the job needs a sweep.
func (d *decision) sweeps() bool { return d.by.Sweep.Problem != nil }

func (d *decision) diskNeeded() float64 { return d.by.Needs(d.ask.Room) }

// stores reports whether the run is forecast to need its directory.
func (d *decision) stores() bool {
	return d.sweeps() && (d.by.Schedule.Spills || d.by.SecondsHere > d.ask.SnapshotEvery.Seconds())
}

// whyThisMethod tells the user of one that is not the fastest, and is else empty.
func (d *decision) whyThisMethod() string {
	if d.taken == 0 {
		return ""
	}
	fastest, c := choiceOf(d.candidates[0]), choiceOf(d.by)
	how := english.Plural(c.Passes, "pass", "passes")
	if c.ModulusBits != fastest.ModulusBits {
		how += fmt.Sprintf(" modulo primes of %d bits", c.ModulusBits)
	}
	if c.Order != fastest.Order || c.Halved != fastest.Halved {
		how += " along " + c.Order
		if c.Halved {
			how += ", halved"
		}
	}
	return fmt.Sprintf("the fastest method may need %s of disk and there is room for %s, so this run takes %s: %s and %s, in place of %s",
		units.Bytes(fastest.Disk), units.Bytes(d.ask.Room), how, units.Bytes(c.Disk), units.Time(c.Seconds), units.Time(fastest.Seconds))
}

func (d *decision) keepsSteps() bool { return d.ask.Goal.Kind == problem.KeptSteps }
