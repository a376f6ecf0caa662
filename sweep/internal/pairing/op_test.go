package pairing

import (
	"math/rand/v2"
	"testing"
)

func TestTablesOfOpsAgreeWithSinglePairings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		n := 3 + rng.IntN(10)
		s := NewSpan(n, n%2+rng.IntN(2)*rng.IntN(n), rng.IntN(2) == 0)
		verb, i, j := Verb(rng.IntN(4)), rng.IntN(n), rng.IntN(n)
		switch {
		case s.Planar && verb == Carry:
			i, j = n-1, 0
		case s.Planar && i != j:
			j = (i + 1) % n
		case verb == Pick:
			i = 0
		}
		op := NewOp(verb, s, i, j)
		if verb == Carry && i == j || op.To().Free < 0 {
			continue
		}
		first := rng.Uint64N(s.Size())
		table := make([]uint32, min(s.Size()-first, 1+rng.Uint64N(3000)))
		op.Fill(table, first)
		for r, got := range table {
			want, applies := op.Map(first + uint64(r))
			if !applies {
				want = op.To().Size()
			}
			if uint64(got) != want {
				t.Fatalf("verb %d at %d, %d on %+v takes %d to %d, and to %d by its table", verb, i, j, s, first+uint64(r), want, got)
			}
		}
	}
}

func TestOpsOnTheDigitsOfWideMatchingsAgreeWithTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 50000 {
		s := NewSpan(2+2*rng.IntN(MaxEnds/2), 0, false)
		verb, i, j := Verb(rng.IntN(2)), rng.IntN(s.Ends), rng.IntN(s.Ends)
		if verb == Pick {
			i = 0
		}
		op, number := NewOp(verb, s, i, j), rng.Uint64N(s.Size())
		if op.To().Free < 0 {
			continue
		}
		got, applies := op.Map(number)
		if want, should := op.mapRow(number); applies != should || applies && got != want {
			t.Fatalf("verb %d at %d, %d on %+v takes %d to %d (%v), and not to %d (%v)", verb, i, j, s, number, got, applies, want, should)
		}
	}
}

func BenchmarkLinkWithoutATable(b *testing.B) {
	op := NewOp(Link, NewSpan(20, 0, false), 6, 13)
	for name, mapOne := range map[string]func(uint64) (uint64, bool){"digits": op.Map, "definition": op.mapRow} {
		b.Run(name, func(b *testing.B) {
			for number, size := uint64(0), op.From().Size(); b.Loop(); number = (number + 100000007) % size {
				mapOne(number)
			}
		})
	}
}

// meetings returns how many pairs of a pairing and a leaf meet, by the tree.
func meetings(t *Tree, weights []int) (count int) {
	for _, i := range t.Meeting {
		count += weights[i]
	}
	for _, b := range t.Branches {
		after := make([]int, b.Size)
		for i, x := range weights {
			if to, applies := b.Op.Map(uint64(i)); applies {
				after[to] += x
			}
		}
		count += meetings(b.Tree, after)
	}
	return count
}

func TestTreesFindTheMeandersAndTheCircuits(t *testing.T) {
	for s, want := range map[Span]int{
		{14, 0, true}: 13820, {16, 0, true}: 110954, // closed meanders, OEIS A005315
		{10, 0, false}: 945 * 384, // each matching closes 2^4 4! others
	} {
		ones := make([]int, s.Size())
		for i := range ones {
			ones[i] = 1
		}
		if got := meetings(NewTree(s, true), ones); got != want {
			t.Errorf("%+v: %d meetings, want %d", s, got, want)
		}
	}
}
