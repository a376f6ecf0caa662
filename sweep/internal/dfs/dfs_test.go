package dfs

import (
	"testing"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func problemOf(t *testing.T, job result.Job) Problem {
	in, err := instance.New(job)
	if err != nil {
		t.Fatal(err)
	}
	scope, _ := preset.ScopeOf(in)
	return Problem{Adj: in.Adj, Rule: new(preset.New(in, scope)), Graph: in.Graph, UnitCell: in.UnitCell}
}

func TestASearchFindsTheSymmetriesOfItsLattice(t *testing.T) {
	for spec, want := range map[*lattice.Spec]int{
		{Infinite: 2}: 8, {Infinite: 3}: 48, {Infinite: 2, Lattice: "triangular"}: 12, {Infinite: 2, Lattice: "knight"}: 8,
		{Shape: []int{4, 5}}: 4, {Shape: []int{5, 5}, Periodic: []int{1, 2}}: 200, {Shape: []int{3, 3}, Holes: []int{1}}: 2,
	} {
		if got := New(problemOf(t, result.Job{Graph: *spec, Chains: "1", MaxLength: 3}), Plan{}).trees[0].symmetries; got != want {
			t.Errorf("%s has %d", spec, got)
		}
	}
}

// A snapshot stores the number of tasks that are done, so what those find may never change.
func TestTasksKeepTheirNumbers(t *testing.T) {
	for _, c := range []struct {
		job         result.Job
		back        bool
		task, finds int64
	}{
		{result.Job{Graph: lattice.Spec{Infinite: 2}, Chains: "1", MaxLength: 9}, false, 9, 17896},
		{result.Job{Graph: lattice.Spec{Infinite: 2}, Chains: "1", MaxLength: 9}, true, 9, 17896},
		{result.Job{Graph: lattice.Spec{Shape: []int{5, 5}}, Chains: "0", Vacancies: "any"}, false, 40, 2253},
	} {
		found, _, _, err := New(problemOf(t, c.job), Plan{Split: 4, Back: c.back}).Do(t.Context(), new(Round), c.task, 2)
		for _, sum := range found {
			if err != nil || sum.Int64() != c.finds {
				t.Errorf("%s: the tasks from %d on find %s, %v", c.job, c.task, sum, err)
			}
		}
	}
}
