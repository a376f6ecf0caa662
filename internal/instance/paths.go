package instance

import (
	"errors"
	"fmt"
	"slices"
)

// Paths strings edges into paths, and checks that they are one of the configurations that the
// job counts for its least k. A path starts at the job's first end, or ends at its second, or else
// starts at its lesser end; a circuit starts at vertex 0.
func (in *Instance) Paths(edges [][2]int) (paths [][]int, err error) {
	const none = -1
	n := len(in.Adj)
	mates, all := slices.Repeat([][2]int{{none, none}}, n), make([]int, 0, n)
	for _, e := range edges {
		for i, v := range e {
			if mates[v][1] != none {
				return nil, fmt.Errorf("%s has three edges", in.Graph.Label(v))
			}
			mates[v][0], mates[v][1] = max(mates[v][0], e[1-i]), min(mates[v][0], e[1-i])
		}
	}
	seen := make([]bool, n)
	follow := func(v int) {
		begin := len(all)
		for v != none && !seen[v] {
			seen[v], all = true, append(all, v)
			if next := mates[v][1]; next != none && !seen[next] {
				v = next
			} else {
				v = mates[v][0]
			}
		}
		paths = append(paths, all[begin:])
	}
	if in.Lo == 0 {
		follow(0)
	}
	for v := range n {
		if !seen[v] && mates[v][1] == none {
			follow(v)
		}
	}
	if len(paths) == 1 && (paths[0][len(paths[0])-1] == in.from || paths[0][0] == in.to) {
		slices.Reverse(paths[0])
	}
	if len(edges) != n-in.Lo {
		return nil, fmt.Errorf("it has %d edges, not %d", len(edges), n-in.Lo)
	}
	return paths, in.check(paths, mates)
}

// check takes paths that share no vertex.
func (in *Instance) check(paths [][]int, mates [][2]int) error {
	covered := 0
	for _, path := range paths {
		covered += len(path)
		if len(path) < 2 || in.Lo == 0 && (len(path) < 3 || !slices.Contains(mates[path[0]][:], path[len(path)-1])) {
			return errors.New("a path is too short, or a circuit is open")
		}
	}
	if covered != len(in.Adj) || len(paths) != max(1, in.Lo) {
		return errors.New("its paths are not as many as asked for, or miss a vertex")
	}
	for v, pair := range mates {
		for _, w := range pair {
			if w > v && !slices.Contains(in.Adj[v], w) {
				return fmt.Errorf("%s:%s is not an edge that it may use", in.Graph.Label(v), in.Graph.Label(w))
			}
		}
	}
	lacksEdge := slices.ContainsFunc(in.Required, func(e [2]int) bool { return !slices.Contains(mates[e[0]][:], e[1]) })
	if lacksEdge || slices.ContainsFunc(in.Ends, func(v int) bool { return mates[v][1] >= 0 }) {
		return errors.New("it lacks a fixed edge or end")
	}
	return nil
}
