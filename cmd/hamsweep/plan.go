package main

import (
	"cmp"
	"context"
	"io"
	"iter"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

var planCommand = command{
	name: "plan", arguments: "SHAPE...", summary: "forecast what a count will cost",
	help: `Choose the sweep that count would, and forecast its states, disk, bytes written, least
memory and time. It takes every flag of count, runs at most a short trial and changes nothing. The forecast is a
table, or JSON with --json. If the job does not fit the disk, the methods that need less follow.

Examples:
  hamsweep plan 4x5x5 --circuits
  hamsweep plan sample 4x4x4 --memory 256MiB
  hamsweep plan verify 22x22 --walks
  hamsweep plan recurrence 12xN --circuits
  hamsweep plan 26x26 --circuits --disk 100GiB --memory 200GiB --threads 64 --json`,
	forms: []command{planVerifyCommand, planRecurrenceCommand},
	define: func(set *pflag.FlagSet) action {
		what, how := addCountFlags(set)
		which := new(selectionFlags)
		which.addSample(set)
		which.addList(set)
		new(galleryFlags).addPictures(set)
		set.Bool("contacts", false, "")
		for _, name := range []string{"contacts", "samples", "seed", "skip", "limit", "draw", "plot", "title", "xyz"} { // they change no forecast
			set.Lookup(name).Hidden = true
		}
		return func(ctx context.Context, c *console, args []string) error {
			for _, word := range []string{"hamsweep", countCommand.name, sampleCommand.name, listCommand.name} { // of a line pasted whole
				if len(args) > 0 && args[0] == word {
					args, how.KeepSteps = args[1:], how.KeepSteps || word == sampleCommand.name || word == listCommand.name
				}
			}
			how.KeepSteps = how.KeepSteps || set.Changed("samples")
			return what.withJobs(ctx, c, args, how, func(jobs *jobList) error { return planAll(ctx, c, jobs.All(), how) })
		}
	},
}

func planAll(ctx context.Context, c *console, jobs iter.Seq[result.Job], how *runFlags) error {
	o, err := how.options()
	if err != nil {
		return err
	}
	if how.KeepSteps {
		err = checkSeries(jobs, o)
		jobs = withoutSeries(jobs)
	} else {
		_, err = how.printer(io.Discard, family.TermsModulo(jobs, how.Modulus), c.remark)
	}
	if err != nil {
		return err
	}
	out := forecastPrinter{out: c.out, how: how}
	for job := range jobs {
		if o.KeepSteps {
			job, _, _ = instance.ForOneOrder(job) // planning reports any error
		}
		f, err := sweep.Plan(ctx, job, o)
		if err == nil {
			err = out.print(job.String(), f)
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}
