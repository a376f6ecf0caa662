package kernel

import (
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// sum fills in the weights of the next layer from those of this one. It returns tooBig if they do not fit or the run
// is ended. The step is linear, so each block's check sum is known beforehand: those of its sources, less the weight
// that moves reject.
func (k *Kernel) sum(x *vertex) ending {
	words := k.ring.Words
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		if (b.size > 1<<16 || i&0xfff == 0xfff) && k.ctx.Err() != nil || !k.place(b) {
			return tooBig
		}
		at := b.first
		s := k.sources[at]
		if s.move == 0 && b.ranks == dense && k.now.blocks[s.from].ranks == dense && k.scaleOf(at) == unscaled {
			from := &k.now.blocks[s.from]
			copy(k.next.weightsOf(b, words), k.now.weightsOf(from, words))
			b.sum, at = from.sum, s.next
		} else if !k.open(b, s.next == none && s.move.OneToOne()) {
			return tooBig
		}
		if x.awaiting != nil || len(k.arrivals) > 0 {
			k.noteArrivals(b, x.awaiting)
		}
		for ; at != none; at = k.sources[at].next {
			from, move := &k.now.blocks[k.sources[at].from], k.sources[at].move
			if scale := k.scaleOf(at); scale != unscaled {
				f := k.program.factors.words[scale]
				b.sum = k.ring.Plus(b.sum, k.ring.Times(from.sum, f))
				if !k.applyScaled(b, from, move, f) {
					k.close(b)
					return unsound
				}
				continue
			}
			b.sum = k.ring.Plus(b.sum, from.sum)
			k.addPart(b, from, k.route(b, from, move), 0, k.now.weightsOf(from, words))
		}
		k.close(b)
		if b.sum == 0 && weight.IsZero(k.next.weightsOf(b, words)) {
			b.live = 0
		}
		k.work += uint64(b.live)
	}
	return swept
}

func (k *Kernel) scaleOf(source int32) scale {
	if k.program.factors == nil {
		return unscaled
	}
	return k.scales[source]
}

// A route takes the ranks of one block to those of another: by a table if it has one, else by the move one rank at a time. If the move is nil they stay.
// A labelled sweep has only labelled, which needs no preparing.
type route struct {
	move     *cachedMove
	table    []uint32
	labelled pairing.Move
}

// route returns the route of a move from a block of this layer to the open block.
func (k *Kernel) route(b, from *block, move pairing.Move) (r route) {
	if move == 0 || k.program.Labelled {
		return route{labelled: move}
	}
	r.move, r.table = k.lookUp(move, from.size, b.size, from.live)
	if r.table == nil && b.ranks == dense && from.ranks == dense && uint64(from.live) > r.move.cost {
		// No room to keep the table: build it for this once, clear of the bins.
		bins := pairing.MaxBins * k.ring.Words
		if spare := k.next.spare(bins + int(from.size)/2 + 1); spare != nil {
			r.table = mem.View[uint32](spare[bins:])[:from.size]
			move.Fill(r.table, 0)
		}
	}
	return r
}

// addPart adds some weights to the open block. They stand for the weights of a block of this layer, from its first-th on.
func (k *Kernel) addPart(b, from *block, r route, first int, weights []uint64) {
	switch bothDense := b.ranks == dense && from.ranks == dense; {
	case bothDense && r.move == nil:
		k.ring.Add(k.next.arena[b.weights+first*k.ring.Words:], weights)
	case bothDense && r.table != nil && len(weights) == int(from.size)*k.ring.Words:
		k.scatter(b, weights, r.table, r.move.move.Bins())
	case bothDense && r.table != nil:
		k.scatter(b, weights, r.table[first:][:len(weights)/k.ring.Words], r.move.move.Bins())
	case k.program.Labelled:
		k.addLabelled(b, list{ranks: k.now.arena[from.ranks+first : from.ranks+from.live], weights: weights}, r.labelled)
	case from.ranks == dense:
		k.addBatches(b, list{weights: weights, first: uint64(first)}, r.move, r.table)
	default:
		k.addBatches(b, list{ranks: k.now.arena[from.ranks+first : from.ranks+from.live], weights: weights}, r.move, r.table)
	}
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
