package problem

import (
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/reduce"
)

// A Reduction is the part of a graph that is counted on. A run stores it, so the tests that find it may change.
type Reduction struct {
	// Edges has a bit for each edge, in order of its lesser end and then its greater, which is set if the edge is kept. It is nil if all are.
	Edges []byte
	// Dropped is the number of vertices that are left out with them.
	Dropped int
}

// findReduction drops the edges that no configuration can use, if a job lets its vertices be left out.
func findReduction(in *instance.Instance) (r Reduction) {
	if in.Vacancies.Most == 0 || in.Job.Series || in.UnitCell != nil {
		return r
	}
	usable, dropsAny := reduce.Usable(in), false
	kept := new(big.Int)
	eachEdge(in.Adj, func(i, u, v int) {
		if _, found := slices.BinarySearch(usable[u], v); found {
			kept.SetBit(kept, i, 1)
		} else {
			dropsAny = true
		}
	})
	if dropsAny || slices.ContainsFunc(in.Adj, func(neighbours []int) bool { return len(neighbours) == 0 }) {
		r.Edges = append([]byte{0}, kept.Bytes()...) // never empty, which would not be stored
	}
	return r
}

// usable returns the neighbours of each vertex by the edges that are kept.
func (r Reduction) usable(adj [][]int) [][]int {
	kept, usable := new(big.Int).SetBytes(r.Edges), make([][]int, len(adj))
	eachEdge(adj, func(i, u, v int) {
		if kept.Bit(i) == 1 {
			usable[u] = append(usable[u], v)
			usable[v] = append(usable[v], u)
		}
	})
	return usable
}

// eachEdge visits the edges u < v in order, with their numbers.
func eachEdge(adj [][]int, visit func(i, u, v int)) {
	i := 0
	for u, neighbours := range adj {
		for _, v := range neighbours {
			if u < v {
				visit(i, u, v)
				i++
			}
		}
	}
}
