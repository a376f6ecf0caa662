// Package verify checks results by means that did not make them, and puts
// exact counts together from residues.
package verify

import (
	"context"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/rule"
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
}

// Failed reports whether any check failed.
func (r Report) Failed() bool {
	return slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Outcome == Failed })
}

// Options say how to verify.
type Options struct {
	// Quick skips the recount.
	Quick bool
	// Sweep is for the recount. If there are several, each has a folder in Dir.
	Sweep sweep.Options
}

// Results checks results, which may be of different jobs, and calls report for
// each graph in turn. A check that fails is not an error.
func Results(ctx context.Context, results []result.Result, o Options, report func(Report) error) error {
	groups, err := groupBy(results, false)
	if err != nil {
		return err
	}
	for i, group := range groups {
		r, k := Report{Graph: group[0].Job.Name(), Confirmed: []int{}, Unconfirmed: []int{}}, pool(group)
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
		recounts := k.recounts()
		if o.Quick || r.Failed() {
			recounts = nil
			r.Checks = append(r.Checks, Check{Name: recountName, Outcome: NotApplicable, Detail: "skipped"})
		}
		for j, original := range recounts {
			options := o.Sweep
			if options.Dir != "" && len(groups)*len(recounts) > 1 {
				options.Dir = filepath.Join(options.Dir, fmt.Sprintf("run-%d-%d", i+1, j+1))
			}
			c, err := k.recount(ctx, original, options)
			if err != nil {
				return err
			}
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
		if err := report(r); err != nil {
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
	for _, group := range groups {
		for _, original := range pool(group).recounts() {
			f, err := sweep.PlanContext(ctx, original.Job, rechecking(o, original))
			if err == nil {
				err = report(original.Job, f)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func rechecking(o sweep.Options, original result.Result) sweep.Options {
	o.Recheck, o.Modulus = &original, original.Modulus.Big()
	return o
}

// groupBy collects the results of each job, in the order they first come.
func groupBy(results []result.Result, orders bool) (groups [][]result.Result, err error) {
	index := map[string]int{}
	for _, r := range results {
		identity, err := instance.Identity(r.Job, orders)
		if err != nil {
			return nil, fmt.Errorf("the result for %s: %w", r.Graph, err)
		}
		identity += r.StoredAs
		if _, ok := index[identity]; !ok {
			index[identity], groups = len(groups), append(groups, nil)
		}
		groups[index[identity]] = append(groups[index[identity]], r)
	}
	return groups, nil
}

const recountName = "recount"

// recounts returns the results to count again. One recount modulo a fresh
// prime serves all results with the same orders if together they are exact; a
// mere residue can only be checked modulo its own modulus.
func (k *knowledge) recounts() (originals []result.Result) {
	for _, r := range k.results {
		orders := r.Counts.Orders()
		if len(orders) > 0 && !slices.ContainsFunc(orders, func(order int) bool { return k.exact(order) == nil }) {
			r.Modulus = nil
		}
		if !slices.ContainsFunc(originals, func(o result.Result) bool {
			return slices.Equal(o.Counts.Orders(), orders) && o.Modulus.Big().String() == r.Modulus.Big().String()
		}) {
			originals = append(originals, r)
		}
	}
	return originals
}

func (k *knowledge) recount(ctx context.Context, original result.Result, o sweep.Options) (Check, error) {
	results, err := sweep.Count(ctx, original.Job, rechecking(o, original))
	if err != nil {
		return Check{}, err
	}
	again, orders := results[0], original.Counts.Orders()
	how := fmt.Sprintf("modulo %s along %s (sweep %s)", again.Modulus, again.Order, again.OrderDigest)
	if again.Halved {
		how += ", halved"
	} else if original.Halved {
		how += ", whole"
	}
	if again.Order == "" {
		how = "with no sweep, for a simple cause"
	}
	for _, c := range slices.Concat(k.cells(orders...), cellsIn(again)) {
		if !k.has(c.order) {
			continue
		}
		given := new(big.Int).Mod(k.class(c).Residue, again.Modulus.Big())
		if again.Counts[c.order] == nil || given.Cmp(countIn(again, c)) != 0 {
			return failed("%s is %s %s, but the result gives %s", k.name(c), countIn(again, c), how, given), nil
		}
	}
	if again.Order == "" {
		return skipped("it would take no sweep, and only find the same simple cause again"), nil
	}
	if again.OrderDigest == original.OrderDigest && again.Halved == original.Halved {
		return passed("the same %s; no other sweep was to be had, so this finds only faults of the machine", how), nil
	}
	return passed("the same %s", how).confirming(swept(original.Job, orders)...), nil
}

// swept leaves out the orders that a recount takes for zero just as the count did.
func swept(job result.Job, orders []int) []int {
	in, err := instance.New(job)
	if err != nil {
		return nil
	}
	scope, _ := rule.ScopeOf(in)
	return slices.DeleteFunc(orders, func(order int) bool { return order < scope.Lo || order > scope.Hi })
}
