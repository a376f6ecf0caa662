package cluster

import (
	"fmt"
	"testing"

	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

func TestEveryRangeIsDealtOnceAndALargeOneAlone(t *testing.T) {
	s := sharedStep{Array: slurm.Array{Tasks: 3}}
	var parts []runs.Part
	for i, work := range []uint64{1, 1, 1, 100, 1, 1, 1} {
		parts = append(parts, runs.Part{Range: runs.Range{First: uint64(i), Last: uint64(i)}, Work: work})
	}
	s.deal(parts)
	if got := fmt.Sprint(s.rangesOf(0), len(s.rangesOf(1)), len(s.rangesOf(2))); got != "[{3 3}] 3 3" {
		t.Errorf("got %s", got)
	}
}
