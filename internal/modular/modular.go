// Package modular chooses moduli and puts residues together.
package modular

import (
	"errors"
	"math/big"
)

// Primes returns the largest primes below 2^64: the fewest whose product is
// at least 2^bits, and then the given number more.
func Primes(bits, spare int) []*big.Int {
	var primes []*big.Int
	product := big.NewInt(1)
	for p := uint64(1<<64 - 1); spare > 0 || product.BitLen() <= bits; p -= 2 {
		// Below 2^64 the test is exact.
		if prime := new(big.Int).SetUint64(p); prime.ProbablyPrime(0) {
			if product.BitLen() > bits {
				spare--
			}
			primes, product = append(primes, prime), product.Mul(product, prime)
		}
	}
	return primes
}

// ErrContradiction means that no number has the given residues.
var ErrContradiction = errors.New("the residues contradict each other")

// A Class is the numbers that leave Residue when divided by Modulus.
type Class struct{ Residue, Modulus *big.Int }

// Any returns the class of all numbers.
func Any() Class { return Class{new(big.Int), big.NewInt(1)} }

// Meet returns the numbers that are in both classes, by the Chinese remainder
// theorem. The moduli need not be coprime.
func (a Class) Meet(b Class) (Class, error) {
	var gcd, inverse, steps, rest big.Int
	gcd.GCD(&inverse, nil, a.Modulus, b.Modulus)
	steps.QuoRem(steps.Sub(b.Residue, a.Residue), &gcd, &rest)
	if rest.Sign() != 0 {
		return Class{}, ErrContradiction
	}
	lcm := new(big.Int).Mul(a.Modulus, rest.Quo(b.Modulus, &gcd))
	x := new(big.Int).Mul(&steps, &inverse)
	x.Mul(x, a.Modulus).Add(x, a.Residue).Mod(x, lcm)
	return Class{x, lcm}, nil
}
