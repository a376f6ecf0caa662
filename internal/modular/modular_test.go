package modular

import (
	"math/big"
	"slices"
	"testing"
)

func TestPrimesAreTheFewestThatReachTheBound(t *testing.T) {
	for width := 8; width <= 64; width += 8 {
		for _, bits := range []int{1, 64, 200, 333} {
			primes := PrimesOf(width, bits, 0)
			if primes[0].BitLen() != width || Product(primes).BitLen() <= bits || Product(primes[:len(primes)-1]).BitLen() > bits {
				t.Errorf("%d bits in primes of %d: %v", bits, width, primes)
			}
		}
	}
	if primes := PrimesOf(8, 334, 0); primes != nil {
		t.Errorf("334 bits in %v", primes)
	}
}

func TestRandomPrimesAreNewOrNone(t *testing.T) {
	taken := PrimesOf(8, 10, 0)
	primes, err := RandomPrimes(8, 60, taken)
	all := slices.SortedFunc(slices.Values(slices.Concat(primes, taken)), (*big.Int).Cmp)
	distinct := slices.CompactFunc(all, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	if err != nil || Product(primes).BitLen() <= 60 || len(distinct) != len(primes)+len(taken) {
		t.Errorf("%v beside %v: %v", primes, taken, err)
	}
	if primes, err := RandomPrimes(8, 60, PrimesOf(8, 200, 0)); primes != nil || err != nil {
		t.Errorf("%v, %v", primes, err)
	}
}
