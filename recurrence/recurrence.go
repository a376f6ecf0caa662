// Package recurrence finds the linear recurrence that the counts of a strip obey over all its
// lengths, and from that its growth and its far terms. docs/strips.md has the method.
package recurrence

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"strings"

	"github.com/hamsweep/hamsweep/recurrence/internal/linear"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// Options say how to find a recurrence. The zero value is the default.
type Options struct {
	// Sweep gives the memory and threads, which the series share, and Force. If it has a Dir, each series is kept
	// in a folder there, and the same call carries on. Its moduli, Slurm and functions are ignored.
	Sweep sweep.Options
	// Digits is the significant digits of the growth, 20 by default.
	Digits int
	// Prove asks for a proof whatever it costs. Otherwise there is one if it is quick.
	Prove bool
	// Stride and Offset, unless both are 0, make a(n) the count at the length Stride n + Offset. A vertex at the far side then
	// has that length for its last coordinate, written in N.
	Stride, Offset int
	// At asks for the count at one n, and Modulus for its residue instead.
	At, Modulus *big.Int
	// Progress, if set, is told what is about to be done, and the part of the whole that is. It is
	// not called by two goroutines at once.
	Progress func(doing string, done float64)
}

// A Recurrence is a(n) = c_1 a(n-1) + ... + c_d a(n-d), where a(n) is the count at length n, or at the length that [Options] give it.
type Recurrence struct {
	// Job has a graph whose name ends in N, as "6xN" and "6x2N" do.
	Job result.Job
	// Stride and Offset are as in [Options], but that Stride is never 0.
	Stride, Offset int
	// Coefficients are c_1 to c_d. They are as few as can be.
	Coefficients []*big.Int
	// First is the least n whose length holds the vertices which the job names, and Start the one from which the
	// recurrence holds. Terms has the counts from First on, at least up to Start.
	First, Start int
	Terms        []*big.Int
	// GeneratingFunction is the sum of a(n) x^n, as Sage, PARI and Mathematica read it.
	GeneratingFunction string
	// Growth is the limit superior of a(n)^(1/n), in decimals.
	Growth, GrowthPerVertex string

	// Checked is the number of terms on which it was checked, past those that it was found from. That was modulo
	// a fresh Prime, unless it is Proven: then it was exact, and on as many as the transfer matrix has states.
	Checked int
	Prime   *big.Int
	Proven  bool

	// Value is the count at n = At, modulo Modulus if that is set.
	At, Modulus, Value *big.Int
}

const (
	maxDigits            = 1000
	maxStride, maxOffset = 1000, 1000000
	leastTerms           = 12 // to show
)

// Find returns the recurrence of a job on a box, whose last axis stands for every length. The job is
// of one number of chains, by default walks. An error that has [sweep.ErrRefused] in its chain means that
// the job or the options were not accepted.
func Find(ctx context.Context, job result.Job, o Options) (*Recurrence, error) {
	s, err := newSearch(ctx, job, o)
	if err != nil {
		return nil, err
	}
	if err := s.admit(ctx); err != nil {
		return nil, err
	}
	g := linear.Guesser{Series: s.residues, AtOnce: func(terms int) int { return s.atOnce(ctx, terms) }, Terms: s.firstTerms(), Longest: s.states, Confirm: s.prove, Progress: s.report}
	guess, err := g.Guess(ctx)
	if err != nil {
		return nil, err
	}
	r := &Recurrence{Job: s.job, First: s.first, Start: s.first + len(guess.Numerator), GeneratingFunction: guess.Text(s.first)}
	r.Stride, r.Offset, r.At, r.Modulus = s.length.Slope, s.length.Offset, s.At, s.Modulus
	r.Proven, r.Checked = s.proven, s.states
	if !r.Proven {
		r.Checked, r.Prime = guess.Further, new(big.Int).SetUint64(guess.Prime)
	}
	for _, c := range guess.Denominator[1:] {
		r.Coefficients = append(r.Coefficients, new(big.Int).Neg(c))
	}
	s.tell(checkedShare, "the order is %d; finding its growth", len(r.Coefficients))
	if r.Terms, err = guess.Expand(ctx, max(leastTerms, len(guess.Numerator))); err != nil {
		return nil, err
	}
	growth, err := s.growth(ctx, guess.Fraction)
	if err != nil {
		return nil, err
	}
	r.Growth, r.GrowthPerVertex = decimal(growth, s.Digits), decimal(linear.Root(growth, s.width), s.Digits)
	if s.At != nil {
		rough, _ := growth.Float64()
		r.Value, err = s.farTerm(ctx, guess.Fraction, rough)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (s *search) growth(ctx context.Context, f linear.Fraction) (*big.Float, error) {
	const guardBits = 64
	return f.Growth(ctx, s.Sweep.Threads, int(float64(s.Digits)*math.Log2(10))+guardBits)
}

// All yields n and a(n) from First on, without end.
func (r *Recurrence) All() iter.Seq2[int, *big.Int] {
	return func(yield func(int, *big.Int) bool) {
		var last []*big.Int // as many as the recurrence needs
		for n := r.First; ; n++ {
			term, product := new(big.Int), new(big.Int)
			if n < r.Start {
				term.Set(r.Terms[n-r.First])
			}
			for i := 0; n >= r.Start && i < len(last); i++ {
				term.Add(term, product.Mul(r.Coefficients[i], last[len(last)-1-i]))
			}
			if !yield(n, term) {
				return
			}
			last = append(last, term)
			last = last[max(0, len(last)-len(r.Coefficients)):]
		}
	}
}

// decimal writes 0, or a number from 1 with the given number of digits and no fewer than its whole part has.
func decimal(x *big.Float, digits int) string {
	if x.Sign() == 0 {
		return "0"
	}
	whole, _, _ := strings.Cut(x.Text('f', digits), ".")
	return x.Text('f', max(0, digits-len(whole)))
}

func (o *Options) check() error {
	o.Digits = cmp.Or(o.Digits, 20)
	switch {
	case o.Digits < 1 || o.Digits > maxDigits:
		return refuse("cannot give %d digits: ask for 1 to %d", o.Digits, maxDigits)
	case o.Stride < 0 || o.Stride > maxStride || max(o.Offset, -o.Offset) > maxOffset:
		return refuse("a length may be up to %d N, and up to %d more or less", maxStride, maxOffset)
	case o.Modulus != nil && o.At == nil:
		return refuse("--modulus is for one far term: give --at too, or leave it out")
	case o.Modulus != nil && o.Modulus.Cmp(big.NewInt(2)) < 0:
		return refuse("the modulus %s is out of range: give 2 or more", o.Modulus)
	}
	given := o.Sweep
	o.Sweep = sweep.Options{
		Dir: given.Dir, Memory: given.Memory, Threads: given.Threads, OwnProcess: given.OwnProcess,
		SnapshotEvery: given.SnapshotEvery, Order: given.Order, Force: given.Force,
	}
	return nil
}

type refusal struct{ error }

func (refusal) Is(target error) bool { return target == sweep.ErrRefused }

func refuse(format string, args ...any) error { return refusal{fmt.Errorf(format, args...)} }
