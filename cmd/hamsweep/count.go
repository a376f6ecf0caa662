package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

var countCommand = command{
	name: "count", arguments: "SHAPE...", summary: "count the circuits, walks, chains or loops of boxes, boards or graphs",
	help: `Count exactly. A shape is the number of vertices along each axis; an axis may be a range such
as 2..8, or L with --sizes. C_k is the number of ways to cover every vertex by k disjoint paths;
C_0 counts circuits. The flags under "Other rules" change that. The same command
carries on a run that was stopped.

Examples:
  hamsweep count 4x4x4 --walks --memory 512MiB --dir run444
  hamsweep count 3x3x4 --chains all
  hamsweep count 2..8x2..8 --circuits --csv
  hamsweep count LxL --sizes 2..12:2 --circuits --bfile
  hamsweep count 6x6 --lattice knight --circuits
  hamsweep count 7x7 --from 1,1 --to 7,7
  hamsweep count 12x12 --from 1,1 --to 12,12 --vacancies any
  hamsweep count 8x8 --walks --by bends
  hamsweep count 4x20 --periodic 1 --circuits --series --bfile
  hamsweep count --graph cubic.g6 --modulus 2^61-1`,
	define: func(set *pflag.FlagSet) action {
		what, how := addCountFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			jobs, err := what.jobs(args, c.in, how.notes(c))
			if err != nil {
				return err
			}
			out, err := how.printer(c.out, jobs)
			if err != nil {
				return err
			}
			return count(ctx, c, jobs, how, out)
		}
	},
}

// addCountFlags adds those of count, which plan takes too.
func addCountFlags(set *pflag.FlagSet) (*jobFlags, *runFlags) {
	what, how := addJobFlags(set), new(runFlags)
	how.addFormats(set)
	how.addMethod(set)
	how.addDir(set)
	how.addRunning(set)
	return what, how
}

func count(ctx context.Context, c *console, jobs []result.Job, how *runFlags, out printer) error {
	dirs, err := runDirectories(how.Dir, jobs)
	if err != nil {
		return err
	}
	return runAll(c, how, out, dirs, len(jobs) == 1, func(i int, o sweep.Options) ([]result.Result, error) {
		return sweep.Count(ctx, jobs[i], o)
	})
}

// runAll does the job of each directory in turn, and prints its results. Once those cannot be
// printed, it goes on only if the directories keep them.
func runAll(c *console, how *runFlags, out printer, dirs []string, suggestResume bool, do func(int, sweep.Options) ([]result.Result, error)) error {
	o, err := how.options()
	if err != nil {
		return err
	}
	c.unattended.Store(dirs[0] != "")
	var unprinted error
	for i, dir := range dirs {
		pause := watch(c, &o, how.quiet)
		o.Dir, o.Deliver = dir, func(results []result.Result) error {
			pause()
			c.endLog()
			if unprinted != nil {
				return nil
			}
			err := out.print(results)
			if err != nil && dir != "" && len(dirs) > 1 {
				unprinted, err = fmt.Errorf("%w; the results are kept in %s", err, filepath.Dir(dir)), nil
				if i+1 < len(dirs) {
					how.notes(c)(unprinted.Error() + ", and the other jobs go on")
				}
			}
			return err
		}
		_, err := do(i, o)
		pause()
		if err != nil {
			return c.withResume(err, suggestResume, how)
		}
	}
	if unprinted != nil {
		return resumable{unprinted, shellescape.QuoteCommand(c.args)}
	}
	return nil
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9.]+`)

// runDirectories gives each of several jobs a folder within the directory.
func runDirectories(dir string, jobs []result.Job) ([]string, error) {
	dirs := make([]string, len(jobs))
	if len(jobs) == 1 || dir == "" {
		dirs[0] = dir
		return dirs, nil
	}
	taken := map[string]int{}
	for i, job := range jobs {
		name := "run-" + unsafeInName.ReplaceAllString(job.Graph.String(), "-")
		taken[name]++
		if taken[name] > 1 {
			name += fmt.Sprintf("_%d", taken[name])
		}
		dirs[i] = filepath.Join(dir, name)
	}
	if holdsOtherFiles(dir) {
		return nil, usage("%s holds other files: for several jobs name a new directory, or one they ran in before", dir)
	}
	return dirs, nil
}

func holdsOtherFiles(dir string) bool {
	entries, _ := os.ReadDir(dir) // the first job reports a directory that cannot be used
	return len(innerRuns(dir)) < len(entries)
}

// innerRuns returns the run directories within the directory of several jobs.
func innerRuns(dir string) (runs []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if matched, _ := filepath.Match("run-*", entry.Name()); matched && entry.IsDir() {
			runs = append(runs, filepath.Join(dir, entry.Name()))
		}
	}
	slices.SortStableFunc(runs, func(a, b string) int { return len(a) - len(b) }) // 9x9 before 10x10
	return runs
}

// A resumable is an error with the command that carries on after it.
type resumable struct {
	error
	command string
}

func (r resumable) Unwrap() error { return r.error }

// withResume adds the command that carries on, if one does. That is the same
// command again, unless one directory holds all that is left to do.
func (c *console) withResume(err error, oneDirectory bool, how *runFlags) error {
	var stopped *sweep.StoppedError
	if !errors.As(err, &stopped) && !errors.Is(err, context.Canceled) {
		return err
	}
	args := c.args
	if stopped != nil && oneDirectory {
		args = append([]string{c.args[0], "resume", filepath.Clean(stopped.Dir)}, how.forResume()...)
		if args[2][0] == '-' {
			args[2] = "./" + args[2]
		}
	}
	return resumable{err, shellescape.QuoteCommand(args)}
}
