//go:build !purego

package weight

import (
	"math"
	"math/bits"

	"golang.org/x/sys/cpu"
)

var (
	hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasBMI2
	hasAVX2   = cpu.X86.HasAVX2
)

// lanes is the words in a register of AVX-512, or in two of AVX2.
const lanes = 8

// A layout says how weights of some width lie in the lanes of a register.
type layout struct {
	step  int       // lanes in use: a whole number of weights
	inner uint64    // the lanes that carry into the next
	live  [256]byte // by the set of lanes that are not 0, the weights that are not
}

var layouts [lanes + 1]layout

func init() {
	for words := 1; words <= lanes; words++ {
		l := &layouts[words]
		l.step = lanes / words * words
		for first := 0; first < l.step; first += words {
			l.inner |= (1<<(words-1) - 1) << first
			for set := range l.live {
				if set>>first&(1<<words-1) != 0 {
					l.live[set]++
				}
			}
		}
	}
}

//go:noescape
func addModAVX512(dst, src []uint64, m uint64)

//go:noescape
func add2AVX512(dst, src []uint64)

//go:noescape
func addWideAVX512(dst, src []uint64, l *layout)

// scanAVX512 sums the words and their high halves, both modulo 2^64.
//
//go:noescape
func scanAVX512(v []uint64, l *layout, or *[lanes]uint64) (sum, high uint64, live int)

//go:noescape
func scanAVX2(v []uint64, l *layout, or *[lanes]uint64) (sum, high uint64, live int)

// sumAVX512 finds only the sums of scanAVX512.
//
//go:noescape
func sumAVX512(v []uint64) (sum, high uint64)

// scatter1AVX2 and scatter2AVX2 need a multiple of 8 indices, and not 0. They stop at the first eight of which one is above last,
// and return how many weights they have added.
//
//go:noescape
func scatter1AVX2(dst, src []uint64, index []uint32, last uint32) (added int)

//go:noescape
func scatter2AVX2(dst, src [][2]uint64, index []uint32, last uint32) (added int)

// addModAVX2 needs a multiple of 4 words, and not 0.
//
//go:noescape
func addModAVX2(dst, src []uint64, m uint64)

// add2AVX2 adds weights of two words. It needs a multiple of 4 words, and not 0.
//
//go:noescape
func add2AVX2(dst, src []uint64)

func addMod(dst, src []uint64, m uint64) {
	switch whole := len(src) &^ 3; {
	case hasAVX512:
		addModAVX512(dst, src, m)
	case hasAVX2 && whole > 0:
		addModAVX2(dst, src[:whole], m)
		addModGo(dst[whole:], src[whole:], m)
	default:
		addModGo(dst, src, m)
	}
}

func addWide(dst, src []uint64, words int) {
	switch whole := len(src) &^ 3; {
	case hasAVX512 && words == 2:
		add2AVX512(dst, src)
	case hasAVX512 && words <= lanes:
		addWideAVX512(dst, src, &layouts[words])
	case hasAVX2 && words == 2 && whole > 0:
		add2AVX2(dst, src[:whole])
		addWideGo(dst[whole:], src[whole:], words)
	default:
		addWideGo(dst, src, words)
	}
}

// wholeEights returns how many of some indices the vector loops may scatter, to a vector of the given length.
func wholeEights(index []uint32, length int) int {
	if !hasAVX2 || length == 0 || length > math.MaxUint32 {
		return 0
	}
	return len(index) &^ 7
}

func scatter1(dst, src []uint64, index []uint32) {
	added := wholeEights(index, len(dst))
	if added > 0 {
		added = scatter1AVX2(dst, src[:added], index[:added], uint32(len(dst)-1))
	}
	scatter1Go(dst, src[added:], index[added:])
}

func scatter2(dst, src [][2]uint64, index []uint32) {
	added := wholeEights(index, len(dst))
	if added > 0 {
		added = scatter2AVX2(dst, src[:added], index[:added], uint32(len(dst)-1))
	}
	scatter2Go(dst, src[added:], index[added:])
}

// total returns the 128-bit total of some words.
func total(v []uint64) (hi, lo uint64) {
	if !hasAVX512 || uint64(len(v)) >= 1<<32 {
		hi, lo, _, _ = scan(v, 1)
		return hi, lo
	}
	lo, high := sumAVX512(v)
	return upperWord(lo, high), lo
}

// upperWord returns the upper word of a total of fewer than 2^32 words, from its lower word and the sum of their high halves.
func upperWord(lo, high uint64) uint64 {
	_, carry := bits.Add64(high<<32, lo-high<<32, 0)
	return high>>32 + carry
}

func scan(v []uint64, words int) (hi, lo uint64, length, live int) {
	if !hasAVX512 && !hasAVX2 || words > lanes || len(v) >= 1<<32 {
		return scanGo(v, words)
	}
	var or [lanes]uint64
	var high uint64
	if hasAVX512 {
		lo, high, live = scanAVX512(v, &layouts[words], &or)
	} else {
		lo, high, live = scanAVX2(v, &layouts[words], &or)
	}
	for word := words - 1; word >= 0 && length == 0; word-- {
		var x uint64
		for lane := word; lane < lanes; lane += words {
			x |= or[lane]
		}
		if x != 0 {
			length = 64*word + bits.Len64(x)
		}
	}
	return upperWord(lo, high), lo, length, live
}
