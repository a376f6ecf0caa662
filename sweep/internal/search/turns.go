package search

import (
	"context"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// The forecast time in ns that repays trying one half, and what each vertex adds to it.
const halvingWorth, halvingVertex = 5e6, 1.2e4

// tryHalves tries the orders with the symmetries that turn them round: the best order
// first, and as many as the job is worth.
func (c *chooser) tryHalves(r Request, symmetries func() [][]int) {
	always := r.Halving == Always
	p, orders, n, tries := c.problem, c.orders, float64(len(c.problem.Adj)), 8.0
	if len(c.found) > 0 {
		orders = slices.Insert(slices.DeleteFunc(orders, func(o *cuts.Order) bool { return o == c.best().Whole }), 0, c.best().Whole)
		if worth := min(256, (c.best().Nanos+forecast.VertexNanos*n)/(halvingWorth+halvingVertex*n)); worth > tries || !always && c.avoid == nil {
			tries = worth
		}
	}
	if tries < 2 {
		return
	}
	whole := c.found
	if always {
		c.found = nil
	}
	var halves []candidate
	for _, o := range orders {
		images := slices.DeleteFunc(slices.Clone(symmetries()), func(image []int) bool { return !turnedBy(o, image) })
		if back := reversal(o); !slices.ContainsFunc(images, func(image []int) bool { return slices.Equal(image, back) }) && p.IsSymmetry(back) {
			images = append(images, back)
		}
		for _, image := range images {
			halves = append(halves, bothHalves(o, image)...)
			tries -= 2
		}
		if tries < 1 || c.ctx.Err() != nil {
			break
		}
	}
	c.try(halves...)
	if len(c.found) == 0 {
		c.found = whole
	}
}

// unfoldsSeam reports whether the partner of each pattern at the seam is its mirror image. Folding
// then empties no group there. The same turn followed by the mirror stores half as much.
func unfoldsSeam(s forecast.Sweep) bool {
	if s.Mirror == nil {
		return false
	}
	for v, image := range s.Problem.Half.Image {
		if image != s.Mirror[v] || s.Problem.Role(v) == cuts.Real {
			return false
		}
	}
	return true
}

// reversal returns the map that takes the first vertex to the last, and so on.
func reversal(o *cuts.Order) []int {
	image := make([]int, len(o.Vertices))
	for i, v := range o.Vertices {
		image[v] = o.Vertices[len(image)-1-i]
	}
	return image
}

// turnedBy reports whether a map takes the first quarter of the order into its second half.
func turnedBy(o *cuts.Order, image []int) bool {
	position, n := perm.Inverse(o.Vertices), len(image)
	return !slices.ContainsFunc(o.Vertices[:n/4], func(v int) bool { return position[image[v]] < n/2 })
}

// symmetries returns the symmetries of a problem that reverse some axes of its box, perhaps about another point of one that
// wraps, or exchange two axes, or both.
func (b *Box) symmetries(ctx context.Context, p *cuts.Problem) (images [][]int) {
	if b == nil {
		return nil
	}
	cell := func(coordinate func(axis int) int) (cell int) {
		for axis, length := range b.Shape {
			cell = cell*length + (coordinate(axis)+length)%length
		}
		return cell
	}
	vertexAt := map[int]int{}
	for v, at := range b.Coords {
		vertexAt[cell(func(axis int) int { return at[axis] })] = v
	}
	try := func(m boxMap) {
		if ctx.Err() != nil {
			return
		}
		var image []int
		for v, at := range b.Coords {
			w, found := vertexAt[cell(func(axis int) int { return m.coordinate(at, axis) })]
			if !found || len(p.Adj[w]) != len(p.Adj[v]) {
				return
			}
			image = append(image, w)
		}
		if p.IsSymmetry(image) && !slices.ContainsFunc(images, func(other []int) bool { return slices.Equal(other, image) }) {
			images = append(images, image)
		}
	}
	swaps := [][2]int{{0, 0}}
	for i, length := range b.Shape {
		for j := range i {
			if b.Shape[j] == length && length > 1 && len(swaps) < 4 {
				swaps = append(swaps, [2]int{i, j})
			}
		}
	}
	// All the axes, each one alone, and all but each.
	all := uint64(1)<<len(b.Shape) - 1
	masks := []uint64{all}
	for axis := range min(len(b.Shape), 8) {
		masks = append(masks, 1<<axis, all&^(1<<axis))
	}
	for _, swap := range swaps {
		if swap != swaps[0] {
			try(boxMap{swap, 0, -1})
		}
		for i, reversed := range masks {
			for shifted := -1; shifted < min(len(b.Shape), 3) && reversed != 0 && !slices.Contains(masks[:i], reversed); shifted++ {
				try(boxMap{swap, reversed, shifted})
			}
		}
	}
	return images
}

// A boxMap exchanges two axes and reverses those with a bit set. One of these, unless
// shifted is -1, is reversed about its first cell and not about its middle.
type boxMap struct {
	swap     [2]int
	reversed uint64
	shifted  int
}

// coordinate returns one coordinate of the image of a vertex, modulo the length of the axis.
func (m boxMap) coordinate(at []int, axis int) int {
	x := at[axis]
	if i := slices.Index(m.swap[:], axis); i >= 0 {
		x = at[m.swap[1-i]]
	}
	switch {
	case m.reversed>>axis&1 == 0:
		return x
	case axis == m.shifted:
		return -x
	}
	return -1 - x
}
