package search

import (
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// A search looks for a cheap vertex order, by beams (beam.go) and by annealing (anneal.go). It scores a cut by
// a stand-in for the forecast that can be updated one vertex at a time: each
// frontier vertex multiplies the states by the number of degrees it may have,
// counting an open end as about three.
type search struct {
	problem *cuts.Problem
	// adj is the graph under canonical labels, so that ties break the same way
	// however the input was labelled. vertex maps those back.
	adj    [][]int
	vertex []int
	edges  int
	// level is each vertex's distance from the most outlying one of its component.
	level []int
	// banded is set if some beams are to keep near the lowest level that is left.
	banded bool
	// threads is how many beams may run at once.
	threads int
}

// band is how many levels such a beam may run ahead. A free beam can follow one
// cheap strand of a long graph, and learn too late what it has left beside it.
const band = 2

func newSearch(p *cuts.Problem, banded bool, threads int) *search {
	s := &search{problem: p, banded: banded, threads: threads, vertex: canonicalOrder(p), adj: make([][]int, len(p.Adj))}
	label := perm.Inverse(s.vertex)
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

// nanos is roughly the time that plainOrders takes.
func (s *search) nanos(width int) float64 {
	n := float64(len(s.adj))
	return float64(width) * (float64(s.edges)*4000 + n*n/4)
}

// widest is the beam width whose partials take a few megabytes.
func (s *search) widest() int { return min(1024, 1<<19/len(s.adj)) }

// plainOrders returns the orders that beams of the given width find with no drawing and no symmetry.
func (s *search) plainOrders(width int) [][]int {
	var guides []guide
	openEnds := []float64{3, 1.5}
	if !s.problem.Paired() {
		openEnds = []float64{1}
	}
	for _, openEnd := range openEnds {
		guides = append(guides, guide{openEnd: openEnd, level: s.level, ahead: len(s.adj)})
	}
	for ahead := 0; s.banded && ahead <= band; ahead++ {
		guides = append(guides, guide{openEnd: openEnds[0], level: s.level, ahead: ahead})
	}
	return slices.DeleteFunc(s.beams(guides, width), func(order []int) bool { return order == nil })
}

// beams returns the order of each guide.
func (s *search) beams(guides []guide, width int) [][]int {
	orders := make([][]int, len(guides))
	crew.Each(s.threads, len(guides), func(i int) { orders[i] = s.beam(guides[i], width) })
	return orders
}

// ofProblem gives vertices their labels in the problem.
func (s *search) ofProblem(vertices []int) (original []int) {
	for _, v := range vertices {
		original = append(original, s.vertex[v])
	}
	return original
}

// mapOfProblem does so for a map of the vertices.
func (s *search) mapOfProblem(image []int) []int {
	original := make([]int, len(image))
	for v, w := range image {
		original[s.vertex[v]] = s.vertex[w]
	}
	return original
}

// mapOfSearch is the inverse of mapOfProblem.
func (s *search) mapOfSearch(original []int) []int {
	label, image := perm.Inverse(s.vertex), make([]int, len(original))
	for v, w := range original {
		image[label[v]] = label[w]
	}
	return image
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
