package kernel

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/planted"
)

// A mirror is a symmetry of the job that keeps the swept part in place. A state and
// its image have as many completions, so the weight of one may be moved to the other.
// Folding moves it to the lesser key, which leaves one of two mirror groups empty.
type mirror struct {
	digits   digitMap
	row      rowMap
	headings []headingImage
}

// newMirror returns nil unless the states at the cut can be folded.
func newMirror(c *cuts.Cut) *mirror {
	if !c.Folds() {
		return nil
	}
	digits, image := storedDigits(c), c.Order.Mirror
	m := &mirror{row: newRowMap(c, func(v int) int { return image[v] }), headings: mirrorHeadings(c, digits)}
	for v, shift := range digits {
		m.digits.send(shift, digits[image[v]], sameDegree)
	}
	return m
}

// Fold has the program fold what it makes, if the cut at its end allows it.
func (p *Program) Fold(end *cuts.Cut) { p.mirror = newMirror(end) }

// emitFolded gives the Sink a final block, its image, or both.
//
// The gluing multiplies weights, so at the seam it matters which of the two has
// them. Every state there gets the sum of its own and its image's, but only in the
// lesser of two mirror groups.
func (k *Kernel) emitFolded(o outgoing, pattern uint64) error {
	p := k.program
	image := p.mirror.digits.apply(pattern)
	own, other := o.key, p.filed(image)
	whole := o.ranks == dense && o.size == o.pairings
	if p.seam != nil {
		own, other = own>>SeamShift, other>>SeamShift
	} else if own == other || o.ranks == dense && !whole { // a window would go weight by weight
		return k.emitRecords(o)
	}
	if own <= other {
		if err := k.emitRecords(o); err != nil || own < other {
			return err
		}
	}
	s := pairing.Shuffle{Ends: p.ends(o.pattern, o.tag), Free: o.tag.Free(), Planar: p.Planar}
	for end := len(p.mirror.row.match(image, s.To[:0])); end < s.Ends; end++ {
		s.To[end] = int8(end) // the hub and the anchors stay
	}
	o.key, o.filedTag = p.filed(image), p.mirror.tag(pattern, o.tag)
	if o.pairings == 1 || o.pairings <= 5 && planted.Has(planted.LostShuffle) {
		return k.emitRecords(o)
	} else if !whole {
		return k.emitShuffled(o, &s)
	}
	k.shuffle(o.block, &s)
	return k.emitRecords(o)
}

// shuffle moves the weights of a dense block, by way of the idle layer.
func (k *Kernel) shuffle(b *block, s *pairing.Shuffle) {
	words := k.ring.Words
	home := k.now.weightsOf(b, words)
	src, dst := home, k.next.arena[:len(home)]
	for move := range s.Moves() {
		clear(dst)
		if r := k.lookUp(move, b.size, b.size, int(b.size)); r.table != nil {
			k.moveAll(&k.ring, r, dst, src, int(b.size))
		} else {
			for first := 0; first < int(b.size); first += len(k.window) {
				part := k.window[:min(len(k.window), int(b.size)-first)]
				move.FillWindow(part, uint64(first), pairing.Window{Count: b.size})
				k.ring.Scatter(dst, src[first*words:][:len(part)*words], part)
			}
		}
		src, dst = dst, src
	}
	if &src[0] != &home[0] {
		copy(home, src)
	}
}

// shuffleRanks writes the images of some ranks to a list, which may be their own. If each of the shuffle's
// moves has a table, those are quicker than writing out each pairing.
func (k *Kernel) shuffleRanks(images, ranks []uint64, s *pairing.Shuffle, pairings uint64) []uint64 {
	var room [pairing.MaxEnds][]uint32
	tables := room[:0]
	for move := range s.Moves() {
		tables = append(tables, k.lookUp(move, pairings, pairings, len(ranks)).table)
	}
	if slices.ContainsFunc(tables, func(table []uint32) bool { return table == nil }) {
		for i, rank := range ranks {
			images[i] = s.Map(rank)
		}
		return images
	}
	copy(images, ranks)
	for _, table := range tables {
		for i, rank := range images {
			images[i] = uint64(table[rank])
		}
	}
	return images
}
