// Package brute counts chains by trying every set of edges. It shares no code
// with the engine, so that each can check the other.
package brute

import "slices"

// A Question is a simple graph with what to count on it.
type Question struct {
	// Adj lists the neighbours of each vertex.
	Adj [][]int
	// MaxChains is the greatest order that is wanted.
	MaxChains int
	// Required lists edges that must be used, lower vertex first, and Ends vertices of degree 1.
	Required [][2]int
	Ends     []int
	// Visit, if set, is shown each configuration of k chains.
	Visit func(k int, edges [][2]int)
}

// Count returns C_0 to C_MaxChains, or false if that takes more than the given
// number of steps.
func Count(q Question, steps int) ([]uint64, bool) {
	n := len(q.Adj)
	s := search{Question: q, steps: steps, counts: make([]uint64, q.MaxChains+1)}
	s.degree, s.left, s.far, s.most = make([]int, n), make([]int, n), make([]int, n), make([]int, n)
	for v, neighbours := range q.Adj {
		if len(neighbours) == 0 {
			return s.counts, true
		}
		s.far[v], s.most[v], s.left[v] = v, 2, len(neighbours)
		for _, w := range neighbours {
			if v < w {
				s.edges = append(s.edges, [2]int{v, w})
				s.required = append(s.required, slices.Contains(q.Required, [2]int{v, w}))
			}
		}
	}
	for _, v := range q.Ends {
		s.most[v] = 1
	}
	s.decide(0, 0, 0)
	return s.counts, s.steps >= 0
}

type search struct {
	Question
	steps    int
	counts   []uint64
	edges    [][2]int
	required []bool
	taken    [][2]int
	// For each vertex: its edges taken, allowed and still to decide, and the far
	// end of the path that ends at it.
	degree, most, left, far []int
}

// decide tries edge i both ways, after the given numbers of edges have been
// taken and of vertices have been left with degree 1.
func (s *search) decide(i, taken, ends int) {
	s.steps--
	if s.steps < 0 || ends > 2*s.MaxChains {
		return
	}
	if i == len(s.edges) {
		s.counts[len(s.Adj)-taken]++ // k paths have V-k edges, and a circuit V
		if s.Visit != nil {
			s.Visit(len(s.Adj)-taken, s.taken[:taken])
		}
		return
	}
	u, v := s.edges[i][0], s.edges[i][1]
	next := func(taken int) {
		ends := ends
		for _, w := range [2]int{u, v} {
			if s.left[w] == 0 && s.degree[w] == 0 {
				return
			} else if s.left[w] == 0 && s.degree[w] == 1 {
				ends++
			}
		}
		s.decide(i+1, taken, ends)
	}
	s.left[u]--
	s.left[v]--
	if !s.required[i] {
		next(taken)
	}
	// An edge that closes a loop must be the last of a circuit.
	if a, b := s.far[u], s.far[v]; s.degree[u] < s.most[u] && s.degree[v] < s.most[v] && (a != v || taken == len(s.Adj)-1) {
		s.degree[u]++
		s.degree[v]++
		s.far[a], s.far[b] = b, a
		s.taken = append(s.taken[:taken], s.edges[i])
		next(taken + 1)
		s.far[a], s.far[b] = u, v
		s.degree[u]--
		s.degree[v]--
	}
	s.left[u]++
	s.left[v]++
}
