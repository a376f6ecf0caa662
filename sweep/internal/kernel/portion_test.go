package kernel

import (
	"fmt"
	"maps"
	"math/big"
	"testing"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

type state struct {
	pattern, rank uint64
	tag           uint32
}

// weights lists the states of records, none of which may be there twice.
func (list records) weights(t *testing.T) map[state][2]uint64 {
	all := map[state][2]uint64{}
	for _, r := range list {
		weights, ranks := make([]uint64, 2*r.Count), make([]uint64, r.Count)
		r.Weights(weights, 2)
		if r.RankWidth > 0 {
			r.Ranks(ranks)
		}
		for i, rank := range ranks {
			if r.RankWidth == 0 {
				rank = r.First + uint64(i)
			}
			s := state{r.Pattern, rank, r.Tag}
			if _, twice := all[s]; twice {
				t.Fatalf("%+v is stored twice", s)
			}
			if x := weights[2*i:][:2]; !weight.IsZero(x) {
				all[s] = [2]uint64(x)
			}
		}
	}
	return all
}

func (list records) source(first, last uint64, visit func(*codec.Record) error) error {
	for i := range list {
		if first <= list[i].Pattern && list[i].Pattern <= last {
			if err := visit(&list[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func TestSlicesAddUpToTheWholeWithNoStateTwice(t *testing.T) {
	for _, c := range []struct {
		spec    lattice.Spec
		lo, hi  int
		modulus *big.Int
	}{
		{lattice.Spec{Shape: []int{3, 3, 3}}, 1, 1, nil},
		{lattice.Spec{Shape: []int{3, 2, 3}}, 0, 9, nil},
		{lattice.Spec{Shape: []int{8, 2}}, 0, 8, big.NewInt(1009)},
		{lattice.Spec{Shape: []int{2, 16}}, 0, 16, nil},
		{lattice.Spec{Shape: []int{5, 6}, Lattice: "knight"}, 1, 1, nil},
		{lattice.Spec{Shape: []int{2, 2, 2, 2}, Lattice: "king", Holes: []int{0, 1, 2, 3, 4, 5}}, 0, 0, nil},
	} {
		space := new(mem.Space)
		defer space.Close()
		p, roomy := problem(c.spec, c.lo, c.hi), New(space, 1<<18, 64<<20, NewTables(space, 1<<20), c.modulus)
		// Its layers have 128 words and 32 blocks. Weights start just below a carry.
		tight, in := New(space, 32, 1<<10, NewTables(space, 1<<10), c.modulus), states(300, 1<<55)
		if c.modulus != nil {
			in = states(1, 1)
		}
		for cut := start(p); cut.At < len(p.Adj); {
			var whole, sliced records
			program := Compile(cut, cut.At+1)
			roomy.Begin(t.Context(), program, &whole, 1<<10)
			tight.Begin(t.Context(), program, &sliced, 1<<7)
			if err := roomy.Sweep(in); err != nil {
				t.Fatal(err)
			}
			groups := map[uint64]records{}
			for _, r := range in {
				groups[r.Pattern>>program.GroupShift] = append(groups[r.Pattern>>program.GroupShift], r)
			}
			for _, group := range groups {
				for queue := []Portion{program.Whole(group[0].Pattern)}; len(queue) > 0; {
					parts, err := tight.SweepPortion(queue[0], group.source, Sharing{Bytes: 1 << 30, MostPortions: 1})
					queue = append(queue[1:], parts...)
					if err != nil {
						t.Fatal(err)
					}
				}
			}
			in = whole
			if !maps.Equal(whole.weights(t), sliced.weights(t)) {
				t.Fatalf("%s: the states differ after %d vertices", c.spec, cut.At)
			}
		}
		if total := totals(roomy.Counts); len(total) == 0 || fmt.Sprint(total) != fmt.Sprint(totals(tight.Counts)) {
			t.Errorf("%s: counted %v whole and %v in portions", c.spec, total, totals(tight.Counts))
		}
	}
}

func totals(counts []Count) map[int]*big.Int {
	sums := map[int]*big.Int{}
	for _, c := range counts {
		if sums[c.Chains] == nil {
			sums[c.Chains] = new(big.Int)
		}
		sums[c.Chains].Add(sums[c.Chains], c.Value)
	}
	return sums
}

// Each window reads the whole source again, so their number is the cost.
func TestAHugeBlockIsCutNoFinerThanTheRoomAndTheThreadsNeed(t *testing.T) {
	for _, c := range []struct {
		ends, least, most int
		sharing           Sharing
	}{
		{12, 1, 1, Sharing{MostPortions: 128}},
		{18, 4, 5, Sharing{MostPortions: 4}},
		{18, 128, 150, Sharing{MostPortions: 128}},
		{18, 1, 1, Sharing{Bytes: 1 << 40, MostPortions: 128}},
		{20, 10, 12, Sharing{MostPortions: 4}},
	} {
		block := Portion{words: 1, pieces: []piece{{ranks: pairing.Window{Count: pairing.Count(c.ends, 0, false)}}}}
		if n := len(block.divide(c.sharing.room(block, 1<<26))); n < c.least || n > c.most {
			t.Errorf("%+v: %d windows", c, n)
		}
	}
}
