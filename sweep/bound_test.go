package sweep

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

// boundWith returns the bits for a job with lanes of about a width, or 0 if it needs no sweep.
func boundWith(t *testing.T, job result.Job, width int, order func(n int) []int) int {
	q, err := problem.New(job)
	if err != nil {
		t.Fatal(err)
	} else if q.Swept == nil {
		return 0
	}
	n := len(q.Swept.Adj)
	return q.BoundBits(order(n), float64(24*n<<width))
}

func inTurn(n int) (order []int) {
	for v := range n {
		order = append(order, v)
	}
	return order
}

func TestTheBoundHoldsUnderEveryRuleInAnyLanes(t *testing.T) {
	t.Parallel()
	rng, nearly := rand.New(rand.NewPCG(21, 1)), 0
	for range 600 {
		job := withRandomRule(rng, randomJob(rng, pick(rng, randomBox(rng, 20), randomGraph(rng))))
		if rng.IntN(3) == 0 {
			job = randomDirected(rng)
		}
		results, err := Count(t.Context(), job, roomy())
		if err != nil {
			continue // the rule does not suit the job
		}
		for width := range 7 {
			bits := boundWith(t, job, width, rng.Perm)
			for k, count := range results[0].Counts {
				if count.BitLen() > bits {
					t.Fatalf("%+v: C_%d = %s has more than %d bits", job, k, count, bits)
				} else if count.BitLen() == bits && bits > 2 {
					nearly++
				}
			}
		}
	}
	if nearly < 30 {
		t.Errorf("only %d counts reached their bounds, so a bound that is too low might pass", nearly)
	}
}

func TestTheBoundOfASeriesHoldsItsShorterGraphs(t *testing.T) {
	job := box("0", 5, 9) // which has no circuit
	job.Series = true
	for width := range 8 {
		if bits := boundWith(t, job, width, inTurn); bits < big.NewInt(1696).BitLen() {
			t.Errorf("%d bits do not hold the circuits of 5x8", bits)
		}
	}
}

func TestTheBoundHoldsThePublishedCountsAndIsNearSome(t *testing.T) {
	t.Parallel()
	for _, row := range published.Rows() {
		if vertices, _ := row.Job.Graph.Vertices(); vertices <= 200 && boundWith(t, row.Job, 6, inTurn) < row.Count.BitLen() {
			t.Errorf("%s is above its bound", row.Job)
		}
	}
	for _, c := range []struct {
		job        result.Job
		bits, most int
	}{
		{box("0", 20, 20), 190, 240},
		{box("1", 17, 17), 146, 195},
		{box("1", 4, 4, 4), 55, 80},
		{box("dimers", 8, 8), 24, 25},
		{result.Job{Graph: lattice.Spec{Lattice: "manhattan", Shape: []int{8, 8}}, Directed: true, Chains: "0"}, 17, 26},
	} {
		if bits := boundWith(t, c.job, 11, inTurn); bits < c.bits || bits > c.most {
			t.Errorf("%s: %d bits for a count of %d", c.job, bits, c.bits)
		}
	}
}
