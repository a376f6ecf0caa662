package recurrence

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime/debug"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/recurrence/internal/linear"
)

// longestTerm is in digits. Multiplying two such numbers takes seconds.
const longestTerm = 1e7

// holds refuses an exact far term that is too long. Finding it takes a few such numbers for each term of
// the recurrence and for each thread, and writing it a few copies of its digits.
func (s *search) holds(growth, order float64) error {
	// In bytes for each digit, with as much again for garbage.
	const findingEach, multiplyingEach, writing = 2, 2, 12
	at, _ := s.At.Float64()
	digits := at * math.Log10(max(1, growth))
	if digits > longestTerm {
		return refuse("the count at that length has about %.2g digits, and the limit here is %.2g: give --modulus", digits, longestTerm)
	}
	if bytes := int64(digits * max(writing, findingEach*(order+1)+multiplyingEach*min(order+1, float64(s.Sweep.Threads)))); bytes > ram.Spare(s.Sweep.Memory) {
		what := fmt.Sprintf("the count of %s at length %s, unless --modulus shortens it", s.job, s.At)
		return refusal{ram.TooLittle(s.Sweep.Memory, what, ram.Sparing(bytes+bytes/4))}
	}
	return nil
}

// roughGrowth estimates the growth from a short series.
func (s *search) roughGrowth(ctx context.Context) (float64, error) {
	const layers = 8
	unkept := *s // since a refusal leaves nothing behind
	unkept.Sweep.Dir = ""
	series, err := unkept.count(ctx, s.firstTerms()/2, nil, 1)
	if err != nil {
		return 0, err
	}
	bits := func(n int) int { return max(series[n].BitLen(), series[n-1].BitLen()) } // every other may be 0
	last := len(series) - 1
	return math.Exp2(float64(bits(last)-bits(last-layers)) / layers), nil
}

func (s *search) farTerm(ctx context.Context, f linear.Fraction, growth float64) (*big.Int, error) {
	if s.Modulus == nil {
		if err := s.holds(growth, float64(len(f.Denominator)-1)); err != nil {
			return nil, err
		}
	}
	s.tell(checkedShare, "finding the count at length %s", s.At)
	defer debug.FreeOSMemory() // for writing it
	return f.Term(ctx, s.Sweep.Threads, new(big.Int).Sub(s.At, big.NewInt(int64(s.first))), s.Modulus)
}
