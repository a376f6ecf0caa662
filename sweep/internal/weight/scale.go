package weight

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

// A Factor is a whole number by which weights are multiplied, in words from the least significant.
type Factor []uint64

// NewFactor converts a number from 1.
func NewFactor(x *big.Int) Factor {
	bytes := x.FillBytes(make([]byte, (x.BitLen()+63)/64*8))
	f := make(Factor, len(bytes)/8)
	for i := range f {
		f[i] = binary.BigEndian.Uint64(bytes[len(bytes)-8*(i+1):])
	}
	return f
}

// residue returns a factor modulo the modulus of the check sums.
func (r *Ring) residue(f Factor) (rest uint64) {
	for _, word := range slices.Backward(f) {
		rest = r.reduce(rest, word)
	}
	return rest
}

// Times multiplies a check sum.
func (r *Ring) Times(sum uint64, f Factor) uint64 { return r.reduce(bits.Mul64(sum, r.residue(f))) }

// Scale does dst[i] = f src[i] for every weight of src, and reports whether every product fits its words. The two may be the same.
func (r *Ring) Scale(dst, src []uint64, f Factor) (fits bool) {
	dst = dst[:len(src)]
	switch {
	case r.modular:
		x := r.residue(f)
		for i, w := range src {
			dst[i] = r.reduce(bits.Mul64(w, x))
		}
		return true
	case len(f) == 1:
		return scaleByWord(dst, src, f[0], r.Words)
	}
	fits = true
	product := make([]uint64, r.Words+len(f))
	for at := 0; at < len(src); at += r.Words {
		multiply(product, src[at:][:r.Words], f)
		copy(dst[at:][:r.Words], product)
		fits = fits && IsZero(product[r.Words:])
	}
	return fits
}

func scaleByWord(dst, src []uint64, x uint64, words int) (fits bool) {
	var lost uint64
	for ; len(src) >= words; src, dst = src[words:], dst[words:] {
		var carry uint64
		to := dst[:words]
		for i, word := range src[:words] {
			high, low := bits.Mul64(word, x)
			sum, overflow := bits.Add64(low, carry, 0)
			to[i] = sum
			carry, _ = bits.Add64(high, 0, overflow)
		}
		lost |= carry
	}
	return lost == 0
}

// multiply sets product, which has the words of both, to a times b.
func multiply(product, a, b []uint64) {
	clear(product)
	for j, x := range b {
		var carry uint64
		for i, word := range a {
			high, low := bits.Mul64(word, x)
			low, first := bits.Add64(low, carry, 0)
			sum, second := bits.Add64(product[i+j], low, 0)
			product[i+j], carry = sum, high+first+second
		}
		product[len(a)+j] = carry
	}
}
