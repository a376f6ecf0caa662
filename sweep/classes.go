package sweep

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/symmetry"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A burnside is what turns the plain counts of a job into its classes up to symmetry.
type burnside struct {
	symmetries int
	// fixed has, for each k, the configurations that each symmetry but the identity fixes, summed.
	fixed [2]big.Int
}

// sumFixed does the smaller jobs on the quotients. It returns nil unless the job is up to symmetry.
func sumFixed(ctx context.Context, r *run) (*burnside, error) {
	m := r.manifest
	if !m.Job.UpToSymmetry {
		return nil, nil
	}
	p := r.ask.Problem
	if p.Group == nil { // no graph was needed
		in, err := instance.New(m.Job)
		if err != nil {
			return nil, err
		}
		group, err := symmetry.Of(in.Graph)
		return &burnside{symmetries: len(group)}, err
	}
	b := &burnside{symmetries: len(p.Group)}
	for k := m.Scope.Lo; k <= m.Scope.Hi && r.counts(); k++ {
		terms, err := p.Group.Terms(p.Instance.Graph, k, m.Job.Directed)
		if err != nil {
			return nil, err
		}
		for i, t := range terms {
			if r.stores() {
				r.note("first the %s that a symmetry fixes: job %d of %d", [2]string{"circuits", "walks"}[k], i+1, len(terms))
			}
			value, err := evaluate(ctx, r, t, fmt.Sprintf("%d-%d", k, i+1))
			if err != nil {
				return nil, err
			}
			b.fixed[k].Add(&b.fixed[k], value)
		}
	}
	return b, nil
}

// evaluate returns a term exactly, or else modulo all the run's moduli.
func evaluate(ctx context.Context, r *run, t symmetry.Term, name string) (*big.Int, error) {
	if t.Job == nil {
		return t.Value(result.Result{}), nil
	}
	if r.manifest.Product() == nil {
		found, err := countQuotient(ctx, r, *t.Job, nil, name)
		if err != nil {
			return nil, err
		}
		return t.Value(found), nil
	}
	class := modular.Any()
	for pass := range r.manifest.Passes() {
		modulus := r.manifest.Modulus(pass)
		found, err := countQuotient(ctx, r, *t.Job, modulus, fmt.Sprint(name, "-", pass+1))
		if err != nil {
			return nil, err
		}
		value := t.Value(found)
		if class, err = class.Meet(modular.Class{Residue: value.Mod(value, modulus), Modulus: modulus}); err != nil {
			return nil, err
		}
	}
	return class.Residue, nil
}

func countQuotient(ctx context.Context, r *run, job result.Job, modulus *big.Int, name string) (result.Result, error) {
	o := innerOptions(r, modulus, name)
	if o.Dir != "" {
		o.Progress = r.Progress
	}
	return countInner(ctx, r, job, o)
}

// mean returns the classes, given the plain counts. If b is nil they stay as they are.
func (b *burnside) mean(plain rundir.Results) rundir.Results {
	if b == nil {
		return plain
	}
	return func(yield func(result.Result, error) bool) {
		for r, err := range plain {
			r.Symmetries = b.symmetries
			for _, k := range r.Counts.Orders() {
				if err == nil {
					r.Counts[k], err = b.divide(new(big.Int).Add(r.Counts[k], &b.fixed[k]), r.Modulus.Big())
				}
			}
			if !yield(r, err) {
				return
			}
		}
	}
}

func (b *burnside) divide(sum, modulus *big.Int) (*big.Int, error) {
	classes, isWhole := modular.Divide(sum, big.NewInt(int64(b.symmetries)), modulus) // a modulus that would not do has been refused
	if !isWhole {
		return nil, fmt.Errorf("the fixed configurations are no multiple of the %d symmetries, so some count went wrong: count again in a new directory", b.symmetries)
	}
	return classes, nil
}
