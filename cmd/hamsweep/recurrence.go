package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/analysis"
	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/jobs"
	"github.com/hamsweep/hamsweep/recurrence"
)

var recurrenceCommand = command{
	name: "recurrence", arguments: "SHAPE...", summary: "find the recurrence and the growth of a strip over all lengths",
	help: `Find the least recurrence a(n) = c_1 a(n-1) + ... + c_d a(n-d) of the counts at length n, for one k
(by default, walks). The last axis of each shape is N, or 2N and the like.
The same command carries on a search that was stopped.

Examples:
  hamsweep recurrence 6xN --circuits
  hamsweep recurrence 5x2N --circuits --bfile
  hamsweep recurrence 5xN --from 1,1 --to 5,N
  hamsweep recurrence 3x3xN --walks --json
  hamsweep recurrence 4xN --from 1,1 --to 4,1 --at 10^12 --modulus 10^8
  hamsweep recurrence 3..10xN --periodic 1 --circuits --plot growth.svg`,
	define: func(set *pflag.FlagSet) action {
		what, how := addJobFlags(set), addRecurrenceFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			jobs, err := stripJobs(what, args, c, &how.runFlags)
			if err != nil {
				return err
			}
			return how.findAll(ctx, c, jobs)
		}
	},
}

type recurrenceFlags struct {
	runFlags
	find        recurrence.Options
	plot, title string
	terms       int
	out         *output.RecurrencePrinter
}

func addRecurrenceFlags(set *pflag.FlagSet) *recurrenceFlags {
	f := new(recurrenceFlags)
	set.Func("digits", "give `N` significant digits of the growth (default 20)", positive(&f.find.Digits))
	set.BoolVar(&f.find.Prove, "prove", false, "prove it by an exact series, even if that takes long")
	number := func(into **big.Int) func(string) error {
		return func(text string) (err error) {
			if *into, err = parseModulus(text); err != nil {
				return errors.New("give a whole number, as in 1000, 10^12 or 2^31-1")
			}
			return nil
		}
	}
	set.Func("at", "give the count at n = `N`, such as 1000 or 10^12", number(&f.find.At))
	set.Func("modulus", "give that count modulo `M`", number(&f.find.Modulus))
	set.StringVar(&f.plot, "plot", "", "draw the growth per vertex against 1/width in `FILE`, which ends in .svg, .png or .pdf")
	addTitle(set, &f.title)
	addTerms(set, &f.terms)
	f.addFormats(set)
	f.addDir(set)
	f.addMachine(set)
	set.Lookup("dir").Usage = "keep the series in `DIR` (default: a folder made here for a long search, and removed on success)"
	set.Lookup("chains").Usage = "count covers by `K` paths (default 1)"
	for _, name := range []string{"series", "map", "cell", "graph", "format"} { // the first is implied, and a file has no length
		set.Lookup(name).Hidden = true
	}
	return f
}

// stripJobs returns the jobs of shapes whose last axis is in N.
func stripJobs(what *jobFlags, args []string, c *console, how *runFlags) (strips []jobs.Strip, _ error) {
	if len(args) == 0 || len(what.maps)+len(what.graphs) > 0 {
		return nil, usage("a recurrence needs a shape whose last axis is N, such as 6xN")
	}
	maker, err := what.maker(c, args, how)
	for i := 0; i < len(args) && err == nil; i++ {
		var more []jobs.Strip
		more, err = maker.Strips(args[i])
		strips = append(strips, more...)
	}
	if err != nil {
		return nil, usageError{err}
	}
	return strips, nil
}

// optionsFor returns the options for the search on one strip.
func (f *recurrenceFlags) optionsFor(s jobs.Strip) recurrence.Options {
	o := f.find
	o.Stride, o.Offset = s.Stride, s.Offset
	return o
}

// forecast settles the options, and plans each job under them.
func (f *recurrenceFlags) forecast(ctx context.Context, asked []jobs.Strip) (forecasts []recurrence.Forecast, err error) {
	if f.find.Sweep, err = f.options(); err != nil {
		return nil, err
	}
	forecasts = make([]recurrence.Forecast, len(asked))
	for i, job := range asked {
		if forecasts[i], err = recurrence.Plan(ctx, job.Job, f.optionsFor(job)); err != nil {
			return nil, err
		}
	}
	return forecasts, nil
}

func (f *recurrenceFlags) findAll(ctx context.Context, c *console, asked []jobs.Strip) (err error) {
	if err := (destination{runDir: f.Dir}).checkPlot(f.plot); err != nil {
		return err
	}
	if f.find.At != nil && (f.bfile || f.csv) {
		return usage("--at gives one term, and --bfile and --csv all of them: give --terms for their number")
	}
	if f.out, err = f.recurrencePrinter(c.out, len(asked), f.terms, c.remark); err != nil {
		return err
	}
	forecasts, err := f.forecast(ctx, asked)
	if err != nil {
		return err
	}
	folders, err := newFolders(f.Dir, len(asked))
	if err != nil {
		return err
	} else if len(asked) == 1 && holdsOtherFiles(f.Dir) {
		return usage("%s holds other files: name a new directory, or one that this search ran in before", f.Dir)
	}
	c.unattended.Store(f.Dir != "")
	var strips []analysis.Strip
	for i, forecast := range forecasts {
		job := forecast.Job
		r, err := f.findOne(ctx, c, forecast, f.optionsFor(asked[i]), folders.next(job))
		if err != nil {
			return c.withResume(err, false, &f.runFlags)
		}
		growth, _ := strconv.ParseFloat(r.GrowthPerVertex, 64)
		strips = append(strips, analysis.Strip{Job: job, GrowthPerVertex: growth})
	}
	if f.plot == "" {
		return nil
	}
	report := analysis.Strips(strips)
	report.Title = f.title
	return report.Plot(f.plot)
}

// worthAFolder is the forecast time in seconds from which a search keeps its series unasked.
const worthAFolder = 60

// findOne finds and prints a recurrence. A folder of its own is removed only then.
func (f *recurrenceFlags) findOne(ctx context.Context, c *console, forecast recurrence.Forecast, o recurrence.Options, dir string) (*recurrence.Recurrence, error) {
	job := forecast.Job
	own := fmt.Sprintf("hamsweep-%s-%.8s", unsafeInName.ReplaceAllString(job.Graph.String(), "-"), seal.Digest(job))
	if _, err := os.Stat(own); dir == "" && (err == nil || forecast.Seconds > worthAFolder) {
		dir = own
	}
	opening := fmt.Sprintf("seeking the recurrence of %s; the forecast is %s", job, forecast)
	if dir != "" {
		opening += "; its series are kept in " + dir
	}
	var pause func()
	o.Sweep.Dir = dir
	o.Progress, pause = watchStages(c, opening, forecast.Seconds, f.quiet)
	r, err := recurrence.Find(ctx, job, o)
	pause()
	if err != nil {
		return nil, err
	}
	c.endLog()
	err = f.out.Print(r)
	if err != nil && dir != "" {
		return nil, fmt.Errorf("%w; the series are kept in %s, so the same command is quick", err, dir)
	} else if err == nil && dir == own && f.Dir == "" {
		err = removeSearch(own)
	}
	return r, err
}
