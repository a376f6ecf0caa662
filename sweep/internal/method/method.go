// Package method decides how a job is run, and runs nothing. A [Request] gives a list of priced methods, and [Pick]
// takes the fastest that fits the disk. A run asks again, by [Request.Reconsider], as it finds out its real size.
package method

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/boxes"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A Request is all that the choice of a method depends on.
type Request struct {
	Problem *problem.Problem
	Goal    problem.Goal
	Machine
	// Order, Whole and Halving narrow the choice of the sweep. Sweeping says whether the method may be a sweep, or must be.
	Order             search.Wanted
	Whole             bool
	Halving, Sweeping search.Use
	// Measure returns the readings of a trial sweep that takes the given bytes of memory. If it is nil, the formula stands.
	Measure func(context.Context, forecast.Sweep, int64) ([]forecast.Reading, error)

	// rival is the ns in which one thread could count without a sweep, or 0. It bounds the time for finding one.
	rival float64
}

// A Machine is what a run may use.
type Machine struct {
	// Memory caps the process, which holds Held of it for other things. OwnProcess is as for [step.Cap].
	Memory, Held int64
	OwnProcess   bool
	// Trails is how many configurations are drawn at once.
	Trails int
	// Threads sweep on Cores, in each of Tasks if a cluster shares the steps.
	Threads, Cores, Tasks int
	// Room is the bytes that the run may keep, and Drives the number of drives that hold them. A job that needs more than
	// Hopeless, unless that is 0, will be refused.
	Room, Hopeless float64
	Drives         int
	// Stored is the part of Room that a run under way has filled. Wary is set once it has found the room too small, and hopes no more.
	Stored        float64
	Wary          bool
	SnapshotEvery time.Duration
	// Budget and PageBytes, unless they are 0, are the memory of the engine and of a page of counts, whatever the floor. Tests set them.
	Budget, PageBytes int64
}

// A Method is one way to do a job.
type Method struct {
	// Sweep has its forecast, which the Readings of a trial have corrected.
	Sweep    forecast.Sweep
	Readings []forecast.Reading
	// Search or Boxes, if one is set, takes the place of the sweep.
	Search *dfs.Plan
	Boxes  []Box
	// Moduli has a modulus for each pass, or none for one exact pass. BoundBits is a proven bound on the counts.
	Moduli    []*big.Int
	BoundBits int
	// Finished is the number of passes that are done, and Start where the next one goes on.
	Finished int
	Start    forecast.Start
	// Ceiling, unless it is 0, is the disk under which the steps are to keep, if need be by slices.
	Ceiling float64
	Price
}

// A Price is what the rest of a method takes on one machine.
type Price struct {
	// Floor is the least memory. Shares divides the engine's, and TrailRoom and PageRoom are set aside for drawing and for counts.
	Floor, TrailRoom, PageRoom int64
	Shares                     step.Budget
	// Schedule has the steps from the method's Start, and Pass those of a whole pass.
	Schedule, Pass forecast.Schedule
	// Seconds is the time with a core for each thread, and SecondsHere that on the Cores which the threads really get.
	Seconds, SecondsHere float64
	// Nanos is the time of one thread.
	Nanos float64
	Cores int
	// Disk is the most that it keeps at once, and LeastDisk that if it is frugal. Written is all that it writes.
	Disk, LeastDisk, Written float64
	// Stores is set if a pass stores states, because it must or because it outlasts the time between snapshots.
	Stores bool
}

// IsSweep reports whether the method is one. If it is no list of tasks either, the job has nothing to count.
func (m Method) IsSweep() bool { return m.Sweep.Problem != nil }

// IsWorklist reports whether the method is a list of independent tasks: a search, or boxes.
func (m Method) IsWorklist() bool { return m.Search != nil || m.Boxes != nil }

// Name returns the name of the order of the sweep, or of the method that takes its place, or "".
func (m Method) Name() string {
	switch {
	case m.Search != nil:
		return m.Search.Name()
	case m.Boxes != nil:
		return boxes.Name
	case m.IsSweep():
		return m.Sweep.Name
	}
	return ""
}

// Passes returns how many times the graph is swept.
func (m Method) Passes() int { return max(1, len(m.Moduli)) }

// WordBits returns the length of the moduli, or 0 if the weights are exact.
func (m Method) WordBits() int {
	if m.Moduli == nil {
		return 0
	}
	return min(widestModulus, m.Moduli[min(m.Finished, len(m.Moduli)-1)].BitLen())
}

// Frugal reports whether a run in some room gives up a little speed for it. Its steps then give back the disk
// as early as they can, and it takes no snapshots within a pass unless that Stores.
func (p Price) Frugal(room float64) bool {
	const close = 0.8
	return p.Disk > close*room
}

// Needs returns the most that a run in some room keeps at once.
func (p Price) Needs(room float64) float64 {
	if p.Frugal(room) {
		return p.LeastDisk
	}
	return max(p.Disk, FixedFiles)
}

// Priced returns a method with its price on the machine. Below its floor, it is priced for more memory.
func (r Request) Priced(ctx context.Context, m Method) (_ Method, err error) {
	if m.IsWorklist() {
		return r.pricedWorklist(m), nil
	}
	m.Price = r.divideMemory(m)
	m.Pass, err = forecast.NewSchedule(ctx, m.Sweep, r.ForSteps(m), forecast.Start{})
	if m.Schedule = m.Pass; err == nil && m.Start != (forecast.Start{}) {
		m.Schedule, err = forecast.NewSchedule(ctx, m.Sweep, r.ForSteps(m), m.Start)
	}
	if err != nil {
		return m, err
	}
	s, later, files := m.Schedule, float64(m.Passes()-m.Finished-1), r.ownFiles(m)
	if later > 0 {
		s.Spills, s.Disk, s.Frugal, s.Scratch = s.Spills || m.Pass.Spills, max(s.Disk, m.Pass.Disk), max(s.Frugal, m.Pass.Frugal), max(s.Scratch, m.Pass.Scratch)
	}
	seconds := func(cores int) float64 { return (s.Wall(cores) + later*m.Pass.Wall(cores)) / 1e9 }
	m.Cores = min(m.Shares.Threads, r.Cores)
	m.Seconds, m.SecondsHere = seconds(m.Shares.Threads), seconds(m.Cores)
	m.Nanos = m.Pass.Work() * float64(m.Passes())
	m.Stores = s.Spills || r.Goal.Kind == problem.KeptSteps || r.Tasks > 0 || m.Pass.Wall(m.Cores) > float64(r.SnapshotEvery)
	m.Disk, m.LeastDisk, m.Written = math.Round(s.Disk+files), math.Round(s.Scratch+files), math.Round(s.Written+later*m.Pass.Written)
	if m.Stores {
		m.LeastDisk = math.Round(s.Frugal + files)
	}
	if m.Start.At > 0 && r.Stored > 0 {
		m.Disk, m.LeastDisk = max(m.Disk, r.Stored+files), max(m.LeastDisk, r.Stored+files)
	}
	return m, nil
}

// Slices returns the most in which any step of a pass is made, or 0 if none is sliced.
func (m Method) Slices() (most int) {
	for _, step := range m.Schedule.Steps {
		most = max(most, int(math.Ceil(step.Slices-1e-6)))
	}
	return most
}

// ForSteps returns the room that the steps of a method must fit.
func (r Request) ForSteps(m Method) forecast.Machine {
	steps := m.Shares.Machine()
	steps.KeepsSteps, steps.Drives, steps.Tasks, steps.SnapshotNanos = r.Goal.Kind == problem.KeptSteps, r.Drives, r.Tasks, float64(r.SnapshotEvery)
	if m.Ceiling > 0 {
		steps.Ceiling = max(1, m.Ceiling-r.ownFiles(m)-1)
	}
	if r.Tasks > 0 {
		steps.ResidentBytes = min(steps.ResidentBytes, 1<<20) // what tasks share goes through the disk
	}
	return steps
}

// FixedFiles is the bytes that any run directory may take.
const FixedFiles = 1 << 20

// ownFiles returns the bytes of all but the states: Pebble's files, the manifest in job.json and in two
// snapshots, and the counts, which a series has in its pages and then in its results.
func (r Request) ownFiles(m Method) float64 {
	const perLabel, perResult, perPass, perBit = 3 * 16, 600, 24, 0.45
	p := m.Sweep.Problem
	bits, results := float64(m.BoundBits), float64(len(p.Adj)/p.Period)
	if p.Series() {
		bits /= 2 // on average
	}
	eachResult := perResult + r.countsInGraph(m)*(perBit*bits+perPass*float64(m.Passes()))
	return FixedFiles + perLabel*float64(len(p.Adj)+len(r.Problem.Job.Graph.Edges)) + results*eachResult
}
