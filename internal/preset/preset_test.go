package preset

import (
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestCountsThatArePlainlyZeroAreLeftOutWithTheirCause(t *testing.T) {
	odd := result.Job{Graph: lattice.Spec{Shape: []int{3, 5}}, Chains: "0-2"}
	in, _ := instance.New(odd)
	if s, zeros := ScopeOf(in); s != (Scope{Lo: 1, Hi: 2}) || !strings.Contains(zeros, "bipartite") || ZeroByShape(odd) != "" {
		t.Errorf("got %+v, %q", s, zeros)
	}
	if odd.Chains = "0"; ZeroByShape(odd) == "" {
		t.Error("an odd box may have a circuit")
	}
}

// Stored tags depend on the order.
func TestCountersAreVacanciesThenLengthThenTheStatistic(t *testing.T) {
	in, _ := instance.New(result.Job{Graph: lattice.Spec{Shape: []int{4, 4}}, Vacancies: "2-9", MaxLength: 9, By: result.ByBends})
	if c := New(in, Scope{Hi: 1}).Counters; len(c) != 3 || c[0].Vacancy != 1 || c[1].Edge != 1 || c[2].Bend != 1 || !c[2].Splits {
		t.Errorf("got %+v", c)
	}
}
