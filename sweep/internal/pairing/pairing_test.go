package pairing

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRankInvertsUnrankUpToTheLargestSize(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, planar := range []bool{false, true} {
		for n := range MaxEnds + 1 {
			for f := n % 2; f <= n; f += 2 {
				size := Count(n, f, planar)
				for _, r := range []uint64{0, size - 1, rng.Uint64N(size), rng.Uint64N(size)} {
					var m mates
					m.unrank(r, n, f, planar)
					if got := m.rank(n, f, planar); got != r {
						t.Fatalf("n=%d f=%d planar=%v: rank %d came back as %d", n, f, planar, r, got)
					}
				}
			}
		}
	}
}

func TestCountsDoNotOverflow(t *testing.T) {
	for f := 0; f <= MaxEnds; f += 2 {
		want := new(big.Int).Binomial(MaxEnds, int64(f))
		for k := MaxEnds - f - 1; k > 0; k -= 2 {
			want.Mul(want, big.NewInt(int64(k)))
		}
		if got := Count(MaxEnds, f, false); !want.IsUint64() || got != want.Uint64() {
			t.Errorf("f=%d: got %d, want %s", f, got, want)
		}
	}
}

// moves returns every move on n ends that a sweep can make.
func moves(n, f int, planar bool) (all []Move) {
	for kind := Shift; kind <= Drop; kind++ {
		ends := n + max(0, effects[kind].n)
		for i := range ends {
			for j := range ends {
				neighbours := max(i-j, j-i) == 1 || max(i-j, j-i) == ends-1
				if kind >= Start && j != 0 || kind < Start && (i == j || i > j && kind != Shift || planar && !neighbours) {
					continue
				}
				m := NewMove(kind, n, f, i, j, planar)
				if _, after := m.sizes(); after > 0 {
					all = append(all, m)
				}
			}
		}
	}
	return all
}

func TestComposedTablesEqualMappedRanks(t *testing.T) {
	for _, c := range []struct {
		n, f   int
		planar bool
	}{
		{0, 0, false}, {1, 1, false}, {4, 0, false}, {8, 0, false}, {10, 0, false}, {12, 0, false}, {7, 3, false}, {6, 6, false}, {10, 2, false}, {11, 1, false},
		{2, 0, true}, {12, 0, true}, {18, 0, true}, {5, 5, true}, {11, 1, true}, {12, 2, true}, {11, 5, true},
	} {
		for _, m := range moves(c.n, c.f, c.planar) {
			before, after := m.sizes()
			table, mapper := make([]uint32, before), m.Mapper()
			m.Fill(table, 0)
			for r, got := range table {
				if want := mapper.mapRow(uint64(r)); uint64(got) != want {
					t.Fatalf("%+v, move %x: rank %d of %d goes to %d, want %d", c, m, r, after, got, want)
				}
			}
		}
	}
}

func TestWindowsOfTablesEqualMappedRanksAtAnySize(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		n, planar := 2+rng.IntN(25), rng.IntN(4) == 0
		all := moves(n, min(n, n%2+2*rng.IntN(2)), planar)
		m := all[rng.IntN(len(all))]
		before, after := m.sizes()
		first, mapper := rng.Uint64N(before), m.Mapper()
		table := make([]uint32, 1+rng.Uint64N(min(2000, before-first)))
		// The window lies about where one of the ranks goes.
		to := Window{First: min(after-1, mapper.Map(first+rng.Uint64N(uint64(len(table)))))}
		to.First -= rng.Uint64N(min(to.First, 500) + 1)
		to.Count = 1 + rng.Uint64N(min(after-to.First, 1<<(1+rng.IntN(30))))
		hit := m.FillWindow(table, first, to)
		for r, got := range table {
			want := mapper.mapRow(first+uint64(r)) - to.First
			if want < to.Count && (uint64(got) != want || !hit) || want >= to.Count && uint64(got)-to.Count >= MaxBins {
				t.Fatalf("move %x into %+v: rank %d goes to %d, want %d", m, to, first+uint64(r), got, want)
			}
		}
		ranks, narrowed := make([]uint64, len(table)), make([]uint32, len(table))
		for r := range ranks {
			ranks[r] = mapper.mapRow(first + uint64(r))
		}
		reached := slices.ContainsFunc(table, func(entry uint32) bool { return uint64(entry) < to.Count })
		if Narrow(narrowed, ranks, to) != reached || !slices.Equal(narrowed, table) {
			t.Fatalf("move %x into %+v: the ranks from %d narrow to another table", m, to, first)
		}
	}
}

func TestAFlippedBitInAReadyTableIsSeen(t *testing.T) {
	table := ready(Join, 8, 1, 2, false)
	table[17] ^= 4
	seen := !Intact()
	table[17] ^= 4
	if !seen || !Intact() {
		t.Error("the check does not follow the table")
	}
}
