package trace

import (
	"cmp"
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// Finals are the states after the last vertex that count. The configurations of each are
// numbered on from those of the one before.
type Finals struct {
	states  []kernel.State
	weights map[kernel.State]*big.Int
	// Total is the number of all their configurations.
	Total *big.Int
}

// Finals picks the states that count from all the states after the last vertex.
func (t *Tracer) Finals(ctx context.Context, last *runs.States) (Finals, error) {
	f := Finals{weights: map[kernel.State]*big.Int{}, Total: new(big.Int)}
	layout := t.cut.Order.Layout(t.cut.Problem)
	err := t.engine.Sorter.Scan(ctx, last, runs.Range{}, func(r *codec.Record) error {
		if _, counts := layout.Accepts(kernel.TagOf(r), t.trails.vertices); counts {
			f.add(r)
		}
		return nil
	})
	f.states = slices.SortedFunc(maps.Keys(f.weights), func(a, b kernel.State) int {
		return cmp.Or(cmp.Compare(a.Tag, b.Tag), cmp.Compare(a.Rank, b.Rank))
	})
	return f, err
}

func (f *Finals) add(r *codec.Record) {
	ranks := make([]uint64, r.Count)
	if r.RankWidth > 0 {
		r.Ranks(ranks)
	}
	for i, rank := range ranks {
		if r.RankWidth == 0 {
			rank = r.First + uint64(i)
		}
		bytes := slices.Clone(r.Weight(i))
		slices.Reverse(bytes)
		weight, state := new(big.Int).SetBytes(bytes), kernel.State{Key: kernel.Key{Tag: kernel.TagOf(r)}, Rank: rank}
		f.Total.Add(f.Total, weight)
		if earlier := f.weights[state]; earlier != nil {
			weight.Add(weight, earlier)
		}
		f.weights[state] = weight
	}
}
