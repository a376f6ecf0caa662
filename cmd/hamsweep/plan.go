package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

var planCommand = command{
	name: "plan", arguments: "SHAPE...", summary: "forecast what a count will cost",
	help: `Choose the sweep that count would, and forecast its states, disk, bytes written, least
memory and time. It takes every flag of count, runs at most a short trial and changes nothing. The forecast is a
table, or JSON with --json.

Examples:
  hamsweep plan 4x5x5 --circuits
  hamsweep plan sample 4x4x4 --memory 256MiB
  hamsweep plan 26x26 --circuits --crt --memory 200GiB --threads 64 --json`,
	define: func(set *pflag.FlagSet) action {
		what, how := addCountFlags(set)
		set.BoolVar(&how.KeepSteps, "sample", false, "forecast the sweep of sample or list, which keeps its steps")
		group(set, "Sampling")
		which := new(selectionFlags)
		which.addSample(set)
		which.addList(set)
		new(galleryFlags).addPictures(set)
		for _, name := range []string{"samples", "seed", "skip", "limit", "draw", "plot", "xyz"} { // they change no forecast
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
		_, err = how.printer(io.Discard, jobs)
	}
	if err != nil {
		return err
	}
	gap := ""
	for job := range jobs {
		if o.KeepSteps {
			job, _, _ = instance.ForOneOrder(job) // planning reports any error
		}
		f, err := sweep.PlanContext(ctx, job, o)
		if f.LeastMemory > 0 {
			f.LeastMemory = max(f.LeastMemory, ram.Sparing(how.reading))
		}
		if err == nil && how.json {
			err = json.NewEncoder(c.out).Encode(f)
		} else if err == nil {
			fmt.Fprint(c.out, gap)
			err = printForecast(c.out, job, f, how.slurm.Tasks, o.KeepSteps)
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		gap = "\n"
	}
	return nil
}

func printForecast(w io.Writer, job result.Job, f sweep.Forecast, tasks int, kept bool) error {
	rows := [][]string{{"job", job.String()}, {"vertices", fmt.Sprint(f.Vertices)}}
	if f.Zeros != "" {
		rows = append(rows, []string{"zeros", f.Zeros})
	}
	if f.Order == "" {
		return printTable(w, append(rows, []string{"sweep", "none is needed"}))
	}
	order := fmt.Sprintf("%s, a frontier of %d, %s", f.Order, f.Frontier, english.Plural(f.Steps, "step", ""))
	disk, machine := units.Bytes(f.Disk), fmt.Sprintf("%s and %s", english.Plural(f.Threads, "thread", ""), units.Bytes(float64(f.Memory)))
	if f.Planar {
		order += ", non-crossing pairings"
	}
	if f.Passes > 1 {
		order += fmt.Sprintf(", once for each of %d moduli", f.Passes)
	}
	if kept {
		disk += ", for all the steps"
	} else if !f.OutOfCore {
		disk = "at most " + disk + ", for snapshots only"
	}
	if f.Disk > f.FreeDisk && f.FreeDisk >= 0 {
		disk += fmt.Sprintf("; MORE than the %s that is free", units.Bytes(f.FreeDisk))
	} else if f.FreeDisk >= 0 {
		disk += fmt.Sprintf("; %s is free", units.Bytes(f.FreeDisk))
	}
	if tasks > 0 {
		machine = fmt.Sprintf("%s of %s", english.Plural(tasks, "task", ""), machine)
	}
	if f.Cores < f.Threads {
		machine += fmt.Sprintf("; %s on the %s here", units.Time(f.SecondsHere), english.Plural(f.Cores, "core", ""))
	}
	basis := "by a formula"
	if f.Measured {
		basis = "measured, by a trial sweep of a sample of the states"
	}
	rows = append(rows, []string{"sweep", order})
	if f.Halved {
		rows = append(rows, []string{"halved", "it stops in the middle and glues the states to their image; --whole sweeps all"})
	}
	return printTable(w, append(rows, [][]string{
		{"forecast", basis},
		{"peak states", fmt.Sprintf("%.2g", f.PeakStates)},
		{"total work", fmt.Sprintf("%.2g states", f.TotalStates)},
		{"disk", disk},
		{"written", units.Bytes(f.Written) + " in all"},
		{"least memory", fmt.Sprintf("%d MiB", f.LeastMemory>>20)},
		{"time", fmt.Sprintf("roughly %s with %s", units.Time(f.Seconds), machine)},
	}...))
}
