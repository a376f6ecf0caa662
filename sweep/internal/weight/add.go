package weight

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// Add does dst[i] += src[i] for every weight of src.
func (r *Ring) Add(dst, src []uint64) {
	dst = dst[:len(src)]
	switch {
	case r.modular:
		addMod(dst, src, r.modulus)
	case r.Words == 1:
		addMod(dst, src, 0)
	default:
		addWide(dst, src, r.Words)
	}
}

// Scatter does dst[index[i]] += src[i] for every weight of src. The common
// widths have loops of their own, in which the carry stays in the flags.
func (r *Ring) Scatter(dst, src []uint64, index []uint32) {
	switch w := r.Words; {
	case r.modular:
		scatterMod(dst, src, index, r.modulus)
	case w == 1:
		scatter1(dst, src, index)
	case w == 2:
		scatter2(mem.View[[2]uint64](dst), mem.View[[2]uint64](src), index)
	case w == 3:
		scatter3(mem.View[[3]uint64](dst), mem.View[[3]uint64](src), index)
	case w == 4:
		scatter4(mem.View[[4]uint64](dst), mem.View[[4]uint64](src), index)
	default:
		for i, to := range index {
			addOne(dst[w*int(to):], src[w*i:][:w])
		}
	}
}

// ScatterWithBins is Scatter for a dst that has `targets` weights and then some bins. It returns the check sum of what goes to the bins.
func (r *Ring) ScatterWithBins(dst, src []uint64, index []uint32, targets int) (rejected uint64) {
	bins := dst[targets*r.Words:]
	for i := 0; i < len(bins); i++ { // too short to be worth a call to clear
		bins[i] = 0
	}
	r.Scatter(dst, src, index)
	return r.SumFew(bins)
}

//go:noinline
func scatterMod(dst, src []uint64, index []uint32, m uint64) {
	for i, x := range src[:len(index)] {
		d := &dst[index[i]]
		*d = subMod(*d, m-x, m)
	}
}

func scatter1Go(dst, src []uint64, index []uint32) {
	src = src[:len(index)]
	for i, to := range index {
		dst[to] += src[i]
	}
}

func scatter2Go(dst, src [][2]uint64, index []uint32) {
	src = src[:len(index)]
	for i, to := range index {
		sum2(&dst[to], &src[i])
	}
}

func scatter3(dst, src [][3]uint64, index []uint32) {
	src = src[:len(index)]
	for i, to := range index {
		sum3(&dst[to], &src[i])
	}
}

func scatter4(dst, src [][4]uint64, index []uint32) {
	src = src[:len(index)]
	for i, to := range index {
		sum4(&dst[to], &src[i])
	}
}

func sum2(d, s *[2]uint64) {
	x, c := bits.Add64(d[0], s[0], 0)
	y, _ := bits.Add64(d[1], s[1], c)
	d[0], d[1] = x, y
}

func sum3(d, s *[3]uint64) {
	x, c := bits.Add64(d[0], s[0], 0)
	y, c := bits.Add64(d[1], s[1], c)
	z, _ := bits.Add64(d[2], s[2], c)
	d[0], d[1], d[2] = x, y, z
}

func sum4(d, s *[4]uint64) {
	var c uint64
	d[0], c = bits.Add64(d[0], s[0], 0)
	d[1], c = bits.Add64(d[1], s[1], c)
	d[2], c = bits.Add64(d[2], s[2], c)
	d[3], _ = bits.Add64(d[3], s[3], c)
}

func addOne(dst, src []uint64) {
	var carry uint64
	for i, x := range src {
		dst[i], carry = bits.Add64(dst[i], x, carry)
	}
}

// addModGo adds one-word weights modulo m, where 0 is 2^64.
func addModGo(dst, src []uint64, m uint64) {
	for i, x := range src {
		dst[i] = subMod(dst[i], m-x, m)
	}
}

// addWideGo adds exact weights of w words, with loops for the common widths as
// in Scatter.
func addWideGo(dst, src []uint64, w int) {
	dst = dst[:len(src)]
	switch w {
	case 2:
		add2(mem.View[[2]uint64](dst), mem.View[[2]uint64](src))
	case 3:
		add3(mem.View[[3]uint64](dst), mem.View[[3]uint64](src))
	case 4:
		add4(mem.View[[4]uint64](dst), mem.View[[4]uint64](src))
	default:
		for i := 0; i < len(src); i += w {
			addOne(dst[i:], src[i:i+w])
		}
	}
}

func add2(dst, src [][2]uint64) {
	for i := range dst[:len(src)] {
		sum2(&dst[i], &src[i])
	}
}

func add3(dst, src [][3]uint64) {
	for i := range dst[:len(src)] {
		sum3(&dst[i], &src[i])
	}
}

func add4(dst, src [][4]uint64) {
	for i := range dst[:len(src)] {
		sum4(&dst[i], &src[i])
	}
}

// scanGo returns the 128-bit total of the words, the bits in the longest
// weight, and how many weights are not zero.
func scanGo(v []uint64, words int) (hi, lo uint64, length, live int) {
	var or, carry uint64
	for _, x := range v {
		lo, carry = bits.Add64(lo, x, 0)
		hi, or, live = hi+carry, or|x, live+int((x|-x)>>63)
	}
	if words == 1 {
		return hi, lo, bits.Len64(or), live
	}
	for live = 0; len(v) > 0; v = v[words:] {
		for word := words - 1; word >= 0; word-- {
			if v[word] != 0 {
				length, live = max(length, 64*word+bits.Len64(v[word])), live+1
				break
			}
		}
	}
	return hi, lo, length, live
}

// AddOne adds one weight to the one at the start of dst.
func (r *Ring) AddOne(dst, x []uint64) {
	if r.modular {
		dst[0] = r.Plus(dst[0], x[0])
	} else {
		addOne(dst, x)
	}
}

// SumFew is Sum for a vector too short to repay the start of a vector loop.
func (r *Ring) SumFew(v []uint64) (sum uint64) {
	for _, word := range v {
		sum = r.Plus(sum, word)
	}
	return sum
}
