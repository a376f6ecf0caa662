package kernel

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A Key names a block, as a record does.
type Key struct {
	Pattern uint64
	Tag     cuts.Tag
}

// A State is one pairing of a block.
type State struct {
	Key
	Rank uint64
}

// Origins finds the group of a step in which a pattern was made.
type Origins struct{ untouched digitMap }

// NewOrigins prepares the step from the cut to the given end, and moves the cut there.
func NewOrigins(c *cuts.Cut, end int) *Origins {
	o, before, shift := new(Origins), storedDigits(c), GroupShift(c, end)
	c.MoveTo(end)
	for w, at := range storedDigits(c) {
		if from, ok := before[w]; ok && from >= shift {
			o.untouched.send(at, from, sameDegree)
		}
	}
	return o
}

// Group returns the first pattern of that group.
func (o *Origins) Group(pattern uint64) uint64 { return o.untouched.apply(pattern) }

// Edges are the edges that a vertex takes to the unswept vertices: up to two positions in [cuts.Cut.Ahead], counted from 1, and
// then zeros. One that leads to the vertex has [Inward] added.
type Edges [2]uint8

// Inward is above every position.
const Inward = 1 << 7

// A Reverse is the sweep of one vertex, made ready to run backwards.
type Reverse struct {
	program *Program
	restore digitMap // undoes the program's reorder
	ways    []way
}

// A way is one choice of edges, as a vertex that has no other.
type way struct {
	vertex
	*choice
	degree uint64 // the vertex's digit before it
	edges  Edges
}

// NewReverse prepares the vertex after the cut, and moves the cut past it.
func NewReverse(c *cuts.Cut) *Reverse {
	ahead := c.Ahead(c.Order.Vertices[c.At])
	r := &Reverse{program: Compile(c, c.At+1)}
	p, stored := r.program, c.Digits()
	for shift := uint(0); shift < 64; shift += 2 {
		if digit := p.reorder.apply(1 << shift); digit != 0 {
			r.restore.send(uint(bits.TrailingZeros64(digit)), shift, sameDegree)
		}
	}
	x := p.vertices[0]
	for degree, choices := range x.choices {
		for i := 0; i < len(choices) && (degree == 0 || x.mask != 0); i++ {
			w := way{vertex: x, choice: &choices[i], degree: uint64(degree) << x.digit}
			w.choices = [3][]choice{}
			w.choices[degree] = choices[i : i+1]
			for n, added := 0, p.reorder.apply(w.add); added != 0; n, added = n+1, added&(added-1) {
				w.edges[n] = uint8(1 + slices.Index(ahead, stored[bits.TrailingZeros64(added)/2]))
				if lowest := added & -added; p.reorder.apply(w.inward)&lowest != 0 {
					w.edges[n] += Inward
				}
			}
			if isTwoCycle := w.add&^lowBits != 0; isTwoCycle {
				w.edges[1] = w.edges[0] + Inward
			}
			r.ways = append(r.ways, w)
		}
	}
	return r
}

// An Arrival is a block before the vertex, with the edges and the move by which it leads to one after.
type Arrival struct {
	From  Key
	Edges Edges
	// Factor, unless it is nil, multiplies the weights on the way.
	Factor *big.Int

	moves  bool
	mapper pairing.Mapper
}

// Sources appends the ranks in From that lead to a rank.
func (a *Arrival) Sources(ranks []uint64, rank uint64) []uint64 {
	if !a.moves {
		return append(ranks, rank)
	}
	return a.mapper.Sources(ranks, rank)
}

// A Reverser is one thread's room for finding arrivals. The zero value is ready for use.
type Reverser struct {
	forward  Kernel
	arrivals []Arrival
	tags     []cuts.Tag
}

// Arrivals returns all the moves that lead to a block, until the next call. Their order is part of the numbering of
// configurations. It guesses the blocks, and lets the forward sweep judge them.
func (v *Reverser) Arrivals(r *Reverse, to Key) []Arrival {
	k, p := &v.forward, r.program
	k.program, v.arrivals = p, v.arrivals[:0]
	if k.leads == nil {
		k.leads, k.now.blocks = make([]lead, 0, 4), make([]block, 1)
	}
	made := r.restore.apply(to.Pattern)
	for i := range r.ways {
		w := &r.ways[i]
		rest := made - w.add
		borrowed, misplaced := rest&(rest>>1)&lowBits, rest&(w.mask|^p.frontier)
		if borrowed|misplaced != 0 || w.endsChain && p.Placed.Of(to.Tag) == 0 {
			continue
		}
		pattern := rest | w.degree
		v.tags = w.undirect(pattern, w.unturn(pattern, p.earlierTags(v.tags[:0], w.choice, to.Tag)))
		for _, tag := range v.tags {
			if p.size(pattern, tag) == 0 {
				continue
			}
			k.leads, k.now.blocks[0] = k.leads[:0], probe(pattern, tag)
			k.expand(&w.vertex)
			for _, l := range k.leads {
				if l.tag == to.Tag {
					a := Arrival{From: Key{pattern, tag}, Edges: w.edges, moves: l.move != 0}
					if l.scale != unscaled {
						a.Factor = p.factors.whole[l.scale]
					}
					if a.moves {
						a.mapper = l.move.Mapper()
					}
					v.arrivals = append(v.arrivals, a)
				}
			}
		}
	}
	return v.arrivals
}

// earlierTags returns the tags that choice c might turn into `tag`. Some of them may belong to no block.
func (p *Program) earlierTags(tags []cuts.Tag, c *choice, tag cuts.Tag) []cuts.Tag {
	tag -= c.addTag
	least, most := tag.Free(), tag.Free()
	if c.links {
		tag &^= cuts.Closed
	}
	if c.links && !p.Hub {
		least, most = max(least, 1)-1, min(most+2, p.Placed.Of(tag))
	}
	for free := least; free <= most; free++ {
		tags = append(tags, tag&^cuts.FreeEnds|cuts.Tag(free))
	}
	tags = alsoLess(tags, c.setTag)
	if c.links {
		tags = alsoLess(tags, p.PerLoop)
	}
	return tags
}

// alsoLess appends each tag less an amount, unless that is 0.
func alsoLess(tags []cuts.Tag, amount cuts.Tag) []cuts.Tag {
	if amount == 0 {
		return tags
	}
	for _, tag := range tags {
		tags = append(tags, tag-amount)
	}
	return tags
}
