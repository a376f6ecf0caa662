package lattice

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/units"
)

// ParseShape reads a shape such as "4x4x4". "4X4", "4×4" and "4,4" mean "4x4".
func ParseShape(text string) ([]int, error) {
	var shape []int
	for _, part := range splitAxes(text) {
		n, err := strconv.ParseUint(strings.TrimSpace(part), 10, strconv.IntSize-1)
		switch {
		case errors.Is(err, strconv.ErrRange):
			return nil, fmt.Errorf("shape %q is too large: the limit is %d vertices", text, MaxVertices)
		case err != nil:
			return nil, fmt.Errorf("%q is not a shape: give the number of vertices along each axis, as in 4x4 or 3x3x4", text)
		case n == 0:
			return nil, fmt.Errorf("shape %q has an axis of length 0: every axis needs at least 1 vertex", text)
		}
		shape = append(shape, int(n))
	}
	return shape, nil
}

func splitAxes(shape string) []string {
	return strings.Split(strings.NewReplacer("X", "x", "×", "x", ",", "x").Replace(shape), "x")
}

// Wraps reports whether the axis, counted from 0, has edges that wrap around.
// Loops and repeats are dropped, so a periodic axis of length 1 or 2 has some only
// where the steps along it depend on another axis.
func (s Spec) Wraps(axis int) bool {
	n := s.Shape[axis]
	if periodic := slices.Contains(s.Periodic, axis+1); !periodic || n > 2 {
		return periodic
	}
	wide := s.Directed() // even a lone edge then gains a way back
	for other, length := range s.Shape {
		wide = wide || other != axis && length > 1
	}
	wrapsShort := s.kind().wrapsShort
	return wide && wrapsShort != nil && wrapsShort(axis, n)
}

// WithoutShortWraps returns the graph with no axis of length 1 or 2 wrapped, and
// whether that is another graph. It is what a job of format 1 stands for.
func (s Spec) WithoutShortWraps() (Spec, bool) {
	short := func(axis int) bool {
		return axis >= 1 && axis <= len(s.Shape) && s.Shape[axis-1] <= 2 && s.Wraps(axis-1)
	}
	if !slices.ContainsFunc(s.Periodic, short) {
		return s, false
	}
	kept := append([]int(nil), slices.DeleteFunc(slices.Clone(s.Periodic), short)...)
	s.Periodic = kept
	return s, true
}

func (s Spec) boxVertices() (int, error) {
	if len(s.Shape) == 0 || len(s.Shape) > maxAxes {
		return 0, fmt.Errorf("a shape has 1 to %d axes, not %d", maxAxes, len(s.Shape))
	}
	if s.Labels != nil || s.Edges != nil || s.Arcs {
		return 0, errors.New("a graph has either a shape or labels and edges, not both")
	}
	cells := 1
	for _, n := range s.Shape {
		if n < 1 {
			return 0, errors.New("every axis needs at least 1 vertex")
		}
		if cells > math.MaxInt/n {
			return 0, fmt.Errorf("%s is too large: the limit is %d vertices", s, MaxVertices)
		}
		cells *= n
	}
	for _, axis := range s.Periodic {
		if axis < 1 || axis > len(s.Shape) {
			return 0, fmt.Errorf("%s has no axis %d to wrap: its axes are 1 to %d", units.Join(s.Shape, "x"), axis, len(s.Shape))
		}
	}
	for i, hole := range s.Holes {
		if hole < 0 || hole >= cells || i > 0 && hole <= s.Holes[i-1] {
			return 0, errors.New("holes must be cells of the box, in increasing order")
		}
	}
	if cells == len(s.Holes) {
		return 0, errors.New("the board has no vertices")
	}
	return cells - len(s.Holes), s.checkLattice()
}

func (s Spec) checkLattice() error {
	k := s.kind()
	if k.name == "" {
		return fmt.Errorf("unknown lattice %q: use %s", s.Lattice, english.WordSeries(Lattices(), "or"))
	}
	if k.plane && len(s.Shape) != 2 {
		return fmt.Errorf("the %s lattice has two axes: give a shape such as 6x6", k.name)
	}
	for axis, n := range s.Shape {
		if s.Wraps(axis) && n%k.Period != 0 {
			lengths := fmt.Sprintf("a length that %d divides", k.Period)
			if k.Period == 2 {
				lengths = "even length"
			}
			return fmt.Errorf("a %s wraps only an axis of %s, and axis %d has length %d", k.name, lengths, axis+1, n)
		}
	}
	return nil
}

func (s Spec) locate(cell int, at []int) {
	for axis, n := range s.Shape {
		at[axis], cell = cell%n, cell/n
	}
}

func (s Spec) cellLabel(cell int) string {
	at := make([]int, len(s.Shape))
	s.locate(cell, at)
	for axis := range at {
		at[axis]++
	}
	return units.Join(at, ",")
}

// offsets lists the steps from a cell to its neighbours.
func (s Spec) offsets() [][]int {
	var long []int
	for axis, n := range s.Shape {
		if n > 1 || s.Wraps(axis) {
			long = append(long, axis)
		}
	}
	return s.kind().offsets(len(s.Shape), long)
}

// stepsWithin counts the ways to take one of the offsets from a cell, and stay in the box.
func (s Spec) stepsWithin(offsets [][]int) (steps int) {
	for _, offset := range offsets {
		cells := 1
		for axis, n := range s.Shape {
			if !slices.Contains(s.Periodic, axis+1) {
				n = max(0, n-max(offset[axis], -offset[axis]))
			}
			cells *= n
		}
		steps += cells
	}
	return steps
}

// makeBox makes the vertices and edges of a box.
func (g *Graph) makeBox() {
	vertex := make([]int, g.Len()+len(g.spec.Holes))
	for _, hole := range g.spec.Holes {
		vertex[hole] = -1
	}
	g.cells = make([]int, 0, g.Len())
	for cell := range vertex {
		if vertex[cell] == 0 {
			vertex[cell] = len(g.cells)
			g.cells = append(g.cells, cell)
		}
	}
	g.joinCells(func(cell int) int { return vertex[cell] })
}

// joinCells makes the edges between the graph's cells. vertexOf returns -1 for any other cell.
func (g *Graph) joinCells(vertexOf func(cell int) int) {
	s := g.spec
	offsets, lacks, runs := s.offsets(), s.kind().lacks, s.kind().runs
	g.adj = make([][]int, len(g.cells))
	if runs != nil {
		g.arcs = map[[2]int]bool{}
	}
	at, wraps := make([]int, len(s.Shape)), make([]bool, len(s.Shape))
	for axis := range wraps {
		wraps[axis] = slices.Contains(s.Periodic, axis+1)
	}
	var found []int
	for v, cell := range g.cells {
		s.locate(cell, at)
		found = found[:0]
		for _, offset := range offsets {
			to := s.cellAt(at, offset, wraps)
			if to < 0 || to == cell || lacks != nil && lacks(at, offset) {
				continue
			}
			w := vertexOf(to)
			if w < 0 {
				continue
			}
			found = append(found, w)
			if runs != nil && runs(at, offset) {
				g.arcs[[2]int{v, w}] = true
			}
		}
		slices.Sort(found)
		g.adj[v] = slices.Clone(slices.Compact(found))
	}
}

// cellAt returns the cell at an offset from a position, or -1 outside the box.
func (s Spec) cellAt(at, offset []int, wraps []bool) int {
	cell := 0
	for axis := len(at) - 1; axis >= 0; axis-- {
		x, n := at[axis]+offset[axis], s.Shape[axis]
		if x < 0 || x >= n {
			if !wraps[axis] {
				return -1
			}
			x = (x + 2*n) % n
		}
		cell = cell*n + x
	}
	return cell
}

// Degree returns the most neighbours that a vertex of a lattice can have.
func (s Spec) Degree() int {
	if s.Infinite > 0 {
		s = s.cube(2)
	}
	return len(s.offsets())
}

// HasDoubledSteps reports whether two steps of the lattice lead from a cell to the same other cell, round a short periodic axis. Their one edge then has no direction.
func (s Spec) HasDoubledSteps() bool {
	if s.Periodic == nil {
		return false
	}
	wraps, origin := make([]bool, len(s.Shape)), make([]int, len(s.Shape))
	var long []int
	for axis, n := range s.Shape {
		if wraps[axis] = slices.Contains(s.Periodic, axis+1); wraps[axis] || n > 1 {
			long = append(long, axis)
		}
	}
	seen, lacks := map[string]bool{}, s.kind().lacks
	for _, offset := range s.kind().offsets(len(s.Shape), long) {
		reduced, fits := slices.Clone(offset), lacks == nil || !lacks(origin, offset)
		for axis, n := range s.Shape {
			if wraps[axis] {
				reduced[axis] = (offset[axis] + 2*n) % n
			}
			fits = fits && max(reduced[axis], -reduced[axis]) < n
		}
		key := fmt.Sprint(reduced)
		if !fits || slices.Equal(reduced, origin) {
			continue
		} else if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}
