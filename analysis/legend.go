package analysis

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hamsweep/hamsweep/internal/figure"
)

// A legend stands below its panels, where no marker can be taken for a point.
type legend []legendEntry

type legendEntry struct {
	name  string
	parts []plot.Plotter
}

const legendRow, legendMargin, thumbnailWidth, thumbnailGap vg.Length = 12, 6, 16, 4

func (l legend) sameAs(other legend) bool {
	return slices.EqualFunc(l, other, func(a, b legendEntry) bool { return a.name == b.name })
}

func (l legend) columnWidth() (width vg.Length) {
	for _, entry := range l {
		width = max(width, figure.Style(legendSize).Width(entry.name))
	}
	return thumbnailWidth + thumbnailGap + width + legendMargin
}

// rows returns how many it takes within a width.
func (l legend) rows(width vg.Length) int {
	columns := max(1, int((width-2*legendMargin)/l.columnWidth()))
	return (len(l) + columns - 1) / columns
}

func (l legend) height(width vg.Length) vg.Length {
	return vg.Length(l.rows(width))*legendRow + legendMargin
}

// draw makes the type smaller if one column is too wide.
func (l legend) draw(c draw.Canvas) {
	if len(l) == 0 {
		return
	}
	rows, column := l.rows(c.Size().X), min(l.columnWidth(), c.Size().X-legendMargin)
	const beside = thumbnailWidth + thumbnailGap + legendMargin
	style := figure.Style(legendSize * (column - beside) / max(1, l.columnWidth()-beside))
	style.XAlign = draw.XLeft
	left := c.Center().X - column*vg.Length((len(l)+rows-1)/rows)/2 + legendMargin/2
	for i, entry := range l {
		box := part(c, left+column*vg.Length(i/rows), c.Max.Y-legendMargin/2-legendRow*vg.Length(i%rows)-2, thumbnailWidth, legendRow-4)
		for _, drawn := range entry.parts {
			drawn.(plot.Thumbnailer).Thumbnail(&box)
		}
		c.FillText(style, vg.Point{X: box.Max.X + thumbnailGap, Y: box.Center().Y}, entry.name)
	}
}
