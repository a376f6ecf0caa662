package lattice

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// mostInBall bounds the vertices of the part of an infinite lattice that is built.
const mostInBall = 1 << 19

// ParseInfinite returns the number of axes of a shape such as "ZxZ", or 0 if no axis is Z.
func ParseInfinite(text string) (axes int, _ error) {
	parts := splitAxes(text)
	for _, part := range parts {
		if part = strings.TrimSpace(part); strings.EqualFold(part, "Z") || part == "ℤ" {
			axes++
		}
	}
	if 0 < axes && axes < len(parts) {
		return 0, fmt.Errorf("%q is infinite along only some axes: write Z for each, as in ZxZ, or count a strip with --series or recurrence", text)
	}
	return axes, nil
}

func (s Spec) checkInfinite() error {
	switch {
	case s.Infinite < 0 || s.Infinite > maxAxes:
		return fmt.Errorf("a shape has 1 to %d axes, not %d", maxAxes, s.Infinite)
	case s.Periodic != nil:
		return errors.New("an infinite lattice has no sides to wrap: leave out --periodic")
	case s.Shape != nil || s.Holes != nil || s.Labels != nil || s.Edges != nil:
		return errors.New("an infinite lattice has no shape, holes or edges of its own")
	}
	return s.cube(1).checkLattice()
}

// cube returns the box of an infinite lattice that has the given side along every axis.
func (s Spec) cube(side int) Spec {
	return Spec{Lattice: s.Lattice, Shape: slices.Repeat([]int{side}, s.Infinite)}
}

// UnitCell returns one position of each kind that the translations of an infinite lattice tell apart. The first is the origin.
func (s Spec) UnitCell() [][]int {
	return append([][]int{make([]int, s.Infinite)}, s.kind().unitCell...)
}

// LongestStep returns the greatest sum of the distances along the axes that an edge of an infinite lattice spans.
func (s Spec) LongestStep() (longest int) {
	for _, offset := range s.cube(2).offsets() {
		sum := 0
		for _, distance := range offset {
			sum += max(distance, -distance)
		}
		longest = max(longest, sum)
	}
	return longest
}

// Ball builds the part of an infinite lattice that lies within the given number of edges of its unit cell, as some
// cells of a box. It also returns the vertices of the unit cell, with the origin first.
func (s Spec) Ball(radius int) (_ *Graph, unitCell []int, _ error) {
	if err := s.checkInfinite(); err != nil {
		return nil, nil, err
	}
	tooLarge := fmt.Errorf("%s is out of reach at that length: over %d vertices lie within %d edges of the origin; give a smaller length", s, mostInBall, radius)
	traits, hasSeveralSites := s.Traits(), s.kind().unitCell != nil
	if hasSeveralSites { // one ball round the origin then holds those of all the sites, and has more symmetry than their union
		radius += 2
	}
	middle := min(radius, mostInBall) * traits.Reach
	middle += middle % traits.Period
	box := s.cube(2*middle + 1)
	if _, err := box.Vertices(); err != nil {
		return nil, nil, tooLarge
	}
	centre, wraps := slices.Repeat([]int{middle}, s.Infinite), make([]bool, s.Infinite)
	g := &Graph{spec: box, cells: box.cellsWithin(centre, radius)}
	if len(g.cells) > mostInBall || len(g.cells)*len(box.offsets()) > 2*MaxEdges {
		return nil, nil, tooLarge
	}
	vertexOf := func(cell int) int {
		if v, found := slices.BinarySearch(g.cells, cell); found {
			return v
		}
		return -1
	}
	g.joinCells(vertexOf)
	for _, site := range s.UnitCell() {
		unitCell = append(unitCell, vertexOf(box.cellAt(centre, site, wraps)))
	}
	return g, unitCell, nil
}

// cellsWithin returns, in order, the cells of a box that are at most radius edges from a position. It stops once they are too many.
func (s Spec) cellsWithin(centre []int, radius int) []int {
	offsets, lacks := s.offsets(), s.kind().lacks
	at, wraps := make([]int, len(centre)), make([]bool, len(centre))
	cells := []int{s.cellAt(centre, at, wraps)}
	distance := map[int]int{cells[0]: 0}
	for i := 0; i < len(cells) && len(cells) <= mostInBall && distance[cells[i]] < radius; i++ {
		s.locate(cells[i], at)
		for _, offset := range offsets {
			next := s.cellAt(at, offset, wraps)
			if _, seen := distance[next]; !seen && next >= 0 && (lacks == nil || !lacks(at, offset)) {
				distance[next] = distance[cells[i]] + 1
				cells = append(cells, next)
			}
		}
	}
	slices.Sort(cells)
	return cells
}
