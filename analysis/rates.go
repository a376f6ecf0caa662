package analysis

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/lattice"
)

// A rate is the factor by which each layer multiplies the counts of one strip, as its last terms give it.
type rate struct {
	Graph string `json:"graph"`
	// Width is the number of vertices in a layer, and Length the length of the last term.
	Width  int `json:"width"`
	Length int `json:"length"`
	// Digits is how many significant digits of the Growth have settled.
	Growth    estimate `json:"growth"`
	Digits    int      `json:"digits"`
	PerVertex float64  `json:"growth_per_vertex"`
}

// A strip is the counts of one width, by their lengths. Each graph has just its one count, under k = 0.
type strip struct{ terms map[int]*graph }

// leastRatios is the fewest ratios of terms that show how far they have settled.
const leastRatios = 4

// rate compares terms that lie the same stride apart. It takes the stride by which they settle best, since counts may vanish or alternate with the length.
func (s strip) rate() (best rate, _ error) {
	const longestStride = 6
	lengths := slices.Sorted(maps.Keys(s.terms))
	longest := s.terms[lengths[len(lengths)-1]]
	spec := longest.job.Graph
	best = rate{Graph: stripName(spec), Width: longest.vertices / lengths[len(lengths)-1], Growth: estimate{Error: math.Inf(1)}}
	lengths = slices.DeleteFunc(lengths, func(n int) bool { return s.count(n) == nil })
	if len(lengths) == 0 {
		return best, fmt.Errorf("every count of %s is 0", best.Graph)
	}
	best.Length = lengths[len(lengths)-1]
	for stride := 1; stride <= longestStride; stride++ {
		ratios := s.ratios(best.Length, stride)
		for _, approximants := range [][]float64{ratios, withoutPower(ratios, best.Length, stride)} {
			if len(approximants) < leastRatios {
				continue
			} else if e := settled(approximants); e.Error < best.Growth.Error/2 {
				best.Growth = e
			}
		}
	}
	if !(best.Growth.Error < best.Growth.Value/10) {
		return best, fmt.Errorf("the counts of %s have not settled to a rate of growth by length %d: count a longer series, with --series", best.Graph, best.Length)
	}
	best.Digits = int(math.Floor(math.Log10(best.Growth.Value))+1) - int(math.Ceil(math.Log10(best.Growth.Error)))
	best.PerVertex = math.Pow(best.Growth.Value, 1/float64(best.Width))
	return best, nil
}

// stripName names a box with N for its last axis.
func stripName(spec lattice.Spec) string {
	spec.Name = strings.TrimPrefix(units.Join(spec.Shape[:len(spec.Shape)-1], "x")+"xN", "x")
	return spec.String()
}

// count returns the term of a length, or nil if it is missing or 0.
func (s strip) count(length int) *big.Int {
	if g := s.terms[length]; g != nil && g.counts[0].Sign() > 0 {
		return g.counts[0]
	}
	return nil
}

// ratios returns the growth for each layer between terms a stride apart, from the longest back.
func (s strip) ratios(longest, stride int) (ratios []float64) {
	for n := longest; s.count(n-stride) != nil; n -= stride {
		longer := new(big.Int).Mul(s.count(n), s.terms[n-stride].denominator)
		shorter := new(big.Int).Mul(s.count(n-stride), s.terms[n].denominator)
		ratios = append(ratios, math.Exp(logRatio(longer, shorter)/float64(stride)))
	}
	return ratios
}

// withoutPower cancels the term in 1/n that ratios have if the counts grow as a power of n times an exponential, as counts with
// free ends do.
func withoutPower(ratios []float64, longest, stride int) (improved []float64) {
	for i := 0; i+1 < len(ratios); i++ {
		n := float64(longest)/float64(stride) - float64(i) - 0.5
		improved = append(improved, math.Pow(ratios[i]/ratios[i+1], n-1)*ratios[i])
	}
	return improved
}

// settled takes the first of some ratios, which go from the last term back. Its error is three times the sum of the changes
// that are still to come, if they go on falling as they have. That covers changes that fall only as a power of the length.
func settled(ratios []float64) estimate {
	const rounding, slowestFall = 4e-15, 0.995
	change := func(i int) float64 {
		return max(math.Abs(ratios[i]-ratios[i+1]), math.Abs(ratios[i+1]-ratios[i+2])/2, rounding*ratios[0])
	}
	back := max(1, (len(ratios)-3)/4)
	fall := min(slowestFall, math.Pow(change(0)/change(back), 1/float64(back)))
	if change(0) <= 2*rounding*ratios[0] {
		fall = 0
	}
	return estimate{ratios[0], 3 * change(0) / (1 - fall)}
}
