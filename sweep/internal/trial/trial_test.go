package trial

import (
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

func TestATrialFindsFewerStatesThanTheFormulaOnAKnightsBoardAndTheSameEachTime(t *testing.T) {
	p, _ := problem.New(result.Job{Graph: lattice.Spec{Lattice: "knight", Shape: []int{6, 8}}, Chains: "0"})
	s, err := forecast.Predict(p.Swept, &cuts.Order{Vertices: perm.Identity(48), Place: perm.Identity(48)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	readings, err := Read(t.Context(), s, 64<<20)
	again, _ := Read(t.Context(), s, 64<<20)
	if err != nil || !slices.Equal(readings, again) || s.Corrected(readings).Peak > s.Peak*0.9 {
		t.Errorf("got %v, %v", readings, err)
	}
}
