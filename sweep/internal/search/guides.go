package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/structure"
)

// This file turns the symmetries of a graph into guides for its beams.
//
// A turn is followed by sweeping from a set of seeds to its image: the level of a vertex is its distance from the one,
// less that from the other. If the seeds are all that is farthest from a reflection's mirror line, the levels of a
// box are its layers, and if they are one corner, its diagonals. A mirror must keep the seeds in place.

// symmetries returns the symmetries of the problem that it finds in about `nanos` ns, with the search's labels.
func (s *search) symmetries(nanos float64) [][]int {
	const visitNanos = 10
	p, colours := s.problem, make([]uint64, len(s.adj))
	for v, original := range s.vertex {
		colours[v] = uint64(p.Full(original) + 4*len(p.Required[original]) + 16*slices.Index(p.Anchors, original))
	}
	found := structure.Involutions(s.adj, colours, int(min(nanos/visitNanos, 1<<30)))
	return slices.DeleteFunc(found, func(image []int) bool { return !p.Keeps(s.mapOfProblem(image)) })
}

// A rough guide has a quick estimate of its cost. Guides that a symmetry takes to each other have the same.
type roughGuide struct {
	guide
	states float64
}

// symmetricGuides returns the best few guides that it finds in about `nanos` ns, from a guide that has no symmetry.
func (s *search) symmetricGuides(plain guide, turns, mirrors [][]int, nanos float64) (guides []guide) {
	const kept, edgeNanos = 10, 60
	costs := s.costs(plain.openEnd)
	var rough []roughGuide
	add := func(g guide) {
		nanos -= edgeNanos * float64(s.edges+len(s.adj))
		if g.level != nil {
			rough = append(rough, roughGuide{g, s.roughStates(g, costs)})
		}
	}
	// Each round tries other seeds for all, in case the time runs out.
	for round := -1; round < min(len(s.adj), 64); round++ {
		for _, turn := range append([][]int{nil}, turns...) {
			seeds := s.seeds(turn, round)
			for _, mirror := range append([][]int{nil}, mirrors...) {
				if nanos > 0 && seeds != nil && (turn != nil || mirror != nil) && commute(turn, mirror) {
					g := plain
					g.turn, g.mirror = turn, mirror
					g.level = s.levels(g, seeds)
					add(g)
				}
			}
		}
	}
	slices.SortStableFunc(rough, func(a, b roughGuide) int { return cmp.Compare(a.states, b.states) })
	rough = slices.CompactFunc(rough, func(a, b roughGuide) bool { return math.Abs(a.states-b.states) <= 1e-9*a.states })
	// Some of every kind are kept, since an order may turn out not to halve or fold.
	ofKind := map[[2]bool]int{}
	for _, r := range rough {
		kind := [2]bool{r.turn != nil, r.mirror != nil}
		ofKind[kind]++
		if len(guides) < kept || ofKind[kind] <= 2 {
			guides = append(guides, r.guide)
		}
	}
	return guides
}

// reflects reports whether a symmetry of a plane graph may be a reflection. A half turn keeps at most two vertices or edges.
func (s *search) reflects(image []int) bool { return len(s.seamOf(image)) > 4 }

// seamOf returns the vertices that are their own image, or next to it.
func (s *search) seamOf(image []int) (seam []int) {
	for v, w := range image {
		if w == v || slices.Contains(s.adj[v], w) {
			seam = append(seam, v)
		}
	}
	return seam
}

// commute reports whether two maps do and differ. Either may be nil.
func commute(turn, mirror []int) bool {
	if turn == nil || mirror == nil {
		return true
	}
	for v := range turn {
		if turn[mirror[v]] != mirror[turn[v]] {
			return false
		}
	}
	return !slices.Equal(turn, mirror)
}

// seeds returns the given vertex or, for -1, those on one side that are farthest from where a turn has its seam.
func (s *search) seeds(turn []int, vertex int) (seeds []int) {
	if vertex >= 0 {
		return []int{vertex}
	}
	seam := s.seamOf(turn)
	if seam == nil {
		return nil
	}
	fromSeam := rule.Distances(s.adj, seam...)
	farthest := slices.Max(fromSeam)
	first := slices.Index(fromSeam, farthest)
	fromFirst := rule.Distances(s.adj, first)
	for v, distance := range fromSeam {
		if distance == farthest && fromFirst[v] < fromFirst[turn[v]] {
			seeds = append(seeds, v)
		}
	}
	return seeds
}

// levels returns the level of each vertex, by its distance from some seeds and their mirror images, counted from 0, or nil if
// the turn does not move them away.
func (s *search) levels(g guide, seeds []int) []int {
	var all []int
	for _, v := range seeds {
		all = append(all, g.orbit(v)...)
	}
	distance := rule.Distances(s.adj, all...)
	if slices.Contains(distance, -1) {
		return nil
	} else if g.turn == nil {
		return distance
	}
	level, across := make([]int, len(distance)), 0
	for v := range level {
		level[v] = distance[v] - distance[g.turn[v]]
		across = max(across, -level[v])
	}
	for v := range level {
		level[v] += across
	}
	if across == 0 {
		return nil
	}
	return level
}

// roughStates adds up the cuts between the levels, each for the vertices of its level. A thick level may hide wider cuts, so it counts more.
func (s *search) roughStates(g guide, costs [][]float64) (states float64) {
	b := beam{search: s, costs: costs}
	behind, size, inLevel, fixed := make([]int32, len(s.adj)), 0.0, 0.0, 0.0
	order := perm.SortedBy(len(s.adj), func(v int) (int, int) { return g.level[v], 0 })
	for i, v := range order {
		size = b.sizeAfter(size, behind, v)
		b.pass(behind, v)
		inLevel++
		if g.mirror != nil && g.mirror[v] == v {
			fixed++
		}
		if i+1 == len(order) || g.level[order[i+1]] != g.level[v] {
			states += math.Pow(inLevel, 1.5) * math.Exp(min(size, 300))
			inLevel = 0
		}
	}
	if g.turn != nil {
		states /= 2
	}
	if g.mirror != nil { // it gains nothing where it moves nothing
		states *= forecast.FoldedShare + (1-forecast.FoldedShare)*math.Pow(fixed/float64(len(order)), 4)
	}
	return states
}
