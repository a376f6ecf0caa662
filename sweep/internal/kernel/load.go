package kernel

import (
	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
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
	words := k.ring.Words
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		if !k.next.place(b, words) {
			return false
		}
		at := b.first
		if r := &records[k.sources[at].from]; b.ranks == dense && r.RankWidth == 0 && r.Count == int(b.size) {
			r.Weights(k.next.weightsOf(b, words), words)
			b.sum, at = k.ring.Sum(k.next.weightsOf(b, words)), k.sources[at].next
		} else if !k.open(b) {
			return false
		}
		for ; at != none; at = k.sources[at].next {
			if !k.addRecord(b, &records[k.sources[at].from]) {
				return false
			}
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
	r.Weights(weights, words)
	b.sum = k.ring.Plus(b.sum, k.ring.Sum(weights))
	if r.RankWidth > 0 {
		r.Ranks(ranks)
	} else if b.ranks == dense {
		k.ring.Add(k.next.weightsOf(b, words)[int(r.First)*words:][:len(weights)], weights)
		return true
	}
	for i, rank := range ranks {
		if r.RankWidth == 0 {
			rank = r.First + uint64(i)
		}
		if x := weights[i*words:][:words]; !weight.IsZero(x) {
			k.add(b, rank, x)
		}
	}
	return true
}
