package runs

import (
	"cmp"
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
