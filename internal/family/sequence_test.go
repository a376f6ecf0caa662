package family

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func term(shape []int, change func(*Term)) Term {
	t := Term{Job: result.Job{Graph: lattice.Spec{Shape: shape}, Chains: "1"}}
	if change != nil {
		change(&t)
	}
	return t
}

func to(label string) func(*Term) { return func(t *Term) { t.Job.To = label } }

func index(n int64) func(*Term) {
	return func(t *Term) { t.Job.Index = result.NewNumber(big.NewInt(n)) }
}

func modulo(m int64) func(*Term) { return func(t *Term) { t.Modulus = big.NewInt(m) } }

func TestOnlyTermsOfOneRuleModulusAndFamilyAreASequence(t *testing.T) {
	for i, c := range []struct {
		terms []Term
		cause string
	}{
		{[]Term{term([]int{2, 2}, nil), term([]int{4, 4}, nil), term([]int{5, 5}, nil)}, ""},
		{[]Term{term([]int{2, 2}, modulo(7)), term([]int{3, 3}, modulo(7))}, ""},
		{[]Term{term([]int{4, 2}, to("4,2")), term([]int{4, 3}, to("4, 3"))}, ""},
		{[]Term{term([]int{9, 2}, to("2,2")), term([]int{9, 3}, to("3,3")), term([]int{9, 4}, to("4,4"))}, ""},
		{[]Term{term([]int{2, 3}, index(1)), term([]int{4, 5}, index(2)), term([]int{8, 9}, index(4))}, ""},
		{[]Term{term([]int{2, 2}, nil), term([]int{3, 3}, func(t *Term) { t.Job.Chains, t.Job.Graph.Lattice = "1-1", "square" })}, ""},
		{[]Term{term([]int{2, 2}, nil), term([]int{3, 3}, modulo(7))}, "only a residue"},
		{[]Term{term([]int{2, 2}, modulo(5)), term([]int{3, 3}, modulo(7))}, "different moduli"},
		{[]Term{term([]int{3, 3}, to("3,3")), term([]int{5, 5}, to("1,5"))}, "vertices"},
		{[]Term{term([]int{3, 3}, to("1,3")), term([]int{5, 5}, to("5,5"))}, "vertices"},
		{[]Term{term([]int{4, 2}, to("1,2")), term([]int{4, 5}, to("4,5"))}, "vertices"},
		{[]Term{term([]int{2, 2}, to("2,2")), term([]int{3, 3}, to("3,3")), term([]int{4, 4}, to("3,3"))}, "vertices"},
		{[]Term{term([]int{4, 1}, index(1)), term([]int{4, 2}, index(2)), term([]int{5, 3}, index(3))}, "families"},
		{[]Term{term([]int{2, 2}, nil), term([]int{3, 3}, nil), term([]int{3, 3}, nil)}, "does not rise"},
		{[]Term{term([]int{2, 2}, nil), term([]int{3, 3}, func(t *Term) { t.Job.Chains = "0" })}, "different things"},
		{[]Term{term([]int{2, 2}, nil), term([]int{3, 3}, func(t *Term) { t.Job.Vacancies = "1" })}, "different things"},
		{[]Term{term([]int{2, 2}, nil), term([]int{3, 3}, func(t *Term) { t.Job.Graph.Periodic = []int{1} })}, "different things"},
		{[]Term{term([]int{2, 2}, to("1,1")), term([]int{3, 3}, func(t *Term) { t.Job.From = "1,1" })}, "different things"},
		{[]Term{term([]int{2, 2}, nil)}, "not one sequence"},
	} {
		_, err := SequenceOf(slices.Values(c.terms))
		if (err == nil) != (c.cause == "") || err != nil && !strings.Contains(err.Error(), c.cause) {
			t.Errorf("case %d: %v; want %q", i, err, c.cause)
		}
	}
}
