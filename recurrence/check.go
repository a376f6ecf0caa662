package recurrence

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/hamsweep/hamsweep/recurrence/internal/linear"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A Checker tests what a recurrence says of itself. Each test returns what is wrong, or "".
type Checker struct {
	r        *Recurrence
	search   *search
	fraction linear.Fraction
}

// NewChecker returns a checker for r that uses the threads and the memory of o.
func NewChecker(ctx context.Context, r *Recurrence, o sweep.Options) (*Checker, error) {
	whole, decimals, _ := strings.Cut(r.GrowthPerVertex, ".")
	s, err := newSearch(ctx, r.Job, Options{Sweep: o, Stride: r.Stride, Offset: r.Offset, Digits: len(whole) + len(decimals), At: r.At, Modulus: r.Modulus})
	if err != nil {
		return nil, err
	}
	return &Checker{r, s, linear.FromTerms(r.Coefficients, r.Terms[:r.Start-r.First])}, nil
}

// Form tests that the terms, the coefficients and the generating function are of one sequence, and that no shorter recurrence gives it.
func (c *Checker) Form(ctx context.Context) (fault string, _ error) {
	r, threads := c.r, c.search.Sweep.Threads
	obeyed, err := c.fraction.Begins(ctx, threads, r.Terms)
	switch {
	case err != nil:
		return "", err
	case r.First != c.search.first:
		return fmt.Sprintf("the first n is %d, and not %d", c.search.first, r.First), nil
	case !obeyed:
		return "the terms do not obey the recurrence", nil
	case c.fraction.Text(r.First) != r.GeneratingFunction:
		return "the generating function is not that of the recurrence and its terms", nil
	}
	lowest, err := c.fraction.Lowest(ctx, threads)
	if err == nil && len(lowest.Denominator) != len(c.fraction.Denominator) {
		return fmt.Sprintf("the same terms obey a recurrence of order %d", len(lowest.Denominator)-1), nil
	}
	return "", err
}

// Series returns the job whose counts test the recurrence itself: those that fix it, and some more. If it is said
// to be proven, those are as many as the transfer matrix has states.
func (c *Checker) Series() result.Job {
	fixing := 2 * (c.r.Start - c.r.First)
	further := max(c.search.firstTerms(), fixing/8)
	if c.r.Proven {
		further = max(further, c.search.states)
	}
	return c.search.series(max(fixing+further, len(c.r.Terms)))
}

// Terms tests the recurrence on the results of [Checker.Series], which are residues. It returns how many of them are terms.
func (c *Checker) Terms(series []result.Result) (terms int, fault string) {
	r := c.r
	var found []*big.Int
	for _, member := range series {
		n, isTerm := c.search.length.Solve(member.Length)
		if !isTerm {
			continue
		}
		count, want, product := member.Counts[member.Counts.Orders()[0]], new(big.Int), new(big.Int)
		if n < r.Start {
			want.Set(r.Terms[n-r.First])
		}
		for i := 0; n >= r.Start && i < len(r.Coefficients); i++ {
			want.Add(want, product.Mul(r.Coefficients[i], found[len(found)-1-i]))
		}
		if want.Mod(want, member.Modulus.Big()).Cmp(count) != 0 {
			return len(found), fmt.Sprintf("the count at n = %d is %s, but the recurrence gives %s", n, count, want)
		}
		found = append(found, count)
	}
	return len(found), ""
}

// Limits tests the growth and the far term. The other tests must have passed, since a growth is found only for true counts.
func (c *Checker) Limits(ctx context.Context) (fault string, _ error) {
	r, s := c.r, c.search
	growth, err := s.growth(ctx, c.fraction)
	if err != nil {
		return "", err
	}
	want, perVertex := decimal(growth, s.Digits), decimal(linear.Root(growth, s.width), s.Digits)
	if want != r.Growth || perVertex != r.GrowthPerVertex {
		return fmt.Sprintf("the growth is %s, and %s for each vertex", want, perVertex), nil
	} else if r.At == nil {
		return "", nil
	}
	rough, _ := growth.Float64()
	value, err := s.farTerm(ctx, c.fraction, rough)
	if err == nil && value.Cmp(r.Value) != 0 {
		return fmt.Sprintf("the count at n = %s is not the value that is given", r.At), nil
	}
	return "", err
}
