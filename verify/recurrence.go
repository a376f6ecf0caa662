package verify

import (
	"context"

	"github.com/hamsweep/hamsweep/recurrence"
	"github.com/hamsweep/hamsweep/sweep"
)

// Recurrence checks a recurrence against a series that it counts modulo a fresh prime, along another sweep than the search took.
func Recurrence(ctx context.Context, r *recurrence.Recurrence, o Options) (Report, error) {
	report := Report{Graph: r.Job.String(), Confirmed: []int{}, Unconfirmed: []int{}, subject: "the recurrence"}
	add := func(name, fault string, otherwise Check) {
		if fault != "" {
			otherwise = failed("%s", fault)
		}
		otherwise.Name = name
		report.Checks = append(report.Checks, otherwise)
	}
	checker, err := recurrence.NewChecker(ctx, r, o.Sweep)
	if err != nil {
		return report, err
	}
	fault, err := checker.Form(ctx)
	if err != nil {
		return report, err
	}
	add("form", fault, passed("the terms, coefficients and generating function agree, and no recurrence is shorter"))
	k, _, _ := r.Job.Orders(2)
	if o.Quick || report.Failed() {
		add(recountName, "", skipped("skipped"))
		report.Unconfirmed = []int{k}
		return report, nil
	}
	usual, err := Usual(ctx, checker.Series(), o.Sweep)
	if err != nil {
		return report, err
	}
	series, err := sweep.Count(ctx, checker.Series(), rechecking(o.Sweep, usual))
	if err != nil {
		return report, err
	}
	terms, fault := checker.Terms(series)
	add(recountName, fault, passed("%d terms are the same %s", terms, describeRecount(series[0], usual)))
	if !report.Failed() {
		if fault, err = checker.Limits(ctx); err != nil {
			return report, err
		}
		add("growth", fault, passed("it follows from the recurrence, as does any far term"))
	}
	if report.Failed() || sameSweep(series[0], usual) {
		report.Unconfirmed = []int{k}
	} else {
		report.Confirmed = []int{k}
	}
	return report, nil
}
