package main

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

var resumeCommand = command{
	name: "resume", arguments: "DIR", summary: "carry on a run from its last snapshot",
	help: `Carry on the run in a directory from its last snapshot, or print its result if it is finished.
The memory, the threads and the use of Slurm may differ from before.

Examples:
  hamsweep resume run444
  hamsweep resume run444 --memory 8GiB --threads 16 --json`,
	define: func(set *pflag.FlagSet) action {
		how := new(runFlags)
		how.addFormats(set)
		how.addRunning(set)
		return func(ctx context.Context, c *console, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return usage("resume takes one run directory")
			}
			if err := refuseSearch(args[0]); err != nil {
				return err
			}
			dirs := expandRuns(args[0])
			if len(dirs) > 1 || dirs[0] != args[0] {
				how.notes(c)(args[0] + " holds several jobs; the count command also starts any that were not begun")
			}
			jobs, err := jobsIn(dirs)
			if err != nil {
				return err
			}
			out, err := how.printer(c.out, jobs)
			if err != nil {
				return err
			}
			return runAll(c, how, out, dirs, false, func(_ int, o sweep.Options) ([]result.Result, error) {
				return sweep.Resume(ctx, o.Dir, o)
			})
		}
	},
}

// jobsIn fails only if no directory has a job. Any that has none fails when its turn comes.
func jobsIn(dirs []string) (jobs []result.Job, err error) {
	for _, dir := range dirs {
		var job result.Job
		if job, err = sweep.JobIn(dir); err == nil {
			jobs = append(jobs, job)
		}
	}
	if jobs == nil {
		return nil, err
	}
	return jobs, nil
}

// expandRuns returns the run directories that a directory is or holds.
func expandRuns(dir string) []string {
	if _, err := os.Stat(filepath.Join(dir, "job.json")); err != nil && innerRuns(dir) != nil {
		return innerRuns(dir)
	}
	return []string{dir}
}

// seriesFolder matches those in which a search for a recurrence keeps its series.
var seriesFolder = regexp.MustCompile(`^run-\d+-(exact|mod-\d+)$`)

// holdsSearch reports whether a directory is that of one search for a recurrence, or of several.
func holdsSearch(dir string) bool {
	return slices.ContainsFunc(innerRuns(dir), func(inner string) bool {
		return seriesFolder.MatchString(filepath.Base(inner)) || holdsSearch(inner)
	})
}

// refuseSearch refuses such a directory. It does not say what is sought, so not whether that is found.
func refuseSearch(dir string) error {
	if !holdsSearch(dir) {
		return nil
	}
	return usage("%s holds the series of a search for a recurrence: the same recurrence command carries it on, or prints what it found", dir)
}
