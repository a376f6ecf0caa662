package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/result"
)

// moved returns a result in which one configuration has gone from one value of the statistic to another.
func moved(r result.Result, order, from, to int) result.Result {
	parts := maps.Clone(r.Split[order])
	parts[from] = new(big.Int).Sub(parts[from], big.NewInt(1))
	parts[to] = new(big.Int).Add(cmp.Or(parts[to], new(big.Int)), big.NewInt(1))
	r.Split = result.Split{order: parts}
	return r
}

func TestEveryPartOfASplitCountIsChecked(t *testing.T) {
	small, large := box("0", 4, 4), box("0", 10, 10)
	small.By, large.By = result.ByBends, result.ByBends
	for checker, job := range map[string]result.Job{"brute force": small, "recount": large} {
		r := count(t, job, 0)
		values := r.Split[0].Orders()
		if report, outcomes := check(t, false, r); outcomes[checker] != Passed || outcomes["published"] != Passed || len(report.Confirmed) != 1 {
			t.Errorf("%s: %+v", job, report)
		}
		for _, to := range []int{values[1], values[0] + 1} {
			if report, outcomes := check(t, false, moved(r, 0, values[0], to)); outcomes[checker] != Failed {
				t.Errorf("%s with one moved to %d: %+v", job, to, report)
			}
		}
		lacking := r
		lacking.Split = result.Split{0: maps.Clone(r.Split[0])}
		delete(lacking.Split[0], values[0])
		if report, outcomes := check(t, true, lacking); outcomes["checksum"] != Failed {
			t.Errorf("%s without a part: %+v", job, report)
		}
	}
	if report, outcomes := check(t, true, count(t, large, 0)); outcomes["published"] != Passed || len(report.Confirmed) != 0 {
		t.Errorf("a published total confirmed its parts: %+v", report)
	}
}

func TestAPartThatOneModulusHidesIsCombinedAllTheSame(t *testing.T) {
	job := box("0-1", 4, 4)
	job.By = result.ByBends
	want := count(t, job, 0)
	// Modulo 8, most parts are left out.
	got, err := Combine([]result.Result{count(t, job, 8), count(t, job, 7), count(t, job, 100003)})
	if err != nil || fmt.Sprint(got[0].Counts, got[0].Split) != fmt.Sprint(want.Counts, want.Split) {
		t.Errorf("got %v, %v; want %v", got, err, want.Split)
	}
}

func TestNoCheckOfHamiltonianCountsMisjudgesAnotherRule(t *testing.T) {
	for _, change := range []result.Job{
		{Vacancies: "any"}, {Vacancies: "1"}, {MaxLength: 5}, {Loops: true, Chains: "all"}, {Chains: "dimers", Vacancies: "any"}, {Chains: "all", By: "length"},
		{By: "bends", Only: "7-8"}, {Pairs: [][2]string{{"1,1", "3,3"}, {"1,3", "2,3"}}, Vacancies: "any"},
	} {
		for _, shape := range [][]int{{4, 4}, {3, 5}} {
			change.Graph.Shape = shape
			if report, _ := check(t, false, count(t, change, 0)); report.Failed() || len(report.Unconfirmed) > 0 {
				t.Errorf("%s: %+v", change, report)
			}
		}
	}
}

func TestResultsOfDifferentRulesDoNotCombine(t *testing.T) {
	plain := box("0", 6, 6)
	for _, other := range []result.Job{{Vacancies: "any"}, {Loops: true}, {By: "bends"}, {MaxLength: 36}} {
		other.Graph, other.Chains = plain.Graph, plain.Chains
		if _, err := Combine([]result.Result{count(t, plain, 1<<31-1), count(t, other, 1000000007)}); err == nil || !strings.Contains(err.Error(), "different jobs") {
			t.Errorf("%s: %v", other, err)
		}
	}
}
