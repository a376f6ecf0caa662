package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep"
	"github.com/hamsweep/hamsweep/verify"
)

var verifyCommand = command{
	name: "verify", arguments: "RESULT...", summary: "check results, by a recount along another sweep and other means",
	help: `Check result files or run directories, and exit with 1 if a check fails. The strong check counts
again, modulo a fresh random prime and along a different sweep; the same command resumes it.
An unfinished run has its snapshot checked, and is not changed.

Examples:
  hamsweep verify run444 --memory 512MiB
  hamsweep verify --quick mod1.json mod2.json`,
	define: func(set *pflag.FlagSet) action {
		how := new(runFlags)
		how.addJSON(set)
		group(set, "Output")
		quick := set.Bool("quick", false, "skip the recount")
		how.addOrder(set)
		how.addDir(set)
		how.addRunning(set)
		return func(ctx context.Context, c *console, args []string) error {
			o, err := how.options()
			if err != nil {
				return err
			}
			var failure error
			c.unattended.Store(o.Dir != "")
			erase := watch(c, &o, how.quiet)
			defer erase()
			show := func(r verify.Report, verdict string) error {
				erase()
				c.endLog()
				if r.Failed() {
					failure = errors.New("a check failed")
				}
				if how.json {
					return json.NewEncoder(c.out).Encode(r)
				}
				var rows [][]string
				for _, check := range r.Checks {
					rows = append(rows, []string{r.Graph, check.Name, string(check.Outcome), check.Detail})
				}
				if err := output.Columns(c.out, rows); err != nil {
					return err
				}
				_, err := fmt.Fprintf(c.out, "%s: %s\n", r.Graph, verdict)
				return err
			}
			input := resultReader{console: c, limit: how.holdProcess(c)}
			input.unfinished = func(dir string, err error) error {
				check, verdict, err := checkSnapshot(ctx, dir, err)
				if err != nil {
					return err
				}
				return show(verify.Report{Graph: dir, Checks: []verify.Check{check}, Confirmed: []int{}, Unconfirmed: []int{}}, verdict)
			}
			if err = input.readAll(args); err == nil {
				how.setAside(resultMemory(input.size))
				o.Held = how.Held
				err = sweep.Fits(jobsOf(input.results), o)
			}
			if err == nil {
				err = verify.Results(ctx, input.results, verify.Options{Quick: *quick, Sweep: o}, func(r verify.Report) error { return show(r, r.Verdict()) })
			}
			if err != nil {
				return c.withResume(err, false, how)
			}
			return failure
		}
	},
}

// checkSnapshot checks a run directory that gave no results, and perhaps an error.
func checkSnapshot(ctx context.Context, dir string, err error) (_ verify.Check, verdict string, _ error) {
	runs := 0
	if err == nil {
		runs, err = sweep.CheckSnapshot(ctx, dir)
	}
	check := verify.Check{Name: "stored files", Outcome: verify.Passed, Detail: english.Plural(runs, "run matches its checksums", "runs match their checksums") + " and the snapshot's totals"}
	switch {
	case errors.Is(err, store.ErrDamaged):
		check.Outcome, check.Detail = verify.Failed, err.Error()
		return check, "FAILED: restore the directory from a copy, or count again in a new one", nil
	case runs == 0:
		check.Outcome, check.Detail = verify.NotApplicable, "no states are stored yet"
	}
	return check, "the run is unfinished, so there is no count to confirm", err
}
