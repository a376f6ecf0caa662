package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/planted"
)

// expand finds the blocks that sweeping a vertex leads to, and the moves that
// lead there. It touches no weight. It reports whether the blocks are intact.
func (k *Kernel) expand(x *vertex) bool {
	p := k.program
	for i := range k.now.blocks {
		b := &k.now.blocks[i]
		if b.live == 0 {
			continue
		}
		if !k.now.intact(b) {
			return false
		}
		rest := b.pattern &^ x.mask
		choices := x.choices[(b.pattern&x.mask)>>x.digit]
		finished := p.Finished(b.tag)
		for j := range choices {
			c := &choices[j]
			pattern, tag := rest+c.add, (b.tag+c.addTag)|c.setTag
			barred, dead := rest&c.tested^c.wanted, pattern&x.forbidden|untouched(pattern)&x.needed
			if barred|dead != 0 {
				continue
			}
			if x.countsEnds && !x.enoughChainEnds(pattern, tag, p.Placed.Of(tag)) {
				continue
			}
			if x.sums != nil && !x.sumsFit(pattern, tag, p.Placed.Of(tag)) {
				continue
			}
			if !c.links {
				k.connect(i, b.live, pattern, tag, 0)
			} else if !finished {
				k.link(i, c, pattern, tag)
			}
		}
	}
	return true
}

// locate returns whether a terminal is an open end of the old pattern, and
// its position among the open ends: of the old pattern if so, else of the new.
func (t *terminal) locate(old, new uint64) (open bool, position int) {
	if old&t.open != 0 {
		return true, bits.OnesCount64(old & t.before)
	}
	return false, bits.OnesCount64(new & t.after)
}

// link makes the moves by which a choice takes block i to a pattern.
func (k *Kernel) link(i int, c *choice, pattern uint64, tag rule.Tag) {
	p, b := k.program, &k.now.blocks[i]
	n, f := p.ends(b.pattern, b.tag), b.tag.Free()
	aOpen, a := c.a.locate(b.pattern, pattern)
	zOpen, z := c.b.locate(b.pattern, pattern)
	move := func(kind pairing.Kind, from, to, freed int) {
		k.connect(i, b.live, pattern, tag+rule.Tag(freed), pairing.NewMove(kind, n, f, from, to, p.Planar))
	}
	if c.endsChain {
		if !p.Hub {
			if !aOpen {
				move(pairing.Start, a, 0, 1)
				return
			}
			if n-f >= 2 {
				move(pairing.Cap, a, 0, 1)
			}
			if f > 1 || f == 1 && p.MayLoseFreeEnds(n-1, tag) {
				move(pairing.Drop, a, 0, -1)
			}
			return
		}
		if zOpen = p.Outside.Of(b.tag) == 1; zOpen { // the hub is the last end
			z = n - 1
		} else {
			z = bits.OnesCount64(pattern & lowBits)
		}
	}
	switch {
	case aOpen && !zOpen:
		move(pairing.Shift, a, z, 0)
	case zOpen && !aOpen:
		move(pairing.Shift, z, a, 0)
	case !aOpen && n == 4 && planted.Has(planted.LostInsert):
	case !aOpen:
		move(pairing.Insert, min(a, z), max(a, z), 0)
	case n == 2 && f == 0 && !p.Loops:
		if p.MayClose(tag) {
			k.connect(i, b.live, pattern, tag|rule.Closed, 0)
		}
	default:
		if n-f >= 2 && n > 2 {
			move(pairing.Join, min(a, z), max(a, z), 0)
		}
		if n-f >= 2 && p.Loops {
			k.connect(i, b.live, pattern, tag+p.PerLoop, pairing.NewMove(pairing.Close, n, f, min(a, z), max(a, z), p.Planar))
		}
		if f > 2 || f == 2 && p.MayLoseFreeEnds(n-2, tag) {
			move(pairing.Finish, min(a, z), max(a, z), -2)
		}
	}
}
