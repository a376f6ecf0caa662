package step

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A Step is the sweep of the vertices From up to End, over some of the states.
type Step struct {
	From, End int
	In        *runs.States
	// Within are ranges of whole groups, in order.
	Within []runs.Range
	// Only, if set, says which of those groups to sweep, by their first patterns.
	Only func(pattern uint64) bool
	Out  *runs.Sink
	// Folder is where states within the step go if they outgrow the memory.
	Folder runs.Folder
	// Pause, if set, is called about Pauses times or more, whenever all the
	// patterns before one are done with and no thread is at work. It needs Within
	// to be one range, up to the last pattern.
	Pause  func(Pause) error
	Pauses int
}

// A Pause is a point within a step from which it could be carried on.
type Pause struct {
	// Next is the first pattern that is left.
	Next uint64

	course *course
}

// Settle returns the outcome since the step began or was last settled, if all
// the checks that the end of a step would make hold so far.
func (p Pause) Settle(ctx context.Context) (Outcome, error) {
	c := p.course
	if c.In.InMemory() { // a slab from the disk has been checked by itself
		rest, _, err := c.Sorter.Survey(ctx, c.In, runs.Range{First: p.Next, Last: runs.Everything.Last})
		rest.Merge(c.read)
		if err == nil && rest != c.In.Totals {
			err = mem.ErrFault
		}
		if err != nil {
			return Outcome{}, err
		}
	}
	return c.settle()
}

// A course is a step under way.
type course struct {
	*Engine
	Step
	legs            map[[2]int]*leg
	read, unsettled runs.Totals
}

// Do does a step and returns its outcome since it was last settled. The caller
// must check that over all ranges it has read exactly what the states hold.
func (e *Engine) Do(ctx context.Context, s Step) (Outcome, error) {
	c := &course{Engine: e, Step: s, legs: map[[2]int]*leg{}}
	e.read.Store(0)
	whole := c.leg(s.From, s.End)
	for slab, err := range e.Sorter.Slabs(ctx, s.In, s.Within, whole.shift, 1+s.Pauses) {
		var read runs.Totals
		if err == nil {
			read, err = c.sweepSlab(ctx, whole, slab, s.Out, nil)
		}
		c.read.Merge(read)
		c.unsettled.Merge(read)
		e.read.Store(c.read.Work())
		if err == nil && s.Pause != nil && slab.Within[0].Last != runs.Everything.Last {
			err = s.Pause(Pause{Next: slab.Within[0].Last + 1, course: c})
		}
		if err != nil {
			return Outcome{}, err
		}
	}
	return c.settle()
}

func (c *course) settle() (Outcome, error) {
	o := Outcome{Read: c.unsettled}
	for _, w := range c.workers {
		o.Merge(Outcome{Counts: w.kernel.Counts, Work: w.kernel.Work})
		w.kernel.Counts, w.kernel.Work = nil, 0
		if w.gluer != nil {
			counts, err := w.gluer.Counts()
			o.Counts = kernel.SumCounts(append(o.Counts, counts...))
			if err != nil {
				return Outcome{}, err
			}
		}
	}
	c.unsettled = runs.Totals{}
	if !c.tables.Check() {
		return Outcome{}, mem.ErrFault
	}
	return o, nil
}

// A leg is the whole of a step, or a shorter step within it.
type leg struct {
	stage     stage
	from, end int
	shift     uint // of its groups
	// A group is set aside without a try if its work reaches tooLarge, which would
	// not fit, or grain, which would keep the other threads waiting.
	tooLarge atomic.Uint64
	grain    uint64
	// growth is the room of what the leg makes over that of what it reads.
	growth float64
	// progress counts the work of groups, if the leg is the whole step.
	progress *atomic.Uint64
	only     func(pattern uint64) bool // likewise
}

func (c *course) roomAt(cut int) float64 { return c.sweep.At(cut).Room(c.budget.wordBits) }

func (c *course) leg(from, end int) *leg {
	if l := c.legs[[2]int{from, end}]; l != nil {
		return l
	}
	c.cut.MoveTo(from)
	l := &leg{from: from, end: end, shift: kernel.GroupShift(c.cut, end), growth: c.roomAt(end) / c.roomAt(from), progress: new(atomic.Uint64)}
	l.stage = newStage(c.cut, end, end == c.End)
	l.tooLarge.Store(math.MaxUint64)
	if from == c.From && end == c.End {
		l.progress, l.only = &c.Engine.read, c.Only
	}
	c.legs[[2]int{from, end}] = l
	return l
}
