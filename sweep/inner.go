package sweep

import (
	"context"
	"errors"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// This file counts the smaller jobs of which a run's job is made: the quotients of one up to symmetry, and the boxes of an infinite lattice.

// innerOptions returns the options of such a job, modulo a number unless that is nil. If the run is long enough to need its
// directory, the job has a folder of the given name within it.
func innerOptions(r *run, modulus *big.Int, name string) Options {
	const slack = 1 << 20 // for which every floor has room
	o := Options{
		Memory: r.Memory, Held: r.Held + max(0, ram.Graph(len(r.ask.Problem.Swept.Adj), 0)-slack), Disk: r.Disk, DiskHeld: r.DiskHeld, Threads: r.Threads, OwnProcess: r.OwnProcess,
		SnapshotEvery: r.SnapshotEvery, Force: true, Modulus: modulus, fs: r.fs, budget: r.budget, site: r.site, sweeping: r.sweeping,
	}
	if r.holdsJob && r.stores() {
		o.Dir, o.Scratch, o.Slurm = r.dir.File(rundir.FixedDir, name), r.dir.Places(), r.Slurm
	}
	return o
}

// countInner counts one of the smaller jobs of which a run is made. In a recount it takes another method than a count would.
func countInner(ctx context.Context, r *run, job result.Job, o Options) (result.Result, error) {
	if r.ask.Goal.Kind == problem.Recount {
		usual, err := Plan(ctx, job, o)
		if err != nil {
			return result.Result{}, err
		}
		o.Recheck = &result.Result{Order: usual.Order, OrderDigest: usual.OrderDigest, Halved: usual.Halved}
	}
	results, err := Count(ctx, job, o)
	if stopped := new(StoppedError); errors.As(err, &stopped) { // it goes on with the whole job
		return result.Result{}, stopped.Err
	} else if err != nil {
		return result.Result{}, err
	}
	return results[0], nil
}
