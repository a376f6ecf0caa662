package dfs

import (
	"context"
	"iter"
	"sync/atomic"
)

// All yields the edges of each configuration, in the direction in which the search follows them. They are valid until the next. It ends early with the context.
func All(ctx context.Context, p Problem, plan Plan) iter.Seq[[][2]int] {
	return func(yield func([][2]int) bool) {
		var stopped atomic.Bool
		defer context.AfterFunc(ctx, func() { stopped.Store(true) })()
		w := newSearch(p, plan, false).newWalker()
		var edges [][2]int
		var visit func() bool
		visit = func() bool {
			if _, counts := w.configuration(); counts {
				if edges = w.appendEdges(edges[:0]); !yield(edges) {
					return false
				}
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
