package kernel

import (
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// sum fills in the weights of the next layer from those of this one. It returns tooBig if they do not fit or the run
// is ended.
func (k *Kernel) sum(x *vertex) ending {
	if k.inPlace = k.chooseForms(); k.inPlace {
		idle := k.next.arena
		k.next.arena, k.next.used = k.now.arena, k.now.used
		defer func() { k.now.arena = idle }()
	} else {
		k.freeRooms.forget()
	}
	waiting := k.index[:0] // which has done its work for this layer
	// Going backwards, most blocks come after the others that read their bases.
	for i := len(k.next.blocks) - 1; i >= 0; i-- {
		b := &k.next.blocks[i]
		if (b.size > 1<<16 || i&0xfff == 0xfff) && k.ctx.Err() != nil {
			return tooBig
		}
		if k.inPlace && k.inheritsUnchanged(b) {
			k.work += uint64(b.live)
		} else if base := k.base(b); k.mayInheritLater(b, base) {
			waiting = append(waiting, int32(i))
		} else if ended := k.sumBlock(b, base, x); ended != swept {
			return ended
		}
	}
	for _, i := range waiting {
		b := &k.next.blocks[i]
		if ended := k.sumBlock(b, k.base(b), x); ended != swept {
			return ended
		}
	}
	return swept
}

// base returns a source of a dense block that only has to be copied, or none. It prefers one that no other block has yet to read.
func (k *Kernel) base(b *block) (base int32) {
	base = none
	for at := b.first; at != none && b.ranks == dense; at = k.sources[at].next {
		s := &k.sources[at]
		if s.move != 0 || k.scaleOf(at) != unscaled {
			continue
		}
		if from := &k.now.blocks[s.from]; from.ranks == dense && from.readers == 1 {
			return at
		} else if from.ranks == dense {
			base = at
		}
	}
	return base
}

// sumBlock begins a block from its base, if it has one, and adds its other sources. The step is linear, so the block's check sum
// is known beforehand: those of its sources, less the weight that moves reject.
func (k *Kernel) sumBlock(b *block, base int32, x *vertex) ending {
	words := k.ring.Words
	if base != none {
		if !k.beginFrom(b, base) {
			return tooBig
		}
	} else if s := &k.sources[b.first]; !k.place(b) || !k.open(b, s.next == none && s.move.OneToOne()) {
		return tooBig
	}
	if x.awaiting != nil || len(k.arrivals) > 0 {
		k.noteArrivals(b, x.awaiting)
	}
	for at := b.first; at != none; at = k.sources[at].next {
		if at == base {
			continue
		}
		from, move := &k.now.blocks[k.sources[at].from], k.sources[at].move
		if scale := k.scaleOf(at); scale != unscaled {
			f := k.program.factors.words[scale]
			b.sum = k.ring.Plus(b.sum, k.ring.Times(from.sum, f))
			if !k.applyScaled(b, from, move, f) {
				k.close(b)
				return unsound
			}
		} else {
			b.sum = k.ring.Plus(b.sum, from.sum)
			k.addWhole(b, from, move)
		}
		k.doneReading(from)
	}
	k.close(b)
	if b.sum == 0 && weight.IsZero(k.next.weightsOf(b, words)) {
		b.live = 0
	}
	k.work += uint64(b.live)
	return swept
}

func (k *Kernel) scaleOf(source int32) scale {
	if k.program.factors == nil {
		return unscaled
	}
	return k.scales[source]
}

// addWhole adds a block of this layer to the open block. It spares the commonest cases a route.
func (k *Kernel) addWhole(b, from *block, move pairing.Move) {
	weights := k.now.weightsOf(from, k.ring.Words)
	switch bothDense, r := b.ranks == dense && from.ranks == dense, k.recentSlot(move); {
	case bothDense && move == 0:
		k.ring.Add(k.next.arena[b.weights:], weights)
	case bothDense && r.move == move && r.table != nil:
		b.sum = k.ring.Minus(b.sum, k.moveAll(&k.ring, r, k.withBins(b, int(r.bins)), weights, int(b.size)))
	default:
		route := k.route(b, from, move)
		k.addPart(b, from, &route, 0, weights)
	}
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
	found := k.lookUp(move, from.size, b.size, from.live)
	r.move, r.table = found.cached, found.table
	if r.table == nil && b.ranks == dense && from.ranks == dense && uint64(from.live) > r.move.cost {
		// No room to keep the table: build it for this once.
		if spare := k.next.spare(int(from.size)/2 + 1); spare != nil {
			r.table = mem.View[uint32](spare)[:from.size]
			move.Fill(r.table, 0)
		}
	}
	return r
}

// addPart adds some weights to the open block. They stand for the weights of a block of this layer, from its first-th on.
func (k *Kernel) addPart(b, from *block, r *route, first int, weights []uint64) {
	switch bothDense := b.ranks == dense && from.ranks == dense; {
	case bothDense && r.move == nil:
		k.ring.Add(k.next.arena[b.weights+first*k.ring.Words:], weights)
	case bothDense && r.table != nil:
		k.scatter(b, weights, r.table[first:][:len(weights)/k.ring.Words], int(r.move.bins))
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
	b.sum = k.ring.Minus(b.sum, k.ring.ScatterWithBins(k.withBins(b, bins), weights, index, int(b.size)))
}

// withBins returns the weights of a dense block of the next layer, and some of its bins.
func (k *Kernel) withBins(b *block, bins int) []uint64 {
	return k.next.arena[b.weights:][:(int(b.size)+bins)*k.ring.Words]
}
