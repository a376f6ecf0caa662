// Package brute counts configurations by trying every set of edges. It shares no code
// with the rule or the engine, so that each can check the other.
package brute

import (
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
)

// A Class is the configurations with one order k, and one value of the job's statistic. Without
// a statistic that is 0.
type Class struct{ Order, Value int }

// Count returns the size of each class that a job asks for and that is not empty, or false if
// that takes more than the given number of steps. If visit is set, it is shown each configuration.
func Count(in *instance.Instance, steps int, visit func(c Class, edges [][2]int)) (map[Class]uint64, bool) {
	s := &search{Instance: in, steps: steps, visit: visit, counts: map[Class]uint64{}}
	finished := s.run()
	return s.counts, finished
}

// run reports whether the search has tried every set of edges within its steps.
func (s *search) run() bool {
	in, n := s.Instance, len(s.Adj)
	s.degree, s.left, s.far, s.most = make([]int, n), make([]int, n), make([]int, n), make([]int, n)
	var start progress
	for v, neighbours := range in.Adj {
		s.far[v], s.most[v], s.left[v] = v, 2, len(neighbours)
		if in.Job.Dimers() || slices.Contains(in.Ends, v) {
			s.most[v] = 1
		}
		s.at = append(s.at, in.Graph.Coordinates(v))
		if len(neighbours) == 0 {
			start.vacancies++
		}
		for _, w := range neighbours {
			if v < w {
				s.edges = append(s.edges, [2]int{v, w})
				s.required = append(s.required, slices.Contains(in.Required, [2]int{v, w}))
			}
		}
	}
	s.decide(0, start)
	return s.steps >= 0
}

type search struct {
	*instance.Instance
	steps    int
	visit    func(Class, [][2]int)
	counts   map[Class]uint64
	at       [][]int // the coordinates of each vertex
	edges    [][2]int
	required []bool
	taken    [][2]int
	// doubled has the edges of which both arcs are taken, as loops of length 2. weigh, if set, is shown each configuration.
	doubled [][2]int
	weigh   func(Class, progress)
	// For each vertex: its edges taken, allowed and still to decide, and the far
	// end of the path that ends at it.
	degree, most, left, far []int
}

// progress counts the single edges taken and the loops closed so far, and the vertices that have been
// left with degree 1 and 0.
type progress struct{ edges, loops, ends, vacancies int }

// decide tries edge i both ways.
func (s *search) decide(i int, p progress) {
	s.steps--
	if s.steps < 0 || p.ends > 2*s.Hi || p.vacancies > s.Vacancies.Most || s.length(p) > s.Length.Most {
		return
	}
	if i == len(s.edges) {
		s.judge(p)
		return
	}
	u, v := s.edges[i][0], s.edges[i][1]
	s.left[u]--
	s.left[v]--
	if !s.required[i] {
		s.pass(i, p)
	}
	hasRoom := s.degree[u] < s.most[u] && s.degree[v] < s.most[v]
	if hasRoom && (p.loops == 0 || s.Job.Loops) {
		s.take(i, p)
		if s.degree[u]+s.degree[v] == 0 && s.most[u]+s.most[v] == 4 && s.IsTwoCycle(u, v) {
			s.takeBothArcs(i, p)
		}
	}
	s.left[u]++
	s.left[v]++
}

func (s *search) take(i int, p progress) {
	u, v := s.edges[i][0], s.edges[i][1]
	a, b := s.far[u], s.far[v]
	if a == v {
		p.loops++
	}
	s.taken = append(s.taken[:p.edges], s.edges[i])
	p.edges++
	s.degree[u]++
	s.degree[v]++
	s.far[a], s.far[b] = b, a
	s.pass(i, p)
	s.far[a], s.far[b] = u, v
	s.degree[u]--
	s.degree[v]--
}

func (s *search) takeBothArcs(i int, p progress) {
	u, v := s.edges[i][0], s.edges[i][1]
	p.loops++
	s.degree[u], s.degree[v], s.doubled = 2, 2, append(s.doubled, s.edges[i])
	s.pass(i, p)
	s.degree[u], s.degree[v], s.doubled = 0, 0, s.doubled[:len(s.doubled)-1]
}

func (s *search) length(p progress) int { return p.edges + 2*len(s.doubled) }

// arcs returns the arcs that are taken.
func (s *search) arcs(p progress) [][2]int {
	arcs := slices.Clip(s.taken[:p.edges])
	for _, e := range s.doubled {
		arcs = append(arcs, e, [2]int{e[1], e[0]})
	}
	return arcs
}

// joinsSides reports whether the one path has an end on each side and, if it is directed, leads from the first to the second.
func (s *search) joinsSides(p progress) bool {
	for v, degree := range s.degree {
		leaves := !s.Job.Directed || slices.ContainsFunc(s.taken[:p.edges], func(arc [2]int) bool { return arc[0] == v })
		if degree == 1 && leaves && s.Joins(v, s.far[v]) {
			return true
		}
	}
	return false
}

// pass goes on from edge i, which is decided.
func (s *search) pass(i int, p progress) {
	for _, w := range s.edges[i] {
		if s.left[w] == 0 && s.degree[w] == 0 {
			p.vacancies++
		} else if s.left[w] == 0 && s.degree[w] == 1 {
			p.ends++
		}
	}
	s.decide(i+1, p)
}

// judge counts the edges taken, if they are a configuration of the job.
func (s *search) judge(p progress) {
	c := Class{Order: p.ends / 2}
	if s.Job.Dimers() {
		c.Order = s.Lo
	}
	strayLoop := p.loops > 0 && p.ends > 0 && !s.Job.Loops
	lacksEnd := slices.ContainsFunc(s.Ends, func(v int) bool { return s.degree[v] != 1 })
	partsPair := slices.ContainsFunc(s.Pairs, func(pair [2]int) bool { return s.far[pair[0]] != pair[1] })
	skips := slices.ContainsFunc(s.Visits, func(v int) bool { return s.degree[v] == 0 })
	if s.length(p) < max(1, s.Length.Least) || skips || strayLoop || lacksEnd || partsPair || c.Order < s.Lo || p.vacancies < s.Vacancies.Least {
		return
	}
	if s.Job.Directed {
		s.direct(0, c, p)
	} else {
		s.count(c, p)
	}
}

// direct tries both directions of each edge taken, from the i-th on. No two may leave a vertex, or reach it.
func (s *search) direct(i int, c Class, p progress) {
	s.steps--
	if i == p.edges {
		s.count(c, p)
		return
	}
	for range 2 {
		from, to := s.taken[i][0], s.taken[i][1]
		clashes := slices.ContainsFunc(s.taken[:i], func(arc [2]int) bool { return arc[0] == from || arc[1] == to })
		if s.Leads(from, to) && !clashes && !slices.Contains(s.Starts, to) && !slices.Contains(s.Finishes, from) && s.steps >= 0 {
			s.direct(i+1, c, p)
		}
		s.taken[i] = [2]int{to, from}
	}
}

func (s *search) count(c Class, p progress) {
	c.Value = s.value(s.Job.By, p)
	if !s.Only.Has(c.Value) || s.HasSides() && !s.joinsSides(p) {
		return
	}
	s.counts[c]++
	if s.visit != nil {
		s.visit(c, s.arcs(p))
	} else if s.weigh != nil {
		s.weigh(c, p)
	}
}

func (s *search) value(statistic string, p progress) (value int) {
	switch statistic {
	case result.ByLength:
		return s.length(p)
	case result.ByLoops:
		return p.loops
	case result.ByWeight:
		for _, e := range s.arcs(p) {
			value += s.Graph.Weight(e[0], e[1])
		}
	case result.ByContacts:
		return s.edgesAmongVisited() - p.edges - len(s.doubled)
	case result.ByBends:
		return s.bends(s.arcs(p))
	}
	return value
}

// edgesAmongVisited counts the edges of the graph, forbidden ones included, that join two visited vertices.
func (s *search) edgesAmongVisited() (edges int) {
	for v, degree := range s.degree {
		for _, w := range s.Graph.Neighbours(v) {
			if v < w && degree > 0 && s.degree[w] > 0 {
				edges++
			}
		}
	}
	return edges
}

// bends counts the vertices whose two edges are not opposite steps.
func (s *search) bends(edges [][2]int) (bends int) {
	box, first := s.Job.Graph, slices.Repeat([]int{-1}, len(s.Adj))
	opposite := func(u, v, w int) bool {
		from, via, to := s.at[u], s.at[v], s.at[w]
		for axis, length := range box.Shape {
			gap := (via[axis] - from[axis]) - (to[axis] - via[axis])
			if gap != 0 && !(box.Wraps(axis) && gap%length == 0) {
				return false
			}
		}
		return !box.Traits().Bent
	}
	for _, e := range edges {
		for i, v := range e {
			if first[v] < 0 {
				first[v] = e[1-i]
			} else if !opposite(first[v], v, e[1-i]) {
				bends++
			}
		}
	}
	return bends
}
