package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A shortage is what a bound on the length leaves of a problem's states.
type shortage struct {
	// spare is by how many edges a configuration may be longer than the shortest.
	spare int
	// fromStart has the distance of each vertex from one end of a walk whose ends are both fixed.
	fromStart []int
}

// newShortage returns nil if the length is not bounded, or hardly, or if the states do not tell their open ends.
func newShortage(p *cuts.Problem) *shortage {
	if p.MostEdges() >= p.Vertices() || !p.Paired() {
		return nil
	}
	s := &shortage{spare: p.MostEdges()}
	if p.Hi == 1 && len(p.Ends) == 2 {
		s.fromStart = rule.Distances(p.Adj, p.Ends[0])
		s.spare = max(0, s.spare-s.fromStart[p.Ends[1]])
	}
	return s
}

// slant returns how far the frontier runs along the way from one fixed end to the other. A path
// can weave to and fro across that stretch at little cost.
func (s *shortage) slant(c *cuts.Cut) int {
	if s == nil || s.fromStart == nil || len(c.Frontier) == 0 {
		return 0
	}
	least, most := math.MaxInt, 0
	for _, v := range c.Frontier {
		distance := s.fromStart[c.Problem.StandsFor(v)]
		least, most = min(least, distance), max(most, distance)
	}
	return max(0, most-least)
}

// states estimates how many states with `open` open ends are left at a cut. Each pair of ends beyond those of the chains takes
// some of the spare edges, and the rest of those say how wide the pairs are and where they lie.
func (s *shortage) states(p *cuts.Problem, at sample, open int) float64 {
	if s == nil {
		return math.Inf(1)
	}
	const pairEdges = 3
	chains, spare := max(1, p.Hi), float64(s.spare)
	pairs, pieces := float64((max(0, open-chains)+1)/2), float64(chains)
	if pairs > spare/2 {
		return 0
	} else if p.Loops {
		pieces += min(pairs, spare/4)
	}
	choose := func(n, k float64) float64 { return combin.GeneralizedBinomial(max(n, k), k) }
	places := math.Pow(float64(len(at.kinds)), pieces) * choose(float64(at.slant)+2*pairs, 2*pairs)
	shapes := choose(spare/pairEdges, pairs) * choose(spare/2, pairs)
	lengths := 1 + spare/pairEdges
	return places * shapes * lengths * math.Exp2(float64(at.vacating))
}
