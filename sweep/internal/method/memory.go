package method

import (
	"cmp"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// This file sets aside what a run needs beside the engine: room for its counts, and for drawing.
// Each part has a least size, which is in the floor.

// divideMemory returns the part of a method's price that is memory. Of what is above the floor, drawing may have a
// third, and the counts of a series a sixteenth.
func (r Request) divideMemory(m Method) (p Price) {
	const forTrails, forPages, roomy = 3, 16, 1 << 30
	p.Floor = r.floor(m)
	spare := max(0, r.Memory-p.Floor)
	p.PageRoom = cmp.Or(r.PageBytes, leastPage+spare/forPages/textFactor)
	if least := r.leastTrailRoom(m); least > 0 {
		p.TrailRoom = max(least, min(roomForTrails(r.Trails, len(m.Sweep.Problem.Adj), m.BoundBits), least+spare/forTrails))
	}
	beside := r.held() + p.TrailRoom + r.countRoom(m, p.PageRoom)
	var err error
	p.Shares, err = step.Divide(m.Sweep, m.WordBits(), step.Cap{Memory: r.Memory, Threads: r.Threads, OwnProcess: r.OwnProcess, Beside: beside})
	if err != nil || r.Budget > 0 {
		p.Shares = step.NewBudget(m.Sweep, m.WordBits(), cmp.Or(r.Budget, max(r.Memory, roomy)), r.Threads)
	}
	return p
}

// HasMemoryFor reports whether the cap is at least the floor of a priced method.
func (r Request) HasMemoryFor(m Method) bool { return r.Memory >= m.Floor || r.Budget > 0 }

// held returns what the caller and the job take, beside the graph.
func (r Request) held() int64 { return r.Held + ram.Graph(0, holeEnds(r.Problem.Job)) }

// floor returns the least memory for a method.
func (r Request) floor(m Method) int64 {
	return ram.RoundUp(step.Floor(m.Sweep, m.WordBits()) + r.held() + r.leastTrailRoom(m) + r.countRoom(m, leastPage))
}

// holeEnds is the number of edge ends that take as much memory as a hole of a board. Every floor has room for a few.
func holeEnds(job result.Job) int {
	const each, few = 3, 1 << 12
	return each * max(0, len(job.Graph.Holes)-few)
}

const (
	// textFactor is the memory for writing counts as JSON, in a snapshot or a result, over their own.
	textFactor = 14
	// leastPage is the memory of the counts that a series holds at its floor.
	leastPage = 128 << 10
	// countSlack is what every floor has room for.
	countSlack = 3 << 20
)

// countsInGraph returns about how many a pass finds for one graph.
func (r Request) countsInGraph(m Method) float64 {
	counts := float64(1 + r.Problem.Scope.Hi - r.Problem.Scope.Lo)
	if r.Problem.Job.By != "" {
		counts *= min(m.Sweep.Peak, m.Sweep.Grades)
	}
	return counts
}

// countRoom returns the memory that is set aside for the counts: those of a page and of one graph, or
// all if that is less.
func (r Request) countRoom(m Method, page int64) int64 {
	p := m.Sweep.Problem
	graph := r.countsInGraph(m) * float64(m.Passes()) * float64(kernel.CountBytes(cmp.Or(m.WordBits(), m.BoundBits)))
	held := min(graph+float64(page), graph*float64(len(p.Adj)/p.Period))
	return max(0, int64(min(1<<50, textFactor*held))-countSlack)
}

func roomForTrails(trails, vertices, bits int) int64 {
	const fixed, vertexBytes = 4 << 20, 300 // the latter for its label and its place in the output
	return ram.RoundUp(fixed + vertexBytes*int64(vertices) + trace.TrailShare*int64(min(trails, 1<<28))*trace.TrailBytes(vertices, bits))
}

// leastTrailRoom is what drawing adds to the floor.
func (r Request) leastTrailRoom(m Method) int64 {
	if r.Goal.Kind != problem.KeptSteps {
		return 0
	}
	return roomForTrails(1, len(m.Sweep.Problem.Adj), m.BoundBits)
}
