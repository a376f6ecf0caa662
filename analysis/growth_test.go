package analysis

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

type grown struct {
	Mu     *estimate
	Charge *estimate `json:"central_charge"`
	Widths []rate
}

func growthOf(t *testing.T, job result.Job, length int, widths ...int) (g grown) {
	var all []result.Result
	for _, width := range widths {
		job.Graph.Shape, job.Series = []int{width, length}, true
		series, err := sweep.Count(t.Context(), job, sweep.Options{Memory: 256 << 20})
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, series...)
	}
	r, err := Run(t.Context(), "growth", all, Options{})
	if err != nil || len(r.JSON) != 1 || r.Plot(t.TempDir()+"/growth.svg") != nil {
		t.Fatalf("%s: %+v, %v", job, r, err)
	}
	text, _ := json.Marshal(r.JSON[0])
	if err := json.Unmarshal(text, &g); err != nil {
		t.Fatal(err)
	}
	return g
}

func isWithin(e *estimate, x, within float64) bool {
	return e != nil && math.Abs(e.Value-x) <= e.Error && e.Error < within
}

func TestCylindersGiveTheKnownMuAndCentralCharge(t *testing.T) {
	t.Parallel()
	cylinder := lattice.Spec{Periodic: []int{1}}
	for _, c := range []struct {
		job        result.Job
		mu, charge float64
	}{
		{result.Job{Graph: cylinder, Chains: "0"}, squareMu, -1},
		{result.Job{Graph: cylinder, Loops: true}, math.Pow(4.0/3, 1.5), 1},                       // Lieb's square ice
		{result.Job{Graph: cylinder, Chains: "dimers"}, math.Exp(0.915965594177219 / math.Pi), 1}, // Kasteleyn, by Catalan's constant
		{result.Job{Graph: cylinder, Loops: true, Weigh: map[string]string{"length": "1/2"}}, math.Pow(4.0/3, 1.5) / 2, 1},
	} {
		if g := growthOf(t, c.job, 32, 4, 6, 8, 10); !isWithin(g.Mu, c.mu, 0.01) || !isWithin(g.Charge, c.charge, 1) {
			t.Errorf("%s: mu = %v, c = %v", c.job, g.Mu, g.Charge)
		}
	}
}

func TestARateClaimsOnlyTheDigitsThatHaveSettled(t *testing.T) {
	t.Parallel()
	// Walks on 2xN number N^2 - N + 2, and the circuits of 4xN grow by the greatest root of x^4 - 2x^3 - 2x^2 + 2x - 1.
	for _, length := range []int{16, 31, 60} {
		walks, circuits := growthOf(t, result.Job{Chains: "1"}, length, 2), growthOf(t, result.Job{Chains: "0"}, length, 4)
		if !isWithin(&walks.Widths[0].Growth, 1, 0.05) || !isWithin(&circuits.Widths[0].Growth, 2.538615763549176, 0.01) || walks.Mu != nil {
			t.Errorf("by length %d: %+v and %+v", length, walks, circuits)
		}
	}
}
