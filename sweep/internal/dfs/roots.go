package dfs

import (
	"maps"
	"slices"
)

// plantPaths finds where the paths of a tree start and finish.
func (s *Search) plantPaths(t *tree, isCount bool) {
	var roots []int32
	switch ends := s.directedEnds(); {
	case s.UnitCell != nil && (s.Directed || isCount):
		roots = []int32{int32(s.UnitCell[0])}
	case s.UnitCell != nil:
		roots = narrow(s.UnitCell)
	case ends[0] != nil:
		roots, t.finishes = narrow(ends[0]), narrow(ends[1])
	default:
		roots, t.finishes = s.inOrder(), narrow(ends[1])
	}
	findsBothWays := !s.Directed && len(s.Ends) == 0 && !s.HasSides()
	t.oneWay = findsBothWays && !isCount || s.sidesOverlap()
	if findsBothWays && isCount {
		t.timesFound, t.overFound = int64(max(1, len(s.UnitCell))), 2
	}
	var g group
	if isCount && !t.oneWay {
		g = s.findSymmetries(roots)
	}
	t.symmetries = g.order()
	for _, root := range roots {
		if fixing, leads := g.fixing(root, s.Back); leads {
			t.starts = append(t.starts, start{root, fixing})
		}
	}
}

// sidesOverlap reports whether some path with no direction could be followed from either of its ends, although the ends are on
// sides.
func (s *Search) sidesOverlap() bool {
	isOnBoth := func(v int) bool { return s.IsOnSide(0, v) && s.IsOnSide(1, v) }
	return !s.Directed && len(s.Ends) == 0 && slices.ContainsFunc(slices.Concat(s.Sides[:]...), isOnBoth)
}

// directedEnds returns the vertices from which paths are followed and those at which they finish. A free end has nil.
func (s *Search) directedEnds() (ends [2][]int) {
	if s.HasSides() && !s.Directed && (s.Sides[0] == nil || len(s.Sides[1]) == 1) {
		return [2][]int{s.Sides[1], s.Sides[0]}
	} else if s.HasSides() {
		return s.Sides
	}
	for _, v := range s.Ends {
		mustFinish := s.Directed && len(s.out[v]) == 0
		if ends[0] == nil && !mustFinish {
			ends[0] = []int{v}
		} else if ends[1] == nil {
			ends[1] = []int{v}
		} else { // neither has an arc that leads away
			ends[0] = []int{v}
		}
	}
	return ends
}

func narrow(vertices []int) (narrowed []int32) {
	for _, v := range vertices {
		narrowed = append(narrowed, int32(v))
	}
	return narrowed
}

// plantCircuits ranks the vertices, and takes as roots those that may be the first of a circuit.
func (s *Search) plantCircuits(t *tree) {
	t.oneWay, t.rank = !s.Directed, make([]int32, len(s.Adj))
	switch {
	case s.UnitCell != nil: // a translation keeps the order of the vertices, so just one translate has its first in the unit cell
		for rank, v := range s.inOrder() {
			t.rank[v] = int32(rank)
		}
		for _, root := range narrow(s.UnitCell) {
			t.starts = append(t.starts, start{root: root})
		}
	case s.required > 0:
		root := slices.Min(slices.AppendSeq(slices.Clone(s.Visits), maps.Keys(s.Required)))
		t.rank[root] = -1
		t.starts = []start{{root: int32(root)}}
	default:
		s.rankByDegree(t)
	}
}

// rankByDegree takes each root away with all that then lies on no cycle for want of edges. Hubs go first, since they leave the least.
func (s *Search) rankByDegree(t *tree) {
	needed := int32(2)
	if s.Directed {
		needed = 1
	}
	outLeft, inLeft, taken := make([]int32, len(s.Adj)), make([]int32, len(s.Adj)), make([]bool, len(s.Adj))
	var queue []int32
	takeIf := func(v int32, condition bool) {
		if condition && !taken[v] {
			taken[v], t.rank[v] = true, int32(len(queue))
			queue = append(queue, v)
		}
	}
	peeled := 0
	peel := func() {
		for ; peeled < len(queue); peeled++ {
			for _, w := range s.out[queue[peeled]] {
				inLeft[w]--
				takeIf(w, inLeft[w] < needed)
			}
			for _, w := range s.in[queue[peeled]] {
				outLeft[w]--
				takeIf(w, outLeft[w] < needed)
			}
		}
	}
	vertices := s.inOrder()
	for _, v := range vertices {
		outLeft[v], inLeft[v] = int32(len(s.out[v])), int32(len(s.in[v]))
		takeIf(v, min(outLeft[v], inLeft[v]) < needed)
	}
	peel()
	slices.SortStableFunc(vertices, func(a, b int32) int { return len(s.Adj[b]) - len(s.Adj[a]) })
	for _, v := range vertices {
		if !taken[v] && len(s.Adj)-len(queue) >= t.lengths.Least {
			t.starts = append(t.starts, start{root: v})
		}
		takeIf(v, true)
		peel()
	}
}
