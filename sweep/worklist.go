package sweep

import (
	"context"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
)

// A worklist is a method that is a numbered list of independent tasks, whose findings add up. A snapshot is the number of
// tasks that are done, with their sums.
type worklist interface {
	// round does some tasks, from task `first` on. It returns what they found, the next task, and whether that was the last
	// round.
	round(ctx context.Context, first int64) (found []kernel.Count, next int64, isLast bool, _ error)
	// share returns the part of all the work that is done. Any goroutine may call it.
	share() float64
	// finish turns the sum over all tasks, for some number of chains, into a count.
	finish(chains int, sum *big.Int) (*big.Int, error)
}

// doWorklist does the tasks that are left, and leaves the counts in the run's position as its passes would.
func doWorklist(ctx context.Context, r *run) error {
	if r.tamper != nil {
		if err := r.tamper(r); err != nil {
			return err
		}
	}
	var list worklist
	if r.by.Search != nil {
		list = newSearching(r)
	} else {
		list = newBoxSum(r)
	}
	r.saved.reset()
	r.watch.expect(r, nil)
	r.watch.followWorklist(list.share)
	stop := r.watch.report(r)
	sums, err := takeRounds(ctx, r, list)
	if stop(err == nil); err != nil {
		return err
	}
	vertices, _ := r.manifest.Job.Graph.Vertices()
	r.Counts = make([][]kernel.Count, r.manifest.Passes())
	for _, c := range sums {
		count, err := list.finish(c.Chains, c.Value)
		if err != nil {
			return err
		}
		for pass := range r.Counts {
			c.Vertices, c.Value = vertices-r.manifest.Reduction.Dropped, count
			if modulus := r.manifest.Modulus(pass); modulus != nil {
				c.Value = new(big.Int).Mod(count, modulus)
			}
			r.Counts[pass] = append(r.Counts[pass], c)
		}
	}
	return nil
}

// takeRounds returns the sums over all the tasks.
func takeRounds(ctx context.Context, r *run, list worklist) (sums []kernel.Count, _ error) {
	if r.Counts != nil {
		sums = r.Counts[0]
	}
	for {
		found, next, isLast, err := list.round(ctx, r.Tasks)
		if err != nil {
			return nil, err
		}
		sums = kernel.SumCounts(slices.Concat(sums, found))
		if isLast {
			return sums, nil
		}
		r.Tasks, r.Counts = next, [][]kernel.Count{sums}
		if r.saved.since() < r.SnapshotEvery {
			continue
		}
		if err := commitTasks(ctx, r, list.share()); err != nil {
			return nil, err
		}
	}
}

func commitTasks(ctx context.Context, r *run, share float64) error {
	if err := r.open(ctx); err != nil {
		return err
	}
	at := r.Position
	at.Mark, at.Cost = r.watch.mark(share), r.cost()
	_, clearOld, err := r.dir.Commit(at, nil, nil, nil)
	if err != nil {
		return err
	}
	r.saved.reset()
	return clearOld()
}
