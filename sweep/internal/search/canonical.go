package search

import (
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/structure"
)

// canonicalLimit bounds vertices times edges for the quadratic parts below.
const canonicalLimit = 1 << 25

// canonicalOrder lists the vertices in an order that depends on the graph's
// structure and not on its labels, with the most outlying vertices first.
//
// Vertices are told apart by their distances to the others and then by colour
// refinement. Those still alike are nearly always swapped by a symmetry, so
// any one of them may be singled out. The order only breaks ties in the
// search: where it is not canonical the cost may vary, never the count.
func canonicalOrder(p *cuts.Problem) []int {
	n, edges := len(p.Adj), 0
	for _, neighbours := range p.Adj {
		edges += len(neighbours)
	}
	if n*edges > canonicalLimit {
		far := rule.Distances(p.Adj, 0)
		far = rule.Distances(p.Adj, slices.Index(far, slices.Max(far)))
		return perm.SortedBy(n, func(v int) (int, int) { return far[v], len(p.Adj[v]) })
	}
	class, remoteness := make([]uint64, n), make([]int, n)
	for v := range class {
		class[v] = uint64(p.Full(v) + 4*len(p.Required[v]))
		for _, d := range rule.Distances(p.Adj, v) {
			class[v] += structure.Mix(uint64(d))
			remoteness[v] += d
		}
	}
	budget := canonicalLimit
	for {
		for before := 0; budget > 0; budget -= edges + 32*n {
			refined := make([]uint64, n)
			for v, neighbours := range p.Adj {
				refined[v] = 3 * class[v]
				for _, w := range neighbours {
					refined[v] += structure.Mix(class[w])
				}
			}
			class = refined
			classes := len(slices.Compact(slices.Sorted(slices.Values(class))))
			if classes == before {
				break
			}
			before = classes
		}
		order := perm.SortedBy(n, func(v int) (int, int) { return -remoteness[v], int(class[v] >> 33) })
		tie := 1
		for tie < n && class[order[tie]] != class[order[tie-1]] {
			tie++
		}
		budget -= edges + 32*n
		if tie >= n || budget <= 0 {
			return order
		}
		class[order[tie]] = structure.Mix(class[order[tie]])
	}
}
