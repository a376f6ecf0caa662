package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/affine"
)

// A line is some boxes of which every axis is linear in one size L, as those of L x L and L x (2L+1) are.
type line struct {
	axes  []affine.Form
	boxes map[int]*graph // by their L
}

// lineThrough returns the line through the shapes of two boxes, with no graphs on it yet. ok is false unless every axis grows
// from small to large.
func lineThrough(small, large []int) (l line, ok bool) {
	common := 0
	for axis := range small {
		growth := large[axis] - small[axis]
		if growth < 1 {
			return l, false
		}
		for common != 0 {
			growth, common = common, growth%common
		}
		common = growth
	}
	size := small[0]
	for axis := range small {
		size = min(size, small[axis]/((large[axis]-small[axis])/common))
	}
	for axis := range small {
		slope := (large[axis] - small[axis]) / common
		l.axes = append(l.axes, affine.Form{Slope: slope, Offset: small[axis] - slope*size})
	}
	return l, true
}

// shapeAt returns the shape of the line's box of the given size.
func (l line) shapeAt(size int) (shape []int) {
	for _, axis := range l.axes {
		shape = append(shape, axis.At(size))
	}
	return shape
}

func (l line) String() string {
	var axes []string
	for _, axis := range l.axes {
		axes = append(axes, axis.Axis(affine.L))
	}
	return strings.Join(axes, "x")
}

// isCubic reports whether every axis is L itself.
func (l line) isCubic() bool {
	return !slices.ContainsFunc(l.axes, func(axis affine.Form) bool { return axis != affine.Identity })
}

// findLines divides boxes of one dimension among lines, the fullest line first. rest has the boxes that are on no line.
func findLines(boxes []*graph) (lines []line, rest []*graph) {
	rest = slices.SortedStableFunc(slices.Values(boxes), func(a, b *graph) int { return cmp.Compare(a.vertices, b.vertices) })
	for {
		var best line
		tried := map[string]bool{}
		for i, small := range rest {
			for _, large := range rest[i+1:] {
				l, ok := lineThrough(small.job.Graph.Shape, large.job.Graph.Shape)
				if !ok || tried[fmt.Sprint(l.axes)] {
					continue
				}
				tried[fmt.Sprint(l.axes)] = true
				if l.gather(rest); len(l.boxes) > len(best.boxes) {
					best = l
				}
			}
		}
		if best.boxes == nil {
			return lines, rest
		}
		lines = append(lines, best)
		rest = slices.DeleteFunc(rest, func(g *graph) bool { return best.boxes[best.sizeOf(g)] == g })
	}
}

func (l line) sizeOf(g *graph) int { return l.axes[0].Reaches(g.job.Graph.Shape[0]) }

func (l *line) gather(boxes []*graph) {
	l.boxes = map[int]*graph{}
	for _, g := range boxes {
		if size := l.sizeOf(g); slices.Equal(l.shapeAt(size), g.job.Graph.Shape) {
			l.boxes[size] = g
		}
	}
}
