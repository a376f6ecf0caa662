package roots

import (
	"fmt"
	"math/big"
	"testing"
)

// product multiplies polynomials given by their coefficients.
func product(factors ...[]int64) polynomial {
	p := polynomial{big.NewInt(1)}
	for _, f := range factors {
		q := make(polynomial, len(p)+len(f)-1).each(func(int, *big.Int) *big.Int { return new(big.Int) })
		for i, a := range p {
			for j, b := range f {
				q[i+j].Add(q[i+j], new(big.Int).Mul(a, big.NewInt(b)))
			}
		}
		p = q
	}
	return p
}

func TestZerosThatFloat64CannotTellApart(t *testing.T) {
	const e = 1_000_000_000_000_000_000
	// (x-1)^2 e^2 + 1 and - 1: a pair just off the axis, and one just on it.
	near := func(sign int64) polynomial {
		p := product([]int64{-e, e}, []int64{-e, e})
		p[0].Add(p[0], big.NewInt(sign))
		return p
	}
	for want, p := range map[string]polynomial{
		"[1-1e-18i 1+1e-18i]":                               near(1),
		"[0.999999999999999999+0i 1.000000000000000001+0i]": near(-1),
		"[0-1i 0+0i 0+1i 2+0i 2+0i 2+0i 3+0i]":              product([]int64{0, 1}, []int64{1, 0, 1}, []int64{-2, 1}, []int64{-2, 1}, []int64{-2, 1}, []int64{-3, 1}),
		"[1e-18+0i 1000000000000000000+0i]":                 product([]int64{-1, e}, []int64{-e, 1}),
		"[]":                                                product([]int64{5, 0}),
	} {
		roots, err := Find(t.Context(), p, 40, func(float64) {})
		got := []string{}
		for _, r := range roots {
			got = append(got, fmt.Sprintf("%.20g%+.20gi", r.Re, r.Im))
		}
		if err != nil || fmt.Sprint(got) != want {
			t.Errorf("got %v, %v; want %s", got, err, want)
		}
	}
}

func TestProofRejectsWrongGuesses(t *testing.T) {
	real := func(xs ...float64) (roots []Root) {
		for _, x := range xs {
			roots = append(roots, Root{big.NewFloat(x), new(big.Float)})
		}
		return roots
	}
	p := product([]int64{-1, 1}, []int64{-2, 1})
	if !p.certify(real(1, 2+1e-12), 30) || p.certify(real(1, 2+1e-6), 30) || p.certify(real(1, 1), 30) || product([]int64{101, -200, 100}).certify(real(0.9, 1.1), 0) {
		t.Error("the proof is wrong on one of these")
	}
}
