package verify

import (
	"math/big"
)

// checkPieces uses that a cover has a path in each piece of the graph, and an end at each vertex of
// degree 1 beside those that are fixed. It shares no code with the count, which takes such zeros without a sweep.
func checkPieces(k *knowledge) Check {
	in, otherwise := k.graph()
	if in == nil {
		return otherwise
	} else if in.Vacancies.Most > 0 {
		return skipped("vacancies may be anywhere")
	}
	var ofDegree [3]int
	degree := func(v int) int { return len(in.Adj[v]) + len(in.TwoCycles[v]) }
	for v := range in.Adj {
		ofDegree[min(degree(v), 2)]++
	}
	ends := ofDegree[1]
	for _, v := range in.Ends {
		if degree(v) > 1 {
			ends++
		}
	}
	pieces := countPieces(in.Adj)
	var zeros []int
	for _, order := range k.orders {
		tooFewPaths := pieces > max(order, 1) && !k.job.Loops
		if ofDegree[0] == 0 && ends <= 2*order && !tooFewPaths {
			continue
		}
		if !k.allows(total(order), new(big.Int)) {
			return failed("C_%d must be 0: the graph has %d pieces, %d vertices of degree 0 and %d that must be ends", order, pieces, ofDegree[0], ends)
		}
		zeros = append(zeros, order)
	}
	if zeros == nil {
		return skipped("its pieces and leaves rule out none of these counts")
	}
	return passed("0 as its pieces and leaves demand: %s", nameOrders(zeros)).confirming(zeros...)
}

func countPieces(adj [][]int) (pieces int) {
	reached := make([]bool, len(adj))
	for start := range adj {
		if reached[start] {
			continue
		}
		pieces++
		reached[start] = true
		for found := []int{start}; len(found) > 0; found = found[1:] {
			for _, w := range adj[found[0]] {
				if !reached[w] {
					reached[w] = true
					found = append(found, w)
				}
			}
		}
	}
	return pieces
}
