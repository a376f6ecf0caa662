package instance

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/result"
)

// A Configuration is a set of edges, strung into paths.
type Configuration struct {
	// Paths has first the Chains that are open, and then the loops.
	Paths  [][]int
	Chains int
	// Value is the value of the job's statistic.
	Value int
}

const none = -1

// mates has the neighbours to which each vertex is joined, the greater first.
type mates [][2]int

func (m mates) degree(v int) int { return min(1, m[v][0]+1) + min(1, m[v][1]+1) }

// Configuration strings edges into paths, and checks that the job counts them for its least k.
// A path starts at an end that is named first, or ends at one named second, or else starts at its lesser end; a
// loop starts at its least vertex.
func (in *Instance) Configuration(edges [][2]int) (c Configuration, err error) {
	joined, err := in.join(edges)
	if err != nil {
		return c, err
	}
	seen, all := make([]bool, len(joined)), make([]int, 0, len(joined))
	for degree := 1; degree <= 2; degree++ {
		c.Chains = len(c.Paths)
		for start := range joined {
			if seen[start] || joined.degree(start) != degree {
				continue
			}
			begin := len(all)
			all = joined.follow(all, start, seen)
			c.Paths = append(c.Paths, all[begin:])
		}
	}
	for _, path := range c.Paths[:c.Chains] {
		if slices.Contains(in.Starts, path[len(path)-1]) || slices.Contains(in.Finishes, path[0]) || !in.Joins(path[0], path[len(path)-1]) {
			slices.Reverse(path)
		}
	}
	c.Value = in.statistic(c, edges, joined)
	return c, cmp.Or(in.checkNumbers(c, len(edges), len(all)), in.checkFixed(joined), in.checkPairs(c))
}

func (in *Instance) join(edges [][2]int) (mates, error) {
	joined := slices.Repeat(mates{{none, none}}, len(in.Adj))
	for _, e := range edges {
		if !slices.Contains(in.Adj[e[0]], e[1]) || joined[e[0]][0] == e[1] && !in.IsTwoCycle(e[0], e[1]) {
			return nil, fmt.Errorf("%s:%s is not an edge that it may use, or is there twice", in.Graph.Label(e[0]), in.Graph.Label(e[1]))
		}
		for i, v := range e {
			if joined[v][1] != none {
				return nil, fmt.Errorf("%s has three edges", in.Graph.Label(v))
			}
			joined[v] = [2]int{max(joined[v][0], e[1-i]), min(joined[v][0], e[1-i])}
		}
	}
	return joined, nil
}

// follow appends the path from v on, by the lesser neighbour where there are two.
func (m mates) follow(path []int, v int, seen []bool) []int {
	for v != none && !seen[v] {
		seen[v], path = true, append(path, v)
		if next := m[v][1]; next != none && !seen[next] {
			v = next
		} else {
			v = m[v][0]
		}
	}
	return path
}

func (in *Instance) statistic(c Configuration, edges [][2]int, joined mates) (value int) {
	switch in.Job.By {
	case result.ByLength:
		return len(edges)
	case result.ByLoops:
		return len(c.Paths) - c.Chains
	case result.ByContacts:
		return len(in.Contacts(c))
	case result.ByWeight:
		for _, e := range edges {
			value += in.Graph.Weight(e[0], e[1])
		}
	case result.ByBends:
		for v, pair := range joined {
			if joined.degree(v) == 2 && !slices.Contains(in.Straights[v], [2]int{pair[1], pair[0]}) {
				value++
			}
		}
	}
	return value
}

func (in *Instance) checkNumbers(c Configuration, edges, covered int) error {
	loops, chains := len(c.Paths)-c.Chains, in.Lo
	if in.Job.Dimers() {
		chains = edges
	}
	switch {
	case edges == 0 || !in.Length.Has(edges) || !in.Vacancies.Has(len(in.Adj)-covered):
		return fmt.Errorf("it has %d edges on %d vertices", edges, covered)
	case c.Chains != chains || loops > 0 && len(c.Paths) > 1 && !in.Job.Loops:
		return fmt.Errorf("it has %d paths and %d loops", c.Chains, loops)
	case !in.Only.Has(c.Value):
		return fmt.Errorf("its value by %s is %d", in.Job.By, c.Value)
	}
	return nil
}

func (in *Instance) checkFixed(joined mates) error {
	lacksEdge := slices.ContainsFunc(in.Required, func(e [2]int) bool { return !slices.Contains(joined[e[0]][:], e[1]) })
	if lacksEdge || slices.ContainsFunc(in.Ends, func(v int) bool { return joined.degree(v) != 1 }) {
		return errors.New("it lacks a fixed edge or end")
	} else if slices.ContainsFunc(in.Visits, func(v int) bool { return joined.degree(v) == 0 }) {
		return errors.New("it leaves out a vertex that it must visit")
	}
	return nil
}

func (in *Instance) checkPairs(c Configuration) error {
	if slices.ContainsFunc(c.Paths[:c.Chains], func(path []int) bool { return !in.Joins(path[0], path[len(path)-1]) }) {
		return errors.New("it does not join the two sides")
	}
	for _, pair := range in.Pairs {
		joins := func(path []int) bool {
			first, last := path[0], path[len(path)-1]
			return pair == [2]int{min(first, last), max(first, last)}
		}
		if !slices.ContainsFunc(c.Paths[:c.Chains], joins) {
			return fmt.Errorf("it does not join %s to %s", in.Graph.Label(pair[0]), in.Graph.Label(pair[1]))
		}
	}
	return nil
}

// Contacts returns the contacts of c, as [result.Configuration] has them, in order. The list is never nil.
func (in *Instance) Contacts(c Configuration) [][2]int {
	all, place := slices.Concat(c.Paths...), make([]int, len(in.Adj))
	for i, v := range all {
		place[v] = i + 1
	}
	contacts, first := [][2]int{}, 1
	for i, path := range c.Paths {
		last := first + len(path) - 1
		for _, v := range path {
			for _, w := range in.Graph.Neighbours(v) {
				pair := [2]int{place[v], place[w]}
				follows := pair[1] == pair[0]+1 && pair[1] <= last
				closes := i >= c.Chains && pair == [2]int{first, last}
				if pair[0] < pair[1] && !follows && !closes {
					contacts = append(contacts, pair)
				}
			}
		}
		first = last + 1
	}
	slices.SortFunc(contacts, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return contacts
}
