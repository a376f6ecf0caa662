package search

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// A Box gives the vertices of a problem coordinates, which the layer and
// diagonal sweeps follow.
type Box struct {
	Shape  []int
	Coords [][]int
	// Alike gives the same number to axes that a symmetry of the problem swaps.
	Alike []int
	// Mirrored is set if reversing any axis is a symmetry of the problem.
	Mirrored bool
}

// The strategies that follow coordinates. The axes come slowest first, and a
// negative one is swept backwards.
const (
	layers       = "layers"        // by the first axis, then the second...
	diagonal     = "diagonal"      // by the sum of the coordinates, then as layers
	diagonalBack = "diagonal-back" // by that sum, then as layers backwards
	ramp         = "ramp"          // as layers, but the first few as diagonal
)

const maxAxisOrders = 96

// rampLayers is the depth of a ramp. The frontier grows to its full width along the diagonals, and
// not within the first layer, which spares most of the work in those layers.
const rampLayers = 3

// rampWorth is the width from which a ramp is tried unasked.
const rampWorth = 10

// sweep returns the order that a strategy gives along signed axes from 1.
func (b *Box) sweep(p *cuts.Problem, strategy string, axes []int) *cuts.Order {
	along := func(v, axis int) int {
		if axis < 0 {
			return b.Shape[-axis-1] - 1 - b.Coords[v][-axis-1]
		}
		return b.Coords[v][axis-1]
	}
	n := len(p.Adj)
	cell, sum := make([]int, n), make([]int, n)
	var names []string
	var long []int
	for _, axis := range axes {
		names = append(names, strconv.Itoa(axis))
		length := b.Shape[max(axis, -axis)-1]
		if length > 1 {
			long = append(long, axis)
		}
		for v := range n {
			cell[v] = cell[v]*length + along(v, axis)
			sum[v] += along(v, axis)
		}
	}
	vertices := perm.SortedBy(n, func(v int) (int, int) {
		switch {
		case strategy == diagonal, strategy == ramp && along(v, axes[0]) < rampLayers:
			return sum[v], cell[v]
		case strategy == diagonalBack:
			return sum[v], -cell[v]
		}
		return math.MaxInt, cell[v]
	})
	name := strategy + ":" + strings.Join(names, ",")
	if len(long) == 2 && p.Paired() {
		// In the plane, try the open ends from one side of the cut to the other.
		row := perm.SortedBy(n, func(v int) (int, int) {
			if strategy == layers || strategy == ramp {
				return along(v, long[1]), -along(v, long[0])
			}
			return along(v, long[1]) - along(v, long[0]), sum[v]
		})
		if o := (&cuts.Order{Name: name, Vertices: vertices, Place: perm.Inverse(row), Planar: true}); o.NeverCrosses(p) {
			return o
		}
	}
	return newOrder(p, name, vertices)
}

// axisOrders lists signed orders of the axes, longest axis first, leaving out
// those that a symmetry makes equal unless all is set. A series must have the
// last axis slowest and forwards.
func (b *Box) axisOrders(series, all bool) (orders [][]int) {
	byLength := perm.SortedBy(len(b.Shape), func(axis int) (int, int) { return -b.Shape[axis], -axis })
	var extend func(axes []int, used uint64)
	extend = func(axes []int, used uint64) {
		if len(axes) == len(b.Shape) {
			orders = append(orders, slices.Clone(axes))
			return
		}
		var tried []int
		for _, axis := range byLength {
			leads := series && len(axes) == 0
			if used>>axis&1 != 0 || len(orders) >= maxAxisOrders || leads && axis != len(b.Shape)-1 ||
				!all && slices.Contains(tried, b.Alike[axis]) {
				continue
			}
			tried = append(tried, b.Alike[axis])
			extend(append(axes, axis+1), used|1<<axis)
			if b.Shape[axis] == 1 {
				return // only such axes are left, and their order means nothing
			}
			if (all || !b.Mirrored) && !leads {
				extend(append(axes, -axis-1), used|1<<axis)
			}
		}
	}
	extend(nil, 0)
	return orders
}

// parseAxes reads the "3,1,-2" of an order's name.
func (b *Box) parseAxes(text string) ([]int, error) {
	var axes []int
	var seen uint64
	for part := range strings.SplitSeq(text, ",") {
		axis, _ := strconv.Atoi(part)
		if a := max(axis, -axis); a >= 1 && a <= len(b.Shape) {
			seen |= 1 << (a - 1)
		}
		axes = append(axes, axis)
	}
	if len(axes) != len(b.Shape) || seen != 1<<len(axes)-1 {
		return nil, fmt.Errorf("the order's axes %q must name each of the axes 1 to %d once, slowest first", text, len(b.Shape))
	}
	return axes, nil
}

func (b *Box) cells() int {
	cells := 1
	for _, length := range b.Shape {
		cells *= length
	}
	return cells
}
