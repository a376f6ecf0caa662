package analysis

import (
	"cmp"
	"image/color"
	"regexp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hamsweep/hamsweep/internal/figure"
)

// A panel is one pair of axes.
type panel struct {
	x, y       string
	logX, logY bool
	// square is set if a unit is as long on both. If so, reach may be how far they go from 0.
	square bool
	reach  float64
	series []series
	// cells, if set, are drawn in place of any series.
	cells *shading
}

// A style is how a series is drawn.
type style int

const (
	asMarks style = iota
	asJoinedMarks
	asLine
	asReference // a black line: a fit, or a value from elsewhere
	asLimit     // one point, with a bar
	asBars
)

// A series is one entry of a legend.
type series struct {
	name   string
	style  style
	points plotter.XYs
	// curve, if any, is dashed in the colour of the marks. A series may have just that.
	curve plotter.XYs
	// err is the reach of a limit's bar each way.
	err  float64
	bins []plotter.HistogramBin
}

func (s *series) add(x, y float64) { s.points = append(s.points, plotter.XY{X: x, Y: y}) }

// level returns a value as a line from 0 to an end.
func level(name string, value, end float64) series {
	return series{name: name, style: asReference, points: plotter.XYs{{Y: value}, {X: end, Y: value}}}
}

// palette has the colours of Okabe and Ito, which readers of any colour vision can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {230, 159, 0, 255}, {0, 158, 115, 255}, {213, 94, 0, 255}, {204, 121, 167, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

// The sizes of type.
const labelSize, tickSize, legendSize vg.Length = 10, 8.5, 8.5

var betweenAxes = regexp.MustCompile(`([\dLN)])x([\dLN(])`)

// typeset writes the shapes in a name with a sign for times.
func typeset(name string) string {
	for range 2 { // since the matches of 3x3x3 overlap
		name = betweenAxes.ReplaceAllString(name, "$1×$2")
	}
	return figure.Printable(name)
}

func (n panel) build() (p *plot.Plot, key legend, _ error) {
	p = plot.New()
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Tick.Label.Font.Size, axis.Tick.Length = tickSize, 5
	}
	if n.cells != nil {
		p.Add(n.cells)
		p.X.Tick.Marker, p.Y.Tick.Marker = across.ofWholes(), up.ofWholes()
		return p, n.cells.legend(), nil
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 232}, color.Gray{Y: 232}
	p.Add(grid)
	var pens pens
	for _, s := range n.series {
		s.points = slices.DeleteFunc(slices.Clone(s.points), func(at plotter.XY) bool { return n.logX && at.X <= 0 || n.logY && at.Y <= 0 })
		if len(s.points)+len(s.curve)+len(s.bins) == 0 {
			continue
		}
		parts, err := pens.draw(s)
		if err != nil {
			return nil, nil, err
		}
		p.Add(parts...)
		key = append(key, legendEntry{typeset(s.name), parts})
	}
	if pens.colours == 0 {
		return nil, nil, unsuitable("there is no point to draw: give larger graphs")
	}
	if n.reach > 0 {
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -n.reach, n.reach, -n.reach, n.reach
	}
	widen(&p.X, n.logX, across)
	widen(&p.Y, n.logY, up)
	if n.series[0].style == asBars {
		p.Y.Min = 0 // they rise from the foot of the axis
	}
	return p, key, nil
}

// pens counts the colours and the kinds of black line that a panel has used.
type pens struct{ colours, references int }

func (p *pens) draw(s series) (parts []plot.Plotter, _ error) {
	line, marks, err := plotter.NewLinePoints(s.points)
	curve, curveErr := plotter.NewLine(s.curve)
	if err := cmp.Or(err, curveErr); err != nil {
		return nil, err
	}
	switch s.style {
	case asReference:
		line.Dashes, line.Width = plotutil.Dashes(p.references), 0.8
		p.references++
		return []plot.Plotter{line}, nil
	case asLimit:
		return []plot.Plotter{errorBar{s.points[0], s.err}}, nil
	}
	c := palette[p.colours%len(palette)]
	marks.Color, marks.Shape, marks.Radius = c, plotutil.Shape(p.colours), 2.2
	line.Color, line.Dashes = c, plotutil.Dashes(p.colours/len(palette))
	curve.Color, curve.Dashes = c, []vg.Length{4, 2}
	p.colours++
	if s.style == asBars {
		return []plot.Plotter{&plotter.Histogram{Bins: s.bins, FillColor: color.NRGBA{c.R, c.G, c.B, 130}, LineStyle: draw.LineStyle{Color: c, Width: 0.5}}}, nil
	}
	if s.style != asMarks {
		parts = append(parts, line)
	}
	if s.curve != nil {
		parts = append(parts, curve)
	}
	if s.style != asLine && len(s.points) > 0 {
		parts = append(parts, marks)
	}
	return parts, nil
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
