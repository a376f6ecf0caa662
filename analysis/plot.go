package analysis

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hamsweep/hamsweep/internal/figure"
)

// A panel is one pair of axes.
type panel struct {
	title, x, y string
	logX, logY  bool
	series      []series
}

// A series is drawn as marks, perhaps joined, or as a bare line if it is fitted.
type series struct {
	name           string
	points         plotter.XYs
	joined, fitted bool
	// curve, if any, is dashed in the colour of the marks. A series may have just that.
	curve plotter.XYs
	// err, if it is not 0, makes the one point a limit, with a bar of this reach each way.
	err float64
	// bins, if any, are drawn as a histogram.
	bins []plotter.HistogramBin
}

func (s *series) add(x, y float64) { s.points = append(s.points, plotter.XY{X: x, Y: y}) }

// Plot draws the report in a file whose name ends in .svg, .png or .pdf.
func (r *Report) Plot(path string) error {
	if _, err := figure.Format(path); err != nil {
		return inputError{err}
	}
	plots, legends, rows := make([]*plot.Plot, len(r.panels)), make([]legend, len(r.panels)), 0
	width := vg.Length(2+5*len(r.panels)) * vg.Inch
	for i, panel := range r.panels {
		var err error
		if plots[i], legends[i], err = panel.build(); err != nil {
			return err
		}
		rows = max(rows, legends[i].rows(width/vg.Length(len(r.panels))))
	}
	below := legendHeight(rows)
	tiles := draw.Tiles{Rows: 1, Cols: len(r.panels), PadX: 20, PadTop: 8, PadBottom: 8, PadLeft: 8, PadRight: 14}
	return figure.Write(path, width, 4.8*vg.Inch+below, func(page draw.Canvas) {
		for i, p := range plots {
			tile := tiles.At(page, i, 0)
			p.Draw(draw.Crop(tile, 0, 0, below, 0))
			legends[i].draw(draw.Crop(tile, 0, 0, 0, below-tile.Size().Y), width/vg.Length(len(r.panels)))
		}
	})
}

// palette is that of Okabe and Ito, which readers of any colour vision can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {213, 94, 0, 255}, {204, 121, 167, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

func (n panel) build() (p *plot.Plot, key legend, _ error) {
	p = plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = n.title, n.x, n.y
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 232}, color.Gray{Y: 232}
	p.Add(grid)
	drawn, fits := 0, 0
	for _, s := range n.series {
		points := slices.DeleteFunc(slices.Clone(s.points), func(at plotter.XY) bool { return n.logX && at.X <= 0 || n.logY && at.Y <= 0 })
		if len(points)+len(s.curve)+len(s.bins) == 0 {
			continue
		}
		line, marks, err := plotter.NewLinePoints(points)
		curve, curveErr := plotter.NewLine(s.curve)
		if err := cmp.Or(err, curveErr); err != nil {
			return nil, nil, err
		}
		var parts []plot.Plotter
		switch {
		case s.fitted:
			line.Dashes, line.Width, fits = plotutil.Dashes(fits), 1.2, fits+1
			parts = append(parts, line)
		case s.err != 0:
			parts = append(parts, errorBar{points[0], s.err})
		case s.bins != nil:
			c := palette[drawn%len(palette)]
			parts, drawn = append(parts, &plotter.Histogram{Bins: s.bins, FillColor: color.NRGBA{c.R, c.G, c.B, 130}, LineStyle: draw.LineStyle{Color: c, Width: 0.5}}), drawn+1
		default:
			marks.Color, marks.Shape, marks.Radius = palette[drawn%len(palette)], plotutil.Shape(drawn), 2.8
			line.Color, drawn = marks.Color, drawn+1
			if s.joined {
				parts = append(parts, line)
			}
			curve.Color, curve.Dashes = marks.Color, []vg.Length{4, 2}
			if s.curve != nil {
				parts = append(parts, curve)
			}
			if len(points) > 0 {
				parts = append(parts, marks)
			}
		}
		p.Add(parts...)
		key = append(key, legendEntry{s.name, parts})
	}
	if drawn == 0 {
		return nil, nil, unsuitable("there is no point to draw: give larger graphs")
	}
	widen(&p.X, n.logX)
	widen(&p.Y, n.logY)
	if n.series[0].bins != nil {
		p.Y.Min = 0 // bars rise from the foot of the axis
	}
	return p, key, nil
}

// An errorBar is a value and its error. Unlike the library's, it has a picture for a legend.
type errorBar struct {
	plotter.XY
	reach float64
}

func (b errorBar) DataRange() (xmin, xmax, ymin, ymax float64) {
	return b.X, b.X, b.Y - b.reach, b.Y + b.reach
}

func (b errorBar) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	drawBar(&c, x(b.X), y(b.Y-b.reach), y(b.Y+b.reach))
}

func (errorBar) Thumbnail(c *draw.Canvas) { drawBar(c, c.Center().X, c.Min.Y, c.Max.Y) }

func drawBar(c *draw.Canvas, x, low, high vg.Length) {
	style := draw.LineStyle{Color: color.Black, Width: 1.2}
	c.StrokeLine2(style, x, low, x, high)
	c.StrokeLine2(style, x-5, low, x+5, low)
	c.StrokeLine2(style, x-5, high, x+5, high)
	c.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: 1.8, Shape: draw.CircleGlyph{}}, vg.Point{X: x, Y: (low + high) / 2})
}

// widen leaves a margin round the data, and sets up a logarithmic axis.
func widen(axis *plot.Axis, logarithmic bool) {
	if !logarithmic {
		margin := cmp.Or(axis.Max-axis.Min, 1e-3) / 25
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
		axis.Tick.Marker = plot.TickerFunc(linearTicks)
		return
	}
	axis.Min, axis.Max = axis.Min/1.5, axis.Max*1.5
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
}

// linearTicks writes the default ticks in full. Their own labels can drop a
// digit, as in 1.4 for 1.45.
func linearTicks(least, most float64) []plot.Tick {
	ticks := plot.DefaultTicks{}.Ticks(least, most)
	for i, tick := range ticks {
		if !tick.IsMinor() {
			ticks[i].Label = strconv.FormatFloat(math.Round(tick.Value*1e12)/1e12, 'f', -1, 64)
		}
	}
	return ticks
}

// logTicks labels the powers of ten, and on a short axis 2 and 5 times them.
func logTicks(least, most float64) (ticks []plot.Tick) {
	for power := int(math.Floor(math.Log10(least))); math.Pow10(power) <= most; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 || most < 1000*least && (digit == 2 || digit == 5) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
			}
			if least <= tick.Value && tick.Value <= most {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
