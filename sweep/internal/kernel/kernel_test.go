package kernel

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// records is a Sink that keeps what it is given.
type records []codec.Record

func (list *records) Put(r *codec.Record, ranks, weights []uint64, words int) error {
	data := make([]byte, 0, codec.MaxHeader+r.Count*(r.Width+r.RankWidth)+codec.Slack)
	*list = append(*list, codec.Record{})
	_, err := (*list)[len(*list)-1].Parse(r.Append(data, ranks, weights, words))
	return err
}

// states returns n records of the empty configuration.
func states(n int, weight uint64) (list records) {
	for range n {
		_ = list.Put(&codec.Record{Count: 1, Live: 1, Width: 7}, nil, []uint64{weight}, 1)
	}
	return list
}

func newKernel(t *testing.T, modulus *big.Int) *Kernel {
	space := new(mem.Space)
	t.Cleanup(func() { space.Close() })
	return New(space, 1<<14, 4<<20, NewTables(space, 1<<20), modulus)
}

func problem(spec lattice.Spec, lo, hi int) *cuts.Problem {
	g, _ := spec.Build()
	p := &cuts.Problem{Rule: rule.Chains(lo, hi), Period: g.Len()}
	for v := range g.Len() {
		p.Adj = append(p.Adj, g.Neighbours(v))
	}
	return p
}

func start(p *cuts.Problem) *cuts.Cut {
	s, _ := forecast.Predict(p, &cuts.Order{Vertices: perm.Identity(len(p.Adj)), Place: perm.Identity(len(p.Adj))}, nil)
	return cuts.NewCut(p, s.Order)
}

// walks counts the walks of the 3x3x3 box, three vertices a step.
func walks(t *testing.T, k *Kernel) (*big.Int, error) {
	p := problem(lattice.Spec{Shape: []int{3, 3, 3}}, 1, 1)
	in := states(1, 1)
	for cut := start(p); cut.At < len(p.Adj); {
		var out records
		k.Begin(t.Context(), Compile(cut, cut.At+3), &out, 1<<15)
		if err := k.Sweep(in); err != nil {
			return nil, err
		}
		in = out
		if !k.tables.Check(2) {
			return nil, mem.ErrFault
		}
	}
	count := new(big.Int)
	for _, c := range k.Counts {
		if c.Chains == 1 {
			count.Add(count, c.Value)
		}
	}
	return count, nil
}

func TestACacheThatMakesRoomIsEmptyAndStillRight(t *testing.T) {
	k := newKernel(t, nil)
	if _, err := walks(t, k); err != nil {
		t.Fatal(err)
	}
	taken := k.tables.taken
	if k.tables.MakeRoom(); taken == 0 || k.tables.taken != taken {
		t.Fatalf("a cache with room to spare went from %d entries to %d", taken, k.tables.taken)
	}
	k.tables.room = k.tables.room[:2*taken]
	if k.tables.MakeRoom(); k.tables.taken != 0 {
		t.Fatalf("a half full cache kept %d entries", k.tables.taken)
	}
	for i := range k.tables.room {
		k.tables.room[i] = 1 // no kernel may still follow the old tables
	}
	k.Counts = nil
	if count, err := walks(t, k); err != nil || count.Int64() != 2480304 {
		t.Errorf("got %v, %v", count, err)
	}
}

func TestAFlippedBitEndsInAnErrorOrTheRightCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	flip := func(bytes []byte) {
		if len(bytes) > 0 {
			bytes[rng.IntN(len(bytes))] ^= 1 << rng.IntN(8)
		}
	}
	for name, target := range map[string]func(k *Kernel){
		"weights and ranks": func(k *Kernel) { flip(mem.View[byte](k.next.arena[:k.next.used])) },
		"index maps":        func(k *Kernel) { flip(mem.View[byte](k.tables.room[:k.tables.taken])) },
		"patterns": func(k *Kernel) {
			if blocks := k.next.blocks; len(blocks) > 0 {
				blocks[rng.IntN(len(blocks))].pattern ^= 1 << rng.IntN(18)
			}
		},
	} {
		for _, modulus := range []*big.Int{nil, big.NewInt(1<<61 - 1), big.NewInt(1e9 + 7)} {
			caught := 0
			for range 50 {
				k, vertex := newKernel(t, modulus), 4+rng.IntN(20)
				k.fault = func(k *Kernel) {
					vertex--
					if vertex == 0 {
						target(k)
					}
				}
				count, err := walks(t, k)
				if errors.Is(err, mem.ErrFault) {
					caught++
				} else if err != nil || count.Mod(count, big.NewInt(1e9+7)).Int64() != 2480304 {
					t.Fatalf("%s modulo %v: got %v, %v", name, modulus, count, err)
				}
			}
			if caught < 10 {
				t.Errorf("%s modulo %v: only %d flips were reported", name, modulus, caught)
			}
		}
	}
}

func TestALostCarryWidensTheWeights(t *testing.T) {
	// 600 records of the same state, each just below 2^56, overflow one word.
	k := newKernel(t, nil)
	k.Begin(t.Context(), Compile(start(&cuts.Problem{Adj: [][]int{{1}, {0}}, Rule: rule.Chains(1, 1), Period: 2}), 2), new(records), 1<<15)
	err := k.Sweep(states(600, 1<<56-1))
	if want := new(big.Int).Mul(big.NewInt(600), big.NewInt(1<<56-1)); err != nil || len(k.Counts) != 1 || k.Counts[0].Value.Cmp(want) != 0 {
		t.Errorf("got %v, %v; want %s", k.Counts, err, want)
	}
}
