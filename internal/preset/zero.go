package preset

import (
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
)

// ZeroByShape returns why every count of a job is zero, if the shape alone
// shows it. It builds no graph, so the box may be of any size.
func ZeroByShape(job result.Job) (cause string) {
	spec := job.Graph
	vertices, err := spec.Vertices()
	if err != nil || spec.Shape == nil || spec.Holes != nil || job.Series || instance.Constrained(job) || !job.Hamiltonian() {
		return ""
	}
	_, hi, err := job.Orders(vertices)
	if err != nil {
		return ""
	}
	wraps := false
	for axis := range spec.Shape {
		wraps = wraps || spec.Wraps(axis)
	}
	switch {
	case job.Dimers() && vertices%2 == 1:
		return "there is no dimer covering: the number of vertices is odd"
	case hi > 0 || wraps:
		return ""
	case slices.Max(spec.Shape) == vertices:
		return "there is no circuit: the box is a line, whose ends have fewer than 2 neighbours"
	case vertices%2 == 1 && spec.Traits().Bipartite:
		return "there is no circuit: the graph is bipartite and its two colours differ in size by 1"
	}
	return ""
}

// fewestChains returns the least number of chains from in.Lo on that no simple
// cause rules out, and the cause if there is one.
func fewestChains(in *instance.Instance) (chains int, cause string) {
	n := len(in.Adj)
	chains = in.Lo
	atLeast := func(k int, format string, args ...any) {
		if chains < k && chains <= in.Hi {
			chains, cause = k, fmt.Sprintf(format, args...)
		}
	}
	if in.Vacancies.Most == 0 {
		boundCovers(in, atLeast)
	} else if in.Vacancies.Least > n-2 {
		atLeast(n+in.Hi+1, "with %d of its %d vertices left out, no edge is left", in.Vacancies.Least, n)
	}
	if chains > n/2 && cause == "" {
		return chains, fmt.Sprintf("C_%d is 0: a chain has 2 vertices or more, and there are %d", chains, n)
	}
	switch last := min(chains-1, in.Hi); {
	case cause == "":
		return chains, ""
	case last == in.Lo:
		return chains, fmt.Sprintf("C_%d is 0: %s", last, cause)
	default:
		return chains, fmt.Sprintf("C_%d to C_%d are 0: %s", in.Lo, last, cause)
	}
}

// boundCovers tells atLeast each simple cause for which a cover of all the vertices needs some chains.
func boundCovers(in *instance.Instance, atLeast func(chains int, format string, args ...any)) {
	colour, component := in.Colours()
	parts := slices.Max(component) + 1
	excess := make([]int, parts) // black less white edge ends, if no chain chose to end
	ends, leaf := len(in.Ends), -1
	for v, neighbours := range in.Adj {
		degree := 2
		if slices.Contains(in.Ends, v) {
			degree = 1
		} else if len(neighbours) == 1 && in.TwoCycles[v] == nil {
			ends, leaf = ends+1, v
		}
		if len(neighbours) == 0 {
			atLeast(len(in.Adj)+in.Hi, "vertex %s has no edge", in.Graph.Label(v))
		}
		if colour != nil {
			excess[component[v]] += degree * int(colour[v])
		}
	}
	if parts > 1 && !in.Job.Loops {
		atLeast(parts, "the graph is disconnected, in %d parts", parts)
	}
	if leaf >= 0 && ends <= 2 {
		atLeast(1, "vertex %s has degree 1", in.Graph.Label(leaf))
	} else if leaf >= 0 {
		atLeast((ends+1)/2, "%d vertices have degree 1 or are fixed ends", ends)
	}
	imbalance := 0
	for _, e := range excess {
		imbalance += max(e, -e)
	}
	if len(in.Ends) > 0 {
		atLeast((imbalance+len(in.Ends)+1)/2, "the graph is bipartite and its colours do not fit those of the fixed ends")
	} else {
		atLeast(imbalance/2, "the graph is bipartite and its two colours differ in size by %d", imbalance/2)
	}
}
