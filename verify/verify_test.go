package verify

import (
	"fmt"
	"maps"
	"math/big"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

func count(t *testing.T, job result.Job, modulus int64) result.Result {
	t.Helper()
	o := sweep.Options{Memory: 256 << 20}
	if modulus > 0 {
		o.Modulus = big.NewInt(modulus)
	}
	results, err := sweep.Count(t.Context(), job, o)
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

func box(chains string, shape ...int) result.Job {
	return result.Job{Graph: lattice.Spec{Shape: shape}, Chains: chains}
}

func off(r result.Result, order int, by int64) result.Result {
	r.Counts = maps.Clone(r.Counts)
	r.Counts[order] = new(big.Int).Add(r.Counts[order], big.NewInt(by))
	return r
}

func check(t *testing.T, quick bool, results ...result.Result) (report Report, outcomes map[string]Outcome) {
	t.Helper()
	if err := Results(t.Context(), results, Options{Quick: quick}, func(r Report) error { report = r; return nil }); err != nil {
		t.Fatal(err)
	}
	outcomes = map[string]Outcome{}
	for _, c := range report.Checks {
		outcomes[c.Name] = c.Outcome
	}
	return report, outcomes
}

func TestEveryCheckPassesTheRightCountAndFailsAWrongOne(t *testing.T) {
	for _, c := range []struct {
		name  string
		job   result.Job
		order int
		by    int64
	}{
		{"parity", box("0-1", 5, 7), 0, 1},
		{"C_1 >= V C_0", box("0-1", 6, 9), 0, 1 << 28},
		{"symmetry", box("1", 3, 3, 4), 1, 4},
		{"Kasteleyn", box("dimers", 7, 10), 35, 1},
		{"brute force", box("all", 3, 5), 3, 1},
		{"published", box("0", 9, 8), 0, 1},
		{"recount", box("0-2", 6, 9), 2, 1},
	} {
		right := count(t, c.job, 0)
		if report, outcomes := check(t, false, right); report.Failed() || outcomes[c.name] != Passed || len(report.Unconfirmed) > 0 {
			t.Errorf("%s on the right count: %+v", c.name, report)
		}
		if report, outcomes := check(t, false, off(right, c.order, c.by)); outcomes[c.name] != Failed || len(report.Confirmed) > 0 {
			t.Errorf("%s on a wrong count: %+v", c.name, report)
		}
	}
}

func TestRecountTakesAnotherSweepAndAFreshPrime(t *testing.T) {
	petersen := published.Rows()[0].Job
	for _, row := range published.Rows() {
		if row.Name == "petersen walks" {
			petersen = row.Job
		}
	}
	for _, job := range []result.Job{box("1", 3, 3, 3), box("1", 8, 8), box("1", 1, 9), petersen} {
		r := count(t, job, 0)
		first, _ := check(t, false, r)
		second, _ := check(t, false, r)
		a, b := first.Checks[len(first.Checks)-1], second.Checks[len(second.Checks)-1]
		if a.Outcome != Passed || strings.Contains(a.Detail, r.OrderDigest) || a.Detail == b.Detail {
			t.Errorf("%s along %s: %q, then %q", job, r.OrderDigest, a.Detail, b.Detail)
		}
	}
}

func TestVerdictSaysWhenNothingConfirms(t *testing.T) {
	if report, _ := check(t, true, count(t, box("0-1", 6, 11), 0)); !strings.Contains(report.Verdict(), "no check could confirm") {
		t.Error(report.Verdict())
	}
	residue := count(t, box("0", 6, 11), 1009)
	if report, _ := check(t, false, residue); !strings.Contains(report.Verdict(), "residues only") {
		t.Error(report.Verdict())
	}
	exact := count(t, box("0", 11, 6), 0)
	if _, outcomes := check(t, true, residue, exact); outcomes["across moduli"] != Passed {
		t.Error(outcomes)
	}
	if _, outcomes := check(t, true, off(residue, 0, 1), exact); outcomes["across moduli"] != Failed {
		t.Error(outcomes)
	}
}

func TestKasteleynEqualsThePublishedAndTheCounted(t *testing.T) {
	if got := kasteleyn(20, 20).String(); got != "1269984011256235834242602753102293934298576249856" {
		t.Errorf("20x20: %s", got)
	}
	for m := 1; m <= 9; m++ {
		for n := m + m%2; n <= 12; n += 1 + m%2 {
			if got, want := kasteleyn(m, n), count(t, box("dimers", m, n), 0).Counts[m*n/2]; got.Cmp(want) != 0 {
				t.Errorf("%dx%d: %s, counted %s", m, n, got, want)
			}
		}
	}
}

func TestCombineNeedsEnoughModuliOfOneJobThatAgree(t *testing.T) {
	job := box("0-1", 8, 9)
	a, b, c, d := count(t, job, 1<<61-1), count(t, box("", 9, 8), 1<<32), count(t, job, 6<<20), count(t, job, 1<<62-57)
	if got, err := Combine([]result.Result{a, b, c, a}); err != nil || fmt.Sprint(got[0].Counts) != fmt.Sprint(count(t, job, 0).Counts) || got[0].Modulus != nil {
		t.Errorf("got %v, %v", got, err)
	}
	for want, results := range map[string][]result.Result{
		"needs 1 more": {a, a}, "needs 2 more": {count(t, job, 7)}, "different jobs": {a, d, count(t, box("0-1", 8, 8), 7)},
		"contradict": {a, b, off(c, 1, 1)}, "proven bound": {a, b, off(d, 0, 1)},
	} {
		if got, err := Combine(results); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, %v; want %q", got, err, want)
		}
	}
}

func TestASimpleZeroIsConfirmedOnlyByCodeThatDidNotFindIt(t *testing.T) {
	// The ends are of one colour, which the check of parity sees for itself.
	ends := result.Job{Graph: box("", 10, 10).Graph, From: "1,1", To: "10,10"}
	if report, outcomes := check(t, false, count(t, ends, 0)); len(report.Confirmed) != 1 || outcomes["parity"] != Passed || outcomes[recountName] != NotApplicable {
		t.Errorf("%+v", report)
	}
	cut := box("0-2", 4, 21)
	cut.Graph.Holes = []int{40, 41, 42, 43}
	r := count(t, cut, 0)
	if report, outcomes := check(t, true, r); fmt.Sprint(report.Confirmed) != "[0 1]" || outcomes["pieces"] != Passed {
		t.Errorf("%+v", report)
	}
	if report, outcomes := check(t, true, off(r, 1, 1)); outcomes["pieces"] != Failed {
		t.Errorf("%+v", report)
	}
}

func TestBruteForceTriesNoLongerMemberOnceItHasGivenUp(t *testing.T) {
	job := box("0", 3, 4)
	job.Series = true
	results, err := sweep.Count(t.Context(), job, sweep.Options{Memory: 256 << 20})
	if err != nil {
		t.Fatal(err)
	}
	groups, _ := groupBy(append(results, count(t, box("0", 4, 4), 0)), false)
	tasks := tasksOf(groups)
	tasks[0].effort.bruteGaveUp = true
	for i, group := range groups {
		k := pool(group)
		k.allow(tasks[i].effort)
		if tried, member := checkBruteForce(k).Outcome == Passed, i < len(results); tried == member {
			t.Errorf("%s: tried is %t", group[0].Graph, tried)
		}
	}
}
