package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hamsweep/hamsweep/internal/figure"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// SheetHolds is the most configurations on a sheet.
const SheetHolds = 100

// A Sheet is a page of configurations. The zero value is an empty one.
type Sheet struct {
	boards []*Board
	shown  []result.Configuration
}

// Len returns how many it has.
func (s *Sheet) Len() int { return len(s.shown) }

// Add puts a configuration on the sheet, unless that is full.
func (s *Sheet) Add(b *Board, c result.Configuration) {
	if s.Len() < SheetHolds {
		s.boards, s.shown = append(s.boards, b), append(s.shown, c)
	}
}

// Write draws a sheet that is not empty in a file whose name ends in .svg, .png or .pdf.
func (s *Sheet) Write(path, title string) error {
	const side, captionHeight = 3 * vg.Inch, 16
	least, most := s.boards[0].scene(s.shown[0]).bounds()
	aspect := min(4, max(0.25, (most.X-least.X)/(most.Y-least.Y)))
	width, height := side*vg.Length(math.Sqrt(aspect)), side/vg.Length(math.Sqrt(aspect))+captionHeight
	tiles := draw.Tiles{Rows: max(1, int(math.Round(math.Sqrt(float64(s.Len())*aspect/1.5))))}
	if s.Len() <= 4 && aspect <= 2 {
		tiles.Rows = 1
	}
	tiles.Cols = (s.Len() + tiles.Rows - 1) / tiles.Rows
	tiles.Rows = (s.Len() + tiles.Cols - 1) / tiles.Cols
	return figure.Page{Width: width * vg.Length(tiles.Cols), Height: height * vg.Length(tiles.Rows), Title: title}.Write(path, func(page draw.Canvas) {
		for i, c := range s.shown {
			tile := tiles.At(page, i%tiles.Cols, i/tiles.Cols)
			if !figure.Shows(tile) {
				continue
			}
			seen := s.boards[i].scene(c)
			seen.paint(draw.Crop(tile, 6, -6, captionHeight, -6))
			write(tile, vg.Point{X: tile.Center().X, Y: tile.Min.Y + captionHeight*0.6}, seen.caption, 10)
		}
	})
}

func write(c draw.Canvas, at vg.Point, text string, size vg.Length) {
	style := figure.Style(size)
	style.Color = color.Gray{Y: 60}
	c.FillText(style, at, figure.Printable(text))
}

func (s scene) paint(c draw.Canvas) {
	least, most := s.bounds()
	unit, middle := min(c.Size().X/vg.Length(most.X-least.X), c.Size().Y/vg.Length(most.Y-least.Y)), r3.Scale(0.5, r3.Add(least, most))
	point := func(p r3.Vec) vg.Point {
		return c.Center().Add(vg.Point{X: vg.Length(p.X-middle.X) * unit, Y: vg.Length(p.Y-middle.Y) * unit})
	}
	thick := min(unit*0.32, 5)
	if s.solid || s.labels != nil || slices.ContainsFunc(s.strokes, func(k stroke) bool { return r3.Norm(r3.Sub(k.from, k.to)) > 1.2 }) {
		thick = min(unit*0.12, 4.5) // lines cross
	}
	for _, k := range s.strokes {
		from, to := point(k.from), point(k.to)
		dot := func(at vg.Point, radius vg.Length, shape draw.GlyphDrawer) {
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: k.colour, Radius: radius, Shape: shape}, at)
		}
		switch k.kind {
		case unusedEdge:
			c.StrokeLines(draw.LineStyle{Color: k.colour, Width: min(0.6, thick/3)}, []vg.Point{from, to})
		case usedEdge:
			inset := to.Sub(from).Scale(0.2)
			if s.solid { // a gap shows which of two is in front
				c.StrokeLines(draw.LineStyle{Color: color.White, Width: 1.7 * thick}, []vg.Point{from.Add(inset), to.Sub(inset)})
			}
			c.StrokeLines(draw.LineStyle{Color: k.colour, Width: thick}, []vg.Point{from, to})
			dot(from, thick/2, draw.CircleGlyph{})
			dot(to, thick/2, draw.CircleGlyph{})
		case arrow:
			c.FillPolygon(k.colour, arrowhead(from, to, min(1.7*thick, 0.22*unit)))
		case hole:
			dot(from, min(unit*0.3, 3*thick), draw.BoxGlyph{})
		case end:
			dot(from, 1.15*thick, draw.CircleGlyph{})
		}
	}
	for _, l := range s.labels {
		write(c, point(l.at), l.text, min(9, 0.6*unit))
	}
}

// arrowhead returns a triangle of the given half width in the middle of a line.
func arrowhead(from, to vg.Point, size vg.Length) []vg.Point {
	line := to.Sub(from)
	along := line.Scale(size / vg.Length(max(1e-9, math.Hypot(float64(line.X), float64(line.Y)))))
	middle, across := from.Add(line.Scale(0.5)), vg.Point{X: -along.Y, Y: along.X}
	back := middle.Sub(along)
	return []vg.Point{middle.Add(along.Scale(1.3)), back.Add(across), back.Sub(across)}
}

// Memory returns the bytes that it takes to show configurations on a board and, unless the path `sheet` is empty, to draw
// `shown` of them on a sheet.
func Memory(spec lattice.Spec, sheet string, shown int) int64 {
	const (
		// For each vertex and edge: in a board with its scene, and on the sheet until that is drawn.
		board, kept = 400, 100
		// A sheet is drawn once the engine has given back at least these bytes.
		freed = 14 << 20
	)
	vertices, edges, _ := spec.Size() // the run reports any error
	parts := int64(vertices + edges + len(spec.Holes))
	format, err := figure.Format(sheet)
	if err != nil {
		return board * parts
	}
	onSheet := parts * int64(min(shown, SheetHolds))
	stroked := map[string]int64{"svg": 1200, "pdf": 2400}[format] // in the file, as it grows
	return board*parts + kept*onSheet + max(0, stroked*onSheet-freed)
}
