package graphfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize/english"
)

// A Board is a drawn map: a box with holes, and perhaps the ends of a walk.
type Board struct {
	// Shape has the axes row, column and, if there are several, layer. Holes are cells, numbered with the
	// first axis fastest.
	Shape, Holes []int
	// From and To are the coordinates of S and E, or empty.
	From, To string
}

// prose matches a word that no row of a map could hold by a slip of the hand.
var prose = regexp.MustCompile(`^[^.]*(\pL.*){3}`)

var (
	mapSizes = regexp.MustCompile(`^\s*\d+([\s,;xX×]+\d+){0,2}$`)
	digits   = regexp.MustCompile(`\d+`)
)

// ReadBoard reads a drawn board: "." is a vertex, "#", "X" or "*" a hole, "S" and
// "E" the ends of a walk, and a blank line divides the layers of a 3D board. What was
// read and skipped is told to note, which may be nil.
func ReadBoard(name string, r io.Reader, note func(string)) (Board, error) {
	f, err := newReader(name, r, note)
	if err != nil {
		return Board{}, err
	}
	var layers [][]line
	var sizes line
	previous, outlines := -1, map[string]bool{}
	for _, l := range f.lines {
		outlines[outline(l)] = outlines[outline(l)] || isRow(l)
	}
	for _, l := range f.lines {
		if len(layers) == 0 && sizes.number == 0 && mapSizes.MatchString(l.text) {
			sizes = l
			continue
		}
		if !isRow(l) {
			text := strings.TrimSpace(l.text)
			comment := strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//")
			if !prose.MatchString(text) || outlines[outline(l)] || !comment && len(layers) > 0 {
				return Board{}, l.errorf("%.40q is not a row of a map: use only . S E and, for holes, # X or *", l.text)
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
	board, err := drawBoard(layers)
	if err != nil {
		return Board{}, err
	}
	if stated := digits.FindAllString(sizes.text, -1); stated != nil {
		drawn := strings.Fields(join(board.Shape, " ") + " 1")[:min(len(board.Shape)+1, max(len(board.Shape), len(stated)))]
		if len(stated) == 1 {
			drawn = slices.Compact(drawn)
		}
		if !slices.Equal(slices.Sorted(slices.Values(stated)), slices.Sorted(slices.Values(drawn))) {
			return Board{}, sizes.errorf("%.40q is not the sizes of the %s board below it", sizes.text, join(board.Shape, "x"))
		}
	}
	vertices := len(layers)*board.Shape[0]*board.Shape[1] - len(board.Holes)
	if vertices == 0 {
		return Board{}, errors.New("the board has no vertices")
	}
	f.notef("read a %s board with %s and %s", join(board.Shape, "x"), english.Plural(vertices, "vertex", ""), english.Plural(len(board.Holes), "hole", ""))
	return board, nil
}

func join(numbers []int, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", separator)
}

func isRow(l line) bool {
	return !strings.ContainsFunc(l.text, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune(".#*XxSEse", r) })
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

func drawBoard(layers [][]line) (b Board, err error) {
	first := layers[0][0]
	rows, columns := len(layers[0]), strings.Count(outline(first), ".")
	if rows*columns > MaxVertices/len(layers) {
		return b, first.errorf("the board has more than the limit of %d cells", MaxVertices)
	}
	b.Shape = []int{rows, columns}
	if len(layers) > 1 {
		b.Shape = append(b.Shape, len(layers))
	}
	for z, layer := range layers {
		if len(layer) != rows {
			return b, layer[0].errorf("this layer has %s and the first has %d: a blank line starts a layer", english.Plural(len(layer), "row", ""), rows)
		}
		for x, row := range layer {
			if outline(row) != outline(first) {
				return b, row.errorf("this row does not line up with line %d, which has %s: fill gaps with #", first.number, english.Plural(columns, "cell", ""))
			}
			for y, mark := range strings.ToUpper(strings.Join(row.words(), "")) {
				cell := x + rows*(y+columns*z)
				if end := map[rune]*string{'S': &b.From, 'E': &b.To}[mark]; end == nil && mark != '.' {
					b.Holes = append(b.Holes, cell)
				} else if end != nil && *end != "" {
					return b, row.errorf("there is a second %c: a walk has one", mark)
				} else if end != nil {
					*end = join([]int{x + 1, y + 1, z + 1}[:len(b.Shape)], ",")
				}
			}
		}
	}
	slices.Sort(b.Holes)
	return b, nil
}
