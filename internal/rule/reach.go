package rule

import (
	"slices"

	"github.com/hamsweep/hamsweep/internal/interval"
)

// Usable returns the graph without the edges that no configuration can reach: those too far from
// the fixed ends of a lone path of bounded length. The states of a sweep depend on it.
func (r *Rule) Usable(adj [][]int) [][]int {
	if r.Hi != 1 || r.Loops || len(r.Ends) == 0 || r.MostEdges() == interval.Unbounded {
		return adj
	}
	fromFirst, fromSecond := Distances(adj, r.Ends[0]), make([]int, len(adj))
	if len(r.Ends) == 2 {
		fromSecond = Distances(adj, r.Ends[1])
	}
	within := func(u, v int) bool {
		return min(fromFirst[u], fromSecond[v]) >= 0 && fromFirst[u]+1+fromSecond[v] <= r.MostEdges()
	}
	usable := make([][]int, len(adj))
	for u, neighbours := range adj {
		for _, v := range neighbours {
			if within(u, v) || within(v, u) || slices.Contains(r.Required[u], v) {
				usable[u] = append(usable[u], v)
			}
		}
	}
	return usable
}

// Distances returns the distance of each vertex from the nearest start, or -1.
func Distances(adj [][]int, starts ...int) []int {
	distance := slices.Repeat([]int{-1}, len(adj))
	for _, v := range starts {
		distance[v] = 0
	}
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		for _, w := range adj[queue[0]] {
			if distance[w] < 0 {
				distance[w] = distance[queue[0]] + 1
				queue = append(queue, w)
			}
		}
	}
	return distance
}
