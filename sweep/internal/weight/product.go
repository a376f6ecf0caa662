package weight

import (
	"math/big"
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// Gather sets dst[i] to the sum of src[j] over the j in lists[bounds[i]:bounds[i+1]].
func (r *Ring) Gather(dst, src []uint64, lists, bounds []uint32) {
	switch w := r.Words; {
	case r.modular:
		for i := range dst {
			var sum uint64
			for _, j := range lists[bounds[i]:bounds[i+1]] {
				sum = subMod(sum, r.modulus-src[j], r.modulus)
			}
			dst[i] = sum
		}
	case w == 1:
		for i := range dst {
			var sum uint64
			for _, j := range lists[bounds[i]:bounds[i+1]] {
				sum += src[j]
			}
			dst[i] = sum
		}
	case w == 2:
		gather2(mem.View[[2]uint64](dst), mem.View[[2]uint64](src), lists, bounds)
	case w == 3:
		gather3(mem.View[[3]uint64](dst), mem.View[[3]uint64](src), lists, bounds)
	default:
		clear(dst)
		for i := range len(bounds) - 1 {
			for _, j := range lists[bounds[i]:bounds[i+1]] {
				addOne(dst[w*i:], src[w*int(j):][:w])
			}
		}
	}
}

func gather2(dst, src [][2]uint64, lists, bounds []uint32) {
	for i := range dst {
		var low, high, carry uint64
		for _, j := range lists[bounds[i]:bounds[i+1]] {
			low, carry = bits.Add64(low, src[j][0], 0)
			high, _ = bits.Add64(high, src[j][1], carry)
		}
		dst[i] = [2]uint64{low, high}
	}
}

func gather3(dst, src [][3]uint64, lists, bounds []uint32) {
	for i := range dst {
		var low, middle, high, carry uint64
		for _, j := range lists[bounds[i]:bounds[i+1]] {
			x := &src[j]
			low, carry = bits.Add64(low, x[0], 0)
			middle, carry = bits.Add64(middle, x[1], carry)
			high, _ = bits.Add64(high, x[2], carry)
		}
		dst[i] = [3]uint64{low, middle, high}
	}
}

// A Total is a sum of products of weights, as a whole number of any length. The
// zero value is 0.
type Total struct {
	words []uint64
	sum   uint64 // what their check sum must be
}

var wholeNumbers = NewRing(nil)

// A Vector is weights of Stride words each, of which only the first Words are not 0.
type Vector struct {
	Weights       []uint64
	Stride, Words int
}

// AddProducts adds a[i] b[i] for every weight of a, `times` times.
func (t *Total) AddProducts(a, b Vector, times int) {
	for len(t.words) < a.Words+b.Words+3 {
		t.words = append(t.words, 0)
	}
	for i := range a.Words {
		for j := range b.Words {
			products := dot(a.Weights[i:], b.Weights[j:], a.Stride, b.Stride)
			for range times {
				t.add(i+j, &products)
			}
		}
	}
}

func (t *Total) add(at int, x *[3]uint64) {
	var carry uint64
	for _, word := range x {
		t.words[at], carry = bits.Add64(t.words[at], word, carry)
		t.sum, at = wholeNumbers.Plus(t.sum, word), at+1
	}
	for ; carry != 0; at++ {
		t.words[at], carry = bits.Add64(t.words[at], 0, carry)
	}
}

func dot(a, b []uint64, strideA, strideB int) [3]uint64 {
	var low, middle, high, carry uint64
	for i, j := 0, 0; i < len(a); i, j = i+strideA, j+strideB {
		hi, lo := bits.Mul64(a[i], b[j])
		low, carry = bits.Add64(low, lo, 0)
		middle, carry = bits.Add64(middle, hi, carry)
		high, _ = bits.Add64(high, 0, carry)
	}
	return [3]uint64{low, middle, high}
}

// Big returns the total, and whether its check sum holds.
func (t *Total) Big() (*big.Int, bool) {
	return Big(t.words), wholeNumbers.Sum(t.words) == t.sum
}
