package kernel

import (
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// sum fills in the weights of the next layer from those of this one, and
// reports whether they fit and the run goes on. The step is linear, so each
// block's check sum is known beforehand: those of its sources, less the weight
// that moves reject.
func (k *Kernel) sum() bool {
	words := k.ring.Words
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		if (b.size > 1<<16 || i&0xfff == 0xfff) && k.ctx.Err() != nil || !k.place(b) {
			return false
		}
		at := b.first
		s := k.sources[at]
		if s.move == 0 && b.ranks == dense && k.now.blocks[s.from].ranks == dense {
			from := &k.now.blocks[s.from]
			copy(k.next.weightsOf(b, words), k.now.weightsOf(from, words))
			b.sum, at = from.sum, s.next
		} else if !k.open(b, s.next == none && s.move.OneToOne()) {
			return false
		}
		for ; at != none; at = k.sources[at].next {
			from := &k.now.blocks[k.sources[at].from]
			b.sum = k.ring.Plus(b.sum, from.sum)
			k.apply(b, from, k.sources[at].move)
		}
		k.close(b)
		if b.sum == 0 && weight.IsZero(k.next.weightsOf(b, words)) {
			b.live = 0
		}
		k.work += uint64(b.live)
	}
	return true
}

// apply adds a block of this layer to the open block by a move.
func (k *Kernel) apply(b, from *block, move pairing.Move) {
	words := k.ring.Words
	src := k.now.weightsOf(from, words)
	bothDense := b.ranks == dense && from.ranks == dense
	if move == 0 && bothDense {
		k.ring.Add(k.next.arena[b.weights:], src)
		return
	}
	var m *cachedMove
	var table []uint32
	if move != 0 {
		m, table = k.lookUp(move, from.size, b.size, from.live)
	}
	if bothDense && table == nil && uint64(from.live) > m.cost {
		// No room to keep the table: build it for this once, clear of the bins.
		bins := pairing.MaxBins * words
		if spare := k.next.spare(bins + int(from.size)/2 + 1); spare != nil {
			table = mem.View[uint32](spare[bins:])[:from.size]
			move.Fill(table, 0)
		}
	}
	if bothDense && table != nil {
		k.scatter(b, src, table, move.Bins())
		return
	}
	var ranks []uint64
	if from.ranks != dense {
		ranks = k.now.arena[from.ranks:][:from.live]
	}
	k.addBatches(b, list{ranks: ranks, weights: src}, m, table)
}

// scatter adds weights to a dense block. Behind it are the bins, for those that a move rejects.
func (k *Kernel) scatter(b *block, weights []uint64, index []uint32, bins int) {
	words := k.ring.Words
	dst := k.next.arena[b.weights:][:(int(b.size)+bins)*words]
	rejected := dst[int(b.size)*words:]
	for i := 0; i < len(rejected); i++ { // too short to be worth a call to clear
		rejected[i] = 0
	}
	k.ring.Scatter(dst, weights, index)
	b.sum = k.ring.Minus(b.sum, k.ring.SumFew(rejected))
}
