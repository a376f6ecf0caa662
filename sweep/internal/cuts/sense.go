package cuts

import (
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// Senses say which way the one edge of each open end leads, which is all that a directed sweep needs beyond an
// undirected one: a path has a direction if its two edges at each vertex agree. A frontier vertex has a bit
// of the tag, which is set if it has one edge and that leads to it.
type Senses struct {
	// Bits is the length of a tag with these.
	Bits int
	bits []Tag
}

// Senses returns the senses of the sweep, or nil if it is not directed.
func (c *Cut) Senses() *Senses {
	if c.senses == nil && c.Problem.Directed {
		c.senses = newSenses(c.Problem, c.Order, c.position, c.bitsBeforeSenses())
	}
	return c.senses
}

func (c *Cut) bitsBeforeSenses() int {
	if h := c.Headings(); h != nil {
		return h.Bits
	}
	return c.Order.Layout(c.Problem).Bits
}

// TagBits returns the length of the sweep's tags.
func (c *Cut) TagBits() int {
	if s := c.Senses(); s != nil {
		return s.Bits
	}
	return c.bitsBeforeSenses()
}

// newSenses gives a vertex the lowest vacant bit from when it joins the frontier until it is swept. The stored
// states depend on that.
func newSenses(p *Problem, o *Order, position []int, first int) *Senses {
	s := &Senses{Bits: first, bits: make([]Tag, len(p.Adj))}
	taken := NewField(0, first).Holding(-1)
	for _, v := range o.Vertices {
		for _, w := range p.Adj[v] {
			if position[w] < position[v] || p.Full(w) < 2 || s.bits[w] != 0 {
				continue
			}
			vacant := bits.TrailingZeros64(uint64(^taken))
			s.bits[w], s.Bits = 1<<vacant, max(s.Bits, vacant+1)
			taken |= s.bits[w]
		}
		taken &^= s.bits[v]
	}
	return s
}

// Bit returns the bit of a tag that holds the sense of v, or 0 if no path can pass through it.
func (s *Senses) Bit(v int) Tag { return s.bits[v] }

// SensesSoFar returns how many an open end at frontier vertex w may have.
func (c *Cut) SensesSoFar(w int) int {
	if p := c.Problem; p.Directed && p.Full(w) == 2 && (len(p.Adj[w]) > MaxFrontier || p.WaysOf(w, c.Behind(w)) == rule.Ways{In: true, Out: true}) {
		return 2
	}
	return 1
}

func (p *Problem) isTwoWay(v, w int) bool { return !p.Barred[[2]int{v, w}] && !p.Barred[[2]int{w, v}] }

// directions returns the ways in which v may take its edges to some neighbours: for each edge, whether it leads to v.
func (p *Problem) directions(v int, neighbours []int) (ways [][2]bool) {
	if !p.Directed || neighbours == nil {
		return [][2]bool{{}}
	}
	for _, inward := range [][2]bool{{false, true}, {true, false}} {
		if !slices.ContainsFunc(arcsOf(v, neighbours, inward), func(arc [2]int) bool { return p.bars(arc) }) {
			ways = append(ways, inward)
		}
	}
	return ways
}

func arcsOf(v int, neighbours []int, inward [2]bool) (arcs [][2]int) {
	for i, w := range neighbours {
		if inward[i] {
			arcs = append(arcs, [2]int{w, v})
		} else {
			arcs = append(arcs, [2]int{v, w})
		}
	}
	return arcs
}
