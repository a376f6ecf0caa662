package instance

import (
	"maps"
	"slices"

	"github.com/hamsweep/hamsweep/internal/interval"
)

// Within returns the instance on some of its edges, given as lists of neighbours. It has only the vertices that keep an edge
// or that the job names, and takes the others for vacancies. The required edges must be among those given.
func (in *Instance) Within(adj [][]int) *Instance {
	var kept []int
	number := slices.Repeat([]int{none}, len(adj))
	for v, neighbours := range adj {
		if len(neighbours) > 0 || slices.Contains(in.Ends, v) {
			number[v] = len(kept)
			kept = append(kept, v)
		}
	}
	vertices := func(old []int) (renumbered []int) {
		for _, v := range old {
			renumbered = append(renumbered, number[v])
		}
		return renumbered
	}
	edges := func(old [][2]int) (renumbered [][2]int) {
		for _, e := range old {
			renumbered = append(renumbered, [2]int{number[e[0]], number[e[1]]})
		}
		return renumbered
	}
	part := &Instance{
		Job: in.Job, Graph: in.Graph.Induced(kept), Lo: in.Lo, Hi: in.Hi, Terms: in.Terms, barred: map[[2]int]bool{},
		Ends: vertices(in.Ends), Starts: vertices(in.Starts), Finishes: vertices(in.Finishes), Required: edges(in.Required), Pairs: edges(in.Pairs),
	}
	for _, route := range in.routes {
		part.routes = append(part.routes, [2][]int{vertices(route[0]), vertices(route[1])})
	}
	for _, v := range kept {
		part.Adj = append(part.Adj, vertices(adj[v]))
	}
	for _, arc := range edges(slices.Collect(maps.Keys(in.barred))) {
		part.barred[arc] = true
	}
	part.findStraights()
	dropped := len(adj) - len(kept)
	part.Vacancies.Least = max(0, in.Vacancies.Least-dropped)
	if in.Vacancies.Most < interval.Unbounded {
		part.Vacancies.Most -= dropped
	}
	return part
}
