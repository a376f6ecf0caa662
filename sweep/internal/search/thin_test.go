package search

import (
	"math/rand/v2"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// chainOf returns `cells` copies of a cell, each joined to the next by links and the last to the first if it is a ring. Its
// vertices are labelled by a permutation.
func chainOf(cells, size int, inner, links [][2]int, ring bool, label []int) *cuts.Problem {
	p := &cuts.Problem{Adj: make([][]int, cells*size), Rule: rule.Chains(0, 1), Period: cells * size}
	join := func(a, b int) {
		a, b = label[a], label[b%len(label)]
		p.Adj[a], p.Adj[b] = append(p.Adj[a], b), append(p.Adj[b], a)
	}
	for cell := range cells {
		for _, e := range inner {
			join(cell*size+e[0], cell*size+e[1])
		}
		for _, e := range links {
			if ring || cell+1 < cells {
				join(cell*size+e[0], (cell+1)*size+e[1])
			}
		}
	}
	return p
}

func TestLongThinGraphsGetASweepLikeTheirNaturalOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, family := range map[string]struct {
		size         int
		inner, links [][2]int
	}{
		"flower":    {4, [][2]int{{0, 1}, {0, 2}, {0, 3}}, [][2]int{{1, 1}, {2, 2}, {3, 3}}},
		"ladder":    {2, [][2]int{{0, 1}}, [][2]int{{0, 0}, {1, 1}}},
		"Petersen":  {4, [][2]int{{0, 1}, {0, 2}, {1, 3}}, [][2]int{{1, 0}, {2, 2}, {3, 3}}},
		"tube":      {4, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, [][2]int{{0, 0}, {1, 1}, {2, 2}, {3, 3}}},
		"brick":     {8, [][2]int{{0, 4}, {1, 5}, {2, 6}, {3, 7}, {0, 1}, {2, 3}, {5, 6}}, [][2]int{{4, 0}, {5, 1}, {6, 2}, {7, 3}}},
		"wide star": {6, [][2]int{{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}}, [][2]int{{1, 1}, {2, 2}, {3, 3}, {4, 4}, {5, 5}}},
	} {
		for _, cells := range []int{12, 32, 150} {
			for _, ring := range []bool{false, true} {
				n := cells * family.size
				natural, err := choose(chainOf(cells, family.size, family.inner, family.links, ring, perm.Identity(n)), Request{Wanted: ParseOrder(given), Halving: Never})
				if err != nil {
					t.Fatal(err)
				}
				found, err := choose(chainOf(cells, family.size, family.inner, family.links, ring, rng.Perm(n)), Request{Halving: Never})
				if err != nil {
					t.Fatalf("%s of %d, ring %v: %v", name, cells, ring, err)
				}
				if found.States > 4*natural.States {
					t.Errorf("%s of %d, ring %v: %g states against %g", name, cells, ring, found.States, natural.States)
				}
			}
		}
	}
}
