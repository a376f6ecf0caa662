package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/lattice"
)

// A Board is a drawn map: a box with holes, and perhaps the ends of a walk.
type Board struct {
	// Spec has the axes row, column and, if there are several, layer.
	lattice.Spec
	// From and To are the coordinates of S and E, or empty.
	From, To string
}

// prose matches a word that no row of a map could hold by a slip of the hand.
var prose = lazily(`^[^.]*(\pL.*){3}`)

var (
	mapSizes = lazily(`^\s*\d+([\s,;xX×]+\d+){0,2}$`)
	digits   = lazily(`\d+`)
)

// A legend says which characters of a drawing are vertices, and which are holes. S and E are vertices too.
type legend struct{ cells, holes string }

func newLegend(cells string) (legend, error) {
	if cells == "" {
		return legend{".", "#*Xx"}, nil
	} else if strings.ContainsAny(cells, "SEse") || strings.ContainsFunc(cells, unicode.IsSpace) {
		return legend{}, fmt.Errorf("%q cannot mark the cells: S and E are the ends of a walk, and a space is only spacing", cells)
	}
	holes := slices.DeleteFunc([]rune(".#*Xx-_01"), func(r rune) bool { return strings.ContainsRune(cells, r) })
	return legend{cells, string(holes)}, nil
}

func (m legend) isRow(l line) bool {
	return !strings.ContainsFunc(l.text, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune(m.cells+m.holes+"SEse", r) })
}

// isSizesAbove reports whether a line of 0 and 1 gives sizes such as 10 or 11: it has fewer digits than the row below it.
func isSizesAbove(l, row line) bool {
	numbers := l.words()
	return len(strings.Join(numbers, "")) < len(strings.Join(row.words(), "")) && slices.ContainsFunc(numbers, func(n string) bool { return len(n) > 1 }) &&
		!slices.ContainsFunc(numbers, func(n string) bool { return n[0] == '0' })
}

// ReadBoard reads a drawn board.
func ReadBoard(name string, r io.Reader, o Options) (Board, error) {
	marks, err := newLegend(o.Cells)
	if err != nil {
		return Board{}, err
	}
	f := newReader(name, o)
	if err := f.readLines(r); err != nil {
		if tooLarge := f.room.refused; tooLarge != nil { // every character may be a vertex
			tooLarge.Vertices = int(f.room.text.Bytes)
			tooLarge.Edges = 4 * tooLarge.Vertices
		}
		return Board{}, err
	}
	var layers [][]line
	var sizes line
	previous, outlines := -1, map[string]bool{}
	for _, l := range f.lines {
		outlines[outline(l)] = outlines[outline(l)] || marks.isRow(l)
	}
	for i, l := range f.lines {
		if len(layers) == 0 && sizes.number == 0 && mapSizes().MatchString(l.text) && (!marks.isRow(l) || i+1 < len(f.lines) && isSizesAbove(l, f.lines[i+1])) {
			sizes = l
			continue
		}
		if !marks.isRow(l) {
			text := strings.TrimSpace(l.text)
			comment := strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//")
			if !prose().MatchString(text) || outlines[outline(l)] || !comment && len(layers) > 0 {
				return Board{}, l.errorf("%.40q is not a row of a map: use only %s S E and, for holes, one of %s; --cell names other marks for the vertices", l.text, marks.cells, marks.holes)
			}
			if !comment {
				f.skipTitle(l)
			} else if previous == l.number-1 {
				previous++
			}
			continue
		}
		if l.number != previous+1 {
			layers = append(layers, nil)
		}
		layers[len(layers)-1], previous = append(layers[len(layers)-1], l), l.number
	}
	if len(layers) == 0 {
		return Board{}, errors.New("it has no row of a map: draw one with . # S and E")
	}
	board, err := f.drawBoard(layers, marks)
	if err != nil {
		return Board{}, err
	}
	if stated := digits().FindAllString(sizes.text, -1); stated != nil {
		drawn := strings.Fields(units.Join(board.Shape, " ") + " 1")[:min(len(board.Shape)+1, max(len(board.Shape), len(stated)))]
		if len(stated) == 1 {
			drawn = slices.Compact(drawn)
		}
		if !slices.Equal(slices.Sorted(slices.Values(stated)), slices.Sorted(slices.Values(drawn))) {
			return Board{}, sizes.errorf("%.40q is not the sizes of the %s board below it", sizes.text, units.Join(board.Shape, "x"))
		}
	}
	vertices := len(layers)*board.Shape[0]*board.Shape[1] - len(board.Holes)
	if vertices == 0 {
		return Board{}, errors.New("the board has no vertices: if they are not drawn as a full stop, name their marks with --cell")
	}
	f.notef("read a %s board with %s and %s", units.Join(board.Shape, "x"), english.Plural(vertices, "vertex", ""), english.Plural(len(board.Holes), "hole", ""))
	return board, nil
}

// outline is a row with every cell drawn alike. Rows may be spaced out or
// indented, if all are in the same way.
func outline(row line) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return '.'
	}, row.text)
}

// drawBoard takes a row that is shorter than the widest to end in holes.
func (f *reader) drawBoard(layers [][]line, marks legend) (b Board, err error) {
	widest, full := line{}, ""
	for _, row := range slices.Concat(layers...) {
		if drawn := outline(row); len(drawn) > len(full) {
			widest, full = row, drawn
		}
	}
	rows, columns := len(layers[0]), strings.Count(full, ".")
	if rows*columns > lattice.MaxVertices/len(layers) {
		return b, widest.errorf("the board has more than the limit of %d cells", lattice.MaxVertices)
	}
	b.Name, b.Shape = f.name, []int{rows, columns}
	if len(layers) > 1 {
		b.Shape = append(b.Shape, len(layers))
	}
	short := 0 // the first line that is
	for z, layer := range layers {
		if len(layer) != rows {
			return b, layer[0].errorf("this layer has %s and the first has %d: a blank line starts a layer", english.Plural(len(layer), "row", ""), rows)
		}
		for x, row := range layer {
			if !strings.HasPrefix(full, outline(row)) {
				return b, row.errorf("this row does not line up with line %d, which has %s: fill gaps with holes", widest.number, english.Plural(columns, "cell", ""))
			}
			drawn := []rune(strings.Join(row.words(), ""))
			for y := len(drawn); y < columns; y++ {
				b.Holes, short = append(b.Holes, x+rows*(y+columns*z)), cmp.Or(short, row.number)
			}
			for y, mark := range drawn {
				cell := x + rows*(y+columns*z)
				if end := map[rune]*string{'S': &b.From, 'E': &b.To}[unicode.ToUpper(mark)]; end == nil && !strings.ContainsRune(marks.cells, mark) {
					b.Holes = append(b.Holes, cell)
				} else if end != nil && *end != "" {
					return b, row.errorf("there is a second %c: a walk has one", mark)
				} else if end != nil {
					*end = units.Join([]int{x + 1, y + 1, z + 1}[:len(b.Shape)], ",")
				}
			}
		}
	}
	if short > 0 {
		f.notef("rows that are short, as line %d is, were taken to end in holes", short)
	}
	slices.Sort(b.Holes)
	return b, nil
}
