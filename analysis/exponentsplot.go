package analysis

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"
)

// limitPanels draws approximants with the curves fitted to them, and the limit with its
// error. If that bar is too short to see, a second panel has the ends of the curves.
func limitPanels(symbol, on string, sequences []sequence, limit estimate) []panel {
	whole := panel{x: "1 / (L+1)" + on, y: symbol + " from sizes L and L+2"}
	near := panel{x: whole.x, y: symbol + " near the limit"}
	signs := strings.NewReplacer("C0", "C₀", "C1", "C₁", "+-", "±", "-", "−")
	var farthest, steepest float64
	for _, s := range sequences {
		const dx = 1e-4
		steepest = max(steepest, math.Abs(s.fit(dx)-s.fit(0))/dx)
	}
	for _, s := range sequences {
		first := s.Approximants[len(s.Approximants)-1-fitDegree(s.Approximants)]
		points := series{name: signs.Replace(s.Name) + ", and its fit", curve: trace(s.fit, 1/first.middle())}
		for _, a := range s.Approximants {
			points.add(1/a.middle(), a.Value)
			farthest = max(farthest, math.Abs(a.Value-limit.Value))
		}
		whole.series = append(whole.series, points)
		near.series = append(near.series, series{name: "fit to " + signs.Replace(s.Name), curve: trace(s.fit, min(0.01, 6*limit.Error/steepest))})
	}
	end := series{name: symbol + " = " + signs.Replace(limit.String()), style: asLimit, points: plotter.XYs{{Y: limit.Value}}, err: limit.Error}
	whole.series, near.series = append(whole.series, end), append(near.series, end)
	if limit.Error > farthest/100 {
		return []panel{whole}
	}
	return []panel{whole, near}
}

// addConjecture draws the gamma that is conjectured for compact polymers on the square lattice; see docs/physics.md.
func addConjecture(panels []panel) {
	for i, p := range panels {
		end := 0.0
		for _, s := range p.series {
			for _, at := range slices.Concat(s.points, s.curve) {
				end = max(end, at.X)
			}
		}
		panels[i].series = append(p.series, level("117/112, conjectured", 117.0/112, end))
	}
}

// trace follows a curve from 0 to an end.
func trace(f func(float64) float64, end float64) (points plotter.XYs) {
	const pieces = 50
	for i := range pieces + 1 {
		x := end * float64(i) / pieces
		points = append(points, plotter.XY{X: x, Y: f(x)})
	}
	return points
}
