package glue

import (
	"math/big"

	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// A totalKey names the products that are summed together.
type totalKey struct {
	cuts.Outcome
	cutFactors int
}

// total returns the one to which two vectors add, or nil if none is asked for. If
// they have open ends and none is free, they can only make a loop.
func (g *Gluer) total(a, b cuts.Tag, loop bool) *weight.Total {
	g.joint.Loop = loop
	outcome, counts := g.layout.Meets(a, b, g.joint)
	if !counts {
		return nil
	}
	key := totalKey{outcome, g.cutFactors}
	total := g.totals[key]
	if total == nil {
		total = new(weight.Total)
		g.totals[key] = total
	}
	return total
}

// weigh finds how many patterns the group stands for. If the sweep is folded, each
// weight is twice the true one, and the group stands for its mirror image too.
func (g *Gluer) weigh(key uint64) {
	g.times, g.cutFactors = 2, g.seam.CutFactors(key)
	if g.own {
		g.times = 1
	}
	if g.seam.HoldsMirror(key) {
		g.times *= 2
	}
}

// Counts returns what has been found since it was last called.
func (g *Gluer) Counts() (counts []kernel.Count, _ error) {
	for key, total := range g.totals {
		value, sound := total.Big()
		if key.cutFactors > 0 {
			value.Mul(value, rule.Power(g.seam.CutFactor, key.cutFactors))
		}
		counts = append(counts, kernel.Count{Vertices: g.joint.Vertices, Outcome: key.Outcome, Value: value})
		if !sound {
			return nil, mem.ErrFault
		}
	}
	clear(g.totals)
	return counts, nil
}

// Finish returns the counts from all that the gluers have found. The modulus is nil,
// or odd if the half has an excess.
func Finish(half *cuts.Half, found []kernel.Count, modulus *big.Int) ([]kernel.Count, error) {
	counts, factor := kernel.SumCounts(found), new(big.Int).Lsh(big.NewInt(1), uint(half.Excess))
	for i, c := range counts {
		var isWhole bool
		if counts[i].Value, isWhole = modular.Divide(c.Value, factor, modulus); !isWhole {
			return nil, mem.ErrFault
		}
	}
	return counts, nil
}
