package runs

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

func TestDealtPartsCoverTheRangesInWholeGroupsAndTaper(t *testing.T) {
	s := newSorter(t, vfs.NewMem(), NewBudget(64<<20, 100, 2))
	states, _ := fill(t, s, "", 8<<20)
	for _, within := range [][]Range{{Everything}, {{0, 1<<20 - 1}, {1 << 22, 1<<29 - 1}}} {
		for _, threads := range []int{1, 7, 32} {
			parts := states.Deal(within, groupShift, threads, 1)
			if first, last := parts[0].Work, parts[len(parts)-len(parts)/4].Work; len(parts) < 6*threads || last > first/3 {
				t.Errorf("%d threads get %d parts, of %d at first and %d near the end", threads, len(parts), first, last)
			}
			slices.SortFunc(parts, func(a, b Part) int { return cmp.Compare(a.First, b.First) })
			var joined []Range
			for _, p := range parts {
				if groupOf(p.First, groupShift).First != p.First {
					t.Fatalf("part %+v begins within a group", p)
				}
				if n := len(joined) - 1; n >= 0 && joined[n].Last+1 == p.First {
					joined[n].Last = p.Last
				} else {
					joined = append(joined, p.Range)
				}
			}
			if !slices.Equal(joined, within) {
				t.Errorf("the parts for %d threads cover %v, want %v", threads, joined, within)
			}
		}
	}
}

func TestNoDealtPartHasFarMoreWorkThanItsSamplesSay(t *testing.T) {
	s := newSorter(t, vfs.NewMem(), NewBudget(64<<20, 100, 32)) // whose chunks are many and small
	states, _ := fill(t, s, "", 16<<20)
	parts := states.Deal([]Range{Everything}, groupShift, 32, 1)
	for _, p := range parts {
		if has, _, err := s.Survey(t.Context(), states, p.Range); err != nil || has.Work() > 2*parts[0].Work {
			t.Errorf("part %+v has the work %d, and the largest should have %d: %v", p, has.Work(), parts[0].Work, err)
		}
	}
}

func TestSamplesAreSortedByPattern(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, 2, 17, 5000} {
		samples := make([]Sample, n)
		for i := range samples {
			samples[i] = Sample{rng.Uint64() >> rng.IntN(64), uint64(i), rng.Uint64()}
		}
		got := sorted(samples)
		slices.SortFunc(samples, func(a, b Sample) int { return cmp.Compare(a.pattern(), b.pattern()) })
		byPattern := func(a, b Sample) bool { return a.pattern() == b.pattern() }
		inOrder := slices.EqualFunc(got, samples, byPattern)
		for _, list := range [][]Sample{got, samples} {
			slices.SortFunc(list, func(a, b Sample) int { return cmp.Compare(a.work(), b.work()) })
		}
		if !inOrder || !slices.Equal(got, samples) {
			t.Errorf("%d samples are out of order, or changed", n)
		}
	}
}
