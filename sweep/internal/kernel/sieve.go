package kernel

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// A sieve is one dense block, with a mark for each rank that has been added to. A sparse block is summed in it
// with no branch and no search, and only the marked weights are read out. Between blocks it is all zeros.
type sieve struct {
	weights, marks []uint64
}

const (
	// leastSieveWords hold the crossing pairings of 12 ends. They are part of a thread's fixed cost, and any more come out of its layers.
	leastSieveWords = 10395 + pairing.MaxBins
	// mostSieveWords hold two words for each of those of 16 ends.
	mostSieveWords = 2 * (2027025 + pairing.MaxBins)
)

func newSieve(space *mem.Space, words int) sieve {
	return sieve{mem.Make[uint64](space, words), mem.Make[uint64](space, words/64+2)}
}

// holds reports whether the sieve has room for a block of the given number of pairings, and for its bins.
func (s *sieve) holds(pairings uint64, words int) bool {
	return pairings < 1<<31 && (pairings+pairing.MaxBins)*uint64(words) <= uint64(len(s.weights))
}

// takes reports whether the sieve holds the block and also repays going through the marks of it, when `live` weights are to be
// added.
func (s *sieve) takes(pairings uint64, live, words int) bool {
	const marksEach = 1024
	return s.holds(pairings, words) && pairings <= marksEach*uint64(live)
}

// beats reports whether the sieve is quicker than a dense block.
func (s *sieve) beats(pairings uint64, live, words int) bool {
	const fewPairings, eachWeight = 64, 8 // what it costs, in the slots of a dense block
	return pairings > fewPairings+eachWeight*uint64(live) && s.holds(pairings, words)
}

func (s *sieve) add(index []uint32, weights []uint64, ring *weight.Ring) {
	ring.Scatter(s.weights, weights, index)
	for _, rank := range index {
		s.marks[rank/64] |= 1 << (rank % 64)
	}
}

// empty moves the weights to a sparse block, in order of rank.
func (s *sieve) empty(b *block, arena []uint64, ring *weight.Ring) {
	words := ring.Words
	bins := s.weights[int(b.size)*words:][:pairing.MaxBins*words]
	b.sum = ring.Minus(b.sum, ring.SumFew(bins))
	clear(bins)
	last := int(b.size / 64)
	s.marks[last] &= 1<<(b.size%64) - 1
	s.marks[last+1] = 0 // the bins may reach into it

	ranks := arena[b.ranks:b.ranks:b.weights]
	for i, marks := range s.marks[:last+1] {
		if marks == 0 {
			continue
		}
		for ; marks != 0; marks &= marks - 1 {
			ranks = ranks[:len(ranks)+1]
			ranks[len(ranks)-1] = uint64(64*i + bits.TrailingZeros64(marks))
		}
		s.marks[i] = 0
	}
	b.live, b.guard = len(ranks), b.guard+sumOf(ranks)
	dst := arena[b.weights:][:len(ranks)*words]
	if words == 1 {
		for i, rank := range ranks {
			dst[i], s.weights[rank] = s.weights[rank], 0
		}
		return
	}
	for i, rank := range ranks {
		for word := range words {
			at := int(rank)*words + word
			dst[i*words+word], s.weights[at] = s.weights[at], 0
		}
	}
}
