package method

import (
	"iter"
	"math"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// This file refuses jobs by their size alone, before their graphs are built.

// A bulk is the size of a job, as far as it is known without building its graph.
type bulk struct{ vertices, edgeEnds, counts int }

// bulkOf returns 0 for a job that needs no graph, or has none.
func bulkOf(job result.Job) bulk {
	vertices, edges, err := job.Graph.Size()
	if err != nil || preset.ZeroByShape(job) != "" {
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
func (r Request) leastFor(b bulk) int64 { return step.FloorBySize(b.vertices, b.edgeEnds, 0) + r.Held }

// enoughFor returns a cap that is sure to let a job be planned, and that has room for a step of 32 GiB.
func (r Request) enoughFor(b bulk) int64 {
	const forSteps = 64 << 20
	bits := b.edgeEnds / 2 // a configuration is a set of edges
	if r.Goal.Modulus != nil {
		bits = 64
	}
	enough := step.FloorBySize(b.vertices, b.edgeEnds, bits) + forSteps + r.Held + textFactor*int64(b.counts)*kernel.CountBytes(bits)
	if r.Goal.Kind == problem.KeptSteps {
		enough += roomForTrails(1, b.vertices, bits)
	}
	return enough
}

// mostEmptyOrders bounds the values of k that a job asks for beyond those that its graph has vertices for. Every floor has room
// for this many zeros.
const mostEmptyOrders = 1000

// CheckNew refuses what only a stored run may have: more than mostEmptyOrders, or bends that have no meaning.
func CheckNew(job result.Job) error {
	if err := instance.CheckBends(job); err != nil {
		return refusal.Of(err)
	}
	vertices, _ := job.Graph.Vertices()
	lo, hi, err := job.Orders(vertices)
	if err == nil && hi-max(lo, vertices/2) > mostEmptyOrders {
		return refusal.New("%s has room for at most %d chains, and the limit is %d values of k beyond that: give --chains all", job.Graph, vertices/2, mostEmptyOrders)
	}
	return nil
}

// RoomToPlan refuses a job whose graph alone would pass the cap.
func (r Request) RoomToPlan(job result.Job) error {
	b := bulkOf(job)
	if ram.Graph(b.vertices, b.edgeEnds)+r.Held <= ram.Spare(r.Memory) || r.leastFor(b) <= r.Memory {
		return nil
	}
	return r.refuseUnplanned(job, r.enoughFor(b))
}

// refuseUnplanned names no cap if none would do.
func (r Request) refuseUnplanned(job result.Job, enough int64) error {
	if plainlyTooWide(job.Graph) {
		return refusal.New("%s is out of reach: %w; choose a narrower graph", job.Graph, cuts.ErrTooWide)
	}
	return refusal.Of(ram.TooLittle(r.Memory, job, enough))
}

// Fits refuses the largest of some jobs if its size alone puts its floor above the cap. It builds no
// graph, so that a long list can be refused before any of it is counted.
func (r Request) Fits(jobs iter.Seq[result.Job]) error {
	var largest result.Job
	var least, enough int64
	for job := range jobs {
		b := bulkOf(job)
		if floor := r.leastFor(b); b.vertices > 0 && floor > least {
			largest, least = job, floor
		}
		enough = max(enough, r.enoughFor(b))
	}
	if least > r.Memory {
		return r.refuseUnplanned(largest, enough)
	}
	return nil
}
