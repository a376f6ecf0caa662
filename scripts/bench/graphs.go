package main

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// shuffled returns a graph as an edge list, with its labels and lines in a
// fixed random order.
func shuffled(spec lattice.Spec) lattice.Spec {
	g, rng := tool.Must(spec.Build()), rand.New(rand.NewPCG(1, 1))
	s, label := lattice.Spec{Name: "shuffled-" + spec.String(), Labels: numbers(g.Len())}, rng.Perm(g.Len())
	for v := range g.Len() {
		for _, w := range g.Neighbours(v) {
			if v < w {
				s.Edges = append(s.Edges, [2]int{label[v], label[w]})
			}
		}
	}
	rng.Shuffle(len(s.Edges), func(i, j int) { s.Edges[i], s.Edges[j] = s.Edges[j], s.Edges[i] })
	return s
}

// regular returns a fixed random graph of one degree: each vertex has `degree` points, which are paired at random, until that
// makes no loop and no double edge.
func regular(degree, n int) lattice.Spec {
	for rng := rand.New(rand.NewPCG(2, uint64(n))); ; {
		s := lattice.Spec{Name: fmt.Sprintf("%d-regular-%d", degree, n), Labels: numbers(n)}
		points, seen := rng.Perm(degree*n), map[[2]int]bool{}
		for ; len(points) > 0; points = points[2:] {
			if e := [2]int{min(points[0], points[1]) / degree, max(points[0], points[1]) / degree}; e[0] != e[1] && !seen[e] {
				s.Edges, seen[e] = append(s.Edges, e), true
			}
		}
		if 2*len(s.Edges) == degree*n {
			return s
		}
	}
}

func numbers(n int) (labels []string) {
	for v := range n {
		labels = append(labels, fmt.Sprint(v+1))
	}
	return labels
}

// withDiagonals returns a square with one fixed random diagonal in each cell.
func withDiagonals(side int) lattice.Spec {
	rng := rand.New(rand.NewPCG(3, uint64(side)))
	s := lattice.Spec{Name: fmt.Sprintf("diagonals-%dx%[1]d", side), Labels: numbers(side * side)}
	for v := range side * side {
		hasRight, hasBelow := v%side+1 < side, v/side+1 < side
		if hasRight {
			s.Edges = append(s.Edges, [2]int{v, v + 1})
		}
		if hasBelow {
			s.Edges = append(s.Edges, [2]int{v, v + side})
		}
		if hasRight && hasBelow {
			s.Edges = append(s.Edges, [][2]int{{v, v + side + 1}, {v + 1, v + side}}[rng.IntN(2)])
		}
	}
	return s
}

// triangulation returns Delaunay's of fixed random points. Two are joined if a circle through them holds no other.
func triangulation(n int) lattice.Spec {
	rng := rand.New(rand.NewPCG(4, uint64(n)))
	s, points := lattice.Spec{Name: fmt.Sprint("triangulation-", n), Labels: numbers(n)}, make([]complex128, n)
	for v := range points {
		points[v] = complex(rng.Float64(), rng.Float64())
	}
	for u, a := range points {
		for v, b := range points[:u] {
			var left, right float64 // the widest angles under which the others see the two
			for _, c := range points {
				if c != a && c != b {
					angle := cmplx.Phase((a - c) / (b - c))
					left, right = max(left, angle), max(right, -angle)
				}
			}
			if left+right < math.Pi {
				s.Edges = append(s.Edges, [2]int{u, v})
			}
		}
	}
	return s
}
