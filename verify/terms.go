package verify

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/sweep"
)

const conventionName = "convention"

// Check checks the terms, and calls report for each. A check that fails is not an error.
func (s *Sequence) Check(ctx context.Context, o Options, report func(Report) error) error {
	for _, r := range s.conventions {
		if err := report(r); err != nil {
			return err
		}
	}
	return Results(ctx, s.Results, o, func(r Report) error {
		for _, term := range r.results { // several, if a graph comes twice in a list of files
			n := int(term.Job.Index.Int64())
			r.N = &n
			if err := report(r); err != nil {
				return err
			}
		}
		return nil
	})
}

// Brief returns the verdict on a term in a word or two, and the checks that gave it.
func (r Report) Brief() (verdict, grounds string) {
	var names []string
	for _, c := range r.Checks {
		switch {
		case c.Outcome == Failed:
			return "FAILED", c.Name + ": " + c.Detail
		case c.Name == conventionName:
			return "accepted", c.Detail
		case len(c.confirms) > 0 && !slices.Contains(names, c.Name):
			names = append(names, c.Name)
		}
	}
	if !r.AllConfirmed() {
		return "unchecked", "no check failed, but none could confirm it"
	}
	return "confirmed", strings.Join(names, ", ")
}

// A Shift says that the term of a b-file at n is the job's count at n + By.
type Shift struct {
	By int
	// Terms is the number of terms that were compared, all of which agree.
	Terms int
}

func (s Shift) String() string {
	sign, by := "+", s.By
	if by < 0 {
		sign, by = "-", -by
	}
	return fmt.Sprintf("the terms agree when shifted: the file's term at n is the count at n %s %d, in all %d that were compared", sign, by, s.Terms)
}

// FindShift looks for a wrong offset as the cause of terms that failed. It counts the first few terms, for a few seconds at
// most, and compares them with the file's terms at nearby n.
func (s *Sequence) FindShift(ctx context.Context, o sweep.Options) (_ Shift, found bool) {
	counts := s.countFirst(ctx, o)
	for _, by := range []int{1, -1, 2, -2, 3, -3} {
		shift, agree, values := Shift{By: by}, true, map[string]bool{}
		for n, count := range counts {
			if term := s.file.Terms[n-by]; term != nil {
				shift.Terms++
				agree = agree && term.Cmp(count) == 0
				values[count.String()] = true
			}
		}
		if agree && len(values) >= 2 { // a constant sequence agrees under any shift
			return shift, true
		}
	}
	return Shift{}, false
}

// countFirst returns the counts of the first terms by their n, as far as they are cheap.
func (s *Sequence) countFirst(ctx context.Context, o sweep.Options) map[int]*big.Int {
	const mostTerms, mostSeconds = 20, 5.0
	o = sweep.Options{Memory: o.Memory, Held: o.Held, Threads: o.Threads, Modulus: s.file.Modulus}
	counts, seconds := map[int]*big.Int{}, 0.0
	for _, r := range s.Results[:min(mostTerms, len(s.Results))] {
		forecast, err := sweep.Plan(ctx, r.Job, o)
		if seconds += forecast.Seconds; err != nil || seconds > mostSeconds {
			break
		}
		again, err := sweep.Count(ctx, r.Job, o)
		if err != nil {
			break // the verdict stands without a shift
		}
		if r.Vertices > 1 { // or else the file may follow a convention
			counts[int(r.Job.Index.Int64())] = again[0].Counts[r.Counts.Orders()[0]]
		}
	}
	return counts
}
