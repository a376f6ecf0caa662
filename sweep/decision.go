package sweep

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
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
	// choice is the planner's last answer, of which by is the method taken.
	choice method.Choice
	// usual has a method along each sweep that the planner has found. A resumed run has none until it needs them.
	usual []method.Method
}

// request turns the options into what the planner is asked, but for the problem and the disk.
func (o *Options) request() method.Request {
	r := method.Request{Goal: o.goal(), Order: search.ParseOrder(o.Order), Whole: o.Whole, Halving: o.halving, Sweeping: o.sweeping, Measure: trial.Read}
	if dfs.IsNamed(o.Order) {
		r.Order, r.Sweeping = search.Wanted{}, search.Never
	} else if r.Order != (search.Wanted{}) || o.usesAllOfGraph() {
		r.Sweeping = search.Always
	}
	r.Machine = method.Machine{
		Memory: o.Memory, Held: o.Held, OwnProcess: o.OwnProcess, Trails: o.selection.Trails, Threads: o.Threads, Cores: runtime.NumCPU(),
		SnapshotEvery: o.SnapshotEvery, Budget: o.budget, PageBytes: o.pageBytes,
	}
	if o.Slurm != nil { // which gives each task a core for every thread
		r.Tasks, r.Cores = o.Slurm.Tasks, o.Threads
	}
	return r
}

// findRoom notes the drives, and the disk that a run which holds some bytes may plan on: the lesser of its cap, unless that is 0,
// and what it holds with what is free.
func (d *decision) findRoom(dir *rundir.Dir, limit, stored int64) {
	space, known := dir.Space()
	d.ask.Room, d.ask.Stored, d.ask.Drives = math.Inf(1), float64(stored), space.Devices
	if known {
		d.ask.Room = space.Free() + float64(stored)
	}
	if limit > 0 {
		d.ask.Room = min(d.ask.Room, float64(limit))
	}
}

// choose takes the planner's choice. If no method could fit, it takes the leanest under a cap, and else the fastest.
func (d *decision) choose(ctx context.Context, capped bool) (err error) {
	p, modulus := d.ask.Problem, d.ask.Goal.Modulus
	if p.Group != nil && modulus != nil && new(big.Int).ModInverse(big.NewInt(int64(len(p.Group))), modulus) == nil {
		return refusal.New("the classes of %s are a mean over %d symmetries: give a modulus that shares no factor with that", p.Job.Graph, len(p.Group))
	}
	if d.choice, d.usual, err = d.ask.Decide(ctx); err != nil {
		return err
	}
	if d.ask.Goal.Kind == problem.Recount && p.Reduction.Edges != nil {
		d.preferUnreduced(ctx)
	}
	if d.choice.Hopeless && !capped {
		d.choice.Taken = d.choice.Fastest
	}
	if !d.choice.Fits && !capped {
		d.choice.Expected = d.choice.Taken
	} else if !d.choice.Fits && d.choice.Taken.IsSweep() { // slices may need less than any method that came near this room
		var ladder []method.Method
		if ladder, err = d.ask.Ladder(ctx, d.usual); err == nil {
			d.choice.Expected = ladder[len(ladder)-1]
		}
	}
	d.by = d.choice.Taken
	return err
}

// preferUnreduced has a recount take the whole graph if that is affordable, so that it checks the reduction too.
func (d *decision) preferUnreduced(ctx context.Context) {
	const mostVertices = 2000 // beyond which just to plan may take longer than the recount
	whole, p := d.ask, d.ask.Problem
	if p.Swept != nil && len(p.Instance.Adj)+p.Reduction.Dropped > mostVertices {
		return
	}
	var err error
	if whole.Problem, err = problem.Unreduced(p.Job); err != nil {
		return
	}
	if c, usual, err := whole.Decide(ctx); err == nil && c.Fits && method.IsAffordable(c.Expected, d.choice.Expected) {
		d.ask, d.choice, d.usual = whole, c, usual
	}
}

// sweeps reports whether the method is a sweep.
func (d *decision) sweeps() bool { return d.by.IsSweep() }

// counts reports whether the job needs any method, as it does unless every count is zero for a simple cause.
func (d *decision) counts() bool { return d.by.IsSweep() || d.by.IsWorklist() }

func (d *decision) diskNeeded() float64 { return d.by.Needs(d.ask.Room) }

// stores reports whether the run is forecast to need its directory.
func (d *decision) stores() bool {
	return d.counts() && (d.by.Schedule.Spills || d.by.SecondsHere > d.ask.SnapshotEvery.Seconds())
}

// whyThisMethod tells the user of a method that is not the fastest, or that may have to change. It is else empty.
func (d *decision) whyThisMethod() string {
	c := d.choice
	if !d.sweeps() || c.Fastest.LeastDisk <= d.ask.Room {
		return ""
	}
	cause := fmt.Sprintf("the fastest method may need %s of disk and there is room for %s", units.Bytes(c.Fastest.LeastDisk), units.Bytes(d.ask.Room))
	switch {
	case c.Taken.LeastDisk <= d.ask.Room:
		return fmt.Sprintf("%s, so this run takes %s, in place of %s", cause, describe(c.Taken, c.Fastest), units.Time(c.Fastest.SecondsHere))
	case c.Fits:
		return fmt.Sprintf("%s; this run begins in the hope of less, and if need be changes to %s", cause, describe(c.Expected, c.Fastest))
	}
	return ""
}

// describe says how a method differs from another, and what it costs.
func describe(m, other method.Method) string {
	how := english.Plural(m.Passes()-m.Finished, "pass", "passes")
	if m.WordBits() != other.WordBits() {
		how += fmt.Sprintf(" modulo primes of %d bits", m.WordBits())
	}
	if !m.SweepsAs(other) {
		how += " along " + m.Sweep.Name
		if m.Sweep.Turn != nil {
			how += ", halved"
		}
	}
	if m.Slices() > 0 {
		how += fmt.Sprintf(" in up to %d slices", m.Slices())
	} else if m.Ceiling > 0 {
		how += " in leaner steps"
	}
	return fmt.Sprintf("%s: %s and %s", how, units.Bytes(m.LeastDisk), units.Time(m.SecondsHere))
}

func (d *decision) keepsSteps() bool { return d.ask.Goal.Kind == problem.KeptSteps }
