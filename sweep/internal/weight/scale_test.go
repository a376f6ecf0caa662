package weight

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestScalingIsMultiplicationAndKeepsTheCheckSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(34, 5))
	words := func(n int) []uint64 {
		x := make([]uint64, n)
		for i := range 1 + rng.IntN(n) {
			x[i] = rng.Uint64()>>rng.IntN(64) | 1
		}
		return x
	}
	for range 2000 {
		modulus := []*big.Int{nil, nil, big.NewInt(1009), big.NewInt(1<<61 - 1), new(big.Int).Lsh(big.NewInt(1), 64)}[rng.IntN(5)]
		r := NewRing(modulus)
		if modulus == nil {
			r.Words = 1 + rng.IntN(5)
		}
		src, factor := words(r.Words), Big(words(3))
		want := new(big.Int).Mul(Big(src), factor)
		if modulus != nil {
			src[0] = r.reduce(0, src[0])
			want.Mod(want, modulus)
		}
		dst := make([]uint64, r.Words)
		fits := r.Scale(dst, src, NewFactor(factor))
		if fits != (want.BitLen() <= 64*r.Words) || fits && (Big(dst).Cmp(want) != 0 || r.Sum(dst) != r.Times(r.Sum(src), NewFactor(factor))) {
			t.Fatalf("%v times %v modulo %v gives %v, %v", src, factor, modulus, dst, fits)
		}
	}
}
