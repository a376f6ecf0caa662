package kernel

import (
	"errors"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// mostPrefixes bounds the key ranges that a portion's pieces are taken to cover.
const mostPrefixes = 9

// sumPortion leaves the pieces of a portion in k.now, checked and measured.
func (k *Kernel) sumPortion(s Portion, from Source) (ending, error) {
	k.ring.Words, k.counts, k.work = s.words, k.counts[:0], 0
	if !k.placePieces(s.pieces) {
		return tooBig, nil
	}
	prefixes, shift := k.program.sourcesOf(s.pieces)
	err := k.follow(from, prefixes, shift, func(r *codec.Record, leads []lead) error { return k.spread(r, leads, s.pieces) })
	if err == ErrTooBig {
		return tooBig, nil
	} else if err == errNarrow {
		return unsound, nil
	} else if err != nil {
		return 0, err
	}
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		if b.ranks == dense {
			b.live = min(s.pieces[i].live, int(b.size))
		}
		k.work += uint64(b.live)
	}
	if tally := k.program.vertices[0].tally; tally > 0 && !k.readCounts(tally) {
		return unsound, nil
	}
	return k.measure(), nil
}

// placePieces makes the next layer an empty block for each piece. Behind the
// weights are the bins of a dense one, or the hash index of a sparse one.
func (k *Kernel) placePieces(pieces []piece) bool {
	k.begin(len(pieces))
	for _, p := range pieces {
		_, slot := k.find(p.pattern, p.tag)
		b, need := k.addBlock(slot, p.pattern, p.tag, 0), int(p.need(k.ring.Words))
		at := k.next.take(need)
		if at < 0 {
			return false
		}
		clear(k.next.arena[at:][:need])
		b.size, b.ranks, b.weights = p.ranks.Count, dense, at
		if p.sparse {
			b.ranks, b.weights = at, at+p.live
		}
	}
	return true
}

// sourcesOf returns prefixes that hold every pattern that leads to the pieces.
func (p *Program) sourcesOf(pieces []piece) (prefixes []uint64, shift uint) {
	for shift = p.leastShift(); ; shift += 2 {
		var keys []uint64
		for i := 0; i < len(pieces) && len(keys) <= mostPrefixes; i++ {
			if key := p.key(pieces[i].pattern) >> shift; i == 0 || key != keys[len(keys)-1] {
				keys = append(keys, key)
			}
		}
		if len(keys) <= mostPrefixes {
			for _, key := range keys {
				prefixes = p.sources(prefixes, key, shift)
			}
			return prefixes, shift
		}
	}
}

// An unpacked record lies in the idle layer, with room for an index map.
type unpacked struct {
	*codec.Record
	weights, ranks []uint64
	index          []uint32
	filled, ranked bool
	sum            uint64
	// scale is the factor by which the weights are multiplied once they are filled. overflows is set if a product does not fit.
	scale     scale
	overflows bool
}

// errNarrow means that a product needs more words than the weights have.
var errNarrow = errors.New("the weights are too narrow")

// spread adds a record to the pieces that it leads to.
func (k *Kernel) spread(r *codec.Record, leads []lead, pieces []piece) error {
	words, arena := k.ring.Words, k.now.arena
	if r.Count*(words+2) > len(arena) {
		if r.Count == 1 {
			return ErrNoRoom
		}
		low, high := r.Split()
		if err := k.spread(&low, leads, pieces); err != nil {
			return err
		}
		return k.spread(&high, leads, pieces)
	}
	u := unpacked{Record: r, weights: arena[:r.Count*words], ranks: arena[r.Count*words:][:r.Count]}
	u.index = mem.View[uint32](arena[r.Count*(words+1):])[:r.Count]
	for _, l := range leads {
		i, _ := k.find(l.pattern, l.tag)
		if i == none {
			continue
		}
		if l.scale != u.scale {
			u.scale, u.filled = l.scale, false
		}
		b := &k.next.blocks[i]
		if !pieces[i].sparse {
			k.spreadDense(&u, l.move, b, pieces[i].ranks)
		} else if !k.spreadSparse(&u, l.move, b, pieces[i]) {
			return ErrTooBig
		}
	}
	if u.overflows {
		return errNarrow
	}
	return nil
}

// unpack is put off until a record is known to reach a window.
func (k *Kernel) unpack(u *unpacked) {
	if u.filled {
		return
	}
	k.ring.Unpack(u.weights, u.Record)
	u.sum, u.filled = k.ring.Sum(u.weights), true
	if u.scale != unscaled {
		f := k.program.factors.words[u.scale]
		u.overflows = !k.ring.Scale(u.weights, u.weights, f) || u.overflows
		u.sum = k.ring.Times(u.sum, f)
	}
}

// unpackRanks returns the ranks of a record that lists them.
func (u *unpacked) unpackRanks() []uint64 {
	if !u.ranked && u.RankWidth > 0 {
		u.Ranks(u.ranks)
		u.ranked = true
	}
	return u.ranks
}

// ranksAfter returns the map from a record's positions to ranks in a block. A
// weight that the move rejects gets a rank past the block's last, and so may one
// that is not in the window.
func (k *Kernel) ranksAfter(u *unpacked, m *cachedMove, table []uint32, to pairing.Window) func(i int) uint64 {
	k.unpack(u)
	ranks := u.unpackRanks()
	return func(i int) uint64 {
		rank := u.First + uint64(i)
		if u.RankWidth > 0 {
			rank = ranks[i]
		}
		if table != nil {
			return uint64(table[rank])
		} else if m != nil {
			return m.mapper.MapInto(rank, to)
		}
		return rank
	}
}

func (k *Kernel) moveOf(u *unpacked, move pairing.Move, pairings uint64) (*cachedMove, []uint32) {
	if move == 0 {
		return nil, nil
	}
	r := k.lookUp(move, k.program.size(u.Pattern, TagOf(u.Record)), pairings, u.Live)
	return r.cached, r.table
}

func (k *Kernel) spreadDense(u *unpacked, move pairing.Move, b *block, to pairing.Window) {
	words := k.ring.Words
	dst := k.next.arena[b.weights:][:(int(to.Count)+pairing.MaxBins)*words]
	if move == 0 && u.RankWidth == 0 {
		if first, end := max(u.First, to.First), min(u.First+uint64(u.Count), to.First+to.Count); first < end {
			k.unpack(u)
			src := u.weights[int(first-u.First)*words : int(end-u.First)*words]
			k.ring.Add(dst[int(first-to.First)*words:], src)
			b.sum = k.ring.Plus(b.sum, k.ring.Sum(src))
		}
		return
	}
	index, hit := k.indexInto(u, move, k.program.size(b.pattern, b.tag), to)
	if !hit {
		return
	}
	k.unpack(u)
	b.sum = k.ring.Minus(k.ring.Plus(b.sum, u.sum), k.ring.ScatterWithBins(dst, u.weights, index, int(to.Count)))
}

// indexInto returns where a move takes each of a record's weights, in the terms of [pairing.Move.FillWindow]. The window is of a
// block of the given number of pairings.
func (k *Kernel) indexInto(u *unpacked, move pairing.Move, pairings uint64, to pairing.Window) (_ []uint32, hit bool) {
	m, table := k.moveOf(u, move, pairings)
	index, listed := u.index, u.RankWidth > 0
	switch {
	case listed && move == 0:
		return index, pairing.Narrow(index, u.unpackRanks(), to)
	case listed && table != nil:
		for i, rank := range u.unpackRanks() {
			index[i] = table[rank]
		}
		return index, pairing.Narrow(index, index, to)
	case table != nil && to.Count == pairings:
		return table[u.First:][:u.Count], true
	case !listed && (table == nil || to.Count < pairings/2) && uint64(u.Live) > move.FillCost(uint64(u.Count)):
		return index, move.FillWindow(index, u.First, to)
	case table != nil:
		return index, pairing.Narrow(index, table[u.First:], to)
	}
	after, words := k.ranksAfter(u, m, nil, to), k.ring.Words
	for i := range index {
		index[i] = uint32(to.Count) + uint32(i%pairing.MaxBins)
		if weight.IsZero(u.weights[i*words:][:words]) {
			continue
		}
		if at := after(i) - to.First; at < to.Count {
			index[i] = uint32(at)
		}
	}
	return index, true
}

// spreadSparse reports whether the piece had room.
func (k *Kernel) spreadSparse(u *unpacked, move pairing.Move, b *block, p piece) bool {
	words := k.ring.Words
	pairings := k.program.size(b.pattern, b.tag)
	m, table := k.moveOf(u, move, pairings)
	after := k.ranksAfter(u, m, table, pairing.Window{Count: pairings})
	k.useRankIndex(k.next.arena[b.weights+p.live*words:][:rankSlots(p.live)/2])
	b.sum = k.ring.Plus(b.sum, u.sum)
	for i := range u.Count {
		x := u.weights[i*words:][:words]
		if weight.IsZero(x) {
			continue
		}
		if rank := after(i); rank >= pairings || scattered(rank)-p.ranks.First >= p.ranks.Count {
			b.sum = k.ring.Minus(b.sum, k.ring.SumFew(x))
		} else if b.live < p.live {
			k.add(b, rank, x)
		} else {
			return false
		}
	}
	return true
}

func (k *Kernel) emitPortion(s Portion) error {
	for i, p := range s.pieces {
		if err := k.emitBlock(i, p.ranks.First, k.program.size(p.pattern, p.tag)); err != nil {
			return err
		}
	}
	k.Counts, k.Work = append(k.Counts, k.counts...), k.Work+k.work
	return nil
}
