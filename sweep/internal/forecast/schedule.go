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
	// If a step has more than Spills spills, they are merged FanIn at a time.
	Spills, FanIn int
	// Tasks, if set, is how many such computers share each step.
	Tasks int
	// Drives, if set, is how many are read and written side by side.
	Drives int
	// SnapshotNanos is the time between snapshots.
	SnapshotNanos float64
	// KeepsSteps is set if the states of every step stay on the disk.
	KeepsSteps bool
	// Ceiling, unless it is 0, is the bytes that a frugal run should keep under, by where it ends its steps and by slices.
	Ceiling float64

	// Within a slice: its stretch, its share of that, and the bytes of the narrow cuts that lie beside it.
	stretch       *Stretch
	share, beside float64
}

// A Start is where the steps of a schedule begin.
type Start struct {
	// At is the cut. If FirstEnd is past it, the first step has been begun and ends there.
	At, FirstEnd int
	// Stretch is set if that step is being made in slices.
	Stretch *Stretch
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
	// States is summed over all the cuts of a whole pass, and over the slices that make each.
	States float64
}

// A Step sweeps up to the vertex before End.
type Step struct {
	End int
	// Linger is the part of the states at End that may stay on the disk once they
	// have been read. It is small only near the peak.
	Linger float64
	// Nanos is the time that threads share, and Threads the most threads that are of use.
	Nanos, Threads float64
	// Need is the most that a frugal run keeps on the disk during it, and Written what it writes.
	Need, Written float64
	// Stretch is set if the step is made in slices. Slices is then about their number, and each takes steps of its own.
	Stretch *Stretch
	Slices  float64
	batches []batch
	// serial is the time on one thread, and disk the time that the disk needs meanwhile.
	serial, disk float64
	tasks        float64
	spills       bool // the states at End outgrow the memory

	leg
}

// Wall returns the step's elapsed time on the given number of cores, in ns.
func (s Step) Wall(cores int) float64 {
	if s.Stretch != nil {
		nanos := 0.0
		for _, b := range s.batches {
			nanos += b.slices * b.Wall(cores)
		}
		return nanos
	}
	// Threads wait for each other at the end of a slab, the more the more they are.
	busy := min(float64(cores), s.Threads)
	busy /= 1 + (busy-1)/waitingThreads
	return s.serial + math.Hypot(s.Nanos/busy/s.tasks, s.disk)
}

// Wall returns the elapsed time of all steps on the given number of cores, and Work the time summed over the cores, in ns.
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

// NewSchedule chooses the steps from a start onwards. A long step divides the
// traffic of storing states, but makes groups that outgrow the cache and then a
// thread's room; and a step best ends where states are few. The cheapest cutting
// of each span of cuts is a shortest path.
func NewSchedule(ctx context.Context, s Sweep, m Machine, start Start) (Schedule, error) {
	const longestSpan = 1024
	p, from := s.Problem, start.At
	var all Schedule
	c := cuts.NewCut(p, s.Order)
	c.MoveTo(from)
	if start.Stretch != nil {
		all.Steps = []Step{m.sliced(s, start.Stretch)}
		c.MoveTo(all.Steps[0].End)
	} else if !p.Glues(from) {
		all.Steps = m.finishBegun(c, s, start)
	}
	var stretches []*Stretch
	if m.Ceiling > 0 && !m.KeepsSteps {
		stretches = s.Stretches()
	}
	for c.At < p.LastCut() {
		if err := ctx.Err(); err != nil {
			return Schedule{}, err
		}
		all.Steps = append(all.Steps, m.cutSpan(c, s, min(c.At+longestSpan, p.LastCut()), stretches)...)
	}
	if p.Glues(c.At) && (all.Steps == nil || all.Steps[len(all.Steps)-1].End == c.At) {
		all.Steps = append(all.Steps, m.glue(s, 1))
	}
	if m.KeepsSteps {
		m.pileUp(&all, s)
	} else {
		m.followDisk(&all, s, from)
	}
	m.followFrugally(&all, s)
	all.States = s.States
	for _, step := range all.Steps {
		all.States += step.repeated(s)
	}
	if p.Branches != nil {
		all.addBranches(p.Branches)
	}
	return all, nil
}

// glue returns the step that glues some share of the seam.
func (m Machine) glue(s Sweep, share float64) Step {
	step := m.step(s, s.last, s.last+1, leg{sweep: share * s.gluing.nanos(m.WordBits)})
	step.End = len(s.Vertices)
	return step
}

// finishBegun returns the step that has been begun at a start, if one has, and moves the cut past it.
func (m Machine) finishBegun(c *cuts.Cut, s Sweep, start Start) []Step {
	if start.FirstEnd <= start.At {
		return nil
	}
	legs := m.legs(c, s, start.FirstEnd)[0]
	return []Step{m.step(s, start.At, start.FirstEnd, legs[len(legs)-1])}
}

// penalty is the cost in ns by which a step that passes the ceiling is avoided.
func (m Machine) penalty(step Step) float64 {
	if m.Ceiling == 0 || step.Need <= m.Ceiling {
		return 0
	}
	return tooLargeStep * math.Pow(step.Need/m.Ceiling, 6) // so that the worst step outweighs the others
}

// Rounds returns into how many parts a cluster should cut a step that reads the given bytes, which were made with the given
// linger. Each part waits in the queue.
func (m Machine) Rounds(linger, bytes float64) float64 {
	return max(1, math.Floor(min(1/linger/2, bytes/min(256<<20, m.SpillBytes))))
}

// busyTasks returns among how many a step can be dealt evenly. A group goes to one, so the largest
// must be less than a task's share of a round.
func (m Machine) busyTasks(s Sweep, from int, l leg) float64 {
	if m.Tasks <= 1 {
		return 1
	}
	rounds := m.Rounds(LeastLinger, s.At(from).DiskBytes(m.WordBits))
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
	writes, rereads := m.writes(after), 0.0
	if m.piles(end) {
		writes = max(1, writes)
	}
	if m.stretch != nil && from == m.stretch.Whole.From { // the other steps read what has just been written, and are charged for both
		rereads = s.At(from).DiskBytes(m.WordBits)
		l.aside += (s.At(from).storeNanos(m.WordBits) + s.At(from).diskNanos(m.WordBits)) / 2
	}
	step := Step{End: end, leg: l, spills: m.spills(after), tasks: m.busyTasks(s, from, l), serial: stepNanos + VertexNanos*float64(end-from)}
	step.Nanos = typicalCore * s.At(from).crowding() * (l.sweep + l.aside + after.storeNanos(m.WordBits) + writes*after.diskNanos(m.WordBits))
	step.Threads = min(float64(m.Threads), 1+step.Nanos/threadNanos)
	step.Written = l.written + writes*after.DiskBytes(m.WordBits)
	step.Need = m.need(s, from, step)
	if writes > 0 && !m.KeepsSteps || step.spills {
		step.serial += commitNanos
	}
	step.disk = (2*step.Written + rereads) / diskSpeed / float64(max(1, m.Drives)) / step.tasks
	return step
}

// cutSpan returns the cheapest steps from the cut to an end, and moves the cut there. Any of some stretches may be one step, in slices.
func (m Machine) cutSpan(c *cuts.Cut, s Sweep, end int, stretches []*Stretch) []Step {
	start := c.At
	type path struct {
		nanos float64
		from  int
		last  Step
	}
	best, peak := make([]path, end-start+1), s.Largest(m.WordBits).DiskBytes(m.WordBits)
	offer := func(a, b int, step Step, nanos float64) {
		nanos += m.penalty(step) + best[a].nanos
		if best[b].nanos == 0 || nanos < best[b].nanos {
			best[b] = path{nanos, a, step}
		}
	}
	for a, legs := range m.legs(c, s, end) {
		for n, l := range legs {
			b := a + n + 1
			step := m.step(s, start+a, start+b, l)
			// Scratch beside the states must not make the disk hold two steps.
			nanos := step.Wall(m.Threads) * (1 + max(0, 10*l.scratch/peak-0.5))
			nanos *= 1 + leanTilt*step.Need/peak
			if l.unfolded {
				nanos *= unfoldedStep
			}
			offer(a, b, step, nanos)
		}
		for _, t := range stretches {
			if isReached := best[a].nanos < tooLargeStep; t.Whole.From != start+a || !isReached || !m.mayHelp(s, t) {
				continue
			}
			step := m.sliced(s, t)
			nanos := step.Wall(m.Threads)
			if t.Whole.Glued { // the other ways to the seam have that yet to come
				nanos -= m.glue(s, 1).Wall(m.Threads)
			}
			offer(a, t.Whole.End-start, step, nanos)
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
		step.Need, step.Written = atOnce*step.Need, times*step.Written
	}
	s.Disk, s.Frugal, s.Written = atOnce*s.Disk, atOnce*s.Frugal, times*s.Written
}
