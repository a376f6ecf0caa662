package recurrence

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/recurrence/internal/linear"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A search gets the series of a strip from the engine.
type search struct {
	Options
	strip
	// sample is the forecast of a short series, and states the size of the transfer matrix.
	sample sweep.Forecast
	states int
	proven bool
}

func newSearch(ctx context.Context, job result.Job, o Options) (_ *search, err error) {
	s := &search{Options: o}
	if err := s.check(); err != nil {
		return nil, err
	}
	if s.strip, err = newStrip(job, affine.Form{Slope: max(1, o.Stride), Offset: o.Offset}); err != nil {
		return nil, err
	}
	if s.At != nil && s.At.Cmp(big.NewInt(int64(s.first))) < 0 {
		return nil, refuse("%s has no count at n = %s: the least is %d", s.job, s.At, s.first)
	}
	if s.sample, err = s.planSeries(ctx, s.firstTerms()); err != nil {
		return nil, err
	}
	if s.Sweep.Memory == 0 {
		s.Sweep.Memory = s.sample.Memory
	}
	s.Sweep.Threads = s.threads()
	s.states, err = s.countStates(s.sample.Planar)
	return s, err
}

// count returns the first terms, exactly if the modulus is nil, with one share of the machine.
func (s *search) count(ctx context.Context, terms int, modulus *big.Int, shares int) (series []*big.Int, _ error) {
	o, job := s.Sweep, s.series(terms)
	o.Modulus, o.Memory, o.Threads = modulus, s.forSeries()/int64(shares), max(1, o.Threads/shares)
	o.OwnProcess = o.OwnProcess && shares == 1
	if o.Dir != "" && modulus == nil {
		o.Dir = filepath.Join(o.Dir, fmt.Sprintf("run-%d-exact", terms))
	} else if o.Dir != "" {
		o.Dir = filepath.Join(o.Dir, fmt.Sprintf("run-%d-mod-%s", terms, modulus))
	}
	o.Each = func(r result.Result) error {
		if _, isTerm := s.length.Solve(r.Length); isTerm {
			series = append(series, r.Counts[r.Counts.Orders()[0]])
		}
		return nil
	}
	_, err := sweep.Count(ctx, job, o)
	if errors.Is(err, sweep.ErrRefused) && o.Memory < floorOf(ctx, job, o) {
		return nil, s.needsMemory(ctx, job, o)
	} else if err != nil {
		return nil, err
	} else if len(series) != terms {
		return nil, fmt.Errorf("%s has %d lengths and not %d, which is a fault of the program", job, len(series), terms)
	}
	return series, nil
}

func (s *search) residues(ctx context.Context, terms int, prime uint64, atOnce int) (residues []uint64, _ error) {
	series, err := s.count(ctx, terms, new(big.Int).SetUint64(prime), atOnce)
	for _, x := range series {
		residues = append(residues, x.Uint64())
	}
	return residues, err
}

// prove checks a fraction exactly, if that is asked for or quick. What it misses each term by obeys a
// recurrence no longer than the transfer matrix, so is 0 for ever once it is for that many terms.
func (s *search) prove(ctx context.Context, f linear.Fraction) (_ bool, err error) {
	terms := 2*len(f.Numerator) + s.states
	if !s.provesOn(terms) {
		return true, nil
	}
	s.tell(checkedShare, "proving it on an exact series of %d terms", terms)
	series, err := s.count(ctx, terms, nil, 1)
	if err == nil {
		s.proven, err = f.Begins(ctx, s.Sweep.Threads, series)
	}
	return s.proven, err
}

// The parts of the work that are done, roughly, once the order is known, the coefficients are, and they are checked.
const orderShare, coefficientsShare, checkedShare = 0.1, 0.9, 0.95

func (s *search) report(at linear.Stage) {
	switch {
	case at.Primes == 0:
		s.tell(0, "seeking the order in %d terms", at.Terms)
	case at.Settled < 1:
		s.tell(orderShare+at.Settled*(coefficientsShare-orderShare), "series of %d terms: %d done, which settle %.0f%% of the coefficients", at.Terms, at.Primes, 100*at.Settled)
	default:
		s.tell(coefficientsShare, "checking %d terms modulo a fresh prime", at.Terms)
	}
}

func (s *search) tell(done float64, format string, args ...any) {
	if s.Progress != nil {
		s.Progress(fmt.Sprintf(format, args...), done)
	}
}
