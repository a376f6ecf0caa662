package cuts

import (
	"math/bits"
	"slices"
)

// Headings say where a path that has come to a frontier vertex would go straight on, which is all that
// counting bends needs to know of it. The headings of a vertex are numbered as the sweep meets them. If it
// has several, a field of the tag holds the heading of its open end, and else 0:
//
//	x x x x x    the open end at A came from above or from the left: one bit
//	x x A B B    those at B can only have come from above
//	B B . . .
type Headings struct {
	// Bits is the length of a tag with these fields.
	Bits int

	problem  *Problem
	position []int
	onward   [][]int // for each vertex and heading, the neighbour that is straight on, or -1
	fields   []Field
}

// Headings returns the headings of the sweep, or nil if bends are not counted.
func (c *Cut) Headings() *Headings {
	if c.headings == nil && c.Problem.Straights != nil {
		c.headings = newHeadings(c.Problem, c.Order, c.position)
	}
	return c.headings
}

// newHeadings gives a vertex the lowest vacant bits from its second heading until it is swept. The
// stored states depend on that.
func newHeadings(p *Problem, o *Order, position []int) *Headings {
	h := &Headings{Bits: o.Layout(p).Bits, problem: p, position: position, onward: make([][]int, len(p.Adj)), fields: make([]Field, len(p.Adj))}
	second := make([][]int, len(p.Adj)) // the vertices to which each brings their second heading
	for _, v := range o.Vertices[:p.LastCut()] {
		for _, w := range p.Adj[v] {
			if position[w] < position[v] || !h.Bends(w) || h.Number(v, w) >= 0 {
				continue
			}
			h.onward[w] = append(h.onward[w], h.straightOn(v, w))
			if len(h.onward[w]) == 2 {
				second[v] = append(second[v], w)
			}
		}
	}
	taken := NewField(0, h.Bits).Holding(-1)
	for _, v := range o.Vertices[:p.LastCut()] {
		for _, w := range second[v] {
			first, width := 0, bits.Len(uint(len(h.onward[w])-1))
			for first < TagBits && taken&NewField(first, width).Holding(-1) != 0 {
				first++
			}
			h.fields[w], h.Bits = NewField(first, width), max(h.Bits, first+width)
			taken |= h.fields[w].Holding(-1)
		}
		taken &^= h.fields[v].Holding(-1)
	}
	return h
}

// Bends reports whether a path can bend at w.
func (h *Headings) Bends(w int) bool { return h.problem.Role(w) == Real && h.problem.Full(w) == 2 }

// straightOn returns the neighbour of w that is straight on from u, if that edge is still to be chosen, or -1.
func (h *Headings) straightOn(u, w int) int {
	p := h.problem
	onward := p.Onward(u, w)
	for _, x := range p.Adj[w] {
		if p.StandsFor(x) == onward && h.position[x] > h.position[u] {
			return x
		}
	}
	return -1
}

// Number returns the number of the heading with which an edge from u comes to w.
func (h *Headings) Number(u, w int) int { return slices.Index(h.onward[w], h.straightOn(u, w)) }

// Toward returns the number of the heading at w that goes straight on to a neighbour, or -1.
func (h *Headings) Toward(w, neighbour int) int { return slices.Index(h.onward[w], neighbour) }

// Field returns where the heading at w is, once it has two.
func (h *Headings) Field(w int) Field { return h.fields[w] }

// HeadingsSoFar returns how many an open end at frontier vertex w may have.
func (c *Cut) HeadingsSoFar(w int) int {
	h, count := c.Headings(), 1
	if h == nil || !h.Bends(w) {
		return count
	}
	for _, u := range c.Behind(w) {
		count = max(count, 1+h.Number(u, w))
	}
	return count
}
