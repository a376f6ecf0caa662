// Package weight adds vectors of weights, the numbers of partial
// configurations in each state. This is the engine's inner loop.
//
// An exact weight is a fixed number of 64-bit words, least significant first.
// A modular weight is one word. Every vector has a check sum that is linear in
// its weights: their total modulo the modulus, or modulo 2^64-1 if they are
// exact. A carry out of an exact weight is dropped, which lowers the sum by 1
// and so cannot pass unseen.
package weight

import (
	"math"
	"math/big"
	"math/bits"
)

// A Ring is the arithmetic of weights.
type Ring struct {
	Words   int // words in each weight
	modular bool
	modulus uint64 // of the check sum, and of the weights if modular; 0 is 2^64
}

// NewRing returns one-word arithmetic modulo m, from 2 to 2^64, or exact
// arithmetic if m is nil. The caller may widen an exact ring.
func NewRing(m *big.Int) Ring {
	switch {
	case m == nil:
		return Ring{Words: 1, modulus: math.MaxUint64}
	case m.IsUint64():
		return Ring{Words: 1, modular: true, modulus: m.Uint64()}
	}
	return Ring{Words: 1, modular: true}
}

// Exact reports whether weights are whole numbers and not residues.
func (r *Ring) Exact() bool { return !r.modular }

// Plus adds two check sums.
func (r *Ring) Plus(a, b uint64) uint64 { return subMod(a, r.modulus-b, r.modulus) }

// Minus subtracts two check sums.
func (r *Ring) Minus(a, b uint64) uint64 { return subMod(a, b, r.modulus) }

func subMod(a, b, m uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + m&-borrow
}

// Sum returns the check sum of a vector.
func (r *Ring) Sum(v []uint64) uint64 {
	return r.reduce(total(v))
}

func (r *Ring) reduce(hi, lo uint64) uint64 {
	switch {
	case !r.modular:
		sum, carry := bits.Add64(lo, hi, 0)
		sum += carry
		if sum == math.MaxUint64 {
			return 0
		}
		return sum
	case r.modulus == 0 || hi == 0 && lo < r.modulus:
		return lo
	}
	return bits.Rem64(hi, lo, r.modulus)
}

// A Survey is what one pass over a vector finds.
type Survey struct {
	Sum   uint64 // the check sum
	Live  int    // weights that are not zero
	Bytes int    // the length of the largest weight
}

// Survey measures a vector.
func (r *Ring) Survey(v []uint64) Survey {
	hi, lo, length, live := scan(v, r.Words)
	return Survey{Sum: r.reduce(hi, lo), Live: live, Bytes: (length + 7) / 8}
}

// IsZero reports whether every word is zero.
func IsZero(v []uint64) bool {
	for _, x := range v {
		if x != 0 {
			return false
		}
	}
	return true
}

// Big returns one weight as a number.
func Big(words []uint64) *big.Int {
	bytes := make([]byte, 8*len(words))
	for i := range bytes {
		bytes[len(bytes)-1-i] = byte(words[i/8] >> (i % 8 * 8))
	}
	return new(big.Int).SetBytes(bytes)
}
