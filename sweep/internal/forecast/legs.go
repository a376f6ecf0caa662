package forecast

import (
	"math"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// Middle returns where groups that are too large for a step of two vertices or
// more stop on the way: near its middle, where the states are few.
func (f *Forecast) Middle(from, end int) int {
	middle := (from + end) / 2
	margin := max(1, (end-from+2)/3)
	for cut := from + margin; cut <= end-margin; cut++ {
		if f.At(cut).States < 0.9*f.At(middle).States {
			middle = cut
		}
	}
	return middle
}

// Grain returns the size above which a group would keep other threads waiting,
// if they share groups of the given size in all.
func Grain(size float64, threads int) float64 {
	const least, never = 1 << 20, 1 << 60
	if threads == 1 {
		return never
	}
	return min(never, max(least, size/(2*float64(threads))))
}

// A spread says how the states are spread over groups. For a state drawn at
// random, the logarithm of its group's share of them is a sum over the digits
// that tell groups apart, and so about normal.
type spread struct{ mean, variance, most float64 }

func (s *spread) add(digit spread) {
	s.mean, s.variance, s.most = s.mean+digit.mean, s.variance+digit.variance, s.most+digit.most
}

// above returns the part of the states in groups of more than a given share.
func (s spread) above(share float64) float64 {
	if share >= 1 {
		return 0
	}
	x := math.Log(share)
	if x >= s.most {
		return 0
	}
	return math.Erfc((x-s.mean)/math.Sqrt(2*s.variance+1e-9)) / 2
}

// degreeChances returns the part of the states in which a frontier vertex has each degree. An open end
// is worth several closed ones, for the pairings it brings.
func degreeChances(c *cuts.Cut, w int) (chances [3]float64) {
	weights := [3]float64{1, crossingEndWorth, 1}
	if !c.Problem.Paired() {
		weights[1] = 1
	} else if c.Order.Planar {
		weights[1] = planarEndWorth
	}
	total := 0.0
	for d, fate := range c.Fates(w) {
		if fate == rule.Alive {
			chances[d] = weights[d]
			total += weights[d]
		}
	}
	if total == 0 {
		return [3]float64{1}
	}
	return [3]float64{chances[0] / total, chances[1] / total, chances[2] / total}
}

// digitSpread is the spread of the groups that one frontier vertex's degree tells apart.
func digitSpread(c *cuts.Cut, w int) (s spread) {
	s.most = math.Inf(-1)
	for _, p := range degreeChances(c, w) {
		if p > 0 {
			x := math.Log(p)
			s.mean, s.variance, s.most = s.mean+p*x, s.variance+p*x*x, max(s.most, x)
		}
	}
	s.variance = max(0, s.variance-s.mean*s.mean)
	return s
}

// A leg is the forecast for a step, or for a shorter one that the large groups
// of a step take, short of storing what it makes.
type leg struct {
	// sweep is the time in the kernel, and aside what is added for the groups that are set aside. written is the bytes
	// of scratch that those groups write, and scratch the most that they hold at once.
	sweep, aside     float64
	written, scratch float64
	// largest is the share of the work that one group may have.
	largest float64
	// unfolded is set if it ends where a folded sweep cannot fold.
	unfolded bool
}

const (
	// MaxGrowth bounds the bits by which one step multiplies the total weight.
	// The check sums count lost carries, and that count must stay below 2^64.
	MaxGrowth   = 26
	longestStep = 64
)

// legs forecasts every step that can be made from the cut up to an end, where it
// leaves the cut. The one of n vertices from the i-th cut is legs[i][n-1].
func (m Machine) legs(c *cuts.Cut, s Sweep, end int) [][]leg {
	start := c.At
	type digit struct {
		touch int
		spread
	}
	digits, growth := make([][]digit, end-start), make([]float64, end-start)
	folded, folds := c.Order.Mirror != nil, make([]bool, end-start)
	for c.At < end {
		growth[c.At-start] = c.Growth()
		if s.At(c.At).States > 64 {
			for _, w := range c.Frontier {
				digits[c.At-start] = append(digits[c.At-start], digit{c.Touch(w), digitSpread(c, w)})
			}
		}
		c.Advance()
		folds[c.At-1-start] = c.Folds()
	}
	legs := make([][]leg, end-start)
	for from := end - 1; from >= start; from-- {
		i, first := from-start, s.At(from)
		slab := first.Room(m.WordBits)
		if m.spills(first) {
			slab = min(slab, m.SlabBytes)
		}
		var sweep, bytes, blocks, bits float64
		for to := from + 1; to <= min(from+longestStep, end); to++ {
			bits += growth[to-1-start]
			if to > from+1 && (bits > MaxGrowth || c.Problem.Forks(to-1)) {
				break
			}
			sweep += s.At(to - 1).sweepNanos(m.WordBits)
			for _, size := range []Size{s.At(to - 1), s.At(to)} {
				bytes, blocks = max(bytes, size.LayerBytes(m.WordBits)), max(blocks, size.Blocks)
			}
			var groups spread
			ownImage := 1.0 // the part of the states in groups that are their own mirror image
			for _, d := range digits[i] {
				if d.touch >= to {
					groups.add(d.spread)
					ownImage *= 0.7
				}
			}
			if m.stretch != nil { // a slice has fewer groups, and not smaller ones
				fewer := min(-groups.most, -math.Log(m.stretch.Alive(from, m.share)))
				groups.add(spread{mean: fewer, most: fewer})
			}
			work := sweep
			if folded {
				larger := -math.Log((1 + ownImage) / 2)
				groups.add(spread{mean: larger, most: larger})
				work *= (1 + ownImage) / 2 / FoldedShare
			}
			fits := min(m.GroupBytes/bytes, m.GroupBlocks/blocks, Grain(slab, m.Threads)/first.Room(m.WordBits))
			typical := min(fits, math.Exp(groups.mean)) * (bytes + 32*blocks)
			l := leg{sweep: work * (1 + cacheDoubling*min(cacheDoublings, max(0, math.Log2(typical/cacheBytes)))), unfolded: folded && !folds[to-1-start]}
			l.largest = math.Exp(min(0, groups.most))
			if large := groups.above(fits); large > 0 && to == from+1 {
				l.aside = large * (sweep + first.storeNanos(m.WordBits))
			} else if large > 0 {
				middle := s.Middle(from, to)
				between, a, b := s.At(middle), legs[i][middle-from-1], legs[middle-start][min(to-middle, len(legs[middle-start]))-1]
				spilled := groups.above(max(fits, m.ScratchBytes/between.Room(m.WordBits)))
				l.aside = large*(between.storeNanos(m.WordBits)+sweep*rereadShare) + spilled*between.diskNanos(m.WordBits) + a.aside + b.aside
				l.written = spilled*between.DiskBytes(m.WordBits) + a.written + b.written
				l.scratch = max(a.scratch, b.scratch)
				if spilled > 0 {
					l.scratch += math.Exp(groups.most) * between.DiskBytes(m.WordBits)
				}
			}
			legs[i] = append(legs[i], l)
		}
	}
	return legs
}
