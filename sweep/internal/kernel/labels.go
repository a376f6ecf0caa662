package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// This file has what a labelled sweep does in place of the anchors in the row. Package pairing describes its states.

// An awaitingAnchor is an anchor on the frontier.
type awaitingAnchor struct {
	open, left uint64 // the bit that is set if a path has come to it, and the low bits of the digits to its left
	pairing.Arrival
}

// awaitingAnchors returns the anchors that are still to be swept at a cut.
func awaitingAnchors(c *cuts.Cut, digits digitsOf) (anchors []awaitingAnchor) {
	for _, w := range c.Frontier {
		a, couple, isAnchor := c.AnchorAt(w)
		if !isAnchor {
			continue
		} else if !a.Second {
			a.Label = -1
		}
		anchors = append(anchors, awaitingAnchor{1 << digits[w], digits.leftOf(w, c.Order.Place), pairing.Arrival{Label: a.Label, Couple: couple}})
	}
	return anchors
}

// linkLabelled is link for a labelled sweep.
func (k *Kernel) linkLabelled(from int, c *choice, pattern uint64, tag cuts.Tag) {
	p, b := k.program, &k.now.blocks[from]
	ends, labels := bits.OnesCount64(b.pattern&lowBits), p.Labels.Of(b.tag)
	move := func(kind pairing.Kind, i, j int) {
		if k.program.size(pattern, tag) > 0 {
			k.connect(from, b.live, pattern, tag, pairing.NewLabelledMove(kind, ends, labels, i, j, c.label, p.Planar))
		}
	}
	aOpen, a := c.a.locate(b.pattern, pattern)
	zOpen, z := c.b.locate(b.pattern, pattern)
	switch {
	case c.endsChain && aOpen:
		move(pairing.Cap, a, 0)
	case c.endsChain:
		move(pairing.Start, a, 0)
	case aOpen && zOpen:
		move(pairing.Join, min(a, z), max(a, z))
		if p.Loops {
			tag = k.closeLoop(b, c, tag)
			move(pairing.Close, min(a, z), max(a, z))
		}
	case aOpen:
		move(pairing.Shift, a, z)
	case zOpen:
		move(pairing.Shift, z, a)
	default:
		move(pairing.Insert, min(a, z), max(a, z))
	}
}

// noteArrivals lists the open ends of a block that lie at anchors, so that the pairings which do not suit those are dropped at once.
func (k *Kernel) noteArrivals(b *block, anchors []awaitingAnchor) {
	k.arrivals = k.arrivals[:0]
	if !pairing.HasNibbles(bits.OnesCount64(b.pattern&lowBits), k.program.Labels.Of(b.tag), k.program.Planar) {
		return
	}
	for _, a := range anchors {
		if b.pattern&a.open != 0 {
			a.End = bits.OnesCount64(b.pattern & a.left)
			k.arrivals = append(k.arrivals, a.Arrival)
		}
	}
}

// addLabelled adds a list to the open block by a labelled move, or by the zero Move.
func (k *Kernel) addLabelled(b *block, l list, move pairing.Move) {
	words, arena := k.ring.Words, k.next.arena
	for first, count := 0, len(l.weights)/words; first < count; first += batchLength {
		ranks := l.ranks[first:min(count, first+batchLength)]
		if move != 0 {
			move.MapLabelled(k.batch.ranks[:len(ranks)], ranks)
			ranks = k.batch.ranks[:len(ranks)]
		}
		for i, rank := range ranks {
			x := l.weights[(first+i)*words:][:words]
			switch {
			case rank == pairing.Rejected || len(k.arrivals) > 0 && !pairing.Suits(rank, k.arrivals):
				b.sum = k.ring.Minus(b.sum, k.ring.SumFew(x))
			case k.filling == appended:
				b.append(arena, rank, x)
			default:
				k.add(b, rank, x)
			}
		}
	}
}
