package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// A block is one pattern and tag with the weights of its pairings: all of
// them in rank order if it is dense, or live of them beside their ranks, in no
// order, if it is sparse.
type block struct {
	pattern uint64
	size    uint64 // pairings
	sum     uint64 // what the check sum of its weights must be
	guard   uint64 // the sum of its pattern, tag and listed ranks
	live    int    // no fewer than the weights that are not 0
	weights int    // where they are in the arena
	ranks   int    // where they are in the arena, or dense
	tag     cuts.Tag
	first   int32 // its first source, or none
	readers int32 // the sources of the next layer that have yet to read it
}

const (
	dense = -1
	none  = -1
)

// probe returns a block without weights, of which only the moves are wanted.
func probe(pattern uint64, tag cuts.Tag) block {
	return block{pattern: pattern, tag: tag, guard: pattern + uint64(tag), live: 1, ranks: dense}
}

// A source is a block or record that adds to a block by a move.
type source struct {
	from, next int32
	move       pairing.Move
}

// A layer is the blocks of a group at one cut.
type layer struct {
	blocks []block
	arena  []uint64
	used   int
}

// take returns the offset of n unused words, or -1 if there is no room.
func (l *layer) take(n int) int {
	if n > len(l.arena)-l.used {
		return -1
	}
	l.used += n
	return l.used - n
}

// spare returns n unused words without taking them, or nil.
func (l *layer) spare(n int) []uint64 {
	if n > len(l.arena)-l.used {
		return nil
	}
	return l.arena[l.used:][:n]
}

func (b *block) count() int {
	if b.ranks == dense {
		return int(b.size)
	}
	return b.live
}

func (l *layer) weightsOf(b *block, words int) []uint64 {
	return l.arena[b.weights:][:b.count()*words]
}

// intact reports whether a block's weights are still filed where they were.
// A flipped bit in a pattern or a rank moves weight and changes no check sum.
func (l *layer) intact(b *block) bool {
	sum := b.pattern + uint64(b.tag)
	if b.ranks != dense {
		sum += sumOf(l.arena[b.ranks:][:b.live])
	}
	return sum == b.guard
}

func isSparse(pairings uint64, live int) bool { return pairings > uint64(live)*pairing.SparseRatio }

// chooseForm makes a new block dense or sparse, and returns the words that it needs.
func (k *Kernel) chooseForm(b *block) int {
	words := k.ring.Words
	if k.program.Labelled || k.sieve.beats(b.size, b.live, words) || isSparse(b.size, b.live) || b.size >= 1<<31 {
		b.ranks = 0
		return b.live * (1 + words)
	}
	b.live, b.ranks = min(b.live, int(b.size)), dense
	return k.denseWords(b.size)
}

// denseWords returns the words of a dense block with its bins.
func (k *Kernel) denseWords(size uint64) int {
	return (int(size) + k.program.bins(size)) * k.ring.Words
}

// place gives room to a block whose form is chosen.
func (k *Kernel) place(b *block) bool {
	l := &k.next
	if b.ranks != dense {
		b.ranks = l.take(b.live * (1 + k.ring.Words))
		b.weights = b.ranks + b.live
		return b.ranks >= 0
	}
	if b.weights = k.freeRooms.take(l.arena, b.size); b.weights == none {
		words := k.denseWords(b.size)
		l.used = weight.Aligned(l.used, words)
		b.weights = l.take(words)
	}
	return b.weights >= 0
}

// begin empties the next layer, which is to have about the given number of
// blocks.
func (k *Kernel) begin(expected int) {
	k.next.blocks, k.next.used, k.sources, k.scale = k.next.blocks[:0], 0, k.sources[:0], unscaled
	k.resizeIndex(min(cap(k.index), 4<<bits.Len(uint(expected))))
}

// resizeIndex rebuilds the hash index of the next layer's blocks. It holds
// their positions plus 1.
func (k *Kernel) resizeIndex(slots int) {
	k.index = k.index[:slots]
	k.indexShift = uint(64 - bits.TrailingZeros(uint(slots)))
	clear(k.index)
	for i := range k.next.blocks {
		slot := k.slotOf(k.next.blocks[i].pattern, k.next.blocks[i].tag)
		for k.index[slot] != 0 {
			slot = (slot + 1) & (slots - 1)
		}
		k.index[slot] = int32(i + 1)
	}
}

func (k *Kernel) slotOf(pattern uint64, tag cuts.Tag) int {
	return int(hash(pattern, tag) >> (k.indexShift & 63))
}

func hash(pattern uint64, tag cuts.Tag) uint64 {
	h := (pattern ^ uint64(tag)*0xc2b2ae3d27d4eb4f) * 0x9e3779b97f4a7c15
	return (h ^ h>>32) * 0x9e3779b97f4a7c15
}

// connect notes that something with live weights adds to a block of the next
// layer. If there is no room for the note it sets k.full.
func (k *Kernel) connect(from, live int, pattern uint64, tag cuts.Tag, move pairing.Move) {
	if k.scale == vanishing {
		return
	} else if k.leads != nil {
		k.leads = append(k.leads, lead{pattern, tag, move, k.scale})
		return
	}
	if len(k.sources) == cap(k.sources) || len(k.next.blocks) == cap(k.next.blocks) {
		k.full = true
		return
	}
	if k.program.factors != nil {
		k.scales[len(k.sources)] = k.scale
	}
	position, slot := k.find(pattern, tag)
	if position != none {
		b := &k.next.blocks[position]
		b.live += live
		k.sources = append(k.sources, source{int32(from), b.first, move})
		b.first = int32(len(k.sources) - 1)
		return
	}
	k.addBlock(slot, pattern, tag, live).first = int32(len(k.sources))
	k.sources = append(k.sources, source{int32(from), none, move})
}

// addBlock adds a block to the next layer, at a free slot of its index.
func (k *Kernel) addBlock(slot int, pattern uint64, tag cuts.Tag, live int) *block {
	n := len(k.next.blocks)
	k.next.blocks = k.next.blocks[:n+1]
	b := &k.next.blocks[n]
	b.pattern, b.tag, b.size, b.sum = pattern, tag, k.program.size(pattern, tag), 0
	b.live, b.guard = live, pattern+uint64(tag)
	k.index[slot] = int32(n + 1)
	if 2*n >= len(k.index) {
		k.resizeIndex(2 * len(k.index))
	}
	return b
}

// find returns the position of a block in the next layer, or none and the slot
// of the index for it.
func (k *Kernel) find(pattern uint64, tag cuts.Tag) (position, slot int) {
	for slot = k.slotOf(pattern, tag); k.index[slot] != 0; slot = (slot + 1) & (len(k.index) - 1) {
		if b := &k.next.blocks[k.index[slot]-1]; b.pattern == pattern && b.tag == tag {
			break
		}
	}
	return int(k.index[slot]) - 1, slot
}
