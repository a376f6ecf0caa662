package analysis

import (
	"fmt"
	"image/color"
	"maps"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hamsweep/hamsweep/internal/figure"
)

// A shading is a symmetric matrix as squares, the darker the greater. A large one has the means of blocks.
type shading struct {
	size, block int
	means       map[[2]int]float64
	darkest     float64
}

// newShading takes the entries above the diagonal, with rows from 1.
func newShading(size int, entries []contactShare) *shading {
	const mostBlocks = 128
	s := &shading{size: size, block: (size + mostBlocks - 1) / mostBlocks, means: map[[2]int]float64{}}
	for _, e := range entries {
		i, j := (e.I-1)/s.block, (e.J-1)/s.block
		for _, at := range [][2]int{{i, j}, {j, i}} {
			s.means[at] += e.Share / float64(s.block*s.block)
			s.darkest = max(s.darkest, s.means[at])
		}
	}
	return s
}

// A shade is a part of the darkest, which goes from white through blue to near black.
type shade float64

func (s shade) colour() color.Color {
	fade := func(midway, end float64) uint8 {
		if s < 0.5 {
			return uint8(255 + (midway-255)*2*float64(s))
		}
		return uint8(midway + (end-midway)*(2*float64(s)-1))
	}
	return color.RGBA{fade(66, 8), fade(146, 29), fade(198, 88), 255}
}

func (s shade) Plot(draw.Canvas, *plot.Plot) {} // it is only in the legend
func (s shade) Thumbnail(c *draw.Canvas)     { figure.Fill(*c, s.colour()) }

func (s *shading) DataRange() (xmin, xmax, ymin, ymax float64) {
	return 0.5, float64(s.size) + 0.5, 0.5, float64(s.size) + 0.5
}

func (s *shading) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	corner := func(i, j int) vg.Point {
		return vg.Point{X: x(0.5 + float64(min(s.size, i*s.block))), Y: y(0.5 + float64(min(s.size, j*s.block)))}
	}
	for _, at := range slices.SortedFunc(maps.Keys(s.means), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		square := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner(at[0], at[1]), Max: corner(at[0]+1, at[1]+1)}}
		figure.Fill(square, shade(s.means[at]/s.darkest).colour())
	}
}

func (s *shading) legend() (l legend) {
	for _, part := range []shade{0.1, 0.25, 0.5, 1} {
		l = append(l, legendEntry{fmt.Sprintf("in contact: %.2g", float64(part)*s.darkest), []plot.Plotter{part}})
	}
	return l
}
