package linear

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/hamsweep/hamsweep/internal/modular"
)

// A Guesser finds the least recurrence of a sequence from its terms modulo primes.
//
// One prime gives the length, with twice as many terms each time until some are to spare. More
// primes give the coefficients, until those stop changing, and a fresh one checks them on
// further terms. No recurrence in whole numbers is shorter than one modulo a prime.
type Guesser struct {
	// Series returns the first terms modulo a prime. atOnce is the number of primes for which it is being called at the same
	// time.
	Series func(ctx context.Context, terms int, prime uint64, atOnce int) ([]uint64, error)
	// AtOnce returns the most series of the given number of terms to ask for at once.
	AtOnce func(terms int) int
	// Terms is how many to begin with, and Longest a bound on the length.
	Terms, Longest int
	// Confirm, if set, is a last check. A fraction that fails it is sought again with more terms.
	Confirm func(context.Context, Fraction) (bool, error)
	// Progress, if set, is called before each round of series.
	Progress func(Stage)

	primes []field // that are not used yet
	used   int
}

// A Stage says what is about to be done.
type Stage struct {
	Terms int
	// Primes is how many have given the coefficients so far, and Settled the share of those that need no more.
	Primes  int
	Settled float64
}

// A Guess is a fraction, and the check that it passed. Further is the number of terms checked beyond those needed to find it,
// modulo a Prime that was not used to find it.
type Guess struct {
	Fraction
	Further int
	Prime   uint64
}

// spareTerms must follow those that fix a recurrence, before it is taken seriously.
const spareTerms = 16

// ErrNoRecurrence means that the terms fit no recurrence within the bound, so that some are wrong.
var ErrNoRecurrence = errors.New("the series fit no recurrence as short as one must be, which is a fault of the program or the memory")

// Guess returns the recurrence.
func (g *Guesser) Guess(ctx context.Context) (Guess, error) {
	enough := 2*g.Longest + spareTerms
	// With enough terms only a prime that divides some determinant fails, which is rare.
	for terms, tries := min(g.Terms, enough), 3; tries > 0; terms = min(2*terms, enough) {
		if terms == enough {
			tries--
		}
		if guess, found, err := g.try(ctx, terms); found || err != nil {
			return guess, err
		}
	}
	return Guess{}, ErrNoRecurrence
}

func (g *Guesser) try(ctx context.Context, terms int) (guess Guess, found bool, _ error) {
	first, err := g.fit(ctx, Stage{Terms: terms}, 1)
	if err != nil || terms < 2*first[0].length()+spareTerms {
		return guess, false, err
	}
	length := first[0].length()
	l, further, stage := newLift(2*length+1), max(4*spareTerms, length/4), Stage{}
	for fits := first; ; {
		if slices.ContainsFunc(fits, func(f fit) bool { return f.length() != length }) {
			return guess, false, nil
		}
		if fresh := fits[0]; stage.Settled == 1 && slices.Equal(fresh.coefficients, fresh.prime.reduce(l.values...)) {
			guess, found = Guess{Fraction{l.values[:length:length], trim(l.values[length:])}, further, uint64(fresh.prime)}, true
			if g.Confirm != nil {
				found, err = g.Confirm(ctx, guess.Fraction)
			}
			return guess, found, err
		}
		for _, f := range fits {
			l.add(f.prime, f.coefficients)
		}
		stage = Stage{2*length + further, stage.Primes + len(fits), l.settled()}
		primes := 1
		if stage.Settled < 1 {
			stage.Terms = 2*length + spareTerms
			primes = min(g.AtOnce(stage.Terms), 1+length/16) // a coefficient has a few bits for each term
		}
		if fits, err = g.fit(ctx, stage, primes); err != nil {
			return guess, false, err
		}
	}
}

// A fit is the shortest fraction modulo a prime: its numerator, and then its denominator.
type fit struct {
	prime        field
	coefficients []uint64
}

func (f fit) length() int { return len(f.coefficients) / 2 }

// fit returns the shortest fraction modulo each of the given number of new primes.
func (g *Guesser) fit(ctx context.Context, s Stage, primes int) ([]fit, error) {
	if g.Progress != nil {
		g.Progress(s)
	}
	fits := make([]fit, primes)
	group, ctx := errgroup.WithContext(ctx)
	for i, p := range g.take(primes) {
		group.Go(func() error {
			series, err := g.Series(ctx, s.Terms, uint64(p), primes)
			if err != nil {
				return err
			}
			numerator, denominator, err := p.shortest(ctx, series)
			fits[i] = fit{p, append(numerator, denominator...)}
			return err
		})
	}
	return fits, group.Wait()
}

// take returns new primes, always in the same order.
func (g *Guesser) take(n int) (taken []field) {
	if len(g.primes) < n {
		g.primes = nil
		for _, p := range modular.Primes(0, 2*(g.used+n))[g.used:] {
			g.primes = append(g.primes, field(p.Uint64()))
		}
	}
	taken, g.primes, g.used = g.primes[:n], g.primes[n:], g.used+n
	return taken
}
