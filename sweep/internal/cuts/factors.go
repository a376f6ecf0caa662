package cuts

import (
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// A sweep keeps Boltzmann weights whole. With p/q the weight of an edge, each edge multiplies by p and each vacancy by q. A configuration of k
// paths on V vertices has V - k edges and vacancies together, so its count lacks only q^k to be a numerator over q^V. The edge of a dimer
// covers two vertices, and multiplies by pq. Each vertex also multiplies by the numerator of a bend if it is one, and else by that denominator; and likewise for closing a loop.

// EdgeFactor returns the factor by which the edge from u to v multiplies a weight.
func (p *Problem) EdgeFactor(u, v int) *big.Int {
	if p.Degrees.Has(1) {
		return new(big.Int).Mul(p.Factors.OfEdge(u, v), p.Factors.Edge.Den)
	}
	return p.Factors.OfEdge(u, v)
}

// Factor returns the factor by which a choice of v multiplies a weight, but for the passages that it completes and the loop that
// it may close. An edge that is cut at the seam is left to the gluing.
func (p *Problem) Factor(v int, choice Choice) *big.Int {
	product := big.NewInt(1)
	leadsToMidpoint := func(w int) bool { return p.Role(w) == Midpoint }
	for i, e := range choice.Counted {
		isCut := choice.Edges != nil && leadsToMidpoint(choice.Edges[i]) || p.Role(v) != Real && slices.ContainsFunc(choice.Edges, leadsToMidpoint)
		if !isCut {
			product.Mul(product, p.EdgeFactor(e[0], e[1]))
		}
	}
	if choice.Vacancy {
		product.Mul(product, p.Factors.Edge.Den)
	}
	if hasNoPassage := choice.Before+len(choice.Edges) < 2; hasNoPassage && p.Role(v) == Real {
		product.Mul(product, p.Factors.Bend.Den)
	}
	return product
}

// Shortfall returns the factor that turns a sweep's count of some chains into a numerator, if `dropped` vertices were dropped
// before it.
func Shortfall(f *rule.Factors, chains, dropped int, isOfDimers bool) *big.Int {
	factor := rule.Power(f.VertexDen(), dropped)
	if isOfDimers {
		return factor
	}
	return factor.Mul(factor, rule.Power(f.Edge.Den, chains))
}
