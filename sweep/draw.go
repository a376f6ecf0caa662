package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// ErrNone is in the chain of the error that says why there is no configuration to give.
var ErrNone = errors.New("there is nothing to draw")

// Sample yields n configurations of a job, each drawn uniformly from all. They depend on the seed
// and on Options.Order, but on no other option, and a larger n only adds to them.
//
// The job is of one number of chains, by default walks. If it is up to symmetry, each class is as likely, and is
// always shown by the same member. Its steps are kept in Options.Dir, if that is
// set, so that a later call needs no sweep. An error is the last thing yielded.
func Sample(ctx context.Context, job result.Job, n int, seed uint64, o Options) iter.Seq2[result.Configuration, error] {
	o.trails = max(1, n)
	if job.UpToSymmetry { // most are then passed over
		o.trails = max(o.trails, listTrails)
	}
	o.drawn = fmt.Sprintf("%d by seed %d", n, seed)
	return draw(ctx, job, o, sampling{n, seed}.draw)
}

// listTrails bounds the memory of a list, which takes no more than so many samples would.
const listTrails = 1 << 18

// mostClassesSkipped is about as many as are found in ten seconds.
const mostClassesSkipped = 1_000_000

// List yields the configurations of a job in order of number, from the first, which may be nil for 0.
// It yields at most limit, unless that is negative. Up to symmetry it yields one of each class, and first
// counts those. Otherwise it is as [Sample].
func List(ctx context.Context, job result.Job, first *big.Int, limit int, o Options) iter.Seq2[result.Configuration, error] {
	if limit < 0 {
		limit = math.MaxInt
	}
	o.trails = min(max(1, limit), listTrails)
	if job.UpToSymmetry {
		o.trails = listTrails
	}
	if job.UpToSymmetry && first != nil && first.Cmp(big.NewInt(mostClassesSkipped)) > 0 && !o.Force {
		return func(yield func(result.Configuration, error) bool) {
			yield(result.Configuration{}, refusal.New("classes are skipped one at a time, and the limit is %d: give a smaller --skip, or --force", mostClassesSkipped))
		}
	}
	o.drawn = fmt.Sprintf("%d from %v", limit, first)
	return draw(ctx, job, o, func(ctx context.Context, d *drawing) error {
		l := listing{drawing: d, first: cmp.Or(first, new(big.Int)), limit: limit}
		return l.draw(ctx)
	})
}

// A selection gives some configurations of a finished sweep.
type selection func(context.Context, *drawing) error

// toDraw checks that a job has one number of chains, and returns the job to sweep for it.
func toDraw(job result.Job) (result.Job, error) {
	job, one, err := instance.ForOneOrder(job)
	switch {
	case err != nil:
		return job, refusal.Of(err)
	case !one:
		return job, refusal.New("configurations are drawn for one k: give --circuits, --walks, --dimers or --chains K")
	case job.Series:
		return job, refusal.New("configurations are drawn on one graph at a time, and not on a series")
	}
	if _, err := instance.TermsOf(job); err != nil {
		return job, refusal.Of(err)
	}
	job.UpToSymmetry = false // classes are picked from all the configurations
	return job, nil
}

func draw(ctx context.Context, job result.Job, o Options, which selection) iter.Seq2[result.Configuration, error] {
	o.KeepSteps, o.Deliver, o.Each = true, nil, nil
	return func(yield func(result.Configuration, error) bool) {
		d := &drawing{which: which, contacts: o.Contacts, yield: func(c result.Configuration) bool { return yield(c, nil) }}
		if err := d.run(ctx, job, o); err != nil && !d.stopped {
			yield(result.Configuration{}, err)
		}
	}
}
