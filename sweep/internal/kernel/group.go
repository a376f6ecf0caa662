package kernel

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// An ending is how an attempt to sweep some records ended.
type ending int

const (
	swept   ending = iota
	tooBig         // the blocks outgrew the kernel's room
	unsound        // a check sum is off: a carry was lost, or the memory is faulty
)

// Sweep takes whole groups through the step and gives the Sink what comes out.
// If it returns ErrTooBig, the Sink has been given nothing.
func (k *Kernel) Sweep(records []codec.Record) (err error) {
	defer mem.Guard(&err)
	width, count := 0, 0
	for i := range records {
		width, count = max(width, records[i].Width), count+records[i].Count
	}
	likely, proven := k.words(width, count)
	for k.ring.Words = likely; k.ring.Words <= proven; k.ring.Words++ {
		switch k.attempt(records) {
		case swept:
			return k.emit()
		case tooBig:
			return cmp.Or(k.ctx.Err(), ErrTooBig)
		}
	}
	return mem.ErrFault
}

// words returns two widths, in words, for the sum of `count` weights of up to `width` bytes: one that is likely to do, and one
// that is proven to.
func (k *Kernel) words(width, count int) (likely, proven int) {
	if !k.ring.Exact() {
		return 1, 1
	}
	likelyBits, mostBits := k.program.growth/2, k.program.growth
	if f := k.program.factors; f != nil {
		likelyBits += min(f.mostBits, f.likelyBits*float64(len(k.program.vertices)))
		mostBits += f.mostBits
	}
	return (8*width + int(likelyBits) + 63) / 64, (8*width + bits.Len(uint(count)) + int(math.Ceil(mostBits)) + 63) / 64
}

// attempt leaves the final blocks in k.now, checked and measured.
func (k *Kernel) attempt(records []codec.Record) ending {
	k.full, k.counts, k.work = false, k.counts[:0], 0
	if !k.load(records) {
		return tooBig
	}
	for i := range k.program.vertices {
		x := &k.program.vertices[i]
		k.now, k.next = k.next, k.now
		if len(k.now.blocks) == 0 {
			return swept
		}
		k.begin(len(k.now.blocks))
		if !k.expand(x) {
			return unsound
		}
		if k.full {
			return tooBig
		} else if ended := k.sum(x); ended != swept {
			return ended
		}
		if k.fault != nil {
			k.fault(k)
		}
		if x.tally > 0 && !k.readCounts(x.tally) {
			return unsound
		}
	}
	return k.measure()
}

// measure makes the next layer the final one, and checks and measures its blocks.
func (k *Kernel) measure() ending {
	k.now, k.next = k.next, k.now
	k.widths = k.index[:len(k.now.blocks)] // the index is not needed any more
	for i := range k.now.blocks {
		b := &k.now.blocks[i]
		survey := k.ring.Survey(k.now.weightsOf(b, k.ring.Words))
		if survey.Sum != b.sum || b.live > 0 && !k.now.intact(b) {
			return unsound
		}
		k.widths[i] = int32(survey.Bytes)
		if b.ranks == dense || survey.Live == 0 {
			b.live = survey.Live
		}
	}
	return swept
}

// readCounts notes the finished configurations in the next layer: those with
// no edge across the cut. It reports whether their check sums hold.
func (k *Kernel) readCounts(vertices int) bool {
	for i := range k.next.blocks {
		b := &k.next.blocks[i]
		if b.pattern != 0 {
			continue
		}
		if outcome, counts := k.program.Accepts(b.tag, vertices); counts {
			x := k.next.weightsOf(b, k.ring.Words)
			if k.ring.Sum(x) != b.sum {
				return false
			}
			k.counts = append(k.counts, Count{vertices, outcome, weight.Big(x)})
		}
	}
	return true
}

// A Count is a part of the answer: configurations on the first
// Vertices vertices. Parts add up.
type Count struct {
	Vertices int `json:"vertices"`
	cuts.Outcome
	Value *big.Int `json:"value"`
}

// SumCounts returns a new list, in order, in which the parts of each count are added up.
func SumCounts(parts []Count) (sums []Count) {
	compare := func(a, b Count) int { return cmp.Or(a.Vertices-b.Vertices, a.Chains-b.Chains, a.Grade-b.Grade) }
	for _, c := range slices.SortedFunc(slices.Values(parts), compare) {
		if n := len(sums) - 1; n >= 0 && compare(sums[n], c) == 0 {
			sums[n].Value = new(big.Int).Add(sums[n].Value, c.Value)
		} else {
			sums = append(sums, c)
		}
	}
	return sums
}

// CountBytes returns the memory that a count of the given bits takes.
func CountBytes(bits int) int64 { return 100 + int64(bits)/8 }
