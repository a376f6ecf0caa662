package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hamsweep/hamsweep/internal/figure"
)

// A panel is as wide as a column of a journal, so that its type keeps its size.
const panelWidth, panelHeight, panelMargin = 3.5 * vg.Inch, 2.9 * vg.Inch, vg.Length(7)

// Plot draws the report in a file whose name ends in .svg, .png or .pdf. Its panels stand two abreast, or all three.
func (r *Report) Plot(path string) (err error) {
	if _, err := figure.Format(path); err != nil {
		return inputError{err}
	}
	plots, legends := make([]*plot.Plot, len(r.panels)), make([]legend, len(r.panels))
	for i, panel := range r.panels {
		if plots[i], legends[i], err = panel.build(); err != nil {
			return err
		}
	}
	columns := min(2, len(plots))
	if len(plots) == 3 {
		columns = 3
	}
	page := figure.Page{Width: panelWidth * vg.Length(columns), Title: r.Title}
	var shared legend
	if !slices.ContainsFunc(legends, func(l legend) bool { return !l.sameAs(legends[0]) }) {
		shared, legends = legends[0], make([]legend, len(plots))
	}
	var below []vg.Length // each row of panels
	for row := range slices.Chunk(legends, columns) {
		height := vg.Length(0)
		for _, l := range row {
			height = max(height, l.height(panelWidth))
		}
		below, page.Height = append(below, height), page.Height+panelHeight+height
	}
	page.Height += shared.height(page.Width)
	return page.Write(path, func(c draw.Canvas) {
		top := c.Max.Y
		for i, p := range plots {
			left := c.Min.X + panelWidth*vg.Length(i%columns)
			r.panels[i].draw(p, part(c, left, top, panelWidth, panelHeight))
			legends[i].draw(part(c, left, top-panelHeight, panelWidth, below[i/columns]))
			if i%columns == columns-1 || i == len(plots)-1 {
				top -= panelHeight + below[i/columns]
			}
		}
		shared.draw(part(c, c.Min.X, top, page.Width, top-c.Min.Y))
	})
}

func part(c draw.Canvas, left, top, width, height vg.Length) draw.Canvas {
	c.Rectangle = vg.Rectangle{Min: vg.Point{X: left, Y: top - height}, Max: vg.Point{X: left + width, Y: top}}
	return c
}

// draw writes the names of the axes itself. The library makes room for them in the wrong place on a logarithmic one.
func (n panel) draw(p *plot.Plot, c draw.Canvas) {
	const nameRoom = 1.6 * labelSize
	c = draw.Crop(c, panelMargin/2+nameRoom, -panelMargin, nameRoom, -panelMargin)
	if size := p.DataCanvas(c).Size(); n.square {
		spare := max(0, size.X-size.Y)
		c = draw.Crop(c, spare/2, -spare/2, 0, 0)
	}
	p.Draw(c)
	data, style := p.DataCanvas(c), figure.Style(labelSize)
	c.FillText(style, vg.Point{X: data.Center().X, Y: c.Min.Y - nameRoom/2}, typeset(n.x))
	style.Rotation = math.Pi / 2
	c.FillText(style, vg.Point{X: c.Min.X - 0.6*nameRoom, Y: data.Center().Y}, typeset(n.y))
}
