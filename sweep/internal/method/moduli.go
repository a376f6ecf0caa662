package method

import (
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

const (
	widestModulus = 64
	// recountBits is the least length of the product of a recount's random primes.
	recountBits = 60
)

// usualModuli returns the moduli that the goal asks for.
func (r Request) usualModuli(boundBits int) ([]*big.Int, error) {
	switch {
	case r.Goal.Modulus != nil:
		return []*big.Int{r.Goal.Modulus}, nil
	case r.Goal.Kind == problem.CRT || r.Goal.Kind == problem.Recount:
		return r.primes(nil, widestModulus, boundBits)
	}
	return nil, nil
}

// primes returns the moduli of the finished passes, and then primes of up to a width that reach the goal, or nil if there are too few.
func (r Request) primes(finished []*big.Int, width, boundBits int) (primes []*big.Int, err error) {
	reached := modular.Product(finished).BitLen() - 1
	switch r.Goal.Kind {
	case problem.Recount: // a count with one wrong pass is still right modulo its other primes, so those are not taken
		primes, err = modular.RandomPrimes(min(width, recountBits+1), recountBits-reached, slices.Concat(finished, r.Goal.Counted.Moduli))
	case problem.CRT:
		primes = modular.PrimesOf(width, boundBits-reached, 1, finished...)
	default:
		primes = modular.PrimesOf(width, max(1, boundBits-reached), 0, finished...)
	}
	if primes == nil {
		return nil, err
	}
	return slices.Concat(finished, primes), nil
}

// passesWorth returns the ns that a tighter bound is worth, where it may spare passes of a sweep.
func passesWorth(s forecast.Sweep) float64 {
	const least, most, part = 2e6, 1e9, 20
	return min(max(least, s.Nanos/part), most)
}

// boundWorth returns the ns that a tighter bound is worth to the goal. A residue's may spare passes for combine.
func (r Request) boundWorth(s forecast.Sweep) float64 {
	const part = 500
	switch r.Goal.Kind {
	case problem.CRT:
		return passesWorth(s)
	case problem.Residue:
		return min(s.Nanos/part, passesWorth(s))
	}
	return 0
}
