package bound

import (
	"math"
	"math/bits"
	"slices"
)

// bitsInLanes returns the bits of the priced sum, with lanes of up to `width` open edges.
func (p Problem) bitsInLanes(order []int, width int, each prices) (sum float64) {
	done := make([]bool, len(p.Adj))
	t := table{now: make([]float64, 1<<width), next: make([]float64, 1<<width)}
	for left := slices.Clone(order); len(left) > 0; {
		members := p.nextLane(left, done, width)
		sum += t.sum(p.stations(members, done), each, p.Series)
		left = slices.DeleteFunc(left, func(v int) bool { return done[v] })
	}
	return sum
}

// nextLane takes each vertex that is left, in turn, unless that would open too many edges. One that has
// too many by itself is taken if none is open, and its neighbours are then left to later lanes.
func (p Problem) nextLane(left []int, done []bool, width int) (members []int) {
	decided, waiting, open := map[int]bool{}, map[int]int{}, 0
	for _, v := range left {
		if decided[v] {
			continue
		}
		decided[v] = true
		open -= waiting[v]
		ahead := slices.DeleteFunc(slices.Clone(p.Adj[v]), func(w int) bool { return done[w] || decided[w] })
		switch {
		case open+len(ahead) <= width:
			members = append(members, v)
			open += len(ahead)
			for _, w := range ahead {
				waiting[w]++
			}
		case open == 0:
			members = append(members, v)
			for _, w := range ahead {
				decided[w] = true
			}
		}
	}
	return members
}

// An edge within a lane has a bit of the table's index while it is open.
type edge struct {
	bit uint
	way way
}

// A station is a vertex of a lane, with its edges there, and the bits of those that pass it by.
type station struct {
	vertex
	behind, ahead []edge
	passing       uint
}

// stations returns the stations of a lane, and marks its vertices as done.
func (p Problem) stations(members []int, done []bool) (lane []station) {
	behind := map[int][]edge{}
	for _, v := range members {
		behind[v] = nil
	}
	isMember := func(v int) bool { _, is := behind[v]; return is }
	var open uint
	for _, v := range members {
		s := station{vertex: p.vertex(v), behind: behind[v]}
		for _, e := range s.behind {
			open &^= e.bit
		}
		s.passing = open
		for _, w := range p.Adj[v] {
			switch {
			case !isMember(w) && done[w]:
				s.given[p.way(v, w)]++
			case !isMember(w):
				s.free[p.way(v, w)]++
			case !done[w]:
				vacant := uint(1) << bits.TrailingZeros(^open)
				open |= vacant
				s.ahead = append(s.ahead, edge{vacant, p.way(v, w)})
				behind[w] = append(behind[w], edge{vacant, p.way(w, v)})
			}
		}
		done[v] = true
		lane = append(lane, s)
	}
	return lane
}

// A subset is up to two edges.
type subset struct {
	load
	bits uint
}

func (s subset) with(e edge) subset {
	s.load[e.way]++
	s.bits |= e.bit
	return s
}

func subsets(edges []edge) []subset {
	all := []subset{{}}
	for i, e := range edges {
		one := subset{}.with(e)
		all = append(all, one)
		for _, other := range edges[:i] {
			all = append(all, one.with(other))
		}
	}
	return all
}

// A table bounds the ways to finish a lane from each set of open edges. The bounds are the entries of now, times 2^scale.
type table struct {
	now, next []float64
	scale     float64
}

// sum returns the bits of a lane, which it takes from its far end. In a series it may also end wherever no edge is open.
func (t *table) sum(lane []station, each prices, series bool) float64 {
	t.now[0], t.scale = 1, 0
	for _, s := range slices.Backward(lane) {
		most := t.stepBack(s, each)
		if series {
			t.now[0] = max(t.now[0], math.Exp2(-t.scale))
			most = max(most, t.now[0])
		}
		t.rescale(most)
	}
	return t.scale + math.Log2(t.now[0])
}

// stepBack takes the table to the cut before a station, and returns its greatest entry.
func (t *table) stepBack(s station, each prices) (most float64) {
	clear(t.next)
	ahead := subsets(s.ahead)
	for _, behind := range subsets(s.behind) {
		for _, given := range s.given.offers() {
			moves := s.moves(behind.plus(given.load), ahead, each)
			for others := s.passing; ; others = (others - 1) & s.passing { // every subset of its bits
				sum := 0.0
				for _, m := range moves {
					sum += m.weight * t.now[others|m.opens]
				}
				if entry := &t.next[others|behind.bits]; sum > *entry {
					*entry, most = sum, max(most, sum)
				}
				if others == 0 {
					break
				}
			}
		}
	}
	t.now, t.next = t.next, t.now
	return most
}

// A move opens some edges.
type move struct {
	opens  uint
	weight float64
}

func (s station) moves(so load, ahead []subset, each prices) (moves []move) {
	for _, opened := range ahead {
		if weight := s.completions(so.plus(opened.load), each); weight > 0 {
			moves = append(moves, move{opened.bits, weight * each.ofEdges(opened.degree())})
		}
	}
	return moves
}

// rescale keeps the entries within the range of a float. One that might be rounded down to 0 is raised instead.
func (t *table) rescale(most float64) {
	const least = 0x1p-300
	most = max(most, least)
	factor := 1 / most
	for i, entry := range t.now {
		t.now[i] = max(entry*factor, least)
	}
	t.scale += math.Log2(most)
}
