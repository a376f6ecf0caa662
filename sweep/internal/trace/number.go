package trace

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// A number is a fixed count of words, the least significant first. Those of the whole count are
// enough for any state that a configuration passes: each way there can be completed as that one is.
type number []uint64

// numbers is a list of them with no pointer in it, which the collector need not read.
type numbers struct {
	all   []uint64
	words int
}

func (l *numbers) reset(n, words int) {
	l.all, l.words = sized(l.all, n*words), words
	clear(l.all)
}

func (l numbers) at(i int) number { return l.all[i*l.words:][:l.words] }

func (l numbers) from(i int) numbers { return numbers{l.all[i*l.words:], l.words} }

func (x number) setBig(value *big.Int) {
	bytes := value.Bytes()
	slices.Reverse(bytes)
	clear(x)
	x.addBytes(bytes)
}

// addBytes adds little-endian bytes.
func (x number) addBytes(bytes []byte) {
	var carry uint64
	for i := range x {
		var word uint64
		for j := min(8*i+8, len(bytes)) - 1; j >= 8*i; j-- {
			word = word<<8 | uint64(bytes[j])
		}
		x[i], carry = bits.Add64(x[i], word, carry)
	}
}

func (x number) add(y number) {
	var carry uint64
	for i := range x {
		x[i], carry = bits.Add64(x[i], y[i], carry)
	}
}

func (x number) subtract(y number) {
	var borrow uint64
	for i := range x {
		x[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
}

// multiply multiplies by a factor, unless that is nil.
func (x number) multiply(factor *big.Int) {
	if factor != nil {
		value := weight.Big(x)
		x.setBig(value.Mul(value, factor))
	}
}

// divide divides by a factor, unless that is nil, and drops the remainder.
func (x number) divide(factor *big.Int) {
	if factor != nil {
		value := weight.Big(x)
		x.setBig(value.Quo(value, factor))
	}
}

func (x number) less(y number) bool {
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return x[i] < y[i]
		}
	}
	return false
}

func (x number) isZero() bool { return slices.Max(x) == 0 }

// upTo returns the lesser of x and a number from 0.
func (x number) upTo(most int64) int64 {
	if slices.ContainsFunc(x[1:], func(word uint64) bool { return word != 0 }) {
		return most
	}
	return int64(min(x[0], uint64(most)))
}
