package bound

import (
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

func TestTheBoundHoldsTheCircuitsOfACompleteGraph(t *testing.T) {
	const n, circuits = 9, 20160 // (n-1)!/2
	p := Problem{Rule: new(rule.Chains(0, 0)), Order: perm.Identity(n)}
	for v := range n {
		p.Adj = append(p.Adj, slices.Delete(perm.Identity(n), v, v+1))
	}
	if loose, tight := Bits(p, 0), Bits(p, 1e7); tight > loose || 1<<tight <= circuits || tight > 24 {
		t.Errorf("%d and %d bits", loose, tight)
	}
}
