// Package roots finds all zeros of a polynomial with integer coefficients, to
// any precision, and proves which are real.
package roots

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
)

// A Root is a zero. Im is 0 if and only if the zero is real.
type Root struct{ Re, Im *big.Float }

// Find returns the zeros of the sum of c[k] x^k, which must not be 0, as often
// as their multiplicity, by real and then imaginary part. Each is proven to be
// within a relative 10^-(digits+6) of a true zero. On the way, progress is told the share of the zeros that have settled.
func Find(ctx context.Context, c []*big.Int, digits int, progress func(settled float64)) ([]Root, error) {
	p := polynomial(c).trim()
	var roots []Root
	for ; p[0].Sign() == 0; p = p[1:] {
		roots = append(roots, Root{new(big.Float), new(big.Float)})
	}
	for degree := len(p) - 1; len(p) > 1; {
		before := degree - (len(p) - 1)
		var simple polynomial
		simple, p = p.splitSquareFree()
		found, err := simple.isolate(ctx, uint(float64(digits+6)*math.Log2(10))+1, func(settled int) {
			progress(float64(before+settled) / float64(degree))
		})
		if err != nil {
			return nil, err
		}
		roots = append(roots, found...)
	}
	slices.SortFunc(roots, func(a, b Root) int { return cmp.Or(a.Re.Cmp(b.Re), a.Im.Cmp(b.Im)) })
	return roots, nil
}

// isolate finds the zeros of a polynomial that has no repeated one, doubling
// the precision until the proof goes through.
func (p polynomial) isolate(ctx context.Context, bits uint, progress func(settled int)) ([]Root, error) {
	z := p.firstGuesses()
	for precision := 2*bits + 2*uint(len(p)); precision < 1<<17; precision *= 2 {
		if err := p.aberth(ctx, z, precision, progress); err != nil {
			return nil, err
		}
		if roots := tidy(z, precision/4+bits/2); roots != nil && p.certify(roots, bits) {
			return roots, nil
		}
	}
	return nil, errors.New("the zeros could not be told apart")
}

// tidy rounds guesses to some bits, puts those near an axis on it, and makes
// the rest exact conjugates. It returns nil if they do not pair up.
func tidy(z []Root, bits uint) (roots []Root) {
	for _, guess := range z {
		r := Root{new(big.Float).SetPrec(bits + 8).Set(guess.Re), new(big.Float).SetPrec(bits + 8).Set(guess.Im)}
		for _, part := range []*big.Float{r.Re, r.Im} {
			if part.MantExp(nil) < guess.exponent()-int(bits) {
				part.SetInt64(0)
			}
		}
		if r.Im.Sign() >= 0 {
			roots = append(roots, r)
		}
		if r.Im.Sign() > 0 {
			roots = append(roots, Root{r.Re, new(big.Float).Neg(r.Im)})
		}
	}
	if len(roots) != len(z) {
		return nil
	}
	return roots
}

// exponent returns about the binary logarithm of |z|.
func (z Root) exponent() int {
	e := math.MinInt32
	for _, part := range []*big.Float{z.Re, z.Im} {
		if part.Sign() != 0 {
			e = max(e, part.MantExp(nil))
		}
	}
	return e
}
