package recurrence

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/recurrence/internal/linear"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

func on(name, chains string, section ...int) result.Job {
	return result.Job{Graph: lattice.Spec{Lattice: name, Shape: append(section, 1)}, Chains: chains}
}

func randomJob(random *rand.Rand) result.Job {
	name := []string{"", "", "triangular", "honeycomb", "king", "knight"}[random.IntN(6)]
	job := on(name, []string{"0", "1", "2", "dimers"}[random.IntN(4)], 1+random.IntN(3))
	if name == "knight" && job.Chains != "0" {
		job.Graph.Shape[0] = 2
	} else if name == "" && random.IntN(2) == 0 {
		job = on(name, job.Chains, 2, 2)
	} else if name != "honeycomb" && name != "knight" && random.IntN(2) == 0 {
		job.Graph.Periodic = []int{1}
	}
	layer := 1 + random.IntN(9)
	if len(job.Graph.Shape) == 2 && job.Chains == "1" && random.IntN(2) == 0 {
		job.From = fmt.Sprint("1,", layer)
	} else if len(job.Graph.Shape) == 2 && name != "knight" && random.IntN(2) == 0 {
		job.Require = [][2]string{{fmt.Sprint("1,", layer), fmt.Sprint("1,", layer+1)}}
	}
	return job
}

// The count of one long box is by a sweep that is no series.
func TestARecurrenceGivesTheCountOfALongBox(t *testing.T) {
	random, far := rand.New(rand.NewPCG(1, 2)), on("", "0", 3)
	far.Forbid = [][2]string{{"2,150", "2,151"}} // its first terms are powers of 2 above a word
	jobs := []result.Job{far, on("", "40", 1), on("", "0"), on("", "1")}
	for range 40 {
		jobs = append(jobs, randomJob(random))
	}
	for _, job := range jobs {
		length := 400 + random.IntN(2)
		r, err := Find(t.Context(), job, Options{At: big.NewInt(int64(length)), Prove: true})
		if err != nil {
			t.Fatalf("%s: %v", job, err)
		}
		job.Graph.Shape[len(job.Graph.Shape)-1] = length
		counted, err := sweep.Count(t.Context(), job, sweep.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want, terms := counted[0].Counts[counted[0].Counts.Orders()[0]], slices.Clone(r.Terms[:r.Start-r.First])
		for n := r.Start; n <= length; n++ {
			next := new(big.Int)
			for i, c := range r.Coefficients {
				next.Add(next, new(big.Int).Mul(c, terms[len(terms)-1-i]))
			}
			terms = append(terms, next)
		}
		if got := terms[length-r.First]; got.Cmp(want) != 0 || r.Value.Cmp(want) != 0 || !r.Proven {
			t.Errorf("%s has %v, not %v or %v", job, want, got, r.Value)
		}
	}
}

func TestTheTransferMatrixHasEveryStateOfACut(t *testing.T) {
	// Motzkin's numbers, and the closed circuit; involutions; and subsets.
	for want, job := range map[int]result.Job{10: on("", "0", 4), 2189: on("", "0", 10), 77: on("", "0", 2, 3), 32: on("", "dimers", 5), 20: on("honeycomb", "0", 4)} {
		if s, err := newSearch(t.Context(), job, Options{}); err != nil || s.states != want {
			t.Errorf("%s has %d states, not %d: %v", job, s.states, want, err)
		}
	}
}

func TestACostlyProofIsMadeOnlyOnRequest(t *testing.T) {
	wrong := linear.Fraction{Numerator: []*big.Int{big.NewInt(1)}, Denominator: []*big.Int{big.NewInt(1), big.NewInt(-9)}}
	for _, prove := range []bool{false, true} {
		s, err := newSearch(t.Context(), on("", "0", 4), Options{Prove: prove})
		if err != nil {
			t.Fatal(err)
		}
		s.sample.CPUSeconds = 1e3
		if fits, err := s.prove(t.Context(), wrong); err != nil || fits == prove || s.proven {
			t.Errorf("with Prove %v a wrong fraction fits: %v, %v", prove, fits, err)
		}
	}
}

func TestASearchStopsWhenCancelledAndCarriesOn(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := Options{Sweep: sweep.Options{Dir: t.TempDir(), Threads: 3}, Progress: func(_ string, done float64) {
		if done > 0 {
			cancel()
		}
	}}
	if _, err := Find(ctx, on("", "0", 8), o); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if r, err := Find(t.Context(), on("", "0", 8), o); err != nil || len(r.Coefficients) != 66 {
		t.Errorf("%v, %v", r, err)
	}
}

func TestARecurrenceOfAnyRuleGivesTheCountOfALongBox(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 1))
	// The first terms of these say nothing of the later ones.
	late, short := on("", "0", 2), on("", "1", 1)
	late.Vacancies, short.MaxLength = "150", 90
	jobs := []result.Job{late, short}
	for range 25 {
		job := on([]string{"", "", "triangular", "honeycomb"}[random.IntN(4)], []string{"0", "1", "dimers"}[random.IntN(3)], 2+random.IntN(2))
		job.Vacancies = []string{"", "any", "any", "1", "0-2"}[random.IntN(5)]
		job.Loops, job.MaxLength = job.Chains != "dimers" && random.IntN(2) == 0, []int{0, 0, 7}[random.IntN(3)]
		if job.Graph.Shape[0] == 2 && job.Vacancies == "any" && job.MaxLength == 0 {
			job.Chains, job.Pairs = "", [][2]string{{"1,1", "2,2"}, {"1,3", "2,4"}}
		}
		jobs = append(jobs, job)
	}
	for _, job := range jobs {
		const length = 900
		r, err := Find(t.Context(), job, Options{At: big.NewInt(length), Prove: true})
		if err != nil {
			t.Fatalf("%s: %v", job, err)
		}
		job.Graph.Shape[1] = length
		counted, err := sweep.Count(t.Context(), job, sweep.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if want := counted[0].Counts[counted[0].Counts.Orders()[0]]; r.Value.Cmp(want) != 0 || !r.Proven {
			t.Errorf("%s has %v, not %v", job, want, r.Value)
		}
		// What is proven rests on the order being no more than the states.
		if order := len(r.Coefficients); order > r.Checked {
			t.Errorf("%s has the order %d, and only %d states", job, order, r.Checked)
		}
	}
}

func TestRecurrencesOfFormat5AreReadWithTheirJobs(t *testing.T) {
	saved, err := os.ReadFile("testdata/format5.json")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(saved) {
		r, err := Parse(line)
		if err != nil {
			t.Fatal(err)
		}
		again, err := Find(t.Context(), r.Job, Options{Stride: r.Stride, Offset: r.Offset})
		if err != nil || again.GeneratingFunction != r.GeneratingFunction {
			t.Errorf("%s: got %v, %v", r.Job, again, err)
		}
	}
}
