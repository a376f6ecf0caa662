package rule

import (
	"math"
	"math/big"
)

// A Fraction is a Boltzmann weight in whole numbers: a unit of its statistic multiplies by Num, and the lack of one by Den.
type Fraction struct{ Num, Den *big.Int }

// Whole is the weight 1.
var Whole = Fraction{big.NewInt(1), big.NewInt(1)}

// IsWhole reports whether the weight is 1.
func (f Fraction) IsWhole() bool { return f.Num.Cmp(f.Den) == 0 }

// Of returns the weight of some units, times Den for each of the most that there could be.
func (f Fraction) Of(units, most int) *big.Int {
	weight := Power(f.Num, units)
	return weight.Mul(weight, Power(f.Den, most-units))
}

// Bits bounds the bits that the weight takes for each unit that there could be.
func (f Fraction) Bits() float64 { return max(Log2(f.Num), Log2(f.Den)) }

// Factors are the Boltzmann weights of a rule. A configuration has at most one edge, one bend and one loop for each vertex, so its weight
// is whole once it is multiplied by the three denominators for each vertex.
type Factors struct {
	// Edge is the weight of any edge, unless Edges has a numerator for each, by its vertices in the direction taken. Edge.Num is then the greatest of those.
	Edge                Fraction
	Edges               map[[2]int]*big.Int
	Bend, Loop, Contact Fraction
}

// OfEdge returns the numerator of the edge from u to v.
func (f *Factors) OfEdge(u, v int) *big.Int {
	if f.Edges == nil {
		return f.Edge.Num
	}
	return f.Edges[[2]int{u, v}]
}

// VertexDen returns the denominator for each vertex.
func (f *Factors) VertexDen() *big.Int {
	product := new(big.Int).Mul(f.Edge.Den, f.Bend.Den)
	return product.Mul(product, f.Loop.Den)
}

// VertexBits bounds the bits that each vertex adds to the weight of a configuration. It is 0 for nil.
func (f *Factors) VertexBits() float64 {
	if f == nil {
		return 0
	}
	return f.Edge.Bits() + f.Bend.Bits() + f.Loop.Bits()
}

// keeps reports whether an automorphism takes each edge to one of the same weight.
func (f *Factors) keeps(image []int) bool {
	for e, numerator := range f.Edges {
		if other := f.Edges[[2]int{image[e[0]], image[e[1]]}]; other == nil || other.Cmp(numerator) != 0 {
			return false
		}
	}
	return true
}

// Power returns x^n.
func Power(x *big.Int, n int) *big.Int { return new(big.Int).Exp(x, big.NewInt(int64(n)), nil) }

// Log2 returns the logarithm of a number from 1, or a trifle more. For 0 it returns 0.
func Log2(x *big.Int) float64 {
	const exactBits = 53
	if x.BitLen() <= 1 {
		return 0
	}
	excess := max(0, x.BitLen()-exactBits)
	return math.Log2(float64(new(big.Int).Rsh(x, uint(excess)).Uint64())) + float64(excess) + 1e-12
}
