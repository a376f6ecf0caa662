package plan

import (
	"cmp"
	"math"
	"slices"
)

// A search looks for a cheap vertex order by beam search. It scores a cut by
// a stand-in for the forecast that can be updated one vertex at a time: each
// frontier vertex multiplies the states by the number of degrees it may have,
// counting an open end as about three.
type search struct {
	problem *Problem
	// adj is the graph under canonical labels, so that ties break the same way
	// however the input was labelled. vertex maps those back.
	adj    [][]int
	vertex []int
	edges  int
	// level is each vertex's distance from the most outlying one of its component.
	level []int
	// banded is set if some beams are to keep near the lowest level that is left.
	banded bool
}

// band is how many levels such a beam may run ahead. A free beam can follow one
// cheap strand of a long graph, and learn too late what it has left beside it.
const band = 2

func newSearch(p *Problem, banded bool) *search {
	s := &search{problem: p, banded: banded, vertex: canonicalOrder(p), adj: make([][]int, len(p.Adj))}
	label := inverse(s.vertex)
	for v, original := range s.vertex {
		for _, w := range p.Adj[original] {
			s.adj[v] = append(s.adj[v], label[w])
		}
		slices.Sort(s.adj[v])
		s.edges += len(s.adj[v])
	}
	s.level = make([]int, len(s.adj))
	s.breadthFirst()
	return s
}

// breadthFirst sets the levels, and returns the vertices in order of level. Within
// one they follow their neighbours in the level before.
func (s *search) breadthFirst() (order []int) {
	var queue []int
	seen := make([]bool, len(s.adj))
	for root := range s.adj {
		if !seen[root] {
			seen[root], queue = true, []int{root}
		}
		for ; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			order = append(order, s.vertex[v])
			for _, w := range s.adj[v] {
				if !seen[w] {
					seen[w], s.level[w], queue = true, s.level[v]+1, append(queue, w)
				}
			}
		}
	}
	return order
}

// nanos is roughly the time that run takes.
func (s *search) nanos(width int) float64 {
	n := float64(len(s.adj))
	return float64(width) * (float64(s.edges)*4000 + n*n/4)
}

// widest is the beam width that keeps planning to about a second.
func (s *search) widest() int { return max(1, min(1024, int(1.5e9/s.nanos(1)))) }

// A partial is the start of an order.
type partial struct {
	behind   []int32 // swept neighbours of each vertex, or swept
	frontier []int
	last     *link
	hash     uint64
	size     float64 // the logarithm of the states at its cut
	total    float64 // the states at all its cuts
}

const swept = -1

type link struct {
	vertex   int
	previous *link
}

type extension struct {
	parent      *partial
	vertex      int
	size, score float64
}

// run returns the orders that beams of the given width find.
func (s *search) run(width int) (orders [][]int) {
	openEnds := []float64{3, 1.5}
	if !s.problem.Paired() {
		openEnds = []float64{1}
	}
	for _, openEnd := range openEnds {
		orders = append(orders, s.beam(width, openEnd, len(s.adj)))
	}
	for ahead := 0; s.banded && ahead <= band; ahead++ {
		orders = append(orders, s.beam(width, openEnds[0], ahead))
	}
	orders = slices.DeleteFunc(orders, func(order []int) bool { return order == nil })
	return orders
}

// costs returns, for each vertex, its share of a cut's size by the number of
// its swept neighbours.
func (s *search) costs(openEnd float64) [][]float64 {
	byKind := map[[2]int][]float64{}
	costs := make([][]float64, len(s.adj))
	for v := range costs {
		neighbours, degree := len(s.adj[v]), s.problem.Full(s.vertex[v])
		kind := [2]int{neighbours, degree}
		if byKind[kind] == nil {
			byKind[kind] = make([]float64, neighbours+1)
			for behind := 1; behind <= neighbours; behind++ {
				ways := 0.0
				for d := 0; d <= min(behind, degree); d++ {
					way := [3]float64{1, openEnd, 1}[d]
					if short := degree - d - (neighbours - behind); short <= 0 {
						ways += way
					} else if short == 1 && degree == 2 && s.problem.LooseEnds() > 0 {
						ways += way * min(1, float64(s.problem.ChainEnds())/16)
					}
				}
				// The small term prefers, of equal cuts, the one nearer its end.
				byKind[kind][behind] = math.Log(max(1, ways)) + 0.01*float64(neighbours-behind)/float64(neighbours)
			}
		}
		costs[v] = byKind[kind]
	}
	return costs
}

// beam returns nil if it finds no order. It sweeps no vertex that is more than
// so many levels ahead of the frontier.
func (s *search) beam(width int, openEnd float64, ahead int) []int {
	n := len(s.adj)
	costs := s.costs(openEnd)
	beam := []*partial{{behind: make([]int32, n)}}
	offered := make([]int, n)
	var extensions []extension
	visit, firstUnswept := 0, 0
	for range n {
		extensions = extensions[:0]
		for _, from := range beam {
			visit++
			lowest := 0
			if len(from.frontier) > 0 {
				lowest = s.level[slices.MinFunc(from.frontier, func(a, b int) int { return s.level[a] - s.level[b] })]
			}
			offer := func(v int) {
				if s.level[v] > lowest+ahead || offered[v] == visit || from.behind[v] == swept {
					return
				}
				offered[v] = visit
				if unswept := len(s.adj[v]) - int(from.behind[v]); unswept > MaxFrontier && len(from.frontier) > 0 {
					return // a hub must wait, and to score it at every cut would take quadratic time
				}
				size := from.size - costs[v][from.behind[v]]
				for _, w := range s.adj[v] {
					if b := from.behind[w]; b != swept {
						size += costs[w][b+1] - costs[w][b]
					}
				}
				extensions = append(extensions, extension{from, v, size, math.Exp(size) + from.total/16})
			}
			for _, v := range from.frontier {
				offer(v)
				for _, w := range s.adj[v][:min(len(s.adj[v]), 2*MaxFrontier)] {
					offer(w)
				}
			}
			if len(from.frontier) == 0 { // a new component starts
				for width == 1 && from.behind[firstUnswept] == swept {
					firstUnswept++
				}
				for v, limit := firstUnswept, len(extensions)+width; v < n && len(extensions) < limit; v++ {
					offer(v)
				}
			}
		}
		if beam = s.keepBest(extensions, width); len(beam) == 0 {
			return nil
		}
	}
	order := make([]int, n)
	best := slices.MinFunc(beam, func(a, b *partial) int { return cmp.Compare(a.total, b.total) })
	for l := best.last; l != nil; l = l.previous {
		n--
		order[n] = s.vertex[l.vertex]
	}
	return order
}

// keepBest makes the next beam, with one partial for each set of swept vertices.
func (s *search) keepBest(extensions []extension, width int) (beam []*partial) {
	slices.SortFunc(extensions, func(a, b extension) int {
		if a.score != b.score {
			return cmp.Compare(a.score, b.score)
		}
		return cmp.Or(a.vertex-b.vertex, cmp.Compare(a.parent.hash, b.parent.hash))
	})
	seen := map[uint64]bool{}
	for _, e := range extensions {
		next := *e.parent
		next.hash ^= mix(uint64(e.vertex))
		if seen[next.hash] {
			continue
		}
		seen[next.hash] = true
		next.frontier = slices.DeleteFunc(slices.Clone(next.frontier), func(w int) bool { return w == e.vertex })
		for _, w := range s.adj[e.vertex] {
			if next.behind[w] == 0 {
				next.frontier = append(next.frontier, w)
			}
		}
		if len(next.frontier) > MaxFrontier {
			continue
		}
		if width > 1 { // a lone child may take over its parent's counts
			next.behind = slices.Clone(next.behind)
		}
		next.behind[e.vertex] = swept
		for _, w := range s.adj[e.vertex] {
			if next.behind[w] != swept {
				next.behind[w]++
			}
		}
		next.last, next.size, next.total = &link{e.vertex, next.last}, e.size, next.total+math.Exp(e.size)
		if beam = append(beam, &next); len(beam) == width {
			break
		}
	}
	return beam
}
