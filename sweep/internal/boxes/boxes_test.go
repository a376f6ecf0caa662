package boxes

import (
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A box holds as many translates of a shape as its sides leave room for, and the terms must count each shape once.
func TestTheTermsCountEveryBoundingBoxWithinReachOnce(t *testing.T) {
	const length = 7
	terms := Terms(result.Job{Graph: lattice.Spec{Infinite: 2}, Chains: "1", MaxLength: length})
	for a := range length + 1 {
		for b := range length + 1 - a {
			var sum int64
			for _, term := range terms {
				w := term.Job.Graph.Shape
				sum += term.Times * int64(max(0, w[0]-a)*max(0, w[1]-b)+max(0, w[0]-b)*max(0, w[1]-a))
			}
			if sum != 2 || len(terms) > 2*length {
				t.Errorf("%d terms count a span of %d by %d, with its transpose, %d times", len(terms), a, b, sum)
			}
		}
	}
}
