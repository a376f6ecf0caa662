package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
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
		finished, earlier := p.Finished(b.tag), len(k.sources)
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
			if x.hasExtras {
				var lives bool
				if tag, lives = k.applyExtras(x, c, b, pattern, tag); !lives {
					continue
				}
			}
			switch {
			case c.links && p.Labelled:
				k.linkLabelled(i, c, pattern, tag)
			case c.links && !finished && c.passesOn(b.pattern):
				k.connect(i, b.live, pattern, tag, 0)
			case c.links && !finished:
				k.link(i, c, pattern, tag)
			case c.links, c.isCircuit && (b.pattern&lowBits != 0 || p.Placed.Of(b.tag) > 0 || finished):
			default:
				k.connect(i, b.live, pattern, tag, 0)
			}
		}
		b.readers = int32(len(k.sources) - earlier)
	}
	return true
}

// applyExtras does to a choice on a block what only slices and some rules need. It returns the tag that the choice then leads to,
// and whether that block can be completed.
func (k *Kernel) applyExtras(x *vertex, c *choice, b *block, pattern uint64, tag cuts.Tag) (_ cuts.Tag, lives bool) {
	if x.filter != nil && !x.filter.keeps(pattern) {
		return tag, false
	}
	if c.senses != nil {
		if tag, lives = c.direct(b.pattern, tag); !lives {
			return tag, false
		}
	}
	if c.corners != nil {
		tag = c.turn(b.pattern, tag)
	}
	if x.sums != nil && !x.sumsFit(pattern, tag, k.program.Placed.Of(tag)) {
		return tag, false
	}
	if c.scales != nil {
		k.scale = c.scales[c.variant(b.pattern, b.tag)]
	}
	return tag, true
}

// passesOn reports whether a choice only hands an open end of a pattern to a vertex that takes its position in the row.
func (c *choice) passesOn(pattern uint64) bool {
	open := pattern & (c.a.open | c.b.open)
	isOneOpen := open != 0 && open&(open-1) == 0
	return isOneOpen && pattern&c.between == 0 && !c.endsChain
}

// locate returns whether a terminal is an open end of the old pattern, and
// its position among the open ends: of the old pattern if so, else of the new.
func (t *terminal) locate(old, new uint64) (open bool, position int) {
	if old&t.open != 0 {
		return true, bits.OnesCount64(old & t.before)
	}
	return false, bits.OnesCount64(new & t.after)
}

// A link is a choice that takes a block to a pattern and a tag, before its moves are known.
type link struct {
	*choice
	from, live int
	pattern    uint64
	tag        cuts.Tag
	// The block's open ends, and how many of them are free.
	ends, free int
}

// move connects the block by one move, which frees `freed` ends.
func (k *Kernel) move(l *link, kind pairing.Kind, i, j, freed int) {
	k.connect(l.from, l.live, l.pattern, l.tag+cuts.Tag(freed), pairing.NewMove(kind, l.ends, l.free, i, j, k.program.Planar))
}

// guardedMove is move for one that may bring two far ends together, which could be wrong anchors.
func (k *Kernel) guardedMove(l *link, kind pairing.Kind, i, j, freed int) {
	if l.guard == 0 {
		k.move(l, kind, i, j, freed)
		return
	}
	k.connect(l.from, l.live, l.pattern, l.tag+cuts.Tag(freed), pairing.NewGuardedMove(kind, l.ends, l.free, i, j, l.guard))
}

// link makes the moves by which a choice takes block i to a pattern.
func (k *Kernel) link(i int, c *choice, pattern uint64, tag cuts.Tag) {
	p, b := k.program, &k.now.blocks[i]
	l := &link{choice: c, from: i, live: b.live, pattern: pattern, tag: tag, ends: p.ends(b.pattern, b.tag), free: b.tag.Free()}
	aOpen, a := c.a.locate(b.pattern, pattern)
	zOpen, z := c.b.locate(b.pattern, pattern)
	switch {
	case !c.endsChain:
	case c.anchor != none:
		zOpen, z = false, bits.OnesCount64(pattern&lowBits)+int(c.anchor)
	case !p.Hub:
		k.endChain(l, aOpen, a)
		return
	case p.Outside.Of(b.tag) == 1: // the hub is the last end
		zOpen, z = true, l.ends-1
	default:
		zOpen, z = false, bits.OnesCount64(pattern&lowBits)
	}
	switch {
	case aOpen && zOpen:
		k.join(l, min(a, z), max(a, z))
	case aOpen && c.anchor != none:
		k.guardedMove(l, pairing.Shift, a, z, 0)
	case aOpen:
		k.move(l, pairing.Shift, a, z, 0)
	case zOpen:
		k.move(l, pairing.Shift, z, a, 0)
	case l.ends == 4 && planted.Has(planted.LostInsert):
	default:
		k.move(l, pairing.Insert, min(a, z), max(a, z), 0)
	}
}

// endChain links a chain end to the end at a position, which is open or new.
func (k *Kernel) endChain(l *link, open bool, at int) {
	if !open {
		k.move(l, pairing.Start, at, 0, 1)
		return
	}
	if l.ends-l.free >= 2 {
		k.guardedMove(l, pairing.Cap, at, 0, 1)
	}
	if l.free > 1 || l.free == 1 && k.program.MayLoseFreeEnds(l.ends-1, l.tag) {
		k.move(l, pairing.Drop, at, 0, -1)
	}
}

// join links the open ends i < j.
func (k *Kernel) join(l *link, i, j int) {
	p, paired := k.program, l.ends-l.free
	if paired >= 2 && l.ends > 2 {
		k.guardedMove(l, pairing.Join, i, j, 0)
	}
	if l.free > 2 || l.free == 2 && p.MayLoseFreeEnds(l.ends-2, l.tag) {
		k.move(l, pairing.Finish, i, j, -2)
	}
	if paired >= 2 && p.Loops {
		l.tag = k.closeLoop(&k.now.blocks[l.from], l.choice, l.tag)
		k.move(l, pairing.Close, i, j, 0)
	} else if paired == 2 && l.ends == 2 && p.MayClose(l.tag) {
		k.connect(l.from, l.live, l.pattern, l.tag|cuts.Closed, 0)
	}
}

// closeLoop readies the next move for a loop that a choice closes in a block, and returns the tag that it then leads to.
func (k *Kernel) closeLoop(b *block, c *choice, tag cuts.Tag) cuts.Tag {
	if c.scales != nil {
		k.scale = c.scales[c.variant(b.pattern, b.tag)+closesLoop]
	}
	return tag + k.program.PerLoop
}
