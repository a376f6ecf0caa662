package glue

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A group has random weights on a seam of n vertices that are all open.
type group struct {
	sweep   forecast.Sweep
	records []codec.Record
	want    map[int]*big.Int
}

func newGroup(t *testing.T, rng *rand.Rand, n, mostChains int, planar bool, share float64) (g group) {
	graph, _ := lattice.Spec{Shape: []int{n, 2}}.Build()
	p, order, turn := &cuts.Problem{Rule: rule.Chains(0, mostChains), Period: 2 * n}, &cuts.Order{Planar: planar}, &cuts.Turn{AtEdges: true}
	for v := range 2 * n {
		p.Adj, turn.Image = append(p.Adj, graph.Neighbours(v)), append(turn.Image, 2*n-1-v)
		order.Vertices, order.Place = append(order.Vertices, v), append(order.Place, v%n*2+1-v/n)
	}
	var err error
	if g.sweep, err = forecast.Predict(p, order, turn); err != nil {
		t.Fatal(err)
	}
	type state struct {
		row    pairing.Row
		placed int
		weight uint64
	}
	var states []state
	for placed := n % 2; placed <= 2*mostChains; placed += 2 {
		span := pairing.NewSpan(n, placed, planar)
		for free := n % 2; free <= span.Free; free += 2 {
			weights, live := make([]uint64, pairing.Count(n, free, planar)), 0
			for i := range weights {
				if rng.Float64() < share {
					weights[i], live = rng.Uint64()|1, live+1
					states = append(states, state{span.Row(span.Offset(free) + uint64(i)), placed, weights[i]})
				}
			}
			r := codec.Record{Pattern: (1<<(2*n) - 1) / 3 << kernel.SeamShift, Tag: uint32(free + placed<<7), Count: len(weights), Live: live, Width: 8}
			if live > 0 {
				_, _ = r.Parse(r.Append(make([]byte, 0, 8*len(weights)+codec.MaxHeader+codec.Slack), nil, weights, 1))
				g.records = append(g.records, r)
			}
		}
	}
	reversed := make([]int8, n)
	for i := range reversed {
		reversed[i] = int8(n - 1 - i)
	}
	g.want = map[int]*big.Int{}
	for _, a := range states {
		image := a.row.Moved(reversed)
		for _, b := range states {
			if k := (a.placed + b.placed) / 2; k <= mostChains && image.Meets(&b.row, k == 0) {
				product := new(big.Int).Mul(new(big.Int).SetUint64(a.weight), new(big.Int).SetUint64(b.weight))
				if g.want[k] != nil {
					product.Add(product, g.want[k])
				}
				g.want[k] = product
			}
		}
	}
	return g
}

func (g group) glue(t *testing.T, room, tables int, fault func(*Gluer)) (map[int]*big.Int, error) {
	space := new(mem.Space)
	defer space.Close()
	cut := cuts.NewCut(g.sweep.Problem, g.sweep.Order)
	cut.MoveTo(g.sweep.Problem.Half.Seam)
	gluer := New(kernel.New(space, 1, room/2, kernel.NewTables(space, tables), nil), kernel.NewSeam(cut), g.sweep, nil)
	gluer.fault = fault
	err := gluer.Groups(t.Context(), g.records)
	counts, other := gluer.Counts()
	got := map[int]*big.Int{}
	for _, c := range counts {
		if c.Value.Sign() > 0 {
			got[c.Chains] = c.Value
		}
	}
	return got, errors.Join(err, other)
}

func TestGluingEqualsTheSumOverPairsInAnyRoom(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		n, chains int
		planar    bool
		share     float64
	}{
		{14, 0, true, 1}, {10, 0, false, 1}, {9, 1, true, 1}, {10, 1, true, 1}, {7, 4, true, 1}, {6, 3, false, 1}, {7, 2, false, 1},
		{14, 0, false, 5e-4}, {10, 3, false, 3e-3}, {13, 2, true, 4e-3},
	} {
		g := newGroup(t, rng, c.n, c.chains, c.planar, c.share)
		for _, room := range [][2]int{{64 << 20, 1 << 20}, {16 << 10, 1 << 20}, {2 << 10, 64}} {
			if got, err := g.glue(t, room[0], room[1], nil); err != nil || fmt.Sprint(got) != fmt.Sprint(g.want) || len(got) == 0 {
				t.Errorf("%+v in %v bytes: got %v, %v; want %v", c, room, got, err, g.want)
			}
		}
	}
}

func TestAFlippedBitIsCaughtOrHarmless(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, g := range []group{newGroup(t, rng, 8, 1, true, 1), newGroup(t, rng, 14, 0, false, 5e-4)} {
		caught := 0
		for range 100 {
			once := true
			got, err := g.glue(t, 1<<20, 1<<20, func(gluer *Gluer) {
				if once {
					gluer.kernel.Room()[rng.IntN(3000)] ^= 1 << rng.IntN(64)
				}
				once = false
			})
			if errors.Is(err, mem.ErrFault) {
				caught++
			} else if err != nil || fmt.Sprint(got) != fmt.Sprint(g.want) {
				t.Fatalf("got %v, %v; want %v", got, err, g.want)
			}
		}
		if caught < 5 {
			t.Errorf("only %d flips were caught", caught)
		}
	}
}
