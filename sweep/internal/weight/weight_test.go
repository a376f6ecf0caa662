package weight

import (
	"github.com/hamsweep/hamsweep/codec"

	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// awkward returns words that make and pass on carries.
func awkward(rng *rand.Rand, n int, modulus uint64) []uint64 {
	v := make([]uint64, n)
	for i := range v {
		v[i] = []uint64{0, 0, 1, math.MaxUint64, modulus - 1, rng.Uint64(), rng.Uint64() >> rng.IntN(64)}[rng.IntN(7)]
		if modulus != 0 {
			v[i] %= modulus
		}
	}
	return v
}

func TestVectorLoopsEqualTheirPortableTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		words, n := 1+rng.IntN(10), rng.IntN(30)
		src, want := awkward(rng, n*words, 0), awkward(rng, n*words+9, 0)
		got := slices.Clone(want)
		addWide(got, src, words)
		for i := 0; i < len(src); i += words {
			addOne(want[i:], src[i:][:words])
		}
		hi, lo, _, _ := scanGo(src, 1)
		if !slices.Equal(got, want) || fmt.Sprint(total(src)) != fmt.Sprint(hi, lo) || fmt.Sprint(scan(src, words)) != fmt.Sprint(scanGo(src, words)) {
			t.Fatalf("%d weights of %d words differ", n, words)
		}
		m := []uint64{0, 2, 1<<63 + 1, math.MaxUint64, rng.Uint64() | 2}[rng.IntN(5)]
		src, want = awkward(rng, n, m), awkward(rng, n+9, m)
		got = slices.Clone(want)
		addMod(got, src, m)
		addModGo(want, src, m)
		if !slices.Equal(got, want) {
			t.Fatalf("%d weights modulo %d differ", n, m)
		}
	}
}

func TestScatterAndSumEqualBigArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		r := NewRing([]*big.Int{nil, nil, big.NewInt(6), new(big.Int).SetUint64(1<<64 - 59), new(big.Int).Lsh(big.NewInt(1), 64)}[rng.IntN(5)])
		check, below := new(big.Int).SetUint64(r.modulus-1), r.modulus
		check.Add(check, big.NewInt(1))
		wrap := check
		if r.Exact() {
			r.Words, below = 1+rng.IntN(6), 0
			wrap = new(big.Int).Lsh(big.NewInt(1), uint(64*r.Words))
		}
		index, want, total := make([]uint32, rng.IntN(40)), make([]big.Int, 5), new(big.Int)
		src, dst := awkward(rng, len(index)*r.Words, below), make([]uint64, 5*r.Words)
		for i := range index {
			index[i] = rng.Uint32N(5)
			x := Big(src[i*r.Words:][:r.Words])
			want[index[i]].Add(&want[index[i]], x)
			total.Add(total, x)
		}
		r.Scatter(dst, src, index)
		for i := range want {
			if got := Big(dst[i*r.Words:][:r.Words]); got.Cmp(want[i].Mod(&want[i], wrap)) != 0 {
				t.Fatalf("%+v: got %s, want %s", r, got, &want[i])
			}
		}
		if sum := total.Mod(total, check).Uint64(); r.Sum(src) != sum || r.SumFew(src) != sum {
			t.Fatalf("%+v: the sums are %d and %d, want %d", r, r.Sum(src), r.SumFew(src), sum)
		}
	}
}

// BenchmarkLimits measures what this machine allows: the bare inner loops on a
// block in the cache, and on one that only the memory holds.
func BenchmarkLimits(b *testing.B) {
	r := NewRing(nil)
	for name, size := range map[string]int{"cache": 10395, "memory": 1 << 25} {
		src, dst, index := make([]uint64, size), make([]uint64, size), make([]uint32, size)
		for i := range index {
			src[i], index[i] = uint64(i), uint32(i/945*945+i*101%945)%uint32(size)
		}
		for loop, run := range map[string]func(){"add": func() { r.Add(dst, src) }, "scatter": func() { r.Scatter(dst, src, index) }} {
			b.Run(loop+"-"+name, func(b *testing.B) {
				run()
				b.SetBytes(int64(24 * size))
				for b.Loop() {
					run()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/weight")
			})
		}
	}
}

func TestGatherEqualsSingleAdditions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for words := 1; words <= 5; words++ {
		r := NewRing(nil)
		r.Words = words
		src, got, want := awkward(rng, 9*words, 0), awkward(rng, 3*words, 0), make([]uint64, 3*words)
		lists, bounds := []uint32{0, 8, 3, 3, 5, 1, 2, 4, 6, 7}, []uint32{0, 4, 4, 10}
		r.Gather(got, src, lists, bounds)
		for i := range 3 {
			for _, j := range lists[bounds[i]:bounds[i+1]] {
				addOne(want[i*words:], src[int(j)*words:][:words])
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d words: got %x, want %x", words, got, want)
		}
	}
}

func TestAModularRingReducesWhatItUnpacks(t *testing.T) {
	words := []uint64{1<<64 - 1, 12345, 7, 250, 0, 0}
	for width, modulus := range map[int]*big.Int{1: big.NewInt(251), 8: big.NewInt(65521), 13: big.NewInt(1<<61 - 1), 24: new(big.Int).Lsh(big.NewInt(1), 64)} {
		r, ring, got := codec.Record{Count: 2, Live: 2, Width: width}, NewRing(modulus), make([]uint64, 2)
		if _, err := r.Parse(r.Append(make([]byte, 0, 200), nil, words, 3)); err != nil {
			t.Fatal(err)
		}
		ring.Unpack(got, &r)
		for i, residue := range got {
			want := Big(words[3*i:][:3])
			if want.Mod(want.Mod(want, new(big.Int).Lsh(big.NewInt(1), uint(8*width))), modulus); want.Uint64() != residue {
				t.Errorf("%d bytes modulo %s: got %d, want %s", width, modulus, residue, want)
			}
		}
	}
}
