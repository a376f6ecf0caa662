// Package symmetry has the rotations and reflections of a box or board, and the classes into which they divide its circuits and
// walks. It counts the classes by Burnside's lemma (burnside.go, quotient.go), and picks one of each (sieve.go).
package symmetry

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/lattice"
)

// A Map gives the image of each vertex.
type Map []int

// A Group has the identity first, and no map twice.
type Group []Map

// mostAxes bounds the group. A box with more that are longer than 1 is too wide to sweep.
const mostAxes = 6

// Of returns the maps that exchange and reverse the axes of the least box round a graph, and take it to itself. Those
// are all its rotations and reflections if its lattice is [lattice.Traits.Mirrored] and has its axes alike.
func Of(g *lattice.Graph) (Group, error) {
	f := newFrame(g)
	if len(f.lengths) > mostAxes {
		return nil, fmt.Errorf("symmetries are known for up to %d axes, and not for %d", mostAxes, len(f.lengths))
	}
	var group Group
	seen := map[string]bool{}
	for _, axes := range f.exchanges(nil) {
		for reversed := range 1 << len(axes) {
			if m := f.apply(axes, reversed); m != nil && !seen[m.key()] {
				seen[m.key()] = true
				group = append(group, m)
			}
		}
	}
	return group, nil
}

// A frame is the least box round some vertices, without its axes of length 1.
type frame struct {
	lengths []int
	at      [][]int     // of each vertex
	vertex  map[int]int // in each cell
}

func newFrame(g *lattice.Graph) frame {
	f := frame{at: make([][]int, g.Len()), vertex: map[int]int{}}
	along := make([]int, g.Len())
	for axis := range g.Coordinates(0) {
		for v := range along {
			along[v] = g.Coordinates(v)[axis]
		}
		least, most := slices.Min(along), slices.Max(along)
		if least == most {
			continue
		}
		f.lengths = append(f.lengths, most-least+1)
		for v, x := range along {
			f.at[v] = append(f.at[v], x-least)
		}
	}
	for v, at := range f.at {
		cell := 0
		for axis, x := range at {
			cell = cell*f.lengths[axis] + x
		}
		f.vertex[cell] = v
	}
	return f
}

// exchanges returns the orders of the axes that begin with some, and keep each length in its place.
func (f frame) exchanges(first []int) (orders [][]int) {
	if len(first) == len(f.lengths) {
		return [][]int{first}
	}
	for axis, length := range f.lengths {
		if length == f.lengths[len(first)] && !slices.Contains(first, axis) {
			orders = append(orders, f.exchanges(append(slices.Clip(first), axis))...)
		}
	}
	return orders
}

// apply returns the map that takes the axes in an order and reverses a set of them, or nil if it takes a vertex to a hole.
func (f frame) apply(axes []int, reversed int) Map {
	m := make(Map, len(f.at))
	for v, at := range f.at {
		cell := 0
		for i, axis := range axes {
			x := at[axis]
			if reversed>>i&1 == 1 {
				x = f.lengths[i] - 1 - x
			}
			cell = cell*f.lengths[i] + x
		}
		image, isVertex := f.vertex[cell]
		if !isVertex {
			return nil
		}
		m[v] = image
	}
	return m
}

func (m Map) key() string {
	var key []byte
	for _, image := range m {
		key = binary.AppendUvarint(key, uint64(image))
	}
	return string(key)
}

func (m Map) inverse() Map {
	inverse := make(Map, len(m))
	for v, image := range m {
		inverse[image] = v
	}
	return inverse
}

// seenFrom returns the conjugate h m h^-1.
func (m Map) seenFrom(h Map) Map {
	conjugate := make(Map, len(m))
	for v, image := range m {
		conjugate[h[v]] = h[image]
	}
	return conjugate
}

// A family is a map with the number of those that must fix as many configurations: its conjugates and their inverses.
type family struct {
	Map
	size int
}

// families returns the families into which the group's maps fall, leaving out the identity.
func (g Group) families() (families []family) {
	seen := map[string]bool{}
	for _, m := range g[1:] {
		if seen[m.key()] {
			continue
		}
		before := len(seen)
		for _, h := range g {
			conjugate := m.seenFrom(h)
			seen[conjugate.key()], seen[conjugate.inverse().key()] = true, true
		}
		families = append(families, family{m, len(seen) - before})
	}
	return families
}
