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
	isNamed := make([]bool, len(adj))
	for _, v := range slices.Concat(in.Ends, in.Visits, in.Sides[0], in.Sides[1]) {
		isNamed[v] = true
	}
	for v, neighbours := range adj {
		if len(neighbours) > 0 || isNamed[v] {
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
		Sides: [2][]int{vertices(in.Sides[0]), vertices(in.Sides[1])}, Visits: vertices(in.Visits), Weighing: in.Weighing,
	}
	for _, route := range in.routes {
		part.routes = append(part.routes, [2][]int{vertices(route[0]), vertices(route[1])})
	}
	for _, v := range kept {
		part.Adj = append(part.Adj, vertices(adj[v]))
		partners := slices.DeleteFunc(slices.Clone(in.TwoCycles[v]), func(w int) bool { return !slices.Contains(adj[v], w) })
		if len(partners) == 0 {
			continue
		} else if part.TwoCycles == nil {
			part.TwoCycles = map[int][]int{}
		}
		part.TwoCycles[number[v]] = vertices(partners)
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
