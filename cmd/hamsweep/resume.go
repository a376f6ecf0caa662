package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/spool"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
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
			return resume(ctx, c, args[0], how)
		}
	},
}

func resume(ctx context.Context, c *console, dir string, how *runFlags) (err error) {
	limit := how.holdProcess(c)
	if err := refuseSearch(dir); err != nil {
		return err
	}
	dirs := expandRuns(dir)
	if len(dirs) > 1 || dirs[0] != dir {
		c.remark(dir + " holds several jobs; the count command also starts any that were not begun")
	}
	how.setAside(int64(len(dirs) * (len(dirs[len(dirs)-1]) + 40)))
	jobs := new(spool.List[family.Term])
	defer func() { err = cmp.Or(jobs.Close(), err) }()
	if err := addJobsIn(ctx, jobs, dirs, limit); err != nil {
		return err
	}
	for term := range jobs.All() {
		if err := how.keepsOrder(term.Job); err != nil && len(dirs) > 1 {
			return err
		}
	}
	b := batch{console: c, how: how, left: len(dirs), several: len(dirs) > 1, disk: sweep.ShareDisk(dir)}
	if b.out, err = how.printer(c.out, jobs.All(), c.remark); err != nil {
		return err
	}
	o, err := how.options()
	for i := 0; i < len(dirs) && err == nil; i++ {
		o.Dir = dirs[i]
		err = b.run(o, func(o sweep.Options) ([]result.Result, error) { return sweep.Resume(ctx, o.Dir, o) })
	}
	return cmp.Or(err, b.finish())
}

// addJobsIn fails only if no directory has a job, or one is too large to read. Any that has none fails
// when its turn comes.
func addJobsIn(ctx context.Context, jobs *spool.List[family.Term], dirs []string, limit int64) (failure error) {
	for _, dir := range dirs {
		if bytes := manifestMemory(dir); bytes > ram.Spare(limit) {
			return usageError{ram.TooLittle(limit, "the job in "+dir, enoughForManifest(bytes))}
		}
		coming, err := sweep.Expect(dir)
		if err != nil {
			failure = err
		} else if err := cmp.Or(ctx.Err(), jobs.Add(family.Term{Job: coming.Job, Modulus: coming.Modulus.Big()})); err != nil {
			return err
		}
	}
	if jobs.Len() > 0 {
		return nil
	}
	return failure
}

// manifestMemory returns the bytes of memory for reading the job of a run directory.
func manifestMemory(dir string) int64 {
	const perByte = 20
	info, err := os.Stat(filepath.Join(dir, "job.json"))
	if err != nil {
		return 0
	}
	return perByte * info.Size()
}

// enoughForManifest returns a cap for the run as well, which takes a few times as much for each vertex.
func enoughForManifest(memory int64) int64 { return ram.EnoughToRead(6 * memory) }

// seriesFolder matches the folders in which a search for a recurrence keeps its series.
var seriesFolder = regexp.MustCompile(`^run-\d+-(exact|mod-\d+)$`)

// holdsSearch reports whether a directory holds one search for a recurrence, or several searches.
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

// removeSearch deletes the series of a search, and their directory unless a user has put files there.
func removeSearch(dir string) error {
	for _, series := range innerRuns(dir) {
		if !seriesFolder.MatchString(filepath.Base(series)) {
			continue
		}
		if err := sweep.Remove(series); err != nil && !errors.Is(err, sweep.ErrRefused) { // as a folder with no run is
			return err
		}
	}
	return store.RemoveIfEmpty(vfs.Default, dir)
}
