package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/analysis"
	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/recurrence"
	"github.com/hamsweep/hamsweep/result"
)

var recurrenceCommand = command{
	name: "recurrence", arguments: "SHAPE...", summary: "find the recurrence and the growth of a strip over all lengths",
	help: `Find the least recurrence a(n) = c_1 a(n-1) + ... + c_d a(n-d) of the counts at length n, for one k
(by default, walks). The last axis of each shape is N. The same command carries on a search that was stopped.

Examples:
  hamsweep recurrence 6xN --circuits
  hamsweep recurrence 3x3xN --walks --json
  hamsweep recurrence 4xN --from 1,1 --to 4,1 --at 10^12 --modulus 10^8
  hamsweep recurrence 3..10xN --periodic 1 --circuits --plot growth.svg`,
	define: func(set *pflag.FlagSet) action {
		what, how := addJobFlags(set), addRecurrenceFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			jobs, err := stripJobs(ctx, what, args, c, &how.runFlags)
			if err != nil {
				return err
			}
			return how.findAll(ctx, c, jobs)
		}
	},
}

type recurrenceFlags struct {
	runFlags
	find recurrence.Options
	plot string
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
	set.Func("at", "give the count at length `N`, such as 1000 or 10^12", number(&f.find.At))
	set.Func("modulus", "give that count modulo `M`", number(&f.find.Modulus))
	set.StringVar(&f.plot, "plot", "", "draw the growth per vertex against 1/width in `FILE`, which ends in .svg, .png or .pdf")
	f.addJSON(set)
	group(set, "Output")
	f.addDir(set)
	f.addMachine(set)
	set.Lookup("dir").Usage = "keep the series in `DIR` (default: a folder made here for a long search, and removed on success)"
	set.Lookup("chains").Usage = "count covers by `K` paths (default 1)"
	for _, name := range []string{"series", "map", "cell", "graph", "format"} { // the first is implied, and a file has no length
		set.Lookup(name).Hidden = true
	}
	return f
}

var endsInN = regexp.MustCompile(`^(.*[xX×,])?\s*[nN]\s*$`)

// stripJobs returns the jobs of shapes whose last axis is N.
func stripJobs(ctx context.Context, what *jobFlags, args []string, c *console, how *runFlags) ([]result.Job, error) {
	if len(args) == 0 || len(what.maps)+len(what.graphs) > 0 {
		return nil, usage("a recurrence needs a shape whose last axis is N, such as 6xN")
	}
	const anyLength = "100"
	shapes := slices.Clone(args)
	for i, text := range args {
		parts := endsInN.FindStringSubmatch(text)
		if parts == nil {
			return nil, usage("%q is not a strip: write N for its last axis, as in 6xN or 3x3xN", text)
		}
		shapes[i] = parts[1] + anyLength
	}
	asTyped := strings.NewReplacer("x"+anyLength, "xN")
	m := what.newMaker(ctx, c, how)
	m.note = func(text string) { how.notes(c)(asTyped.Replace(text)) }
	if err := m.addAll(shapes); err != nil {
		return nil, cmp.Or(ctx.Err(), error(usageError{errors.New(asTyped.Replace(err.Error()))}))
	}
	jobs := slices.Collect(m.list.All()) // few strips are narrow enough
	return jobs, m.list.Close()
}

// forecast settles the options, and plans each job under them.
func (f *recurrenceFlags) forecast(jobs []result.Job) (forecasts []recurrence.Forecast, err error) {
	if f.find.Sweep, err = f.options(); err != nil {
		return nil, err
	}
	forecasts = make([]recurrence.Forecast, len(jobs))
	for i, job := range jobs {
		if forecasts[i], err = recurrence.Plan(job, f.find); err != nil {
			return nil, err
		}
	}
	return forecasts, nil
}

func (f *recurrenceFlags) findAll(ctx context.Context, c *console, jobs []result.Job) error {
	if err := checkPlot(f.plot); err != nil {
		return err
	}
	forecasts, err := f.forecast(jobs)
	if err != nil {
		return err
	}
	folders, err := newFolders(f.Dir, len(jobs))
	if err != nil {
		return err
	} else if len(jobs) == 1 && holdsOtherFiles(f.Dir) {
		return usage("%s holds other files: name a new directory, or one that this search ran in before", f.Dir)
	}
	c.unattended.Store(f.Dir != "")
	var strips []analysis.Strip
	for i, forecast := range forecasts {
		job := forecast.Job
		r, err := f.findOne(ctx, c, forecast, folders.next(job), i > 0)
		if err != nil {
			return c.withResume(err, false, &f.runFlags)
		}
		growth, _ := strconv.ParseFloat(r.GrowthPerVertex, 64)
		strips = append(strips, analysis.Strip{Job: job, GrowthPerVertex: growth})
	}
	if f.plot == "" {
		return nil
	}
	return analysis.Strips(strips).Plot(f.plot)
}

// worthAFolder is the forecast time in seconds from which a search keeps its series unasked.
const worthAFolder = 60

// findOne finds and prints a recurrence. A folder of its own is removed only then.
func (f *recurrenceFlags) findOne(ctx context.Context, c *console, forecast recurrence.Forecast, dir string, follows bool) (*recurrence.Recurrence, error) {
	job, o := forecast.Job, f.find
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
	if f.json {
		err = output.RecurrenceJSON(c.out, r, o)
	} else {
		err = output.Recurrence(c.out, r, o, follows)
	}
	if err != nil && dir != "" {
		return nil, fmt.Errorf("%w; the series are kept in %s, so the same command is quick", err, dir)
	} else if err == nil && dir == own && f.Dir == "" {
		err = os.RemoveAll(own)
	}
	return r, err
}
