package instance

import (
	"cmp"
	"fmt"
	"slices"
)

// findEdges resolves the edges that are required and forbidden. A directed job names arcs: an arc that is required bars the way
// back, and an edge is forbidden once it leads neither way.
func (in *Instance) findEdges() error {
	required, errRequired := in.arcs(in.Job.Require)
	forbidden, errForbidden := in.arcs(in.Job.Forbid)
	if err := cmp.Or(errRequired, errForbidden); err != nil {
		return err
	}
	in.barred = map[[2]int]bool{}
	for _, a := range forbidden {
		in.barred[a] = true
		if !in.Job.Directed {
			in.barred[reversed(a)] = true
		}
	}
	in.findTwoCycles()
	for _, a := range required {
		name := in.Graph.Label(a[0]) + ":" + in.Graph.Label(a[1])
		if in.Job.Directed && slices.Contains(required, reversed(a)) {
			return fmt.Errorf("the edge %s is required in both directions: drop one", name)
		} else if in.barred[a] {
			return fmt.Errorf("the edge %s is both required and forbidden: drop one", name)
		}
		if in.Job.Directed {
			in.barred[reversed(a)] = true
		}
	}
	in.Required = asEdges(required)
	in.Forbidden = asEdges(slices.DeleteFunc(forbidden, func(a [2]int) bool { return in.Leads(a[1], a[0]) }))
	return nil
}

// findTwoCycles finds the graph's pairs of opposite arcs that have no forbidden arc, if the job can count any.
func (in *Instance) findTwoCycles() {
	mayBeCircuit := in.Lo == 0 && in.Graph.Len()-2 <= in.Vacancies.Most && !in.Job.Dimers()
	for _, e := range in.Job.Graph.TwoCycles {
		if !in.Job.Loops && !mayBeCircuit || in.barred[e] || in.barred[reversed(e)] || in.IsTwoCycle(e[0], e[1]) {
			continue
		} else if in.TwoCycles == nil {
			in.TwoCycles = map[int][]int{}
		}
		in.TwoCycles[e[0]] = append(in.TwoCycles[e[0]], e[1])
		in.TwoCycles[e[1]] = append(in.TwoCycles[e[1]], e[0])
	}
	for _, partners := range in.TwoCycles {
		slices.Sort(partners)
	}
}

// IsTwoCycle reports whether the job may count the two arcs between u and v as a loop.
func (in *Instance) IsTwoCycle(u, v int) bool { return slices.Contains(in.TwoCycles[u], v) }

func (in *Instance) arcs(labels [][2]string) (arcs [][2]int, err error) {
	for _, pair := range labels {
		a, errA := in.find(pair[0])
		b, errB := in.find(pair[1])
		if err := cmp.Or(errA, errB); err != nil {
			return nil, err
		}
		if !slices.Contains(in.Graph.Neighbours(a), b) {
			return nil, fmt.Errorf("%s:%s is not an edge of %s: name two neighbours", pair[0], pair[1], in.Job.Graph)
		} else if !in.Graph.Leads(a, b) {
			return nil, fmt.Errorf("%s:%s is not an arc of %s: name it as %[2]s:%[1]s", pair[0], pair[1], in.Job.Graph)
		}
		arcs = append(arcs, [2]int{a, b})
	}
	return arcs, nil
}

func reversed(arc [2]int) [2]int { return [2]int{arc[1], arc[0]} }

// asEdges returns each once, in order, with its lesser end first.
func asEdges(arcs [][2]int) (edges [][2]int) {
	for _, a := range arcs {
		edges = append(edges, [2]int{min(a[0], a[1]), max(a[0], a[1])})
	}
	slices.SortFunc(edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(edges)
}

// Leads reports whether the job may take the edge between two neighbours from u to v.
func (in *Instance) Leads(u, v int) bool { return in.Graph.Leads(u, v) && !in.barred[[2]int{u, v}] }
