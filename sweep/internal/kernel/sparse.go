package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// This file adds weights to a block if it or their source is sparse. It goes a batch at a time, and
// through each part of the work in a loop of its own, so that many reads of the memory are under way at once.

// A filling says how the open block finds the weights that have one rank.
type filling uint8

const (
	byRank   filling = iota // it is dense
	appended                // there are none, since it has one source and that by a one-to-one move
	sieved                  // they meet in the sieve
	hashed                  // by a hash index of its ranks
)

const batchLength = 512

// A batch is room for the ranks of some weights.
type batch struct {
	ranks, weights [batchLength]uint64
	index          [batchLength]uint32
}

// A list is weights with their ranks or, if those are nil, of the ranks from first on.
type list struct {
	ranks, weights []uint64
	first          uint64
}

// open makes a placed block empty and ready for weights. With unique set, no two of those will have one rank.
func (k *Kernel) open(b *block, unique bool) bool {
	most := b.live
	switch {
	case b.ranks == dense:
		k.filling = byRank
		clear(k.next.weightsOf(b, k.ring.Words))
		return true
	case unique:
		k.filling = appended
	case !k.program.Labelled && k.sieve.takes(b.size, most, k.ring.Words):
		k.filling = sieved
	default:
		spare := k.next.spare(rankSlots(most) / 2)
		if spare == nil {
			return false
		}
		clear(spare)
		k.useRankIndex(spare)
		k.filling = hashed
	}
	b.live = 0
	return true
}

// close completes the open block.
func (k *Kernel) close(b *block) {
	if b.ranks != dense && k.filling == sieved {
		k.sieve.empty(b, k.next.arena, &k.ring)
	}
}

// addBatches adds a list to the open block by a move, which is nil if it keeps the ranks.
func (k *Kernel) addBatches(b *block, l list, m *cachedMove, table []uint32) {
	words := k.ring.Words
	length := batchLength
	if l.ranks == nil {
		length = max(1, batchLength/words)
	}
	for first, count := 0, len(l.weights)/words; first < count; first += length {
		n := min(length, count-first)
		weights := l.weights[first*words:][:n*words]
		var ranks []uint64
		if l.ranks != nil {
			ranks = l.ranks[first:][:n]
		} else {
			ranks, weights = k.batch.squeeze(weights, l.first+uint64(first), words)
		}
		k.addBatch(b, k.batch.mapped(ranks, m, table), weights)
	}
}

// squeeze lists the weights that are not zero, with their ranks.
func (t *batch) squeeze(weights []uint64, first uint64, words int) (ranks, live []uint64) {
	if len(weights) > words {
		return squeeze(t.ranks[:0], t.weights[:0], weights, first, words)
	} else if weight.IsZero(weights) {
		return nil, nil
	}
	return append(t.ranks[:0], first), weights // one may be longer than the room
}

// mapped returns ranks after a move.
func (t *batch) mapped(ranks []uint64, m *cachedMove, table []uint32) []uint64 {
	after := t.ranks[:len(ranks)]
	switch {
	case table != nil:
		for i, rank := range ranks {
			after[i] = uint64(table[rank])
		}
	case m != nil:
		for i, rank := range ranks {
			after[i] = m.mapper.Map(rank)
		}
	default:
		return ranks
	}
	return after
}

// narrowed returns ranks that are below 2^32 as an index map.
func (t *batch) narrowed(ranks []uint64) []uint32 {
	index := t.index[:len(ranks)]
	for i, rank := range ranks {
		index[i] = uint32(rank)
	}
	return index
}

// addBatch adds weights to the open block. Those whose ranks are past its last are rejected.
func (k *Kernel) addBatch(b *block, ranks, weights []uint64) {
	words := k.ring.Words
	switch {
	case b.ranks == dense:
		k.scatter(b, weights, k.batch.narrowed(ranks), k.program.bins(b.size))
	case k.filling == sieved:
		k.sieve.add(k.batch.narrowed(ranks), weights, &k.ring)
	case k.filling == appended:
		copy(k.next.arena[b.ranks+b.live:], ranks)
		copy(k.next.arena[b.weights+b.live*words:], weights)
		b.live, b.guard = b.live+len(ranks), b.guard+sumOf(ranks)
	default:
		for i, rank := range ranks {
			x := weights[i*words:][:words]
			if rank < b.size {
				k.add(b, rank, x)
			} else {
				b.sum = k.ring.Minus(b.sum, k.ring.SumFew(x))
			}
		}
	}
}

func sumOf(ranks []uint64) (sum uint64) {
	for _, rank := range ranks {
		sum += rank
	}
	return sum
}

// rankSlots returns the length of the hash index of `live` ranks.
func rankSlots(live int) int { return 2 << bits.Len(uint(live)) }

func (k *Kernel) useRankIndex(room []uint64) {
	k.ranks = mem.View[uint32](room)
	k.rankShift = uint(64 - bits.TrailingZeros(uint(len(k.ranks))))
}

// add adds one weight to a sparse block, by its hash index.
func (k *Kernel) add(b *block, rank uint64, x []uint64) {
	arena := k.next.arena
	slot := int(rank * 0x9e3779b97f4a7c15 >> (k.rankShift & 63))
	for k.ranks[slot] != 0 && arena[b.ranks+int(k.ranks[slot])-1] != rank {
		slot = (slot + 1) & (len(k.ranks) - 1)
	}
	if at := int(k.ranks[slot]) - 1; at >= 0 {
		k.ring.AddOne(arena[b.weights+at*len(x):], x)
		return
	}
	b.append(arena, rank, x)
	k.ranks[slot] = uint32(b.live)
}

// append gives a sparse block one more rank, with its weight.
func (b *block) append(arena []uint64, rank uint64, x []uint64) {
	arena[b.ranks+b.live], b.guard = rank, b.guard+rank
	for i, word := range x {
		arena[b.weights+b.live*len(x)+i] = word
	}
	b.live++
}
