package pairing

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

// A code numbers the labelled pairings of some ends. Stored blocks list these numbers, so they may not be changed.
//
// If arcs cannot cross and the ends are few, the number has a nibble for each end, the first lowest: 0 and 1 are the
// brackets of an arc, then come the labels, and then the promises in the order of their first ends. Any other is ranked end by end.
type code struct {
	ends, labels int
	planar       bool
}

const (
	opening, closing, firstLabel  = 0, 1, 2
	mostNibbles, mostNibbleLabels = 15, 13
)

func (c code) hasNibbles() bool {
	return c.planar && c.ends <= mostNibbles && c.labels <= mostNibbleLabels
}

// LabelledCount returns a number above those of the pairings of n ends, of which some have labels. It is 0 if there are none, and
// above [MostLabelled] if they are too many to number.
func LabelledCount(n, labels int, planar bool) uint64 {
	switch c := (code{n, labels, planar}); {
	case labels > n || n > MaxEnds || (n-labels)%2 != 0:
		return 0
	case c.hasNibbles():
		return 1 << (4 * n)
	}
	return completions()[n][labels][0]
}

// MostLabelled is the most pairings that a labelled block may have.
const MostLabelled = 1 << 63

// completions counts the ways to colour the ends that are left, given the labels that are left and the arcs and promises that are open.
// The next end opens an arc, opens a promise, takes a label, or closes one that is open.
var completions = sync.OnceValue(func() *[MaxEnds + 1][MaxEnds + 1][MaxEnds + 2]uint64 {
	table := new([MaxEnds + 1][MaxEnds + 1][MaxEnds + 2]uint64)
	table[0][0][0] = 1
	for left := 1; left <= MaxEnds; left++ {
		for labels := range left + 1 {
			for open := range left + 1 - labels {
				rest := &table[left-1]
				sum := addTimes(0, 2, rest[labels][open+1])
				sum = addTimes(sum, labels, rest[max(0, labels-1)][open])
				table[left][labels][open] = addTimes(sum, open, rest[labels][max(0, open-1)])
			}
		}
	}
	return table
})

// addTimes returns sum + times x, or the greatest word if that is greater.
func addTimes(sum uint64, times int, x uint64) uint64 {
	high, low := bits.Mul64(uint64(times), x)
	sum, carry := bits.Add64(sum, low, 0)
	if high|carry != 0 {
		return math.MaxUint64
	}
	return sum
}

// holds reports whether the code has a number for a row whose colours pair up. It has none for arcs that cross in the plane.
func (c code) holds(r *labelledRow) bool {
	var seen [256]uint8
	var open []colour
	for _, x := range r.colours[:r.ends] {
		seen[x]++
		switch {
		case !x.isArc() || !c.planar:
		case seen[x] == 1:
			open = append(open, x)
		case open[len(open)-1] != x:
			return false
		default:
			open = open[:len(open)-1]
		}
	}
	isSound := func(x colour) bool {
		return x.isLabel() && int(x) < c.labels && seen[x] == 1 || !x.isLabel() && seen[x] == 2
	}
	return !slices.ContainsFunc(r.colours[:r.ends], func(x colour) bool { return !isSound(x) }) && !slices.Contains(seen[:c.labels], 0)
}

func (c code) row(rank uint64) labelledRow {
	if c.hasNibbles() {
		return c.fromNibbles(rank)
	}
	return c.unrankByEnds(rank)
}

func (c code) rank(r *labelledRow) uint64 {
	if c.hasNibbles() {
		return c.toNibbles(r)
	}
	return c.rankByEnds(r)
}

func (c code) fromNibbles(nibbles uint64) (r labelledRow) {
	var open [mostNibbles + 1]colour
	depth := 0
	for r.ends = 0; r.ends < c.ends; r.ends, nibbles = r.ends+1, nibbles>>4 {
		x := &r.colours[r.ends]
		switch symbol := colour(nibbles & 15); {
		case symbol == opening:
			*x = arc | colour(r.ends)
			open[depth] = *x
			depth++
		case symbol == closing:
			depth--
			*x = open[depth]
		case int(symbol) < firstLabel+c.labels:
			*x = symbol - firstLabel
		default:
			*x = promise | symbol
		}
	}
	return r
}

func (c code) toNibbles(r *labelledRow) (nibbles uint64) {
	var symbolOf [arc]uint8 // of each promise so far
	var openArcs uint64
	next := uint8(firstLabel + c.labels)
	for end, x := range r.colours[:r.ends] {
		number, symbol := x%arc, uint8(x+firstLabel)
		if x.isArc() {
			symbol = uint8(openArcs >> number & closing)
			openArcs |= 1 << number
		} else if !x.isLabel() {
			if symbolOf[number] == 0 {
				symbolOf[number] = next
				next++
			}
			symbol = symbolOf[number]
		}
		nibbles |= uint64(symbol) << (4 * end)
	}
	return nibbles
}

// rankByEnds orders the choices of each end as completions lists them: the labels by number, and those that are open by age.
func (c code) rankByEnds(r *labelledRow) (rank uint64) {
	var open labelledRow
	table, labelsLeft := completions(), uint64(1)<<c.labels-1
	for end, x := range r.colours[:r.ends] {
		rest, labels := &table[c.ends-end-1], bits.OnesCount64(labelsLeft)
		ifOpens, ifLabel := rest[labels][open.ends+1], rest[max(0, labels-1)][open.ends]
		switch age := slices.Index(open.colours[:open.ends], x); {
		case x.isLabel():
			rank += 2*ifOpens + uint64(bits.OnesCount64(labelsLeft&(1<<x-1)))*ifLabel
			labelsLeft &^= 1 << x
		case age >= 0:
			rank += 2*ifOpens + uint64(labels)*ifLabel + uint64(age)*rest[labels][open.ends-1]
			open.remove(age)
		case x.isArc():
			open.insert(open.ends, x)
		default:
			rank += ifOpens
			open.insert(open.ends, x)
		}
	}
	return rank
}

func (c code) unrankByEnds(rank uint64) (r labelledRow) {
	var open labelledRow
	table, labelsLeft := completions(), uint64(1)<<c.labels-1
	for r.ends = 0; r.ends < c.ends; r.ends++ {
		rest, labels, x := &table[c.ends-r.ends-1], bits.OnesCount64(labelsLeft), &r.colours[r.ends]
		ifOpens, ifLabel := rest[labels][open.ends+1], rest[max(0, labels-1)][open.ends]
		if rank < 2*ifOpens {
			*x = [2]colour{arc, promise}[rank/ifOpens] | colour(r.ends)
			rank %= ifOpens
			open.insert(open.ends, *x)
		} else if rank -= 2 * ifOpens; rank < uint64(labels)*ifLabel {
			later := labelsLeft
			for range rank / ifLabel {
				later &= later - 1
			}
			*x = colour(bits.TrailingZeros64(later))
			labelsLeft &^= 1 << *x
			rank %= ifLabel
		} else {
			rank -= uint64(labels) * ifLabel
			ifCloses := rest[labels][open.ends-1]
			*x = open.remove(int(rank / ifCloses))
			rank %= ifCloses
		}
	}
	return r
}
