package kernel

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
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
	rule.Layout
	vertices []vertex
	// GroupShift drops the digits that the step touches. Patterns that differ
	// in the rest never meet; those that agree are a group.
	GroupShift uint
	frontier   uint64   // the digits of the patterns that the step reads
	growth     float64  // bounds the bits that the total weight gains
	reorder    digitMap // puts the digits in stored order
	seam       *Seam    // if the step ends there
	mirror     *mirror  // if it folds what it makes

	openBits  uint64 // lowBits, or 0 if no end is ever open
	chainEnds int
}

type vertex struct {
	digit   uint   // the shift of its digit
	mask    uint64 // its digit, or 0 if it is not on the frontier
	choices [3][]choice

	// After the move, a pattern is dead if it has a bit of forbidden set or a
	// digit 0 in needed; endIfZero and endIfOne mark the digits that then can
	// only be chain ends. All but the first have the low bit of each digit.
	forbidden, needed   uint64
	endIfZero, endIfOne uint64
	black               uint64 // both bits of the black vertices' digits
	coloured            bool
	demand              int // see plan.Cut
	mostPlaced          int // that may have been placed by now
	leastPlaced         int // that must have been placed, if no vertex ahead were full

	tally int // the number of vertices swept if a count is read here, or 0
}

// A choice is the edges that a vertex takes. It always links two terminals
// (the vertex's own open end, a neighbour or a chain end) or none.
type choice struct {
	full      uint64 // bits that are set if a neighbour has no room
	add       uint64
	links     bool
	endsChain bool // the second terminal is a chain end
	onlyOpen  bool // the first must be an open end
	a, b      terminal
}

type terminal struct {
	open          uint64 // the bit that is set if it is an open end before the move
	before, after uint64 // the low bits of the digits to its left, before and after
}

// Compile prepares the step from the cut to the given end, and moves the cut
// there.
func Compile(c *plan.Cut, end int) *Program {
	p := &Program{Layout: *c.Order.Layout(c.Problem), chainEnds: c.Problem.ChainEnds()}
	if p.Paired() {
		p.openBits = lowBits
	}
	digits := storedDigits(c)
	p.GroupShift, p.frontier = GroupShift(c, end), 1<<(2*len(digits))-1
	for c.At < end {
		p.growth += c.Growth()
		p.vertices = append(p.vertices, compileVertex(c, digits))
	}
	for w, shift := range storedDigits(c) {
		p.reorder.send(digits[w], shift, sameDegree)
	}
	if c.Problem.Glues(end) {
		p.seam = NewSeam(c)
	}
	return p
}

// GroupShift returns that of the step from the cut to the given end.
func GroupShift(c *plan.Cut, end int) (shift uint) {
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

func compileVertex(c *plan.Cut, digits digitsOf) (x vertex) {
	p, place := c.Problem, c.Order.Place
	v := c.Order.Vertices[c.At]
	terminals := map[int]terminal{}
	ahead, required := c.Ahead(v), c.RequiredAhead(v)
	for _, w := range append([]int{v}, ahead...) {
		if shift, ok := digits[w]; ok {
			terminals[w] = terminal{open: 1 << shift, before: digits.leftOf(w, place)}
		}
	}
	if shift, ok := digits[v]; ok {
		x.digit, x.mask = shift, 3<<shift
	}
	delete(digits, v)
	for _, w := range ahead {
		if _, ok := digits[w]; !ok {
			digits[w] = digits.vacant()
		}
	}
	for _, w := range ahead {
		t := terminals[w]
		t.after = digits.leftOf(w, place)
		terminals[w] = t
	}

	offer := func(edges ...int) {
		if slices.ContainsFunc(required, func(w int) bool { return !slices.Contains(edges, w) }) {
			return
		}
		for d := range 3 {
			degree := d + len(edges)
			if !p.Allows(v, degree) {
				continue
			}
			ch := choice{endsChain: p.EndsChain(degree), links: d < 2 && degree > 0 && p.Paired(), onlyOpen: p.Role(v) >= plan.Stub}
			if p.Role(v) == plan.FixedStub && degree == 0 {
				ch.full = 3 << digits[ahead[0]]
			}
			var linked []terminal
			if d == 1 {
				linked = append(linked, terminals[v])
			}
			for _, w := range edges {
				ch.add += 1 << digits[w]
				ch.full |= uint64(p.Full(w)) << digits[w]
				linked = append(linked, terminals[w])
			}
			linked = append(linked, terminal{}, terminal{})
			ch.a, ch.b = linked[0], linked[1]
			x.choices[d] = append(x.choices[d], ch)
		}
	}
	offer()
	if p.Role(v) == plan.SharedBridge {
		offer()
	}
	for i, a := range ahead {
		offer(a)
		for _, b := range ahead[:i] {
			offer(b, a)
		}
	}

	c.Advance()
	x.setLimits(c, digits)
	return x
}

// setLimits records which patterns can still be completed beyond the cut.
func (x *vertex) setLimits(c *plan.Cut, digits digitsOf) {
	p := c.Problem
	for w, shift := range digits {
		for degree, fate := range c.Fates(w) {
			switch {
			case fate == rule.Dead && degree == 0:
				x.needed |= 1 << shift
			case fate == rule.Dead:
				x.forbidden |= uint64(degree) << shift
			case fate == rule.EndsChain && degree == 0:
				x.endIfZero |= 1 << shift
			case fate == rule.EndsChain:
				x.endIfOne |= 1 << shift
			}
		}
		if p.Colour != nil && p.Colour[w] > 0 {
			x.black |= 3 << shift
		}
	}
	x.mostPlaced, x.leastPlaced = p.ChainEnds()-c.Pending, math.MinInt
	if !p.Series() {
		x.coloured, x.demand = p.Colour != nil, c.Demand
		x.leastPlaced = p.LeastChainEnds() - (len(p.Adj) - c.At)
	}
	if c.At%p.Period == 0 {
		x.tally = c.At
	}
}

// enoughChainEnds reports whether the chain ends that are left can complete a
// pattern. On a bipartite graph the edges ahead meet as many black vertices as
// white, so chain ends must make up any difference in what those still need.
func (x *vertex) enoughChainEnds(pattern uint64, placed int) bool {
	forced := untouched(pattern)&x.endIfZero | pattern&x.endIfOne
	spare := x.mostPlaced - placed - bits.OnesCount64(forced)
	if full := bits.OnesCount64(pattern &^ lowBits); spare < 0 || placed-full < x.leastPlaced {
		return false
	}
	if !x.coloured {
		return true
	}
	met := pattern + forced // no digit passes 2
	short := x.demand - degreeSum(met&x.black) + degreeSum(met&^x.black)
	return max(short, -short) <= spare
}

// untouched sets the low bit of each digit that is 0. Its other bits mean nothing.
func untouched(pattern uint64) uint64 { return ^(pattern | pattern>>1) }

func degreeSum(pattern uint64) int {
	return bits.OnesCount64(pattern) + bits.OnesCount64(pattern&^lowBits)
}

// ends returns the number of open ends of a block, with those outside the frontier.
func (p *Program) ends(pattern uint64, tag rule.Tag) int {
	return bits.OnesCount64(pattern&p.openBits) + p.Outside.Of(tag)
}

// size returns the number of pairings of a block.
func (p *Program) size(pattern uint64, tag rule.Tag) uint64 {
	return pairing.Count(p.ends(pattern, tag), tag.Free(), p.Planar)
}

// filed returns the key of a pattern whose digits are in stored order.
func (p *Program) filed(pattern uint64) (key uint64) {
	if p.seam != nil {
		return p.seam.key(pattern)
	}
	return pattern
}
