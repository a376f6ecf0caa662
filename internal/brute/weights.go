package brute

import (
	"cmp"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
)

// Sums is [Count] with each configuration taken by its Boltzmann weight, which is 1 if the job has none.
func Sums(in *instance.Instance, steps int) (map[Class]*big.Rat, bool) {
	sums := map[Class]*big.Rat{}
	s := &search{Instance: in, steps: steps, counts: map[Class]uint64{}}
	if in.Job.IsWeighed() {
		s.weigh = func(c Class, p progress) {
			const stepsEach = 50 // for the time that fractions take
			s.steps -= stepsEach
			weight := s.weight(p)
			sums[c] = weight.Add(weight, cmp.Or(sums[c], new(big.Rat)))
		}
	}
	finished := s.run()
	for c, n := range s.counts {
		sums[c] = cmp.Or(sums[c], new(big.Rat).SetUint64(n))
	}
	return sums, finished
}

func (s *search) weight(p progress) *big.Rat {
	weight := big.NewRat(1, 1)
	for statistic, text := range s.Job.Weigh {
		each, _ := lattice.ParseFactor(text) // the job has been checked
		units := big.NewInt(int64(s.value(statistic, p)))
		weight.Mul(weight, new(big.Rat).SetFrac(new(big.Int).Exp(each.Num(), units, nil), new(big.Int).Exp(each.Denom(), units, nil)))
	}
	for _, arc := range s.arcs(p) {
		if s.Job.WeighEdges {
			weight.Mul(weight, s.Graph.Factor(arc[0], arc[1]))
		}
	}
	return weight
}
