package glue

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// lineUp puts the ends of side 1 in the order of those that they meet.
func (g *Gluer) lineUp(room []uint64) {
	do := func(verb pairing.Verb, i, j int) {
		for k := range g.sides[1].vectors {
			v := &g.sides[1].vectors[k]
			before := room[:copy(room, v.weights[:len(v.weights)-g.ring.Words])]
			after := v.weights[:len(before)]
			clear(after)
			g.apply(pairing.NewOp(verb, v.span, i, j), after, before, int(v.span.Size()))
		}
		end := g.meets[i]
		if verb == pairing.Reverse {
			slices.Reverse(g.meets)
		} else {
			g.meets = slices.Insert(slices.Delete(g.meets, i, i+1), j, end)
		}
	}
	n, falls := len(g.meets), 0
	if n <= 2 {
		return // two ends are both free, or a pair
	}
	for i := range n {
		if g.meets[i] > g.meets[(i+1)%n] {
			falls++
		}
	}
	if 2*falls > n {
		do(pairing.Reverse, 0, 0)
	}
	for g.layout.Planar && g.meets[0] != 0 { // only a turn of the ring is left
		if 2*slices.Index(g.meets, 0) < n {
			do(pairing.Carry, 0, n-1)
		} else {
			do(pairing.Carry, n-1, 0)
		}
	}
	for low, high := 0, n-1; low < high; {
		first, last := slices.Index(g.meets, int8(low)), slices.Index(g.meets, int8(high))
		switch {
		case first == low:
			low++
		case last == high:
			high--
		case first-low > high-last:
			do(pairing.Carry, first, low)
		default:
			do(pairing.Carry, last, high)
		}
	}
}
