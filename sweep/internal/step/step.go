package step

import (
	"context"
	"sync"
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
	// Due, if set, is asked about Pauses times or more whether to pause before a pattern. If so, Pause is called
	// once all the patterns before it are done with and no thread is at work. They need Within
	// to be one range, up to the last pattern.
	Due    func(next uint64) bool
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
	compiling sync.Mutex // guards the legs and the engine's cut
	legs      map[[2]int]*leg
	// passages are the passages that have not been taken in, the elder first.
	passages        []*passage
	read, unsettled runs.Totals

	stop    context.CancelFunc
	failure atomic.Pointer[error]
}

// Do does a step and returns its outcome since it was last settled. The caller
// must check that over all ranges it has read exactly what the states hold.
func (e *Engine) Do(ctx context.Context, s Step) (Outcome, error) {
	c := &course{Engine: e, Step: s, legs: map[[2]int]*leg{}}
	e.read.Store(0)
	if e.sweep.Problem.Glues(s.From) {
		e.tables.MakeRoom()
	}
	ctx, c.stop = context.WithCancel(ctx)
	defer c.stop()
	c.fail(c.sweepSlabs(ctx))
	if err := c.land(0); err != nil {
		return Outcome{}, err
	}
	return c.settle()
}

// sweepSlabs starts a passage for each, with no more than two under way.
func (c *course) sweepSlabs(ctx context.Context) error {
	whole, number := c.leg(c.From, c.End), 0
	for slab, err := range c.Sorter.Slabs(ctx, c.In, c.Within, whole.shift, 1+c.Pauses) {
		if err != nil {
			return err
		}
		release := slab.Keep()
		if err := c.makeWay(slab.Within[0].First, number); err != nil {
			release()
			return err
		}
		p := &passage{course: c, number: number, done: make(chan struct{})}
		if len(c.passages) > 0 {
			p.elder = c.passages[0].done
		}
		c.passages, number = append(c.passages, p), number+1
		sweep := func() {
			defer close(p.done)
			defer release()
			c.fail(p.sweepWhole(ctx, whole, slab, release))
		}
		if slab.Within[len(slab.Within)-1].Last == c.Within[len(c.Within)-1].Last { // no other follows
			sweep()
		} else {
			go sweep()
		}
	}
	return nil
}

// makeWay waits until a slab may begin, and pauses before it if that is due.
func (c *course) makeWay(next uint64, number int) error {
	if err := c.land(1); err != nil || number == 0 || c.Due == nil || !c.Due(next) {
		return err
	}
	if err := c.land(0); err != nil {
		return err
	}
	return c.Pause(Pause{Next: next, course: c})
}

// land waits for the elder passages and takes in what they have read, until `left` are left. It returns the step's failure, if
// there is one.
func (c *course) land(left int) error {
	for ; len(c.passages) > left; c.passages = c.passages[1:] {
		p := c.passages[0]
		<-p.done
		c.read.Merge(p.read)
		c.unsettled.Merge(p.read)
	}
	if err := c.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// fail stops all the work on the step, unless the error is nil. The first is kept, since the others follow from it.
func (c *course) fail(err error) {
	if err != nil {
		c.failure.CompareAndSwap(nil, &err)
		c.stop()
	}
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
	if !c.tables.Check(c.budget.Threads) {
		return Outcome{}, mem.ErrFault
	}
	return o, nil
}
