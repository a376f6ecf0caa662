package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A pattern has a two-bit digit for the degree of each frontier vertex. lowBits is the
// low bit of each.
const lowBits = 0x5555555555555555

// A Program is one step made ready to run: masks that sweep its vertices over
// patterns without a look at the graph.
//
// Within the step each frontier vertex keeps one digit, and a new one takes a
// digit that is vacant. The digits are put in stored order at the end.
type Program struct {
	cuts.Layout
	vertices []vertex
	// GroupShift drops the digits that the step touches. Patterns that differ
	// in the rest never meet; those that agree are a group.
	GroupShift uint
	frontier   uint64   // the digits of the patterns that the step reads
	growth     float64  // bounds the bits that the total weight gains
	reorder    digitMap // puts the digits in stored order
	seam       *Seam    // if the step ends there
	mirror     *mirror  // if it folds what it makes

	factors *factors // if the rule is weighed

	openBits uint64 // lowBits, or 0 if no end is ever open
}

// Compile prepares the step from the cut to the given end, and moves the cut
// there.
func Compile(c *cuts.Cut, end int) *Program {
	p := &Program{Layout: *c.Order.Layout(c.Problem)}
	p.factors = newFactors(p.Factors)
	if p.Paired() {
		p.openBits = lowBits
	}
	digits := storedDigits(c)
	p.GroupShift, p.frontier = GroupShift(c, end), 1<<(2*len(digits))-1
	for c.At < end {
		p.growth += c.Growth()
		p.vertices = append(p.vertices, p.compileVertex(c, digits))
	}
	for w, shift := range storedDigits(c) {
		p.reorder.send(digits[w], shift, sameDegree)
	}
	if c.Problem.Glues(end) {
		p.seam = NewSeam(c)
	}
	return p
}

// GroupShift returns the shift of the step from cut c to the vertex `end`: patterns that agree from that bit on are one group.
func GroupShift(c *cuts.Cut, end int) (shift uint) {
	if c.Problem.Glues(c.At) {
		return SeamShift
	}
	for _, w := range c.Frontier {
		if c.Touch(w) < end {
			shift += 2
		}
	}
	return shift
}

// digitsOf gives the shift of each frontier vertex's digit.
type digitsOf map[int]uint

func (d digitsOf) leftOf(v int, place []int) (mask uint64) {
	for w, shift := range d {
		if place[w] < place[v] {
			mask |= 1 << shift
		}
	}
	return mask
}

func (d digitsOf) vacant() uint {
	taken := uint64(0)
	for _, shift := range d {
		taken |= 3 << shift
	}
	return uint(bits.TrailingZeros64(^taken))
}

// untouched sets the low bit of each digit that is 0. Its other bits mean nothing.
func untouched(pattern uint64) uint64 { return ^(pattern | pattern>>1) }

// inUnary returns a pattern in which each digit has as many bits set as its degree.
func inUnary(pattern uint64) uint64 { return pattern | pattern>>1&lowBits }

// ends returns the number of open ends of a block, with those outside the frontier.
func (p *Program) ends(pattern uint64, tag cuts.Tag) int {
	return bits.OnesCount64(pattern&p.openBits) + p.Outside.Of(tag)
}

// size returns the number of pairings of a block.
func (p *Program) size(pattern uint64, tag cuts.Tag) uint64 {
	if p.Labelled {
		return pairing.LabelledCount(p.ends(pattern, tag), p.Labels.Of(tag), p.Planar)
	}
	return pairing.Count(p.ends(pattern, tag), tag.Free(), p.Planar)
}

// bins returns the number of bins behind a dense block of some size. They take the weights that a move rejects.
func (p *Program) bins(size uint64) int {
	if p.openBits == 0 {
		return 0
	}
	return pairing.MostBins(size)
}

// filed returns the key of a pattern whose digits are in stored order.
func (p *Program) filed(pattern uint64) (key uint64) {
	if p.seam != nil {
		return p.seam.key(pattern)
	}
	return pattern
}
