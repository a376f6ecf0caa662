package structure

import (
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// Involutions returns automorphisms of a graph that are their own inverse and keep the colours of its
// vertices, other than the identity. It stops after about the given number of visits to vertices and edges, and
// of those that move one outlying vertex alike it finds only a few.
//
// It guesses the image of one vertex at a time. Each guess colours the graph twice, as it is and as its image would
// be, by the distances from the two vertices and then by the colours of the neighbours. A guess is wrong if the two
// colourings differ in their numbers, and complete once no two vertices have one colour.
func Involutions(adj [][]int, colours []uint64, effort int) (images [][]int) {
	f := &finder{adj: adj, effort: effort}
	for _, neighbours := range adj {
		f.size += 1 + len(neighbours)
	}
	start := f.refine(colours)
	far := rule.Distances(adj, 0)
	far = rule.Distances(adj, slices.Index(far, slices.Max(far)))
	v := slices.Index(far, slices.Max(far))
	for w := range adj {
		if start[w] == start[v] && f.effort > 0 {
			f.wanted = len(f.found) + alike
			f.guess(colourings{start, start, slices.Repeat([]int{len(adj)}, len(adj))}, v, w)
		}
	}
	return f.found
}

// alike is how many are kept that move the first vertex to one place. A graph with twins has exponentially many.
const alike = 12

type finder struct {
	adj          [][]int
	size, effort int
	found        [][]int
	wanted       int
}

// colourings holds the colourings of the graph and of its image. nearest has the distance to the vertices that have been
// guessed.
type colourings struct {
	own, image []uint64
	nearest    []int
}

// guess goes on from the guess that x and y are exchanged.
func (f *finder) guess(before colourings, x, y int) {
	f.effort -= 8 * f.size
	fromX, fromY := rule.Distances(f.adj, x), rule.Distances(f.adj, y)
	c := colourings{slices.Clone(before.own), slices.Clone(before.image), slices.Clone(before.nearest)}
	for v := range f.adj {
		c.own[v] = Mix(c.own[v] + uint64(fromX[v])<<32 + uint64(fromY[v]))
		c.image[v] = Mix(c.image[v] + uint64(fromY[v])<<32 + uint64(fromX[v]))
		if fromX[v] >= 0 {
			c.nearest[v] = min(c.nearest[v], fromX[v])
		}
	}
	c.own, c.image = f.refine(c.own), f.refine(c.image)
	if sum(c.own) != sum(c.image) {
		return
	}
	f.effort -= 8 * len(f.adj)
	cells := make(map[uint64][]int, len(f.adj))
	for v, colour := range c.image {
		cells[colour] = append(cells[colour], v)
	}
	next := unseen // the farthest that is in doubt, whose image says most
	for v, colour := range c.own {
		if len(cells[colour]) != 1 && (next == unseen || c.nearest[v] > c.nearest[next]) {
			next = v
		}
	}
	if next == unseen {
		f.complete(c.own, cells)
		return
	}
	for _, w := range cells[c.own[next]] {
		if c.own[w] == c.image[next] && f.effort > 0 && len(f.found) < f.wanted {
			f.guess(c, next, w)
		}
	}
}

func (f *finder) complete(own []uint64, cells map[uint64][]int) {
	image, moves := make([]int, len(own)), false
	for v, colour := range own {
		image[v] = cells[colour][0]
		moves = moves || image[v] != v
	}
	if moves && perm.IsInvolution(f.adj, image) {
		f.found = append(f.found, image)
	}
}

// refine tells vertices apart by the colours within two steps.
func (f *finder) refine(colours []uint64) []uint64 {
	for range 2 {
		refined := make([]uint64, len(colours))
		for v, neighbours := range f.adj {
			colour := 3 * colours[v]
			for _, w := range neighbours {
				colour += colours[w]
			}
			refined[v] = Mix(colour)
		}
		colours = refined
	}
	return colours
}

func sum(colours []uint64) (total uint64) {
	for _, colour := range colours {
		total += colour
	}
	return total
}

// Mix scatters the bits of x.
func Mix(x uint64) uint64 {
	for range 3 {
		x = (x + 1) * 0x9e3779b97f4a7c15
		x ^= x >> 29
	}
	return x
}
