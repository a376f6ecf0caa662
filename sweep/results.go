package sweep

import (
	"errors"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/version"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// assemble puts together what the passes found.
func assemble(m *rundir.Manifest, found [][]kernel.Count, cost result.Cost) (results []result.Result, err error) {
	sums := make([]map[[2]int]*big.Int, m.Passes())
	for pass, counts := range found {
		sums[pass] = map[[2]int]*big.Int{}
		for _, c := range counts {
			key, sum := [2]int{c.Vertices, c.Chains}, new(big.Int).Set(c.Value)
			if earlier := sums[pass][key]; earlier != nil {
				sum.Add(sum, earlier)
			}
			sums[pass][key] = sum
		}
	}
	shared := result.Result{BoundBits: m.BoundBits, Version: version.String(), StoredAs: m.StoredAs, Cost: cost}
	if m.Order != nil {
		shared.Order, shared.OrderDigest = m.Order.Name, orderDigest(m.Order)
		shared.Halved = m.Turn != nil
	}
	if m.Method == rundir.MethodCRT {
		shared.Moduli = m.Moduli
	} else {
		shared.Modulus = result.NewNumber(m.Modulus(0))
	}
	for _, job := range instance.Members(m.Job) {
		r := shared
		r.Graph, r.Job, r.Counts = job.Graph.String(), job, result.Counts{}
		if r.Vertices, err = job.Graph.Vertices(); err != nil {
			return nil, err
		}
		if m.Job.Series {
			shape := job.Graph.Shape
			r.Length = shape[len(shape)-1]
		}
		lo, hi, err := job.Orders(r.Vertices)
		for k := lo; k <= hi && err == nil; k++ {
			r.Counts[k], err = combine(m, sums, [2]int{r.Vertices, k})
		}
		if err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	return results, nil
}

// combine returns one count from its value in every pass. The spare modulus
// makes a wrong residue give a number far above the bound.
func combine(m *rundir.Manifest, sums []map[[2]int]*big.Int, key [2]int) (count *big.Int, err error) {
	class := modular.Any()
	for pass, sum := range sums {
		value := new(big.Int)
		if sum[key] != nil {
			value = sum[key]
		}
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
