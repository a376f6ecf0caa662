package brute

import (
	"maps"
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestItFindsThePublishedCountsOfTheCubeAndGivesUpWhenTold(t *testing.T) {
	for chains, want := range map[string]uint64{"0": 6, "1": 72, "dimers": 9} {
		in, _ := instance.New(result.Job{Graph: lattice.Spec{Shape: []int{2, 2, 2}}, Chains: chains})
		counts, finished := Count(in, 1e6, nil)
		if got := slices.Collect(maps.Values(counts)); !finished || !slices.Equal(got, []uint64{want}) {
			t.Errorf("chains %s: got %v", chains, counts)
		}
		if _, finished := Count(in, 10, nil); finished {
			t.Errorf("chains %s took under 10 steps", chains)
		}
	}
}
