package kernel

import (
	"github.com/hamsweep/hamsweep/codec"
)

// load sums records into the next layer.
func (k *Kernel) load(records []codec.Record) bool {
	k.begin(len(records))
	for i := range records {
		k.connect(i, records[i].Live, records[i].Pattern, TagOf(&records[i]), 0)
	}
	if k.full {
		return false
	}
	k.freeRooms.forget()
	words := k.ring.Words
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		k.chooseForm(b)
		if !k.place(b) {
			return false
		}
		at := b.first
		r := &records[k.sources[at].from]
		if b.ranks == dense && r.RankWidth == 0 && r.Count == int(b.size) {
			k.ring.Unpack(k.next.weightsOf(b, words), r)
			b.sum, at = k.ring.Sum(k.next.weightsOf(b, words)), k.sources[at].next
		} else if !k.open(b, k.sources[at].next == none) {
			return false
		}
		for at != none && k.addRecord(b, &records[k.sources[at].from]) {
			at = k.sources[at].next
		}
		k.close(b)
		if at != none {
			return false
		}
	}
	return true
}

// addRecord adds a record to the open block, by way of the idle layer.
func (k *Kernel) addRecord(b *block, r *codec.Record) bool {
	words := k.ring.Words
	if r.Count*(words+1) > len(k.now.arena) {
		return false
	}
	weights, ranks := k.now.arena[:r.Count*words], k.now.arena[r.Count*words:][:r.Count]
	k.ring.Unpack(weights, r)
	b.sum = k.ring.Plus(b.sum, k.ring.Sum(weights))
	switch {
	case r.RankWidth > 0:
		r.Ranks(ranks)
		k.addBatches(b, list{ranks: ranks, weights: weights}, nil, nil)
	case b.ranks == dense:
		k.ring.Add(k.next.weightsOf(b, words)[int(r.First)*words:][:len(weights)], weights)
	default:
		k.addBatches(b, list{weights: weights, first: r.First}, nil, nil)
	}
	return true
}
