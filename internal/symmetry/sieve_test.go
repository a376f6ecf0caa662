package symmetry

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestASievePassesOneOfEachClassWhicheverItFavours(t *testing.T) {
	in, err := instance.New(result.Job{Graph: lattice.Spec{Shape: []int{6, 6}}, Chains: "0"})
	if err != nil {
		t.Fatal(err)
	}
	group, err := Of(in.Graph)
	if err != nil {
		t.Fatal(err)
	}
	for _, order := range [][]int{nil, rand.New(rand.NewPCG(1, 2)).Perm(36)} {
		sieve, met, passed := NewSieve(group), 0, 0
		if order != nil {
			sieve.FavourFirst(order)
		}
		brute.Count(in, math.MaxInt32, func(_ brute.Class, edges [][2]int) {
			met++
			if sieve.Passes(edges) {
				passed++
			} else if met == 1 && order != nil {
				t.Error("the favourite does not pass")
			}
		})
		if met != 1072 || passed != 149 { // OEIS A003763 and A209077
			t.Errorf("%d of %d passed", passed, met)
		}
	}
}
