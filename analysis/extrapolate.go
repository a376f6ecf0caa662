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

// rounding bounds the error of an approximant that comes from floating point.
const rounding = 1e-12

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
	return estimate{value, 2*change + rounding}, func(x float64) float64 { return through(degree, 0, x) }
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

// doubtGrowth says why approximants of mu do not show counts that grow as mu^V, or returns "".
func (s sequence) doubtGrowth() string {
	const byBoundary = "as when the boundary leaves the paths inside no choice; try other boundaries, such as --periodic all"
	last := s.Approximants[len(s.Approximants)-1]
	for _, a := range s.Approximants[len(s.Approximants)-fitDegree(s.Approximants)-2:] {
		if a.Value <= 1 {
			return fmt.Sprintf("the counts do not grow from L = %d to %d, %s", a.L, a.Next, byBoundary)
		}
	}
	// Counts that grow only with the surface have approximants of ln mu that fall as 1/L.
	if math.Log(s.Value) < math.Log(last.Value)/2 && s.Value+s.Error < last.Value {
		return "the counts grow more slowly than any mu^V, " + byBoundary
	} else if s.Value-s.Error <= 1 {
		return "its approximants are too unsettled to tell mu from 1; count larger sizes"
	}
	return ""
}

// doubtError says why the approximants bear no estimate of the error, or returns "".
func (s sequence) doubtError() string {
	const widest = 1 // an error from which neither mu nor gamma is known at all
	first := s.Approximants[0].Value
	if !slices.ContainsFunc(s.Approximants, func(a approximant) bool { return math.Abs(a.Value-first) > rounding }) {
		return fmt.Sprintf("every approximant is %.6f, so nothing shows how far that is from the limit", first+rounding)
	} else if !(s.Error < widest) {
		return "its approximants do not settle; count larger sizes"
	}
	return ""
}
