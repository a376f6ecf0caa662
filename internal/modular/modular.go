// Package modular chooses moduli and puts residues together.
package modular

import (
	"crypto/rand"
	"errors"
	"math"
	"math/big"
	"slices"
)

// Primes returns the largest primes below 2^64: the fewest whose product is
// at least 2^bits, and then the given number more.
func Primes(bits, spare int) []*big.Int { return PrimesOf(64, bits, spare) }

// PrimesOf is Primes for odd ones below 2^width that are not taken. It returns nil if there are too few: all those of 8 bits
// give 333.
func PrimesOf(width, bits, spare int, taken ...*big.Int) []*big.Int {
	var primes []*big.Int
	product := big.NewInt(1)
	for p := uint64(math.MaxUint64) >> (64 - width); spare > 0 || product.BitLen() <= bits; p -= 2 {
		if p == 1 {
			return nil
		}
		// Below 2^64 the test is exact.
		if prime := new(big.Int).SetUint64(p); prime.ProbablyPrime(0) && !has(taken, prime) {
			if product.BitLen() > bits {
				spare--
			}
			primes, product = append(primes, prime), product.Mul(product, prime)
		}
	}
	return primes
}

// RandomPrimes returns distinct ones of a width, none of them taken, whose product is at least 2^bits.
// It returns nil if it finds too few.
func RandomPrimes(width, bits int, taken []*big.Int) (primes []*big.Int, _ error) {
	const tries = 1000
	for range tries {
		prime, err := rand.Prime(rand.Reader, width)
		if err != nil {
			return nil, err
		}
		if !has(taken, prime) && !has(primes, prime) {
			primes = append(primes, prime)
		}
		if Product(primes).BitLen() > bits {
			return primes, nil
		}
	}
	return nil, nil
}

func has(list []*big.Int, n *big.Int) bool {
	return slices.ContainsFunc(list, func(other *big.Int) bool { return other.Cmp(n) == 0 })
}

// Product returns the product of some moduli.
func Product(moduli []*big.Int) *big.Int {
	product := big.NewInt(1)
	for _, m := range moduli {
		product.Mul(product, m)
	}
	return product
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

// Divide returns x/d modulo a number, or exactly if that is nil. It reports false if there is no such quotient.
func Divide(x, d, modulus *big.Int) (_ *big.Int, ok bool) {
	if modulus == nil {
		quotient, rest := new(big.Int).QuoRem(x, d, new(big.Int))
		return quotient, rest.Sign() == 0
	}
	inverse := new(big.Int).ModInverse(d, modulus)
	if inverse == nil {
		return nil, false
	}
	return inverse.Mod(inverse.Mul(inverse, x), modulus), true
}
