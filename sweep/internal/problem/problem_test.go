package problem

import (
	"testing"

	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestAStoredScopeIsKeptThoughNoSweepWouldNowBeMade(t *testing.T) {
	odd := result.Job{Graph: lattice.Spec{Shape: []int{3, 3}}, Chains: "0"}
	if p, err := New(odd); err != nil || p.Swept != nil || p.Zeros == "" {
		t.Errorf("got %+v, %v", p, err)
	}
	if p, err := Stored(odd, preset.Scope{}, Reduction{}); err != nil || len(p.Swept.Adj) != 9 {
		t.Errorf("got %+v, %v", p, err)
	}
}
