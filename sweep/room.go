package sweep

import (
	"cmp"
	"iter"
	"math"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// This file sets aside what a run needs beside the engine: room for its graph before that is planned,
// for its counts, and for drawing. Each part has a least size, which is in the floor.

// divide makes the engine's budget.
func (r *run) divide() (step.Budget, error) {
	p, s, wordBits := r.problem, r.sweep, r.manifest.WordBits()
	if r.budget > 0 {
		return step.NewBudget(s, wordBits, r.budget, r.Threads), nil
	}
	beside := r.held() + r.trailRoom() + r.countRoom(r.pageRoom())
	return step.Divide(p, s, wordBits, step.Cap{Memory: r.Memory, Threads: r.Threads, OwnProcess: r.OwnProcess, Beside: beside})
}

// floor returns the least memory for the run.
func (r *run) floor() int64 {
	return ram.RoundUp(step.Floor(r.problem, r.sweep, r.manifest.WordBits()) + r.held() + r.leastTrailRoom() + r.countRoom(leastPage))
}

// holeEnds is the number of edge ends that take as much memory as a hole of a board. Every floor has room for a few.
func holeEnds(job result.Job) int {
	const each, few = 3, 1 << 12
	return each * max(0, len(job.Graph.Holes)-few)
}

// held returns what the caller and the job take, beside the graph.
func (r *run) held() int64 { return r.Held + ram.Graph(0, holeEnds(r.manifest.Job)) }

func (r *run) belowFloor() error {
	if floor := r.floor(); r.Memory < floor && r.budget == 0 {
		return refusal.Of(ram.TooLittle(r.Memory, r.manifest.Job, floor))
	}
	return nil
}

// A bulk is the size of a job, as far as it is known without building its graph.
type bulk struct{ vertices, edgeEnds, counts int }

// bulkOf returns 0 for a job that needs no graph, or has none.
func bulkOf(job result.Job) bulk {
	vertices, edges, err := job.Graph.Size()
	if err != nil || rule.ZeroByShape(job) != "" {
		return bulk{}
	}
	lo, hi, _ := job.Orders(vertices)
	b := bulk{vertices, 2*edges + holeEnds(job), 1 + hi - lo}
	if job.By != "" {
		b.counts = int(min(math.MaxInt32, int64(b.counts)*int64(vertices)))
	}
	return b
}

// leastFor returns a cap below which a job is sure to be refused.
func (o *Options) leastFor(b bulk) int64 { return step.FloorBySize(b.vertices, b.edgeEnds, 0) + o.Held }

// enoughFor returns a cap that is sure to let a job be planned, and that has room for a step of 32 GiB.
func (o *Options) enoughFor(b bulk) int64 {
	const forSteps = 64 << 20
	bits := b.edgeEnds / 2 // a configuration is a set of edges
	if o.Modulus != nil {
		bits = 64
	}
	enough := step.FloorBySize(b.vertices, b.edgeEnds, bits) + forSteps + o.Held + textFactor*int64(b.counts)*rundir.CountBytes(bits)
	if o.KeepSteps {
		enough += roomForTrails(1, b.vertices, bits)
	}
	return enough
}

// mostEmptyOrders bounds the values of k that a job asks for beyond those that its graph has vertices for. Every floor has room for so many zeros.
const mostEmptyOrders = 1000

// checkOrders refuses a job that asks for more.
func checkOrders(job result.Job) error {
	vertices, _ := job.Graph.Vertices()
	lo, hi, err := job.Orders(vertices)
	if err == nil && hi-max(lo, vertices/2) > mostEmptyOrders {
		return refusal.New("%s has room for at most %d chains, and the limit is %d values of k beyond that: give --chains all", job.Graph, vertices/2, mostEmptyOrders)
	}
	return nil
}

// roomToPlan refuses a job whose graph alone would pass the cap.
func (o *Options) roomToPlan(job result.Job) error {
	b := bulkOf(job)
	if ram.Graph(b.vertices, b.edgeEnds)+o.Held <= ram.Spare(o.Memory) || o.leastFor(b) <= o.Memory {
		return nil
	}
	return o.refuseUnplanned(job, o.enoughFor(b))
}

// refuseUnplanned names no cap if none would do.
func (o *Options) refuseUnplanned(job result.Job, enough int64) error {
	if plainlyTooWide(job.Graph) {
		return refusal.New("%s is out of reach: %w; choose a narrower graph", job.Graph, plan.ErrTooWide)
	}
	return refusal.Of(ram.TooLittle(o.Memory, job, enough))
}

// Fits refuses the largest of some jobs if its size alone puts its floor above the cap. It builds no
// graph, so that a long list can be refused before any of it is counted.
func Fits(jobs iter.Seq[result.Job], o Options) error {
	if err := o.setDefaults(); err != nil {
		return err
	}
	var largest result.Job
	var least, enough int64
	for job := range jobs {
		b := bulkOf(job)
		if floor := o.leastFor(b); b.vertices > 0 && floor > least {
			largest, least = job, floor
		}
		enough = max(enough, o.enoughFor(b))
	}
	if least > o.Memory {
		return o.refuseUnplanned(largest, enough)
	}
	return nil
}

const (
	// textFactor is the memory for writing counts as JSON, in a snapshot or a result, over their own.
	textFactor = 14
	// leastPage is the memory of the counts that a series holds at its floor.
	leastPage = 128 << 10
	// countSlack is what every floor has room for.
	countSlack = 3 << 20
)

// pageRoom returns the memory that the counts of a series may take before they are filed.
func (r *run) pageRoom() int64 {
	const partOfSpare = 16
	return cmp.Or(r.pageBytes, leastPage+max(0, r.Memory-r.floor())/partOfSpare/textFactor)
}

// countsInGraph returns about how many a pass finds for one graph.
func (r *run) countsInGraph() float64 {
	p, m := r.problem, r.manifest
	counts := float64(1 + m.Scope.Hi - m.Scope.Lo)
	if m.Job.By != "" {
		counts *= min(r.sweep.Peak, p.Grades(p.Vertices(), p.Vertices()))
	}
	return counts
}

// countRoom returns the memory that is set aside for the counts: those of a page and of one graph, or
// all if that is less.
func (r *run) countRoom(page int64) int64 {
	p, m := r.problem, r.manifest
	graph := r.countsInGraph() * float64(m.Passes()) * float64(rundir.CountBytes(cmp.Or(m.WordBits(), m.BoundBits)))
	held := min(graph+float64(page), graph*float64(len(p.Adj)/p.Period))
	return max(0, int64(min(1<<50, textFactor*held))-countSlack)
}

// Of the room for drawing, one part in trailShare is for the trails and one in lookupShare for
// looking up weights. The rest is for garbage.
const trailShare, lookupShare = 2, 8

func roomForTrails(trails, vertices, bits int) int64 {
	const fixed, vertexBytes = 4 << 20, 300 // the latter for its label and its place in the output
	return ram.RoundUp(fixed + vertexBytes*int64(vertices) + trailShare*int64(min(trails, 1<<28))*trace.TrailBytes(vertices, bits))
}

// leastTrailRoom is what drawing adds to the floor.
func (r *run) leastTrailRoom() int64 {
	if !r.KeepSteps {
		return 0
	}
	return roomForTrails(1, len(r.problem.Adj), r.manifest.BoundBits)
}

// trailRoom returns the memory that is set aside for drawing: up to a third of what is above the floor.
func (r *run) trailRoom() int64 {
	least := r.leastTrailRoom()
	if least == 0 {
		return 0
	}
	return max(least, min(roomForTrails(r.trails, len(r.problem.Adj), r.manifest.BoundBits), least+(r.Memory-r.floor())/3))
}
