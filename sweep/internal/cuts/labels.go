package cuts

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// FitsLabels reports whether the order may be Labelled: every path joins two anchors, and the pairings of every cut can be numbered.
func (o *Order) FitsLabels(p *Problem) bool {
	if p.Anchors == nil || p.LooseEnds() > 0 || o.Mirror != nil {
		return false
	}
	labels := 0
	for c := NewCut(p, o); c.At < len(p.Adj); c.Advance() {
		// A state has as many ends as labels, modulo 2.
		ends := len(c.Frontier) - (len(c.Frontier)+labels)%2
		if len(c.Frontier) > MaxFrontier || ends > 0 && pairing.LabelledCount(ends, labels, o.Planar) > pairing.MostLabelled {
			return false
		}
		if partner, isAnchor := c.partnerOf(o.Vertices[c.At]); isAnchor && c.position[partner] < c.At {
			labels--
		} else if isAnchor {
			labels++
		}
	}
	return true
}

func (c *Cut) partnerOf(v int) (partner int, isAnchor bool) {
	i := slices.Index(c.Problem.Anchors, v)
	if i < 0 {
		return 0, false
	}
	return c.Problem.Anchors[i^1], true
}

// AnchorAt returns the label that an unswept vertex would take or end, and its couple, if it is an anchor.
func (c *Cut) AnchorAt(v int) (a pairing.Anchor, couple int, isAnchor bool) {
	anchors := c.Problem.Anchors
	i := slices.Index(anchors, v)
	if i < 0 {
		return a, 0, false
	}
	isSwept := func(i int) bool { return c.position[anchors[i]] < c.At }
	for earlier := range i / 2 {
		if isSwept(2*earlier) != isSwept(2*earlier+1) {
			a.Label++
		}
	}
	a.Second = isSwept(i ^ 1)
	return a, i / 2, true
}
