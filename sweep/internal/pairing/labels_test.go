package pairing

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomRow returns a row that a code holds.
func randomRow(rng *rand.Rand, c code) (r labelledRow) {
	for pair := range colour((c.ends - c.labels) / 2) {
		x, at := []colour{arc, arc, promise}[rng.IntN(3)]|pair, rng.IntN(r.ends+1)
		r.insert(at, x)
		if !x.isArc() || !c.planar {
			at = rng.IntN(r.ends + 1)
		}
		r.insert(at, x)
	}
	for label := range colour(c.labels) {
		r.insert(rng.IntN(r.ends+1), label)
	}
	return r
}

func TestLabelledMovesAgreeWithTheirDefinitionAndTheirSources(t *testing.T) {
	rng, applied := rand.New(rand.NewPCG(32, 1)), map[Kind]int{}
	for range 30000 {
		n := 2 + rng.IntN(17)
		c := code{n, n - 2*rng.IntN(n/2+1), rng.IntN(3) > 0}
		row := randomRow(rng, c)
		rank := c.rank(&row)
		if again := c.row(rank); !c.holds(&row) || c.rank(&again) != rank || rank >= LabelledCount(n, c.labels, c.planar) {
			t.Fatalf("%v has the rank %x in %v", row, rank, c)
		}
		kind, i := []Kind{Shift, Insert, Join, Join, Close, Start, Cap}[rng.IntN(7)], rng.IntN(n-1)
		j, a := i+1, Anchor{rng.IntN(c.labels + 1), false}
		if !c.planar {
			j += rng.IntN(n - 1 - i)
		} else if kind == Shift { // only round the ring
			i, j = 0, n-1
		}
		a.Second = a.Label < c.labels && rng.IntN(2) == 0
		m, after := NewLabelledMove(kind, n, c.labels, i, j, a, c.planar), []uint64{0}
		if m.MapLabelled(after, []uint64{rank}); after[0] != m.mapLabelled(rank) {
			t.Fatalf("kind %d at %d takes %x to %x, and by its definition to %x", kind, i, rank, after[0], m.mapLabelled(rank))
		} else if after[0] == Rejected {
			continue
		}
		applied[kind]++
		if sources := m.labelledSources(nil, after[0]); !slices.Contains(sources, rank) || m.OneToOne() && len(sources) > 1 {
			t.Fatalf("kind %d at %d, %d with %+v takes %v to %x, whose sources are %x", kind, i, j, a, row, after[0], sources)
		}
	}
	if len(applied) != 6 {
		t.Errorf("applied %v", applied)
	}
}

// Stored blocks list these numbers.
func TestLabelledRanksNeverChange(t *testing.T) {
	row := labelledRow{ends: 6}
	copy(row.colours[:], []colour{arc, 1, promise, arc, 0, promise})
	if nibbles, byEnds := (code{6, 2, true}).rank(&row), (code{6, 2, false}).rank(&row); nibbles != 0x421430 || byEnds != 80 {
		t.Errorf("%x and %d", nibbles, byEnds)
	}
	if got := LabelledCount(6, 2, false); got != 30*3*4 {
		t.Error(got)
	}
}
