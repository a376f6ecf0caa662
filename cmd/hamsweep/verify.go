package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep"
	"github.com/hamsweep/hamsweep/verify"
)

var verifyCommand = command{
	name: "verify", arguments: "RESULT... | B-FILE SHAPE", summary: "check results, by a recount along another sweep and other means",
	help: `Check result files, run directories or the JSON of recurrence, and exit with 1 unless all are confirmed. The strong
check counts again, modulo a fresh random prime and along a different sweep; the same command resumes it.
An unfinished run has its snapshot checked, and is not changed. A b-file needs its job, in the words of count
or recurrence; --sizes picks some of its terms.

Examples:
  hamsweep verify run444 --memory 512MiB
  hamsweep verify --quick mod1.json mod2.json
  hamsweep verify b003763.txt 2Lx2L --circuits --sizes 1..8
  hamsweep verify b.txt 5x2N --circuits
  hamsweep verify b.txt --map 1.map --map 2.map --walks`,
	define: func(set *pflag.FlagSet) action {
		how := new(runFlags)
		how.addJSON(set)
		set.Bool("bfile", false, "") // of a line that is pasted
		set.Lookup("bfile").Hidden = true
		verbose := set.BoolP("verbose", "v", false, "show every check on the terms of a b-file, and not just a line a term")
		group(set, "Output")
		quick := set.Bool("quick", false, "skip the recount")
		how.addOrder(set)
		how.addDir(set)
		how.addRunning(set)
		what := addJobFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			o, err := how.options()
			if err != nil {
				return err
			}
			c.unattended.Store(o.Dir != "")
			erase := watch(c, &o, how.quiet)
			defer erase()
			v := verifier{console: c, how: how, verbose: *verbose, options: verify.Options{Quick: *quick, Sweep: o}}
			v.out = output.Verdicts{W: c.out, Pause: func() {
				erase()
				c.endLog()
			}}
			v.out.Form, _ = how.form()
			if len(args) > 1 && isShape(args[len(args)-1]) || what.given() {
				err = v.checkBFile(ctx, what, args)
			} else {
				err = v.checkSaved(ctx, args)
			}
			if err != nil {
				return c.withResume(err, false, how)
			}
			return v.conclude()
		}
	},
}

// A verifier checks what a command line names.
type verifier struct {
	*console
	how     *runFlags
	options verify.Options
	out     output.Verdicts
	verbose bool
	tally   verify.Tally
	// excused is how many of the unchecked were not to be confirmed: unfinished runs, and terms that --sizes leaves out.
	excused int
}

// report counts the checks of one result, and prints them.
func (v *verifier) report(r verify.Report) error {
	v.tally.Add(r)
	return v.out.Print(r)
}

// conclude writes the tally. It fails unless all that was asked for is confirmed.
func (v *verifier) conclude() error {
	var failure error
	if v.tally.Failed > 0 {
		failure = fmt.Errorf("a check failed: %s", v.tally)
	} else if v.tally.Unchecked > v.excused && !v.options.Quick {
		failure = fmt.Errorf("not all could be confirmed: %s", v.tally)
	}
	if v.out.Form != output.JSON {
		_, err := fmt.Fprintln(v.console.out, v.tally)
		return cmp.Or(failure, err)
	} else if failure == nil { // every line of JSON is a report
		v.remark(v.tally.String())
	}
	return failure
}

func (v *verifier) checkSaved(ctx context.Context, paths []string) error {
	input := resultReader{console: v.console, limit: v.how.holdProcess(v.console), takesRecurrences: true}
	input.unfinished = func(dir string, err error) error {
		check, verdict, err := checkSnapshot(ctx, dir, err)
		if err != nil {
			return err
		}
		report := verify.Report{Graph: dir, Checks: []verify.Check{check}, Confirmed: []int{}, Unconfirmed: []int{}}
		v.tally.Add(report)
		v.excused++
		return v.out.PrintAs(report, verdict)
	}
	if err := input.readAll(paths); err != nil {
		return err
	}
	v.hold(input.size)
	if err := v.checkResults(ctx, input.results); err != nil {
		return err
	}
	for i, r := range input.recurrences {
		o := v.options
		if o.Sweep.Dir != "" {
			o.Sweep.Dir = filepath.Join(o.Sweep.Dir, fmt.Sprint("run-recurrence-", i+1))
		}
		report, err := verify.Recurrence(ctx, r, o)
		if err == nil {
			err = v.report(report)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// hold sets aside the memory for what has been read.
func (v *verifier) hold(read textfile.Size) {
	v.how.setAside(resultMemory(read))
	v.options.Sweep.Held = v.how.Held
}

func (v *verifier) checkResults(ctx context.Context, results []result.Result) error {
	if err := sweep.Fits(jobsOf(results), v.options.Sweep); err != nil {
		return err
	}
	if err := verify.Results(ctx, results, v.options, v.report); err != nil {
		return err
	}
	return v.out.Flush()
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
