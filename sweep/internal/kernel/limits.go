package kernel

import (
	"math"
	"math/bits"

	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// limits say which blocks can still be completed beyond a cut.
type limits struct {
	// A pattern is dead if it has a bit of forbidden set or a digit 0 in needed;
	// endIfZero and endIfOne mark the digits that then can only be chain ends.
	// All but the first have the low bit of each digit.
	forbidden, needed   uint64
	endIfZero, endIfOne uint64

	countsEnds  bool // enoughChainEnds can fail
	mostPlaced  int  // that may have been placed by now
	leastPlaced int  // that must have been placed, if no vertex ahead were full

	coloured  bool
	black     uint64 // both bits of the black vertices' digits
	blackBits int    // the number of those
	demand    int    // see cuts.Cut
	vacancies sumLimit

	sums   []sumLimit
	length *lengthLimit // if the length is bounded
	filter *filter      // if only a slice is being made
}

// A sumLimit is the values that a counter may have by now.
type sumLimit struct {
	cuts.Field
	interval.Interval
}

func (p *Program) compileLimits(c *cuts.Cut, digits digitsOf) (l limits) {
	problem, ahead := c.Problem, len(c.Problem.Adj)-c.At
	for w, shift := range digits {
		for degree, fate := range c.Fates(w) {
			l.addFate(shift, degree, fate)
		}
		if problem.Colour != nil && problem.Colour[w] > 0 {
			l.black |= 3 << shift
			l.blackBits += 2
		}
	}
	l.filter = newFilter(c, digits)
	l.mostPlaced, l.leastPlaced = p.ChainEnds()-c.Pending, math.MinInt
	if !problem.Series() {
		l.coloured, l.demand = problem.Colour != nil, c.Demand
		l.leastPlaced = p.LeastChainEnds() - ahead
	}
	l.countsEnds = p.LooseEnds() > 0 || l.coloured && (p.ChainEnds() > 0 || p.Degrees.Has(0))
	for i, counter := range p.Counters {
		sum := sumLimit{p.Sums[i], interval.Interval{Least: counter.Least - ahead*counter.PerVertex(), Most: counter.Most}}
		l.sums = append(l.sums, sum)
		if counter.CountsVacancies() {
			l.vacancies = sum
		} else if counter.CountsEdges() && counter.Most < problem.Vertices() && p.Degrees.Has(2) && problem.Branches == nil { // whose far ends move
			l.length = newLengthLimit(c, digits, sum)
		}
	}
	return l
}

func (l *limits) addFate(shift uint, degree int, fate rule.Fate) {
	switch {
	case fate == rule.Dead && degree == 0:
		l.needed |= 1 << shift
	case fate == rule.Dead:
		l.forbidden |= uint64(degree) << shift
	case fate == rule.EndsChain && degree == 0:
		l.endIfZero |= 1 << shift
	case fate == rule.EndsChain:
		l.endIfOne |= 1 << shift
	}
}

// enoughChainEnds reports whether the chain ends that are left can complete a
// pattern. On a bipartite graph the edges ahead meet as many black vertices as
// white, so chain ends and vacancies must make up any difference in what those still need.
func (l *limits) enoughChainEnds(pattern uint64, tag cuts.Tag, placed int) bool {
	forced := untouched(pattern)&l.endIfZero | pattern&l.endIfOne
	spare := l.mostPlaced - placed - bits.OnesCount64(forced)
	full := bits.OnesCount64(pattern &^ lowBits)
	if spare < 0 || placed-full < l.leastPlaced {
		return false
	}
	if !l.coloured {
		return true
	}
	met := pattern + forced // no digit passes 2
	// Flipping the black digits counts their degrees down from 2.
	short := l.demand - l.blackBits + bits.OnesCount64(inUnary(met)^l.black)
	spareVacancies := l.vacancies.Most - l.vacancies.Of(tag)
	return max(short, -short) <= spare+2*spareVacancies
}

// sumsFit reports whether every counter of a block can still end in its range.
func (l *limits) sumsFit(pattern uint64, tag cuts.Tag, placed int) bool {
	for i := range l.sums {
		if sum := &l.sums[i]; !sum.Has(sum.Of(tag)) {
			return false
		}
	}
	return l.length == nil || l.length.fits(pattern, tag, l.mostPlaced-placed)
}
