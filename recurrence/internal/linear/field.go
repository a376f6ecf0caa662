package linear

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
)

// A field is the numbers modulo a prime.
type field uint64

func (p field) big() *big.Int { return new(big.Int).SetUint64(uint64(p)) }

func (p field) subtract(a, b uint64) uint64 {
	if a < b {
		return a - b + uint64(p)
	}
	return a - b
}

func (p field) multiply(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, rest := bits.Div64(high, low, uint64(p))
	return rest
}

func (p field) inverse(a uint64) uint64 {
	x := new(big.Int).SetUint64(a)
	return x.ModInverse(x, p.big()).Uint64()
}

func (p field) reduce(numbers ...*big.Int) []uint64 {
	residues, modulus, rest := make([]uint64, len(numbers)), p.big(), new(big.Int)
	for i, x := range numbers {
		residues[i] = rest.Mod(x, modulus).Uint64()
	}
	return residues
}

// product returns the coefficient of x^n in the product of a polynomial and a series that reaches it.
func (p field) product(polynomial, series []uint64, n int) uint64 {
	var top, high, low uint64
	for i, c := range polynomial[:min(len(polynomial), n+1)] {
		h, l := bits.Mul64(c, series[n-i])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high, carry = bits.Add64(high, h, carry)
		top += carry
	}
	return bits.Rem64(bits.Rem64(top, high, uint64(p)), low, uint64(p))
}

// expand returns the first terms of a fraction whose denominator begins with 1.
func (p field) expand(numerator, denominator []uint64, terms int) []uint64 {
	series := make([]uint64, terms)
	for n := range series {
		var given uint64
		if n < len(numerator) {
			given = numerator[n]
		}
		series[n] = p.subtract(given, p.product(denominator, series, n))
	}
	return series
}

// shortest returns the fraction of least length that begins with a series, by the algorithm of Berlekamp and Massey. A fraction
// of length n has n coefficients in its numerator and n+1 in its denominator; either may end in zeros. It is unique if the
// series has 2n terms.
func (p field) shortest(ctx context.Context, series []uint64) (numerator, denominator []uint64, _ error) {
	// before is the denominator as it was before it last grew, `ago` terms ago, and scale is 1 over what it then missed by.
	denominator, before, ago, scale := []uint64{1}, []uint64{1}, 0, uint64(1)
	for n := range series {
		ago++
		miss := p.product(denominator, series, n)
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		} else if miss == 0 {
			continue
		}
		old, length := denominator, len(denominator)-1
		grows := 2*length <= n
		if grows {
			denominator = slices.Concat(old, make([]uint64, n+1-2*length))
		}
		factor := p.multiply(miss, scale)
		for i, c := range before {
			denominator[ago+i] = p.subtract(denominator[ago+i], p.multiply(factor, c))
		}
		if grows {
			before, ago, scale = old, 0, p.inverse(miss)
		}
	}
	for n := range len(denominator) - 1 {
		numerator = append(numerator, p.product(denominator, series, n))
	}
	return numerator, denominator, nil
}
