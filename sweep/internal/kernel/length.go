package kernel

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// nearReach is the distance beyond which open ends are all taken to be equally far apart.
const nearReach = 8

// A lengthLimit drops a block whose open ends are too far from each other, and from the fixed
// ends, to be joined up within the greatest length.
type lengthLimit struct {
	sumLimit
	// unfixed has the low bits of the digits that are not of fixed ends.
	unfixed uint64
	digits  [cuts.MaxFrontier]digitReach
	// lastEnd is set if just one fixed end is not swept. It has an edge if lastEndBit is set.
	lastEnd    bool
	lastEndBit uint64
}

// A digitReach is how far an open end at one digit is from where it may go.
type digitReach struct {
	// within[d] has the low bits of the other digits that are at most d edges away.
	within [nearReach]uint64
	// toEnd is the edges to the nearest fixed end.
	toEnd int
}

func newLengthLimit(c *cuts.Cut, digits digitsOf, sum sumLimit) *lengthLimit {
	pending := c.PendingEnds()
	l := &lengthLimit{sumLimit: sum, lastEnd: len(pending) == 1}
	for v, shift := range digits {
		if slices.Contains(pending, v) {
			l.lastEndBit = 1 << shift
			continue
		}
		l.unfixed |= 1 << shift
		reach := &l.digits[shift/2]
		reach.toEnd = sum.Most + 1
		for w, distance := range c.Distances(v, nearReach-1) {
			other, onFrontier := digits[w]
			for d := distance; d < nearReach && onFrontier && w != v; d++ {
				reach.within[d] |= 1 << other
			}
		}
	}
	for _, end := range pending {
		for v, distance := range c.Distances(end, sum.Most) {
			if shift, onFrontier := digits[v]; onFrontier {
				l.digits[shift/2].toEnd = min(l.digits[shift/2].toEnd, distance)
			}
		}
	}
	return l
}

// fits takes each open end to the nearest other, or to a fixed end. A path between two open ends is
// found from both, so each stands for half its distance. So many may end where they are instead.
func (l *lengthLimit) fits(pattern uint64, tag cuts.Tag, looseEnds int) bool {
	open := pattern & l.unfixed
	halves, farthest, toLastEnd := 0, 0, math.MaxInt
	for left := open; left != 0; left &= left - 1 {
		reach := &l.digits[bits.TrailingZeros64(left)/2]
		near := 0
		for near < min(nearReach, reach.toEnd) && reach.within[near]&open == 0 {
			near++
		}
		halves += near
		farthest = max(farthest, near)
		toLastEnd = min(toLastEnd, 2*reach.toEnd-near)
	}
	if looseEnds == 0 && open != 0 && l.lastEnd && pattern&l.lastEndBit == 0 { // one goes all the way there
		halves += toLastEnd
	}
	return halves-looseEnds*farthest <= 2*(l.Most-l.Of(tag))
}
