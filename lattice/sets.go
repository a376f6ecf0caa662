package lattice

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// RangeMark stands between the two ends of a range, as in 5,1..6.
const RangeMark = ".."

// Corners returns the first and the last vertex of a set in a box, such as 5,1 and 5,6 for 5,1..6. Both are the label itself if it has no range.
func Corners(label string) [2]string {
	var corners [2][]string
	for coordinate := range strings.SplitSeq(label, ",") {
		first, last, isRange := strings.Cut(coordinate, RangeMark)
		if !isRange {
			last = first
		}
		corners[0], corners[1] = append(corners[0], first), append(corners[1], last)
	}
	return [2]string{strings.Join(corners[0], ","), strings.Join(corners[1], ",")}
}

// FindSet returns, in order, the vertices that a text names. In a box any coordinate may be a range, as in 5,1..6, whose holes are left out.
// In another graph it may be labels with commas between, and ranges of those that are numbers.
func (g *Graph) FindSet(text string) ([]int, error) {
	v, err := g.Find(text)
	switch {
	case err == nil:
		return []int{v}, nil
	case g.cells != nil && strings.Contains(text, RangeMark):
		return g.findBlock(text)
	case g.cells == nil && (strings.Contains(text, ",") || strings.Contains(text, RangeMark)):
		return g.findLabels(text)
	}
	return nil, err
}

func (g *Graph) findBlock(text string) (set []int, _ error) {
	var corners [2][]int
	for i, label := range Corners(text) {
		cell, err := g.spec.findCell(label)
		if err != nil {
			return nil, err
		}
		corners[i] = make([]int, len(g.spec.Shape))
		g.spec.locate(cell, corners[i])
	}
	at := make([]int, len(g.spec.Shape))
	for v, cell := range g.cells {
		g.spec.locate(cell, at)
		isWithin := true
		for axis, x := range at {
			isWithin = isWithin && corners[0][axis] <= x && x <= corners[1][axis]
		}
		if isWithin {
			set = append(set, v)
		}
	}
	if set == nil {
		return nil, fmt.Errorf("%s has no vertex in %s: write each range from its lesser end, and not over holes alone", g.spec, text)
	}
	return set, nil
}

func (g *Graph) findLabels(text string) (set []int, _ error) {
	for label := range strings.SplitSeq(text, ",") {
		label = strings.TrimSpace(label)
		v, err := g.Find(label)
		within := []int{v}
		if err != nil {
			if within = g.numberedWithin(Corners(label)); within == nil {
				return nil, err
			}
		}
		set = append(set, within...)
	}
	return slices.Compact(slices.Sorted(slices.Values(set))), nil
}

// numberedWithin returns the vertices whose labels are numbers from one end of a range to the other.
func (g *Graph) numberedWithin(ends [2]string) (set []int) {
	first, errFirst := strconv.Atoi(ends[0])
	last, errLast := strconv.Atoi(ends[1])
	for v := 0; errFirst == nil && errLast == nil && first < last && v < g.Len(); v++ {
		if n, err := strconv.Atoi(g.Label(v)); err == nil && first <= n && n <= last {
			set = append(set, v)
		}
	}
	return set
}
