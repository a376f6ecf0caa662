package analysis

import (
	"cmp"
	"fmt"
	"math/cmplx"
	"slices"
)

// sharePanel shows how zeros that are nearly all real lie along their axis.
func sharePanel(sets []zeroSet) panel {
	p, offAxis := panel{x: "|y|", y: "share of the zeros up to |y|", logX: true}, series{name: "not real"}
	for _, set := range sets {
		points := series{name: set.name}
		for n, z := range set.Zeros {
			into := &offAxis
			if z.Real {
				into = &points
			}
			into.add(cmplx.Abs(z.at), float64(n+1)/float64(len(set.Zeros)))
		}
		p.series = append(p.series, points)
	}
	p.series = append(p.series, offAxis)
	return p
}

// planePanel draws the zeros within a reach of 0, and its legend says how many lie beyond.
func planePanel(sets []zeroSet, variable string, reach float64) panel {
	p := panel{x: "Re " + variable, y: "Im " + variable, square: true, reach: cmp.Or(reach, usualReach(sets))}
	for _, set := range sets {
		points := series{name: set.name}
		for _, z := range set.Zeros {
			if x, y := real(z.at), imag(z.at); max(x, -x, y, -y) <= p.reach {
				points.add(x, y)
			}
		}
		if beyond := len(set.Zeros) - len(points.points); beyond > 0 {
			points.name += fmt.Sprintf(" (%d beyond)", beyond)
		}
		p.series = append(p.series, points)
	}
	return p
}

// usualReach is the radius of the plane that a plot shows by default: the modulus of the farthest zero that is not real, unless
// that is several times as far as most are. It takes in at least a twentieth of the zeros.
func usualReach(sets []zeroSet) float64 {
	const margin, outlier, fewest = 1.1, 3, 20
	var all, offAxis []float64
	for _, set := range sets {
		for _, z := range set.Zeros {
			all = append(all, cmplx.Abs(z.at))
			if !z.Real {
				offAxis = append(offAxis, cmplx.Abs(z.at))
			}
		}
	}
	if offAxis == nil {
		return cmp.Or(margin*slices.Max(append(all, 0)), 1)
	}
	slices.Sort(all)
	slices.Sort(offAxis)
	return margin * max(all[len(all)/fewest], min(offAxis[len(offAxis)-1], outlier*offAxis[len(offAxis)/2]))
}
