package dfs

import (
	"context"
	"iter"
	"math/big"
	"sync/atomic"
)

// All yields the edges of each configuration, in the direction in which the search follows them, with its whole weight.
// They are valid until the next. It ends early with the context.
func All(ctx context.Context, p Problem, plan Plan) iter.Seq2[[][2]int, *big.Int] {
	return func(yield func([][2]int, *big.Int) bool) {
		var stopped atomic.Bool
		defer context.AfterFunc(ctx, func() { stopped.Store(true) })()
		w, weights := newSearch(p, plan, false).newWalker(), map[measures]*big.Int{}
		give := func(m measures) bool {
			if weights[m] == nil {
				weights[m] = w.weight(m)
			}
			weight := weights[m]
			if product := w.edgeProduct(); product != nil {
				weight = product.Mul(product, weight)
			}
			w.edges = w.appendEdges(w.edges[:0])
			return yield(w.edges, weight)
		}
		var visit func() bool
		visit = func() bool {
			if m, counts := w.configuration(); counts && !give(m) {
				return false
			}
			return !stopped.Load() && w.eachStep(visit)
		}
		for _, t := range w.trees {
			for _, at := range t.starts {
				if w.begin(t, at); !visit() {
					return
				}
				w.leave()
			}
		}
	}
}

func (w *walker) appendEdges(edges [][2]int) [][2]int {
	for i, n := range w.path[1:] {
		edges = append(edges, [2]int{int(w.path[i].to), int(n.to)})
	}
	if w.isClosed() {
		edges = append(edges, [2]int{int(w.last().to), int(w.path[0].to)})
	}
	return edges
}
