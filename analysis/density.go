package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// A fit is a power law g ~ y^Slope over a window of y.
type fit struct {
	Window [2]float64 `json:"window"`
	Points int        `json:"points"`
	// Slope and its standard Error are absent if the window has too few points.
	Slope *float64 `json:"slope,omitempty"`
	Error *float64 `json:"error,omitempty"`

	line series // through the last size that has points in the window
}

// density gives g(y_n) = 1/(y_(n+1) - y_n) over the positive real zeros, or
// 2/(y_(n+2) - y_n) if they are taken two by two.
func density(ctx context.Context, s *study) (*Report, error) {
	o := s.Options
	if err := cmp.Or(checkWindow(o.Low), checkWindow(o.High)); err != nil {
		return nil, err
	}
	type point struct {
		Y float64 `json:"y"`
		G float64 `json:"g"`
	}
	type curve struct {
		Graph  string  `json:"graph"`
		Points []point `json:"points"`
	}
	r := &Report{Table: [][]string{{"graph", "y", "g"}}}
	p := panel{x: "y = −H²", y: "g(y)", logX: true, logY: true}
	step := 1
	if o.Pairs {
		step, p.y = 2, "g(y), from the zeros two by two"
	}
	var curves []curve
	graphs := slices.DeleteFunc(slices.Clone(s.graphs), func(g *graph) bool {
		_, err := g.leeYang()
		return s.leaves(err)
	})
	if len(graphs) == 0 {
		return r, nil
	} else if err := oneFamily(graphs); err != nil {
		return nil, unsuitable("one slope cannot be fitted to all of them (%w): give sizes of one family, each as from %s", err, graphs[0].command("--chains", "all"))
	}
	var polynomials []zeroSet
	for _, g := range graphs {
		z, _ := g.leeYang()
		polynomials = append(polynomials, zeroSet{name: g.name, coefficients: z})
	}
	s.expectZeros(polynomials)
	for i, g := range graphs {
		found, err := s.findZeros(ctx, polynomials[i], 20)
		if err != nil {
			return nil, err
		}
		var ys []float64
		for _, root := range found {
			if y, _ := root.Re.Float64(); root.Im.Sign() == 0 && y > 0 {
				ys = append(ys, y)
			}
		}
		ys = slices.Compact(ys)
		c, points := curve{g.name, []point{}}, series{name: g.name}
		for n := 0; n+step < len(ys); n++ {
			at := point{ys[n], float64(step) / (ys[n+step] - ys[n])}
			c.Points = append(c.Points, at)
			points.add(at.Y, at.G)
			r.Table = append(r.Table, []string{g.name, strconv.FormatFloat(at.Y, 'g', 12, 64), strconv.FormatFloat(at.G, 'g', 12, 64)})
		}
		curves, p.series = append(curves, c), append(p.series, points)
	}
	fits := []fit{fitPowerLaw(p.series, o.Low), fitPowerLaw(p.series, o.High)}
	for _, f := range fits {
		text := "too few points to fit"
		if f.Slope != nil {
			text = fmt.Sprintf("slope %.3f +- %.3f", *f.Slope, *f.Error)
			f.line.name = strings.Replace(fmt.Sprintf("slope %.2f for %g ≤ y ≤ %g", *f.Slope, f.Window[0], f.Window[1]), "-", "−", 1)
			p.series = append(p.series, f.line)
		}
		r.Summary = append(r.Summary, fmt.Sprintf("window %g <= y <= %g, %d points: %s", f.Window[0], f.Window[1], f.Points, text))
	}
	r.JSON = []any{struct {
		Pairs   bool    `json:"pairs"`
		Low     fit     `json:"low"`
		High    fit     `json:"high"`
		Density []curve `json:"density"`
	}{o.Pairs, fits[0], fits[1], curves}}
	r.panels = []panel{p}
	return r, nil
}

// oneFamily refuses several graphs unless they are boxes that grow in one way.
func oneFamily(graphs []*graph) error {
	if len(graphs) == 1 {
		return nil
	}
	graphs = slices.SortedStableFunc(slices.Values(graphs), func(a, b *graph) int { return cmp.Compare(a.vertices, b.vertices) })
	var sizes []int
	if small, large := graphs[0].job.Graph.Shape, graphs[1].job.Graph.Shape; small != nil && len(small) == len(large) {
		if l, ok := lineThrough(small, large); ok && !slices.ContainsFunc(graphs, func(g *graph) bool { return g.job.Graph.Shape == nil }) {
			for _, g := range graphs {
				sizes = append(sizes, l.sizeOf(g))
			}
		}
	}
	return oneSequence(graphs, sizes)
}

// leastFreedom is the fewest degrees of freedom whose residuals say something of a slope's error.
const leastFreedom = 3

// fitPowerLaw fits ln g against ln y by least squares, with one slope for all
// sizes. Each has an intercept of its own, since g grows with the volume.
func fitPowerLaw(sizes []series, window [2]float64) fit {
	f := fit{Window: window, line: series{style: asReference}}
	var xs, ys []float64
	var meanX, meanY float64
	freedom := -1
	for _, s := range sizes {
		var x, y []float64
		for _, p := range s.points {
			if window[0] <= p.X && p.X <= window[1] {
				x, y = append(x, math.Log(p.X)), append(y, math.Log(p.Y))
			}
		}
		if x == nil {
			continue
		}
		meanX, meanY, freedom = stat.Mean(x, nil), stat.Mean(y, nil), freedom+len(x)-1
		for i := range x {
			xs, ys = append(xs, x[i]-meanX), append(ys, y[i]-meanY)
		}
	}
	f.Points = len(xs)
	if freedom < leastFreedom {
		return f
	}
	_, slope := stat.LinearRegression(xs, ys, nil, true)
	var residuals, spread float64
	for i, x := range xs {
		residuals, spread = residuals+math.Pow(ys[i]-slope*x, 2), spread+x*x
	}
	f.Slope, f.Error = &slope, new(math.Sqrt(residuals/float64(freedom)/spread))
	for _, y := range window {
		f.line.add(y, math.Exp(meanY+slope*(math.Log(y)-meanX)))
	}
	return f
}
