package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// emit hands over the final blocks of a group, and what was found on the way.
func (k *Kernel) emit() error {
	for i := range k.now.blocks {
		if err := k.emitBlock(i, 0, k.now.blocks[i].size); err != nil {
			return err
		}
	}
	k.Counts, k.Work = append(k.Counts, k.counts...), k.Work+k.work
	return nil
}

// An outgoing block is a finished block with the key and the tag under which it is filed. If it is dense, its weights start at
// the rank `first` among its pairings.
type outgoing struct {
	*block
	key, first, pairings uint64
	filedTag             cuts.Tag
	width                int
}

// emitBlock gives the Sink a final block.
func (k *Kernel) emitBlock(i int, first, pairings uint64) error {
	b, p := &k.now.blocks[i], k.program
	if b.live == 0 {
		return nil
	}
	pattern := p.reorder.apply(b.pattern)
	o := outgoing{b, p.filed(pattern), first, pairings, b.tag, int(k.widths[i])}
	if p.mirror != nil {
		return k.emitFolded(o, pattern)
	}
	return k.emitRecords(o)
}

func (k *Kernel) emitRecords(o outgoing) error { return k.emitShuffled(o, nil) }

// emitShuffled shuffles the ends of each pairing, unless the shuffle is nil. A long
// block is cut into several records, so that none is large beside any budget.
func (k *Kernel) emitShuffled(o outgoing, s *pairing.Shuffle) error {
	b, words, r, left := o.block, k.ring.Words, &k.record, o.sum
	r.Pattern = o.key
	setTag(r, o.filedTag)
	rankWidth := max(1, (bits.Len64(o.pairings-1)+7)/8)
	most := b.count()
	if each := o.width + rankWidth; most*each > k.recordBytes || most*(1+words) > len(k.next.arena) {
		most = max(1, min(k.recordBytes/each, len(k.next.arena)/(1+words)))
	}
	for first := 0; first < b.count(); first += most {
		r.Count, r.Live, r.Width = min(most, b.count()-first), b.live, o.width
		r.First, r.RankWidth = o.first+uint64(first), 0
		weights := k.now.weightsOf(b, words)[first*words:][:r.Count*words]
		var ranks []uint64
		if b.ranks != dense {
			r.RankWidth, r.Live, ranks = rankWidth, r.Count, k.now.arena[b.ranks+first:][:r.Count]
		} else if r.Count < b.count() {
			survey := k.ring.Survey(weights)
			r.Live, r.Width = survey.Live, survey.Bytes
			if r.Live == 0 {
				continue
			}
		}
		if ranks == nil && (s != nil || 2*r.Live*(r.Width+rankWidth) < r.Count*r.Width) {
			ranks, weights = k.squeeze(weights, r.First)
			r.Count, r.RankWidth = r.Live, rankWidth
		}
		if s != nil {
			ranks = k.shuffleRanks(k.next.arena[:len(ranks)], ranks, s, o.pairings)
		}
		if err := k.out.Put(r, ranks, weights, words); err != nil {
			return err
		}
		left = k.ring.Minus(left, k.ring.Sum(weights))
	}
	// Checked once more now that the digest of the records has taken over.
	if left != 0 || !k.now.intact(b) {
		return mem.ErrFault
	}
	return nil
}

// squeeze lists the weights that are not zero, and their ranks, in the idle layer.
func (k *Kernel) squeeze(weights []uint64, rank uint64) (ranks, live []uint64) {
	words := k.ring.Words
	return squeeze(k.next.arena[:0], k.next.arena[len(weights)/words:][:0], weights, rank, words)
}

// squeeze does so in two empty lists that have room for all.
func squeeze(ranks, live, weights []uint64, rank uint64, words int) (_, _ []uint64) {
	if words == 1 {
		kept := squeezeWords(ranks[:len(weights)], live[:len(weights)], weights, rank)
		return ranks[:kept], live[:kept]
	}
	for ; len(weights) > 0; weights, rank = weights[words:], rank+1 {
		if !weight.IsZero(weights[:words]) {
			ranks, live = append(ranks, rank), append(live, weights[:words]...)
		}
	}
	return ranks, live
}

// squeezeWords does so for weights of one word. Which are zero cannot be predicted, so it copies each,
// and moves on only if it is not.
func squeezeWords(ranks, live, weights []uint64, first uint64) (kept int) {
	for i, w := range weights {
		ranks[kept] = first + uint64(i)
		live[kept] = w
		notZero := (w | -w) >> 63
		kept += int(notZero)
	}
	return kept
}
