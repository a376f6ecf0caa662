// Package verify checks results by means that did not make them, and puts
// exact counts together from residues.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// An Outcome is how a check came out.
type Outcome string

// The outcomes of a check.
const (
	Passed        Outcome = "passed"
	Failed        Outcome = "failed"
	NotApplicable Outcome = "not applicable"
)

// A Check is one test of the counts of one graph.
type Check struct {
	Name    string  `json:"name"`
	Outcome Outcome `json:"outcome"`
	Detail  string  `json:"detail"`

	confirms []int // the orders whose counts it found again
}

func passed(format string, args ...any) Check {
	return Check{Outcome: Passed, Detail: fmt.Sprintf(format, args...)}
}

func failed(format string, args ...any) Check {
	return Check{Outcome: Failed, Detail: fmt.Sprintf(format, args...)}
}

func skipped(reason string) Check { return Check{Outcome: NotApplicable, Detail: reason} }

func (c Check) confirming(orders ...int) Check {
	c.confirms = orders
	return c
}

// A Report holds the checks on all the results for one graph.
type Report struct {
	Graph  string  `json:"graph"`
	Checks []Check `json:"checks"`
	// Confirmed lists the orders whose counts some check found again, and
	// Unconfirmed those that could only be tested for being plausible.
	Confirmed   []int `json:"confirmed"`
	Unconfirmed []int `json:"unconfirmed"`
	// Residues is set if what is confirmed is not the whole count.
	Residues bool `json:"residues,omitempty"`
	// Series names the series of which the graph is a member, if it is in one. See [Summary].
	Series string `json:"series,omitempty"`
	// N is the n of the term, in a report on a b-file.
	N *int `json:"n,omitempty"`

	subject string          // what is confirmed, if that is not some counts
	results []result.Result // those that were checked
}

// Failed reports whether any check failed.
func (r Report) Failed() bool {
	return slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Outcome == Failed })
}

// AllConfirmed reports whether every count in it was found again.
func (r Report) AllConfirmed() bool {
	return !r.Failed() && len(r.Confirmed) > 0 && len(r.Unconfirmed) == 0
}

// A Tally counts results, or the terms of a b-file, by their verdicts.
type Tally struct{ Confirmed, Failed, Unchecked int }

// Add counts a report. It is unchecked if no check failed and some count in it is not confirmed.
func (t *Tally) Add(r Report) {
	switch {
	case r.Failed():
		t.Failed++
	case r.AllConfirmed():
		t.Confirmed++
	default:
		t.Unchecked++
	}
}

func (t Tally) String() string {
	return fmt.Sprintf("%d confirmed, %d failed, %d unchecked", t.Confirmed, t.Failed, t.Unchecked)
}

// Options say how to verify.
type Options struct {
	// Quick skips the recount.
	Quick bool
	// Sweep is for the recount. If there are several, each has a folder in Dir.
	Sweep sweep.Options
}

// Results checks results, which may be of different jobs, and calls report for
// each graph in turn. Those of a series are recounted in one sweep. A check that fails is not an error.
func Results(ctx context.Context, results []result.Result, o Options, report func(Report) error) error {
	groups, err := groupBy(results, false)
	if err != nil {
		return err
	}
	tasks := tasksOf(groups)
	for i, group := range groups {
		t := tasks[i]
		tasks[i] = nil // so that what its recounts find is not held to the end
		r, k := Report{Graph: group[0].Job.Name(), Series: t.series, Confirmed: []int{}, Unconfirmed: []int{}, results: group}, pool(group)
		k.allow(t.effort)
		for _, check := range quickChecks {
			c := check.run(k)
			c.Name = check.name
			r.Checks = append(r.Checks, c)
		}
		if old := group[0]; old.StoredAs != "" {
			r.Graph = strings.Replace(r.Graph, old.Graph, old.StoredAs, 1)
			r.Checks = append(r.Checks, Check{Name: "wrapping", Outcome: Failed, Detail: fmt.Sprintf(
				"it is from a release that did not wrap axes of length 1 or 2, so these are the counts of %s: count it again", old.Graph)})
		}
		recounts := t.recounts
		if o.Quick || r.Failed() {
			recounts = nil
			r.Checks = append(r.Checks, Check{Name: recountName, Outcome: NotApplicable, Detail: "skipped"})
		}
		for j, recount := range recounts {
			again, err := recount.of(ctx, t.originals[j], o.Sweep)
			if err != nil {
				return err
			}
			c := k.compare(t.originals[j], again)
			c.Name = recountName
			r.Checks = append(r.Checks, c)
		}
		for _, order := range k.orders {
			r.Residues = r.Residues || k.exact(order) == nil
			if !r.Failed() && slices.ContainsFunc(r.Checks, func(c Check) bool { return slices.Contains(c.confirms, order) }) {
				r.Confirmed = append(r.Confirmed, order)
			} else {
				r.Unconfirmed = append(r.Unconfirmed, order)
			}
		}
		if err := cmp.Or(report(r), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// Plan forecasts each recount that [Results] would make, and passes it to report with the job. A result that
// is yet to come may lack its counts.
func Plan(ctx context.Context, results []result.Result, o sweep.Options, report func(result.Job, sweep.Forecast) error) error {
	groups, err := groupBy(results, false)
	if err != nil {
		return err
	}
	planned := map[*recount]bool{}
	for _, t := range tasksOf(groups) {
		for _, r := range t.recounts {
			if planned[r] {
				continue
			}
			planned[r] = true
			f, err := sweep.Plan(ctx, r.job, rechecking(o, r.longest))
			if err == nil {
				err = report(r.job, f)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// groupBy collects the results of each job, in the order they first come. With orders set, jobs differ by their values of k too.
func groupBy(results []result.Result, orders bool) (groups [][]result.Result, err error) {
	type key struct {
		question int
		storedAs string
	}
	questions, index := instance.Questions{Orders: orders}, map[key]int{}
	for _, r := range results {
		question, err := questions.Number(r.Job)
		if err != nil {
			return nil, fmt.Errorf("the result for %s: %w", r.Graph, err)
		}
		k := key{question, r.StoredAs}
		if _, ok := index[k]; !ok {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], r)
	}
	return groups, nil
}
