package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// An estimate is a limit with its error.
type estimate struct {
	Value float64 `json:"value"`
	Error float64 `json:"error"`
}

func (e estimate) String() string {
	decimals := min(12, max(0, 1-int(math.Floor(math.Log10(e.Error+1e-300)))))
	return fmt.Sprintf("%.*f +- %.*f", decimals, e.Value, decimals, e.Error)
}

const maxDegree = 4

// extrapolate takes f of the approximants to infinite size along the polynomial
// through the last of them. The error is twice the larger change on lowering
// its degree by one, or on doing without the largest size.
func extrapolate(all []approximant, f func(float64) float64) (_ estimate, fit func(x float64) float64) {
	through := func(degree, without int, x float64) (y float64) {
		points := all[len(all)-without-degree-1 : len(all)-without]
		for _, p := range points {
			term := f(p.Value)
			for _, q := range points {
				if q != p {
					term *= (1 - x*q.middle()) * p.middle() / (p.middle() - q.middle())
				}
			}
			y += term
		}
		return y
	}
	degree := fitDegree(all)
	value := through(degree, 0, 0)
	change := max(math.Abs(value-through(degree-1, 0, 0)), math.Abs(value-through(degree, 1, 0)))
	return estimate{value, 2*change + 1e-12}, func(x float64) float64 { return through(degree, 0, x) }
}

func fitDegree(all []approximant) int { return min(maxDegree, len(all)-2) }

// pooled weighs each limit by its inverse squared error. The errors are not
// random, so they do not shrink by pooling: the result's is the least of them,
// or more if that is needed to reach every sequence's interval.
func pooled(sequences []sequence) (e estimate) {
	var weights float64
	for _, s := range sequences {
		e.Value += s.Value / (s.Error * s.Error)
		weights += 1 / (s.Error * s.Error)
	}
	e.Value /= weights
	e.Error = slices.MinFunc(sequences, func(a, b sequence) int { return cmp.Compare(a.Error, b.Error) }).Error
	for _, s := range sequences {
		e.Error = max(e.Error, math.Abs(s.Value-e.Value)-s.Error)
	}
	return e
}
