package step

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
)

// A leg is the whole of a step, or a shorter step within it. Two slabs may take it at once.
type leg struct {
	stage     stage
	from, end int
	shift     uint // of its groups
	// whole is set if it is the step itself, whose progress is counted, and which may be of only some groups.
	whole bool
	only  func(pattern uint64) bool
	// A group is set aside without a try if its work reaches tooLarge, which would not fit.
	tooLarge atomic.Uint64

	mu sync.Mutex
	// growth is the room of what the leg makes divided by the room of what it reads.
	growth float64
}

func (l *leg) expectedGrowth() float64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.growth
}

func (l *leg) learnGrowth(found float64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.growth = max(1e-3, (l.growth+found)/2)
}

// Growth returns the forecast room of the states at one cut over that at an earlier one.
func (e *Engine) Growth(from, end int) float64 {
	return e.sweep.At(end).Room(e.budget.wordBits) / e.sweep.At(from).Room(e.budget.wordBits)
}

func (c *course) leg(from, end int) *leg {
	c.compiling.Lock()
	defer c.compiling.Unlock()
	if l := c.legs[[2]int{from, end}]; l != nil {
		return l
	}
	c.cut.MoveTo(from)
	l := &leg{from: from, end: end, shift: kernel.GroupShift(c.cut, end), growth: c.Growth(from, end)}
	l.stage = newStage(c.cut, end, end == c.End)
	l.tooLarge.Store(math.MaxUint64)
	if from == c.From && end == c.End {
		l.whole, l.only = true, c.Only
	}
	c.legs[[2]int{from, end}] = l
	return l
}
