package sweep

import (
	"errors"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/version"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A tally is what the passes found for one count: the residue in each, by the value of the statistic.
type tally map[int][]*big.Int

// A countKey names a count by the vertices of its graph and its number of chains.
type countKey struct{ vertices, chains int }

func newCountKey(m *rundir.Manifest, vertices, chains int) countKey {
	if m.Job.Chains == "dimers" { // they make one count, however many they are
		chains = 0
	}
	return countKey{vertices, chains}
}

func tallies(m *rundir.Manifest, found [][]kernel.Count) map[countKey]tally {
	all := map[countKey]tally{}
	for pass, counts := range found {
		for _, c := range kernel.SumCounts(counts) {
			key := newCountKey(m, c.Vertices, c.Chains)
			if all[key] == nil {
				all[key] = tally{}
			}
			if all[key][c.Grade] == nil {
				all[key][c.Grade] = slices.Repeat([]*big.Int{new(big.Int)}, m.Passes())
			}
			all[key][c.Grade][pass] = c.Value
		}
	}
	return all
}

// assemble puts together what the passes found.
func assemble(m *rundir.Manifest, found [][]kernel.Count, cost result.Cost) (results []result.Result, err error) {
	shared := result.Result{By: m.Job.By, BoundBits: m.BoundBits, Version: version.String(), StoredAs: m.StoredAs, Cost: cost}
	if m.Order != nil {
		shared.Order, shared.OrderDigest = m.Order.Name, orderDigest(m.Order)
		shared.Halved = m.Turn != nil
	}
	if m.Method == rundir.MethodCRT {
		shared.Moduli = m.Moduli
	} else {
		shared.Modulus = result.NewNumber(m.Modulus(0))
	}
	all := tallies(m, found)
	for _, job := range instance.Members(m.Job) {
		r := shared
		r.Graph, r.Job = job.Graph.String(), job
		if m.Job.Series {
			r.Length = job.Graph.Shape[len(job.Graph.Shape)-1]
		}
		if err := fillCounts(&r, m, all); err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	return results, nil
}

// fillCounts gives a result those that its job asks for.
func fillCounts(r *result.Result, m *rundir.Manifest, all map[countKey]tally) (err error) {
	if r.Vertices, err = r.Job.Graph.Vertices(); err != nil {
		return err
	}
	lo, hi, err := r.Job.Orders(r.Vertices)
	if err != nil {
		return err
	}
	r.Counts = result.Counts{}
	if r.By != "" {
		r.Split = result.Split{}
	}
	for k := lo; k <= hi; k++ {
		total, parts := new(big.Int), result.Counts{}
		for value, residues := range all[newCountKey(m, r.Vertices, k)] {
			part, err := combine(m, residues)
			if err != nil {
				return err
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

// combine returns one count from its value in every pass. The spare modulus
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
