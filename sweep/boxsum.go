package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/boxes"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
)

// A boxSum is the worklist of the finite-lattice method. Each box is a task.
type boxSum struct {
	run *run
	// before has the forecast seconds of the boxes before each, and then of all.
	before []float64
	// done has the bits of the share that is done.
	done atomic.Uint64
}

func newBoxSum(r *run) *boxSum {
	s := &boxSum{run: r, before: []float64{0}}
	for i, b := range r.by.Boxes {
		s.before = append(s.before, s.before[i]+b.SecondsHere)
	}
	s.setDone(r.Tasks, 0)
	return s
}

// setDone notes that the boxes before a task are done, and a part of that one.
func (s *boxSum) setDone(task int64, part float64) {
	seconds := s.before[task]
	if part > 0 {
		seconds += part * (s.before[task+1] - seconds)
	}
	s.done.Store(math.Float64bits(seconds / max(1e-9, s.before[len(s.before)-1])))
}

func (s *boxSum) share() float64 { return math.Float64frombits(s.done.Load()) }

func (s *boxSum) round(ctx context.Context, task int64) (counts []kernel.Count, next int64, isLast bool, _ error) {
	r, b := s.run, s.run.by.Boxes[task]
	o := innerOptions(r, r.manifest.Product(), fmt.Sprintf("%d-%d", b.Chains, task+1))
	o.Progress = func(p Progress) {
		s.setDone(task, p.Done)
		r.watch.inBox(int(task)+1, p)
	}
	found, err := countInner(ctx, r, b.Job, o)
	if err != nil {
		return nil, task, false, err
	}
	parts := result.Counts{0: found.Counts[b.Chains]}
	if found.By != "" {
		parts = found.Split[b.Chains]
	}
	for grade, part := range parts {
		if part, err = s.overOwnDenominator(part, found); err != nil {
			return nil, task, false, err
		}
		counts = append(counts, kernel.Count{Outcome: cuts.Outcome{Chains: b.Chains, Grade: grade}, Value: new(big.Int).Mul(part, big.NewInt(b.Times))})
	}
	r.Cost.States += found.States
	r.Cost.PeakStates, r.Cost.PeakDisk = max(r.Cost.PeakStates, found.PeakStates), max(r.Cost.PeakDisk, found.PeakDisk)
	s.setDone(task+1, 0)
	return counts, task + 1, int(task)+1 == len(r.by.Boxes), nil
}

var errBoxesDisagree = errors.New("the counts of the boxes do not add up to a count, so one of them went wrong: count again in a new directory")

// overOwnDenominator turns a numerator of a box's result into one of the run's.
func (s *boxSum) overOwnDenominator(part *big.Int, box result.Result) (*big.Int, error) {
	w := s.run.ask.Problem.Instance.Weighing
	if w == nil {
		return part, nil
	}
	part, isWhole := modular.Divide(new(big.Int).Mul(part, w.Denominator()), box.Denominator.Big(), s.run.manifest.Product())
	if !isWhole {
		return nil, errBoxesDisagree
	}
	return part, nil
}

func (s *boxSum) finish(chains int, sum *big.Int) (*big.Int, error) {
	count, isWhole := modular.Divide(sum, big.NewInt(boxes.Over(s.run.manifest.Job, chains)), s.run.manifest.Product())
	if !isWhole || count.Sign() < 0 {
		return nil, errBoxesDisagree
	}
	return count, nil
}
