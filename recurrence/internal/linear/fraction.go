// Package linear has the mathematics of sequences that obey a linear recurrence in whole
// numbers. It knows no lattices.
package linear

import (
	"context"
	"fmt"
	"math/big"
	"runtime/debug"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// A Fraction is the generating function of a sequence. Both polynomials begin with their
// constant, which in the denominator is 1. The denominator 1 - c_1 x - ... - c_d x^d gives
// the recurrence, and the numerator has a coefficient for each term before that holds.
type Fraction struct{ Numerator, Denominator []*big.Int }

// FromTerms returns the fraction of a recurrence that holds after some first terms.
func FromTerms(coefficients, first []*big.Int) Fraction {
	f := Fraction{Denominator: []*big.Int{big.NewInt(1)}}
	for _, c := range coefficients {
		f.Denominator = append(f.Denominator, new(big.Int).Neg(c))
	}
	for n := range first {
		f.Numerator = append(f.Numerator, product(f.Denominator, first, n))
	}
	return f
}

// product returns the coefficient of x^n in a product.
func product(a, b []*big.Int, n int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for i := max(0, n+1-len(b)); i <= min(n, len(a)-1); i++ {
		sum.Add(sum, term.Mul(a[i], b[n-i]))
	}
	return sum
}

// Expand returns the first terms.
func (f Fraction) Expand(ctx context.Context, terms int) (series []*big.Int, _ error) {
	for n := 0; n < terms && ctx.Err() == nil; n++ {
		term := product(f.Denominator, series, n)
		term.Neg(term)
		if n < len(f.Numerator) {
			term.Add(term, f.Numerator[n])
		}
		series = append(series, term)
	}
	return series, ctx.Err()
}

// inParallel returns the values of a function at 0 to n-1.
func inParallel(ctx context.Context, threads, n int, value func(int) *big.Int) ([]*big.Int, error) {
	values := make([]*big.Int, n)
	var group errgroup.Group
	for first := range min(n, threads) {
		group.Go(func() error {
			for i := first; i < n && ctx.Err() == nil; i += threads {
				values[i] = value(i)
			}
			return ctx.Err()
		})
	}
	return values, group.Wait()
}

// Begins reports whether its terms begin with a series.
func (f Fraction) Begins(ctx context.Context, threads int, series []*big.Int) (bool, error) {
	misses, err := inParallel(ctx, threads, len(series), func(n int) *big.Int {
		miss := product(f.Denominator, series, n)
		if n < len(f.Numerator) {
			miss.Sub(miss, f.Numerator[n])
		}
		return big.NewInt(int64(miss.Sign()))
	})
	return err == nil && len(trim(misses)) == 0, err
}

// trim drops the zeros at the end.
func trim(p []*big.Int) []*big.Int {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Term returns the coefficient of x^n, exactly if the modulus is nil. It halves n again and
// again, as Bostan and Mori do: multiplying P(x)/Q(x) by Q(-x) above and below leaves an even
// denominator, so only the powers of the numerator that have n's parity matter.
func (f Fraction) Term(ctx context.Context, threads int, n, modulus *big.Int) (_ *big.Int, err error) {
	reduce := func(x *big.Int) *big.Int {
		if modulus == nil {
			return x
		}
		return new(big.Int).Mod(x, modulus)
	}
	above, below := f.Numerator, f.Denominator
	for n = new(big.Int).Set(n); n.Sign() > 0 && len(above) > 0; {
		parity, turned := int(n.Bit(0)), slices.Clone(below)
		for i := 1; i < len(turned); i += 2 {
			turned[i] = new(big.Int).Neg(turned[i])
		}
		n.Rsh(n, 1)
		half := func(p []*big.Int, parity int) ([]*big.Int, error) {
			count := (len(p) + len(turned) - parity) / 2
			if n.IsInt64() && n.Int64() < int64(count) { // higher powers cannot reach x^n
				count = int(n.Int64()) + 1
			}
			return inParallel(ctx, threads, count, func(i int) *big.Int { return reduce(product(p, turned, 2*i+parity)) })
		}
		if above, err = half(above, parity); err != nil {
			return nil, err
		}
		if n.Sign() == 0 { // the last denominator is not needed
			break
		}
		if below, err = half(below, 0); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(below, isVast) { // a few such numbers are allocated faster than the collector would notice
			debug.FreeOSMemory()
		}
	}
	if len(above) == 0 {
		return new(big.Int), nil
	}
	return reduce(above[0]), nil
}

func isVast(x *big.Int) bool { return x.BitLen() > 1<<20 }

// Text writes x^shift times the fraction.
func (f Fraction) Text(shift int) string {
	return fmt.Sprintf("(%s)/(%s)", polynomialText(f.Numerator, shift), polynomialText(f.Denominator, 0))
}

// longestSum keeps a sum within what the parsers of Python and PARI take: they recurse once for each term.
const longestSum = 200

func polynomialText(p []*big.Int, shift int) string {
	var terms, sums []string
	for i, c := range p {
		if c.Sign() != 0 {
			terms = append(terms, termText(c, i+shift))
		}
	}
	for some := range slices.Chunk(terms, longestSum) {
		sums = append(sums, strings.ReplaceAll(strings.Join(some, " + "), "+ -", "- "))
	}
	switch len(sums) {
	case 0:
		return "0"
	case 1:
		return sums[0]
	}
	return "(" + strings.Join(sums, ") + (") + ")"
}

func termText(c *big.Int, power int) string {
	factor := c.String()
	if power == 0 {
		return factor
	} else if c.BitLen() == 1 {
		factor = strings.TrimSuffix(factor, "1")
	} else {
		factor += "*"
	}
	if power == 1 {
		return factor + "x"
	}
	return fmt.Sprint(factor, "x^", power)
}
