package weighing

import (
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// Stored counts are numerators over these.
func TestDenominatorsNeverChange(t *testing.T) {
	square, file := lattice.Spec{Shape: []int{2, 2}}, lattice.Spec{Labels: []string{"a", "b", "c"}, Edges: [][2]int{{0, 1}, {1, 2}}, Factors: []string{"0.5", "2/3"}}
	for want, job := range map[string]result.Job{
		"1":      {Graph: square, Weigh: map[string]string{"length": "3"}},
		"194481": {Graph: square, Weigh: map[string]string{"length": "2/3", "bends": "6/14"}},
		"16":     {Graph: square, Weigh: map[string]string{"contacts": "1.5"}},
		"216":    {Graph: file, WeighEdges: true},
		"1728":   {Graph: lattice.Spec{Infinite: 2}, MaxLength: 2, Weigh: map[string]string{"contacts": "1/2", "length": "1/3"}},
	} {
		if w, err := Of(job); err != nil || w.Denominator().String() != want {
			t.Errorf("%s has %v, %v", job, w.Denominator(), err)
		}
	}
}

func TestWeightsThatWouldFillTheMemoryAreRefused(t *testing.T) {
	for _, job := range []result.Job{
		{Graph: lattice.Spec{Shape: []int{1000, 1000}}, Weigh: map[string]string{"length": "1e-300"}},
		{Graph: lattice.Spec{Labels: []string{"a", "b"}, Edges: [][2]int{{0, 1}}, Weights: []int{1 << 30}}, Weigh: map[string]string{"weight": "1/2"}},
	} {
		if _, err := Of(job); err != errTooLong {
			t.Errorf("%s: %v", job, err)
		}
	}
}
