package kernel

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A vertex is the sweep of one, as masks.
type vertex struct {
	digit   uint   // the shift of its digit
	mask    uint64 // its digit, or 0 if it is not on the frontier
	choices [3][]choice
	fills   bool // some choice raises a digit from 0 to 2
	limits
	// hasExtras is set if there is a filter, or the rule has sums, directions, bends or weights.
	hasExtras bool

	// awaiting has the anchors on the frontier after it, in a labelled sweep.
	awaiting []awaitingAnchor

	tally int // the number of vertices swept if a count is read here, or 0
}

// A choice is the edges that a vertex takes. It always links two terminals
// (the vertex's own open end, a neighbour or a chain end) or none.
type choice struct {
	// It is open to a pattern that has just the wanted bits among those tested. Most test the
	// bit that is set if a neighbour has no room.
	tested, wanted uint64
	add            uint64
	addTag, setTag cuts.Tag
	links          bool
	endsChain      bool // the second terminal is a chain end
	// anchor is the place among the anchors of a chain end that is one, or none. guard covers all the anchors that are swept.
	anchor  int8
	guard   pairing.Guard
	label   pairing.Anchor // of such a chain end, in a labelled sweep
	corners []corner       // if bends are counted
	senses  []sense        // if edges have directions
	inward  uint64         // the part of add for those that lead to the vertex
	a, b    terminal
	between uint64 // the low bits of the digits that lie between those two in the row
	// isCircuit is set if it is a loop of length 2 that must be the whole configuration.
	isCircuit bool
	// scales has the factor of each variant, if the program is weighed. ownVariant is the part of a variant that no block
	// changes.
	ownVariant int8
	scales     []scale
}

type terminal struct {
	open          uint64 // the bit that is set if it is an open end before the move
	before, after uint64 // the low bits of the digits to its left, before and after
}

// compileVertex prepares the vertex after the cut, and moves the cut and the digits past it.
func (p *Program) compileVertex(c *cuts.Cut, digits digitsOf) (x vertex) {
	v := c.Order.Vertices[c.At]
	if shift, ok := digits[v]; ok {
		x.digit, x.mask = shift, 3<<shift
	}
	terminals := digits.pass(v, c.Ahead(v), c.Order.Place)
	mostBits := 0.0
	for _, ch := range c.Choices() {
		compiled := p.compileChoice(ch, v, digits, terminals)
		p.compileAnchors(c, &compiled)
		if p.Straights != nil {
			p.compileBends(c, ch, &compiled, terminals)
		}
		if p.Directed {
			compiled.senses = compileSenses(c, ch, terminals)
		}
		if p.factors != nil {
			mostBits = max(mostBits, p.weighChoice(c.Problem, v, ch, &compiled))
		}
		x.choices[ch.Before] = append(x.choices[ch.Before], compiled)
		x.fills = x.fills || ch.Change != nil && (ch.Vacancy || ch.TwoCycle)
	}
	if p.factors != nil {
		p.factors.mostBits += mostBits
	}
	c.Advance()
	x.limits = p.compileLimits(c, digits)
	x.hasExtras = x.filter != nil || x.sums != nil || p.Directed || p.Straights != nil || p.factors != nil
	if p.Labelled {
		x.awaiting = awaitingAnchors(c, digits)
	}
	if c.Problem.Tallies(c.At) {
		x.tally = c.At
	}
	return x
}

// compileAnchors adds to a choice of the vertex after the cut what it needs to know of the anchors.
func (p *Program) compileAnchors(c *cuts.Cut, to *choice) {
	v := c.Order.Vertices[c.At]
	if to.anchor = none; p.Anchors == nil {
		return
	} else if !p.Labelled {
		place, guard := anchorsWith(c, v)
		if to.anchor, to.guard = int8(place), guard; place != none {
			to.addTag += p.Outside.Holding(1)
		}
		return
	}
	var isAnchor bool
	if to.label, _, isAnchor = c.AnchorAt(v); isAnchor && to.label.Second {
		to.addTag -= p.Labels.Holding(1)
	} else if isAnchor {
		to.addTag += p.Labels.Holding(1)
	}
}

// anchorsWith returns the place of v among the anchors once it is swept, or none, and the guard of those.
func anchorsWith(c *cuts.Cut, v int) (place int, _ pairing.Guard) {
	swept := c.Anchors()
	place = none
	if i := slices.Index(c.Problem.Anchors, v); i >= 0 {
		place, _ = slices.BinarySearch(swept, i)
		swept = slices.Insert(swept, place, i)
	}
	var couples []int
	for _, i := range swept {
		couples = append(couples, i/2)
	}
	return place, pairing.NewGuard(couples)
}

// pass takes the digit of v away, gives one to each of its neighbours ahead, and returns the terminals of all.
func (d digitsOf) pass(v int, ahead, place []int) map[int]terminal {
	terminals := map[int]terminal{}
	for _, w := range append([]int{v}, ahead...) {
		t := terminal{before: d.leftOf(w, place)}
		if shift, ok := d[w]; ok {
			t.open = 1 << shift
		}
		terminals[w] = t
	}
	delete(d, v)
	for _, w := range ahead {
		if _, ok := d[w]; !ok {
			d[w] = d.vacant()
		}
	}
	for _, w := range ahead {
		t := terminals[w]
		t.after = d.leftOf(w, place)
		terminals[w] = t
	}
	return terminals
}

func (p *Program) compileChoice(from cuts.Choice, v int, digits digitsOf, terminals map[int]terminal) choice {
	c := choice{endsChain: from.EndsChain}
	var linked []terminal
	if from.Before == 1 {
		linked = append(linked, terminals[v])
	}
	for i, w := range from.Edges {
		c.add += 1 << digits[w]
		if from.Inward[i] {
			c.inward |= 1 << digits[w]
		}
		c.tested |= uint64(p.Full(w)) << digits[w]
		c.setTag = p.Begun
		linked = append(linked, terminals[w])
	}
	c.links = linked != nil && p.Paired()
	linked = append(linked, terminal{}, terminal{})
	c.a, c.b = linked[0], linked[1]
	c.between = (c.a.before ^ c.b.before) &^ (c.a.open | c.b.open)

	if s := from.Change; s != nil {
		shift := digits[s.Vertex]
		c.tested, c.wanted, c.add = 3<<shift, uint64(s.From)<<shift, uint64(s.To-s.From)<<shift
	}
	if from.TwoCycle {
		c.addTag, c.setTag, c.ownVariant, c.isCircuit = p.PerLoop, p.Begun, closesLoop, !p.Loops
	}
	if c.isCircuit {
		c.setTag |= cuts.Closed
	}
	if from.EndsChain {
		c.addTag += p.ChainEnd(v)
	}
	if from.Vacancy {
		c.addTag += p.PerVacancy
	}
	for _, e := range from.Counted {
		c.addTag += p.Edge(e[0], e[1])
	}
	return c
}
