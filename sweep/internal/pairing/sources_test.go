package pairing

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSourcesAreJustWhatMapsToARank(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 14))
	for tried := 0; tried < 2000; {
		kind, n, planar := Shift+Kind(rng.IntN(8)), rng.IntN(9), rng.IntN(2) == 0
		i := rng.IntN(n + 2)
		j := i + 1 + rng.IntN(3)
		if planar && kind != Shift { // a link to any other end could cross a pair
			j = i + 1
		} else if planar {
			i, j = 0, max(0, n-1)
		}
		m := NewMove(kind, n, rng.IntN(n+1), i, j, planar)
		before, after := m.sizes()
		last := map[Kind]int{Shift: j, Insert: j - 2, Join: j, Finish: j, Close: j, Start: i - 1, Cap: i, Drop: i}[kind]
		if m == 0 || before == 0 || after == 0 || last >= n {
			continue
		}
		tried++
		mapper, want := m.Mapper(), make([][]uint64, after+MaxBins)
		for r := range before {
			want[mapper.Map(r)] = append(want[mapper.Map(r)], r)
		}
		for r := range after {
			if got := mapper.Sources(nil, r); !slices.Equal(slices.Sorted(slices.Values(got)), want[r]) {
				t.Fatalf("move %#x to rank %d: got %v, want %v", m, r, got, want[r])
			}
		}
	}
}
