package instance

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/result"
)

// Oriented reports whether a sweep must follow the directions of a job. Otherwise every configuration of a
// directed job has as many, which [FreeDirections] gives, and it is swept as an undirected one.
func (in *Instance) Oriented() bool {
	job := in.Job
	if !job.Directed {
		return false
	} else if job.Loops || job.Dimers() || in.UnitCell != nil || in.TwoCycles != nil || in.HasSides() || job.Graph.Shape != nil && job.Graph.Directed() {
		return true
	}
	for u, neighbours := range in.Adj {
		differs := func(v int) bool {
			if !in.Leads(u, v) || !in.Leads(v, u) {
				return true
			}
			return in.Graph.Weight(u, v) != in.Graph.Weight(v, u) || job.WeighEdges && in.Graph.Factor(u, v).Cmp(in.Graph.Factor(v, u)) != 0
		}
		if slices.ContainsFunc(neighbours, differs) {
			return true
		}
	}
	return false
}

// FreeDirections returns how many of k paths, or of the one circuit, may be turned round.
func FreeDirections(job result.Job, k int) int {
	if !job.Directed {
		return 0
	}
	named := len(job.Pairs)
	if job.From != "" || job.To != "" {
		named++
	}
	return max(0, max(k, 1)-named)
}

// Turn reverses the paths of a configuration that are free to, each if its bit of a number is set.
func (in *Instance) Turn(c Configuration, which *big.Int) {
	bit := 0
	for i, path := range c.Paths {
		if slices.Contains(in.Starts, path[0]) || slices.Contains(in.Finishes, path[len(path)-1]) {
			continue
		}
		if which.Bit(bit) == 1 {
			c.reverse(i)
		}
		bit++
	}
}

// reverse turns a path round. A loop keeps its first vertex.
func (c Configuration) reverse(i int) {
	if i < c.Chains {
		slices.Reverse(c.Paths[i])
	} else {
		slices.Reverse(c.Paths[i][1:])
	}
}

// Directed is [Instance.Configuration] for arcs. Each path runs along them.
func (in *Instance) Directed(arcs [][2]int) (Configuration, error) {
	c, err := in.Configuration(arcs)
	if err != nil {
		return c, err
	}
	next := slices.Repeat([]int{none}, len(in.Adj))
	for _, a := range arcs {
		isOfTwoCycle := in.IsTwoCycle(a[0], a[1]) && slices.Contains(arcs, reversed(a))
		if !in.Leads(a[0], a[1]) && !isOfTwoCycle || next[a[0]] != none || slices.Contains(in.Finishes, a[0]) || slices.Contains(in.Starts, a[1]) {
			return c, fmt.Errorf("%s:%s leads the wrong way", in.Graph.Label(a[0]), in.Graph.Label(a[1]))
		}
		next[a[0]] = a[1]
	}
	for i, path := range c.Paths {
		if next[path[0]] != path[1] {
			c.reverse(i)
		}
		if i < c.Chains && !in.Joins(path[0], path[len(path)-1]) {
			return c, errors.New("it does not lead from the one side to the other")
		}
		for j, v := range path[1:] {
			if next[path[j]] != v {
				return c, fmt.Errorf("two arcs lead to %s", in.Graph.Label(path[j]))
			}
		}
	}
	return c, nil
}
