package linear

import (
	"context"
	"math"
	"math/big"
	"math/bits"
)

// Growth returns the limit superior of a(n)^(1/n), to the given number of bits, for a sequence with no negative term.
//
// That is a root r of the recurrence's polynomial P, and no other has a greater modulus (Pringsheim's
// theorem). At any x > r each root z then adds a positive real part to P'/P = sum of 1/(x-z), and none
// more than r does. So x-r is between 1 and d times Newton's step: his method comes down to r, and
// never passes it.
func (f Fraction) Growth(ctx context.Context, threads, precision int) (*big.Float, error) {
	if len(f.Denominator) == 1 {
		return new(big.Float), nil
	}
	p, err := simpleRoots(ctx, threads, f.Denominator)
	if err != nil {
		return nil, err
	}
	above := 0 // by Fujiwara's bound, 2^above is above every root
	for i, c := range p[1:] {
		above = max(above, 1+(c.BitLen()+i)/(i+1))
	}
	// x is in fixed point, and gets more bits after the point whenever a step has fewer than `fewest`.
	const fewest = 8
	x, point, step := new(big.Int).Lsh(big.NewInt(1), uint(above)), 0, new(big.Int)
	for final := precision + bits.Len(uint(len(p))) + fewest; ctx.Err() == nil; {
		value, slope := evaluate(p, x, point)
		x.Sub(x, step.Quo(value, slope))
		if step.BitLen() > fewest {
			continue
		} else if point == final {
			return new(big.Float).SetMantExp(new(big.Float).SetInt(x), -point), nil
		}
		more := min(max(fewest, point/2), final-point)
		x, point = x.Lsh(x, uint(more)), point+more
	}
	return nil, ctx.Err()
}

// evaluate returns a polynomial, given from its highest power down, and its slope, at x/2^point. Both
// are scaled to whole numbers, so that their quotient is in the units of x.
func evaluate(p []*big.Int, x *big.Int, point int) (value, slope *big.Int) {
	value, slope = new(big.Int), new(big.Int)
	var times, term big.Int
	for i, c := range p {
		slope.Add(times.Mul(slope, x), value)
		value.Add(times.Mul(value, x), term.Lsh(c, uint(i*point)))
	}
	return value, slope
}

// simpleRoots returns the denominator that has each root of another once, so that Newton's method is fast. It is the denominator
// of Q'/Q in lowest terms.
func simpleRoots(ctx context.Context, threads int, q []*big.Int) ([]*big.Int, error) {
	var slope []*big.Int
	for i, c := range q[1:] {
		slope = append(slope, new(big.Int).Mul(c, big.NewInt(int64(i+1))))
	}
	lowest, err := Fraction{slope, q}.Lowest(ctx, threads)
	return lowest.Denominator, err
}

// Lowest returns a fraction in its lowest terms. Its numerator must be as long as the degree of its denominator, or longer.
func (f Fraction) Lowest(ctx context.Context, threads int) (Fraction, error) {
	g := Guesser{
		Terms: math.MaxInt, Longest: len(f.Numerator), AtOnce: func(int) int { return threads },
		Series: func(_ context.Context, terms int, prime uint64, _ int) ([]uint64, error) {
			p := field(prime)
			return p.expand(p.reduce(f.Numerator...), p.reduce(f.Denominator...), terms), nil
		},
	}
	guess, err := g.Guess(ctx)
	return guess.Fraction, err
}

// Root returns the nth root of 0 or of a number from 1, to the same precision.
func Root(x *big.Float, n int) *big.Float {
	rough, _ := x.Float64()
	root := big.NewFloat(math.Pow(rough, 1/float64(n))).SetPrec(x.Prec())
	for right := uint(20); x.Sign() > 0 && right < 2*x.Prec(); right *= 2 { // Newton's method doubles the bits that are
		next := new(big.Float).Set(x)
		for range n - 1 {
			next.Quo(next, root)
		}
		root.Add(root, next.Sub(next, root).Quo(next, big.NewFloat(float64(n))))
	}
	return root
}
