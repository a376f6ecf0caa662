package main

import (
	"context"
	"iter"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

var countCommand = command{
	name: "count", arguments: "SHAPE...", summary: "count the circuits, walks, chains or loops of boxes, boards or graphs",
	help: `Count exactly. A shape is the number of vertices along each axis; an axis may be a range such
as 2..8, or L, 2L or (L+1) with --sizes. ZxZ is the infinite lattice. In a vertex, N is the far side.
C_k is the number of ways to cover every vertex by k disjoint paths;
C_0 counts circuits. The flags under "Other rules" change that. The same command
carries on a run that was stopped.

Examples:
  hamsweep count 4x4x4 --walks --memory 512MiB --dir run444
  hamsweep count 3x3x4 --chains all
  hamsweep count 2..8x2..8 --circuits --csv
  hamsweep count 2Lx2L --sizes 1..6 --circuits --bfile
  hamsweep count 5x20 --from 1,1 --to 5,N --series
  hamsweep count 8x8 --circuits --up-to-symmetry
  hamsweep count 6x6 --lattice knight --circuits
  hamsweep count 7x7 --from 1,1 --to 7,7
  hamsweep count 12x12 --from 1,1 --to 12,12 --vacancies any
  hamsweep count 8x8 --walks --by bends
  hamsweep count ZxZ --walks --directed --max-length 20 --by length
  hamsweep count 4x20 --periodic 1 --circuits --series --bfile
  hamsweep count --graph cubic.g6 --modulus 2^61-1`,
	define: func(set *pflag.FlagSet) action {
		what, how := addCountFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			return what.withJobs(ctx, c, args, how, func(jobs *jobList) error { return count(ctx, c, jobs, how) })
		}
	},
}

// addCountFlags adds the flags of count, which plan takes too.
func addCountFlags(set *pflag.FlagSet) (*jobFlags, *runFlags) {
	what, how := addJobFlags(set), new(runFlags)
	how.addFormats(set)
	how.addMethod(set)
	how.addDir(set)
	how.addRunning(set)
	return what, how
}

func count(ctx context.Context, c *console, jobs *jobList, how *runFlags) error {
	out, err := how.printer(c.out, family.TermsModulo(jobs.All(), how.Modulus), c.remark)
	if err != nil {
		return err
	}
	folders, o, err := how.admit(jobs.All(), jobs.Len())
	if err != nil {
		return err
	}
	b := batch{console: c, how: how, out: out, left: jobs.Len(), several: jobs.Len() > 1, suggestResume: jobs.Len() == 1, disk: folders.disk}
	for job := range jobs.All() {
		o.Dir, b.relabel = folders.next(job), func(r *result.Result) { r.Job.Index = job.Index } // the folder may be of another numbering
		if err := b.run(o, func(o sweep.Options) ([]result.Result, error) { return sweep.Count(ctx, job, o) }); err != nil {
			return err
		}
	}
	return b.finish()
}

// admit checks that the given number of jobs fit the directory and the cap, before the first is begun.
func (f *runFlags) admit(jobs iter.Seq[result.Job], number int) (*folders, sweep.Options, error) {
	folders, err := newFolders(f.Dir, number)
	if err != nil {
		return nil, sweep.Options{}, err
	}
	f.setAside(folders.memory)
	o, err := f.options()
	if err == nil && number > 1 { // one job is refused with its exact floor
		err = sweep.Fits(jobs, o)
	}
	return folders, o, err
}
