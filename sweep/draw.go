package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/draw"
)

// ErrNone is in the chain of the error that says why there is no configuration to give.
var ErrNone = draw.ErrNone

// Sample yields n configurations of a job, each drawn uniformly from all or, if the job is weighed, from its Boltzmann distribution. They depend on the seed
// and on Options.Order, but on no other option, and a larger n only adds to them.
//
// The job is of one number of chains, by default walks. If it is up to symmetry, each class is as likely, and is
// always shown by the same member. Its steps are kept in Options.Dir, if that is
// set, so that a later call needs no sweep. An error is the last thing yielded.
func Sample(ctx context.Context, job result.Job, n int, seed uint64, o Options) iter.Seq2[result.Configuration, error] {
	return drawn(ctx, job, o, draw.Samples(job, n, seed))
}

// List yields the configurations of a job in order of number, from the first, which may be nil for 0. It yields at most limit,
// unless that is negative. Up to symmetry it yields one of each class, and first counts classes. Otherwise it is as [Sample].
func List(ctx context.Context, job result.Job, first *big.Int, limit int, o Options) iter.Seq2[result.Configuration, error] {
	return drawn(ctx, job, o, draw.List(job, first, limit, o.Force))
}

func drawn(ctx context.Context, job result.Job, o Options, which draw.Selection) iter.Seq2[result.Configuration, error] {
	o.KeepSteps, o.selection = true, which
	return func(yield func(result.Configuration, error) bool) {
		stopped := false
		err := drawFrom(ctx, job, o, func(c result.Configuration) bool {
			stopped = !yield(c, nil)
			return !stopped
		})
		if err != nil && !stopped {
			yield(result.Configuration{}, err)
		}
	}
}

// drawFrom makes the kept steps of a job, or finds them, and then draws from them.
func drawFrom(ctx context.Context, asked result.Job, o Options, yield func(result.Configuration) bool) error {
	job, err := draw.Swept(asked)
	if err = cmp.Or(err, o.selection.Refusal); err != nil {
		return err
	}
	r, err := newRun(o)
	if err != nil {
		return err
	}
	var none error // is no failure of the run
	if err = r.begin(ctx, job); err == nil && r.by.IsWorklist() {
		r.announce()
		err = draw.Search{Problem: r.ask.Problem, Plan: *r.by.Search}.Draw(ctx, asked, o.selection, o.Contacts, yield)
		if errors.Is(err, ErrNone) {
			none, err = err, nil
		}
	} else if err == nil && !r.sweeps() {
		none = fmt.Errorf("%w on %s: %s", ErrNone, job.Graph, r.ask.Problem.Zeros)
	} else if err == nil {
		err = r.sweep(ctx, func(p *pass) error {
			steps := draw.Steps{
				Problem: p.ask.Problem, Method: p.by, Engine: p.engine, Folder: p.folder(ctx), Kept: p.kept, Last: p.states, Counts: p.Counts[0],
				GoBack: p.watch.goBack, Aside: p.watch.aside,
			}
			err := steps.Draw(ctx, asked, o.selection, o.Contacts, yield)
			if errors.Is(err, ErrNone) {
				none, err = err, nil
			}
			return err
		})
	}
	if err == nil && r.holdsJob && r.temporary {
		r.tidy(true)
	}
	_, err = r.finish(nil, err)
	return cmp.Or(err, none)
}
