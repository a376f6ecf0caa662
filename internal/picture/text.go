package picture

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/geometry"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// HasText reports whether Text can draw on a graph: a square board of up to three axes.
func HasText(spec lattice.Spec) bool {
	return spec.Shape != nil && len(spec.Shape) <= 3 && (spec.Lattice == "" || spec.Lattice == "square" || spec.Lattice == "manhattan")
}

// The ways in which a path can leave a vertex, two for each axis.
const (
	north = 1 << iota
	south
	west
	east
	below
	above
)

// glyph returns the character of a vertex. An arrow up leads to the next layer, a solid mark is an end and a dot a vacancy.
func glyph(ways int) rune {
	if line, ok := map[int]rune{
		north | south: '│', west | east: '─', south | east: '┌', south | west: '┐', north | east: '└', north | west: '┘',
		0: '·', above: '▲', below: '▼', above | below: '↕',
	}[ways]; ok {
		return line
	} else if ways&above != 0 {
		return '↑'
	} else if ways&below != 0 {
		return '↓'
	}
	return '●'
}

// arrows stand on the edge by which a directed path leaves a vertex.
var arrows = map[int]struct {
	down, right int
	rune
}{north: {-1, 0, '^'}, south: {1, 0, 'v'}, west: {0, -2, '<'}, east: {0, 2, '>'}}

// Text draws a configuration in box-drawing characters, with as many layers side by side as fit in the given number of columns.
// Rows are the first axis.
func (b *Board) Text(c result.Configuration, columns int) string {
	shape := append(slices.Clone(b.spec.Shape), 1, 1)
	layers, width := make([][][]rune, shape[2]), 4*shape[1]+1
	for i := range layers {
		for range 2*shape[0] + 1 {
			layers[i] = append(layers[i], slices.Repeat([]rune{' '}, width))
		}
	}
	put := func(at []int, down, right int, r rune) {
		at = append(at, 0, 0)
		layers[at[2]][2*at[0]+1+down][4*at[1]+2+right] = r
	}
	ways, onward := make([]int, b.graph.Len()), make([]int, b.graph.Len())
	for l := range b.links(c) {
		from := b.graph.Coordinates(l.from)
		for axis, x := range geometry.Nearest(b.spec, from, b.graph.Coordinates(l.to)) {
			back, on := north<<(2*axis), south<<(2*axis)
			if x > from[axis] {
				ways[l.from], ways[l.to] = ways[l.from]|on, ways[l.to]|back
				onward[l.from] = on
			} else if x < from[axis] {
				ways[l.from], ways[l.to] = ways[l.from]|back, ways[l.to]|on
				onward[l.from] = back
			}
		}
	}
	strokes := []struct {
		way, down, right int
		rune
	}{{north, -1, 0, '│'}, {south, 1, 0, '│'}, {west, 0, -1, '─'}, {west, 0, -2, '─'}, {east, 0, 1, '─'}, {east, 0, 2, '─'}}
	for v, leaves := range ways {
		put(b.graph.Coordinates(v), 0, 0, glyph(leaves))
		for _, s := range strokes {
			if leaves&s.way != 0 {
				put(b.graph.Coordinates(v), s.down, s.right, s.rune)
			}
		}
	}
	for v := 0; c.Directed && v < len(onward); v++ {
		if arrow, inLayer := arrows[onward[v]]; inLayer {
			put(b.graph.Coordinates(v), arrow.down, arrow.right, arrow.rune)
		}
	}
	for _, at := range b.holes() {
		put(at, 0, 0, '#')
	}
	return sideBySide(layers, max(width, 11)+1, columns)
}

func sideBySide(layers [][][]rune, width, columns int) string {
	var text strings.Builder
	number := 0
	for band := range slices.Chunk(layers, max(1, columns/width)) {
		lines := make([]string, 1+len(band[0]))
		for _, layer := range band {
			number++
			if len(layers) > 1 {
				lines[0] += fmt.Sprintf("%-*s", width, fmt.Sprint("  layer ", number))
			}
			for i, row := range layer {
				lines[1+i] += fmt.Sprintf("%-*s", width, string(row))
			}
		}
		for i, line := range lines {
			// The margins are blank unless an edge wraps round.
			if line = strings.TrimRight(line, " "); line != "" || i > 1 {
				text.WriteString(line + "\n")
			}
		}
	}
	return text.String()
}
