package main

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/recurrence"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
	"github.com/hamsweep/hamsweep/verify"
)

var planVerifyCommand = command{
	name: verifyCommand.name, arguments: "RESULT...|SHAPE...",
	help: `Forecast the recount of results, or of a run that is not finished, with the flags of verify. Given a job
in the words of count, forecast the recount of what that command would give.

Examples:
  hamsweep plan verify run444 --memory 512MiB
  hamsweep plan verify 22x22 --walks --disk 100GiB`,
	define: func(set *pflag.FlagSet) action {
		what, how := addCountFlags(set)
		quick := set.Bool("quick", false, "")
		set.Lookup("quick").Hidden = true
		return func(ctx context.Context, c *console, args []string) error {
			if *quick {
				return usage("verify --quick makes no recount, so there is nothing to forecast")
			}
			p := recountPlanner{forecastPrinter{out: c.out, how: how}}
			if slices.ContainsFunc(args, namesFile) || len(args)+len(what.maps)+len(what.graphs) == 0 {
				return p.ofResults(ctx, c, args)
			}
			return what.withJobs(ctx, c, args, how, func(jobs *jobList) error { return p.ofJobs(ctx, jobs.All()) })
		}
	},
}

// namesFile reports whether an argument is meant for one, and not for a shape.
func namesFile(arg string) bool {
	return exists(arg) || arg == "-" || strings.Contains(arg, "/") || strings.HasSuffix(arg, ".json")
}

// A recountPlanner prints the forecasts of recounts.
type recountPlanner struct{ forecastPrinter }

func (p *recountPlanner) printRecount(job result.Job, f sweep.Forecast) error {
	return p.print("the recount of "+job.String(), f)
}

func (p *recountPlanner) ofResults(ctx context.Context, c *console, paths []string) error {
	o, err := p.how.options()
	if err != nil {
		return err
	} else if o.CRT || o.Modulus != nil {
		return usage("a recount chooses its own moduli: leave out --modulus and --crt")
	}
	input := resultReader{console: c, limit: p.how.holdProcess(c), takesRecurrences: true}
	input.unfinished = func(dir string, _ error) error {
		coming, err := sweep.Expect(dir)
		input.results = append(input.results, coming)
		return err
	}
	if err := input.readAll(paths); err != nil {
		return err
	}
	for _, r := range input.recurrences {
		checker, err := recurrence.NewChecker(ctx, r, o)
		if err != nil {
			return err
		}
		coming, err := verify.Usual(ctx, checker.Series(), o)
		if err != nil {
			return err
		}
		input.results = append(input.results, coming)
	}
	return verify.Plan(ctx, input.results, o, p.printRecount)
}

// ofJobs gives the flags of the method to the counts, and the others to their recounts too.
func (p *recountPlanner) ofJobs(ctx context.Context, jobs iter.Seq[result.Job]) error {
	o, err := p.how.options()
	if err != nil {
		return err
	}
	again := o
	again.Order, again.Whole, again.CRT = "", false, false
	for job := range jobs {
		coming, err := verify.Usual(ctx, job, o)
		if err != nil {
			return err
		}
		if err := verify.Plan(ctx, []result.Result{coming}, again, p.printRecount); err != nil {
			return err
		}
	}
	return nil
}
