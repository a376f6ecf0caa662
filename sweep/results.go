package sweep

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/version"
	"github.com/hamsweep/hamsweep/internal/weighing"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A tally is what the passes found for one count: the residue in each, by the value of the statistic.
type tally map[int][]*big.Int

// tallyKey returns the key of a number of chains. Dimers make one count, however many they are.
func tallyKey(m *rundir.Manifest, chains int) int {
	if m.Job.Dimers() {
		return 0
	}
	return chains
}

// takeTallies takes the counts of the graph with the given number of vertices from the ledger of each pass.
func takeTallies(m *rundir.Manifest, ledgers []*rundir.Ledger, vertices int) (map[int]tally, error) {
	all := map[int]tally{}
	for pass, ledger := range ledgers {
		counts, err := ledger.Take(vertices)
		if err != nil {
			return nil, err
		}
		for _, c := range counts {
			key := tallyKey(m, c.Chains)
			if all[key] == nil {
				all[key] = tally{}
			}
			if all[key][c.Grade] == nil {
				all[key][c.Grade] = slices.Repeat([]*big.Int{new(big.Int)}, m.Passes())
			}
			all[key][c.Grade][pass] = c.Value
		}
	}
	return all, nil
}

// expected returns what is known of a run's result from the start.
func expected(m *rundir.Manifest) result.Result {
	r := result.Result{Graph: m.Job.Graph.String(), Job: m.Job, By: m.Job.By, BoundBits: m.BoundBits, Version: version.String(), StoredAs: m.StoredAs}
	r.Order, r.OrderDigest = m.OrderName()
	r.Halved = m.Turn != nil
	r.Modulus = result.NewNumber(m.Product())
	if w, err := weighing.Of(m.Job); err == nil {
		r.Denominator = result.NewNumber(w.Denominator())
	}
	if m.Goal.Kind == problem.CRT || m.Passes() > 1 {
		r.Moduli = result.NewNumbers(m.Moduli)
	}
	return r
}

// assemble puts together what the passes have found by their last position.
func assemble(d *rundir.Dir, m *rundir.Manifest, at rundir.Position) rundir.Results {
	shared := expected(m)
	shared.Cost = at.Cost
	return func(yield func(result.Result, error) bool) {
		var ledgers []*rundir.Ledger
		for pass := range at.Counts {
			ledgers = append(ledgers, d.Ledger(at, pass))
		}
		for job := range instance.Members(m.Job) {
			r := shared
			r.Graph, r.Job = job.Graph.String(), job
			if m.Job.Series {
				r.Length = job.Graph.Shape[len(job.Graph.Shape)-1]
			}
			err := fillCounts(&r, m, ledgers)
			if !yield(r, err) || err != nil {
				return
			}
		}
	}
}

func gather(results rundir.Results) (all []result.Result, _ error) {
	err := rundir.Each(results, func(r result.Result) error {
		all = append(all, r)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// fillCounts gives a result those that its job asks for.
func fillCounts(r *result.Result, m *rundir.Manifest, ledgers []*rundir.Ledger) (err error) {
	if r.Vertices, err = r.Job.Graph.Vertices(); err != nil {
		return err
	}
	lo, hi, err := r.Job.Orders(r.Vertices)
	if err != nil {
		return err
	}
	all, err := takeTallies(m, ledgers, r.Vertices-m.Reduction.Dropped)
	if err != nil {
		return err
	}
	w, err := weighing.Of(r.Job)
	if err != nil {
		return err
	}
	r.Counts, r.Denominator = result.Counts{}, result.NewNumber(w.Denominator())
	if r.By != "" {
		r.Split = result.Split{}
	}
	for k := lo; k <= hi; k++ {
		total, parts := new(big.Int), result.Counts{}
		for value, residues := range all[tallyKey(m, k)] {
			part, err := combine(m, residues)
			if err != nil {
				return err
			}
			part = new(big.Int).Lsh(part, problem.FreeDirections(m.Job, m.Scope, k))
			if w != nil && m.Order != nil {
				part.Mul(part, cuts.Shortfall(&w.Factors, k, m.Reduction.Dropped, m.Scope.Dimers))
			}
			if r.Modulus != nil {
				part.Mod(part, r.Modulus.Big())
			}
			total.Add(total, part)
			if part.Sign() != 0 {
				parts[value] = part
			}
		}
		if r.Modulus != nil {
			total.Mod(total, r.Modulus.Big())
		}
		r.Counts[k] = total
		if r.By != "" {
			r.Split[k] = parts
		}
	}
	return nil
}

// combine returns one count from its value in every pass. A spare modulus, if there is one,
// makes a wrong residue give a number far above the bound.
func combine(m *rundir.Manifest, values []*big.Int) (count *big.Int, err error) {
	class := modular.Any()
	for pass, value := range values {
		if m.Moduli == nil {
			class.Residue = value
		} else if class, err = class.Meet(modular.Class{Residue: value, Modulus: m.Modulus(pass)}); err != nil {
			return nil, err
		}
	}
	if class.Residue.BitLen() > m.BoundBits {
		return nil, errors.New("a count is above its proven bound, so some pass went wrong: count again in a new directory")
	}
	return class.Residue, nil
}

// until ends a series of results with the context. The first always comes, so that a finished count is not lost.
func until(ctx context.Context, results rundir.Results) rundir.Results {
	return func(yield func(result.Result, error) bool) {
		var stopped error
		for r, err := range results {
			err = cmp.Or(err, stopped)
			if !yield(r, err) || err != nil {
				return
			}
			stopped = ctx.Err()
		}
	}
}
