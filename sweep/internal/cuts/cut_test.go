package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
)

func TestACutIsTheSameFromEitherSide(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g, _ := lattice.Spec{Shape: []int{3, 4, 5}}.Build()
	p := &Problem{Rule: rule.Chains(0, 2), Period: g.Len()}
	for v := range g.Len() {
		p.Adj = append(p.Adj, g.Neighbours(v))
	}
	order := &Order{Vertices: rng.Perm(g.Len())}
	p.Ends = []int{3, 40}
	moved := NewCut(p, order)
	for range 300 {
		fresh, at := NewCut(p, order), rng.IntN(len(p.Adj)+1)
		fresh.MoveTo(at)
		moved.MoveTo(at)
		if !slices.Equal(moved.Digits(), fresh.Digits()) || !slices.Equal(moved.behind, fresh.behind) || moved.Pending != fresh.Pending {
			t.Fatalf("the cut after %d differs", at)
		}
	}
}
