package step

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

func circuitsOn(t testing.TB, shape ...int) (*cuts.Problem, forecast.Sweep) {
	g, _ := lattice.Spec{Shape: shape}.Build()
	p := &cuts.Problem{Rule: rule.Chains(0, 0), Period: g.Len()}
	for v := range g.Len() {
		p.Adj = append(p.Adj, g.Neighbours(v))
	}
	s, err := forecast.Predict(p, &cuts.Order{Vertices: perm.Identity(len(p.Adj)), Place: perm.Identity(len(p.Adj))}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p, s
}

func TestThreadsAreFewerWhereTheCapCannotFeedThem(t *testing.T) {
	_, s := circuitsOn(t, 4, 4, 5)
	floor := Floor(s, 0)
	if _, err := Divide(s, 0, Cap{Memory: floor - 1, Threads: 64}); !errors.Is(err, refusal.Err) {
		t.Errorf("below the floor: %v", err)
	}
	for memory, want := range map[int64]int{floor: 1, 256 << 20: 7, 4 << 30: 64} {
		if b, err := Divide(s, 0, Cap{Memory: memory, Threads: 64}); err != nil || b.Threads != want {
			t.Errorf("%d MiB feed %d threads, want %d: %v", memory>>20, b.Threads, want, err)
		}
	}
}

func TestAKernelTakesNoMoreThanItsThreadCanUse(t *testing.T) {
	_, s := circuitsOn(t, 4, 4, 5)
	room := func(bytes int64, threads int) int { return NewBudget(s, 0, bytes, threads).weights }
	if a, b := room(1<<40, 64), room(2<<40, 64); a != b {
		t.Errorf("one of 64 threads has %d bytes, and %d with twice the memory", a, b)
	}
	if a, b := room(1<<40, 1), room(2<<40, 1); a >= b {
		t.Errorf("a lone thread has %d bytes, and %d with twice the memory", a, b)
	}
}

// A step whose states take over a thousand times the engine's whole budget. It takes half a minute.
func BenchmarkAStepOfAThousandBudgets(t *testing.B) {
	const budget = 32 << 10
	_, s := circuitsOn(t, 4, 4, 4)
	files, count := vfs.NewMem(), new(big.Int)
	folder := runs.Folder{Place: func(id uint64, _ float64) (string, error) { return fmt.Sprint(id), nil }}
	var states *runs.States
	do := func(bytes int64, cuts ...int) {
		e, err := New(files, NewBudget(s, 0, bytes, 2), s, nil)
		if err != nil {
			t.Fatal(err)
		}
		defer e.Close()
		if states == nil {
			states, err = e.Start(t.Context())
		}
		for ; len(cuts) > 1 && err == nil; cuts = cuts[1:] {
			out := e.Output(folder, cuts[1], forecast.LeastLinger)
			sink := e.Sorter.NewSink(t.Context(), out, nil)
			var outcome Outcome
			outcome, err = e.Do(t.Context(), Step{From: cuts[0], End: cuts[1], In: states, Within: []runs.Range{runs.Everything}, Out: sink, Folder: folder})
			if err != nil || outcome.Read != states.Totals {
				t.Fatalf("from %d it read %+v of %+v: %v", cuts[0], outcome.Read, states.Totals, err)
			}
			for _, c := range outcome.Counts {
				count.Add(count, c.Value)
			}
			if err = e.Sorter.Discard(states); err == nil {
				states, err = sink.Finish()
			}
		}
		if err == nil {
			err = e.Sorter.Save(t.Context(), states, 0, e.Output(folder, cuts[0], forecast.LeastLinger))
		}
		e.Sorter.Release(states)
		if err != nil {
			t.Fatal(err)
		}
	}
	do(64<<20, 0, 8, 16, 20, 24, 28, 32, 35)
	read := states.Totals.Bytes
	do(budget, 35, 36)
	if made := states.Totals.Bytes; min(read, made) < 1000*budget {
		t.Errorf("the step read only %d bytes and made %d", read, made)
	}
	do(64<<20, 36, 40, 44, 48, 56, 64)
	if count.String() != "57958048716672" {
		t.Errorf("the count is %s", count)
	}
}
