package forecast

import (
	"context"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A Machine is the room that steps must fit.
type Machine struct {
	Threads  int
	WordBits int
	// GroupBytes and GroupBlocks are what one thread can hold of a group.
	GroupBytes, GroupBlocks float64
	// The room of states that stay in memory between steps, and within one; of
	// those read from the disk at once, and of those written at once.
	ResidentBytes, ScratchBytes, SlabBytes, SpillBytes float64
	// Above so many Spills in a step, they are merged FanIn at a time.
	Spills, FanIn int
	// Tasks, if set, is how many such computers share each step.
	Tasks int
	// Drives, if set, is how many are read and written side by side.
	Drives int
	// SnapshotNanos is the time between snapshots.
	SnapshotNanos float64
	// KeepsSteps is set if the states of every step stay on the disk.
	KeepsSteps bool
}

// A Schedule cuts a sweep into steps.
type Schedule struct {
	Steps []Step
	// Spills is set if any step is too large for the memory. Disk is the most
	// bytes stored at once, and Written all the bytes ever stored.
	Spills        bool
	Disk, Written float64
	// Frugal is Disk if the steps near the peak give back what they read from their start, and not only
	// once the memory is full. Scratch is the part of either that large groups need within a step.
	Frugal, Scratch float64
}

// A Step sweeps up to the vertex before End.
type Step struct {
	End int
	// Linger is the part of the states at End that may stay on the disk once they
	// have been read. It is small only near the peak.
	Linger float64
	// Nanos is the time that threads share, of which at most so many are of use.
	Nanos, Threads float64
	// The time on one thread, and that which the disk needs meanwhile.
	serial, disk float64
	tasks        float64

	leg
}

// Wall returns the step's time on so many cores, in ns.
func (s Step) Wall(cores int) float64 {
	// Threads wait for each other at the end of a slab, the more the more they are.
	busy := min(float64(cores), s.Threads)
	busy /= 1 + (busy-1)/waitingThreads
	return s.serial + math.Hypot(s.Nanos/busy/s.tasks, s.disk)
}

// Wall returns the time of all steps on so many cores, and Work the time summed
// over the cores, in ns.
func (s Schedule) Wall(cores int) (nanos float64) {
	for _, step := range s.Steps {
		nanos += step.Wall(cores)
	}
	return nanos
}

// Work returns the time of all steps summed over the cores, in ns.
func (s Schedule) Work() (nanos float64) {
	for _, step := range s.Steps {
		nanos += step.Nanos + step.serial
	}
	return nanos
}

// NewSchedule chooses the steps from a cut onwards. A long step divides the
// traffic of storing states, but makes groups that outgrow the cache and then a
// thread's room; and a step best ends where states are few. The cheapest cutting
// of each stretch is a shortest path. If firstEnd is past the cut, the first
// step ends there.
func NewSchedule(ctx context.Context, s Sweep, m Machine, from, firstEnd int) (Schedule, error) {
	p := s.Problem
	const stretch = 1024
	var all Schedule
	c := cuts.NewCut(p, s.Order)
	c.MoveTo(from)
	if firstEnd > from && !p.Glues(from) {
		legs := m.legs(c, s, firstEnd)[0]
		all.Steps = append(all.Steps, m.step(s, from, firstEnd, legs[len(legs)-1]))
	}
	for c.At < p.LastCut() {
		if err := ctx.Err(); err != nil {
			return Schedule{}, err
		}
		all.Steps = append(all.Steps, m.cutStretch(c, s, min(c.At+stretch, p.LastCut()))...)
	}
	if p.Glues(c.At) {
		glue := m.step(s, c.At, c.At+1, leg{sweep: s.gluing.nanos(m.WordBits)})
		glue.End = len(s.Vertices)
		all.Steps = append(all.Steps, glue)
	}
	if m.KeepsSteps {
		m.pileUp(&all, s)
	} else {
		m.followDisk(&all, s, from)
	}
	m.followFrugally(&all, s, from)
	if p.Branches != nil {
		all.addBranches(p.Branches)
	}
	return all, nil
}

// Rounds returns into how many parts a cluster should cut a step that reads so
// many bytes, which were made with the given linger. Each waits in the queue.
func (m Machine) Rounds(linger, bytes float64) float64 {
	return max(1, math.Floor(min(1/linger/2, bytes/min(256<<20, m.SpillBytes))))
}

// busyTasks returns among how many a step can be dealt evenly. A group goes to one, so the largest
// must be less than a task's share of a round.
func (m Machine) busyTasks(s Sweep, from int, l leg) float64 {
	if m.Tasks <= 1 {
		return 1
	}
	rounds := m.Rounds(LeastLinger, s.At(from).diskBytes(m.WordBits, s.Planar))
	return max(1, min(float64(m.Tasks), 1/(2*rounds*l.largest)))
}

func (m Machine) spills(s Size) bool { return s.Room(m.WordBits) > m.ResidentBytes }

// writes returns how many times a record is written, as spills are merged.
func (m Machine) writes(s Size) float64 {
	if !m.spills(s) && !m.KeepsSteps {
		return 0
	}
	return 1 + max(0, math.Log(s.Room(m.WordBits)/m.SpillBytes/float64(m.Spills))/math.Log(float64(m.FanIn)))
}

func (m Machine) step(s Sweep, from, end int, l leg) Step {
	after := s.At(end)
	writes := m.writes(after)
	step := Step{End: end, leg: l, tasks: m.busyTasks(s, from, l), serial: stepNanos + VertexNanos*float64(end-from)}
	step.Nanos = typicalCore * s.At(from).crowding() * (l.sweep + l.aside + after.storeNanos(m.WordBits) + writes*after.diskNanos(m.WordBits))
	step.Threads = min(float64(m.Threads), 1+step.Nanos/threadNanos)
	step.written += writes * after.diskBytes(m.WordBits, s.Planar)
	if m.spills(after) {
		step.serial += commitNanos
	}
	step.disk = 2 * step.written / diskSpeed / float64(max(1, m.Drives)) / step.tasks
	return step
}

func (m Machine) cutStretch(c *cuts.Cut, s Sweep, end int) []Step {
	start := c.At
	type path struct {
		nanos float64
		from  int
		last  Step
	}
	best, peak := make([]path, end-start+1), s.Largest(m.WordBits).diskBytes(m.WordBits, s.Planar)
	for a, legs := range m.legs(c, s, end) {
		for n, l := range legs {
			b := a + n + 1
			step := m.step(s, start+a, start+b, l)
			// Scratch beside the states must not make the disk hold two steps.
			nanos := step.Wall(m.Threads) * (1 + max(0, 10*l.scratch/peak-0.5))
			if l.unfolded {
				nanos *= unfoldedStep
			}
			nanos += best[a].nanos
			if best[b].nanos == 0 || nanos < best[b].nanos {
				best[b] = path{nanos, a, step}
			}
		}
	}
	var steps []Step
	for b := end - start; b > 0; b = best[b].from {
		steps = append(steps, best[b].last)
	}
	slices.Reverse(steps)
	return steps
}

// addBranches gives the forecast of a trunk their cost. Each step of one reads states and makes others, beside those of the trunk.
func (s *Schedule) addBranches(b *cuts.Branches) {
	const atOnce = 3
	times := float64(1 + b.Lead)
	for i := range s.Steps {
		step := &s.Steps[i]
		step.Nanos, step.serial, step.disk = times*step.Nanos, times*step.serial, times*step.disk
	}
	s.Disk, s.Frugal, s.Written = atOnce*s.Disk, atOnce*s.Frugal, times*s.Written
}
