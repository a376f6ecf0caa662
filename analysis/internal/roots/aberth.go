package roots

import (
	"context"
	"math"
	"math/big"
)

// firstGuesses spreads points on circles whose radii are the slopes of the
// upper convex hull of ln|c_k|, near which the zeros lie (D. A. Bini, 1996).
func (p polynomial) firstGuesses() (z []Root) {
	height := func(k int) float64 {
		var mantissa big.Float
		exponent := new(big.Float).SetInt(p[k]).MantExp(&mantissa)
		m, _ := mantissa.Float64()
		return float64(exponent) + math.Log2(math.Abs(m))
	}
	for from := 0; from < len(p)-1; {
		to, slope := 0, math.Inf(-1)
		for k := from + 1; k < len(p); k++ {
			if s := (height(k) - height(from)) / float64(k-from); s >= slope {
				to, slope = k, s
			}
		}
		whole, fraction := math.Modf(-slope)
		for k := from; k < to; k++ {
			sin, cos := math.Sincos(2*math.Pi*float64(k-from)/float64(to-from) + 2.4*float64(from) + 0.7)
			part := func(x float64) *big.Float {
				return new(big.Float).SetMantExp(big.NewFloat(x*math.Exp2(fraction)), int(whole))
			}
			z = append(z, Root{part(cos), part(sin)})
		}
		from = to
	}
	return z
}

// arithmetic is complex arithmetic at one precision.
type arithmetic uint

func (a arithmetic) float() *big.Float { return new(big.Float).SetPrec(uint(a)) }

func (a arithmetic) add(x, y Root) Root {
	return Root{a.float().Add(x.Re, y.Re), a.float().Add(x.Im, y.Im)}
}
func (a arithmetic) sub(x, y Root) Root {
	return Root{a.float().Sub(x.Re, y.Re), a.float().Sub(x.Im, y.Im)}
}

func (a arithmetic) mul(x, y Root) Root {
	re, im := a.float().Mul(x.Re, y.Re), a.float().Mul(x.Re, y.Im)
	return Root{re.Sub(re, a.float().Mul(x.Im, y.Im)), im.Add(im, a.float().Mul(x.Im, y.Re))}
}

func (a arithmetic) norm(x Root) *big.Float {
	norm := a.float().Mul(x.Re, x.Re)
	return norm.Add(norm, a.float().Mul(x.Im, x.Im))
}

// inverse returns 1/x, or 0 for 0.
func (a arithmetic) inverse(x Root) Root {
	norm := a.norm(x)
	if norm.Sign() == 0 {
		return x
	}
	im := a.float().Quo(x.Im, norm)
	return Root{a.float().Quo(x.Re, norm), im.Neg(im)}
}

// aberth improves all guesses together by Newton steps on which the other
// guesses push, until the steps are below half the precision.
func (p polynomial) aberth(ctx context.Context, z []Root, precision uint, progress func(settled int)) error {
	a, rough := arithmetic(precision), arithmetic(64)
	zero := Root{a.float(), a.float()}
	settled, left := make([]bool, len(z)), len(z)
	for round := 0; left > 0 && round < 60+2*len(z); round++ {
		for i := range z {
			if err := ctx.Err(); err != nil {
				return err
			}
			if settled[i] {
				continue
			}
			progress(len(z) - left)
			value, slope, push := zero, zero, zero
			for k := len(p) - 1; k >= 0; k-- {
				slope, value = a.add(a.mul(slope, z[i]), value), a.mul(value, z[i])
				value.Re.Add(value.Re, a.float().SetInt(p[k]))
			}
			for j := range z {
				push = rough.add(push, rough.inverse(rough.sub(z[i], z[j])))
			}
			step := a.mul(value, a.inverse(a.sub(slope, a.mul(value, push))))
			if z[i] = a.sub(z[i], step); step.exponent() < z[i].exponent()-int(precision/2) {
				settled[i], left = true, left-1
			}
		}
	}
	return nil
}
