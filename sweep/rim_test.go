package sweep

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func TestAHubOnTheRimChangesNoCount(t *testing.T) {
	t.Parallel()
	rng, rimmed := rand.New(rand.NewPCG(18, 6)), map[string]int{}
	for range 300 {
		rows, columns := 2+rng.IntN(6), 2+rng.IntN(6)
		job := result.Job{Graph: lattice.Spec{Shape: []int{rows, columns}, Lattice: pick(rng, "", "", "triangular")}, Vacancies: pick(rng, "", "any", "1-3")}
		x, y := pick(rng, 1, 1, 1+rng.IntN(rows)), pick(rng, 1, 1, 1+rng.IntN(columns))
		job.From = fmt.Sprintf("%d,%d", x, y)
		job.To = fmt.Sprintf("%d,%d", pick(rng, x, rows+1-x, rows+1-x), pick(rng, y, columns+1-y, columns+1-y))
		if job.From == job.To {
			continue
		}
		o := roomy()
		o.halving = pick(rng, search.Always, search.Always, search.Never)
		o.Order = pick(rng, "layers", "diagonal") + pick(rng, "", search.FoldedSuffix)
		if rng.IntN(4) == 0 {
			o.budget, o.Dir = 64<<10, "run"
		}
		crossing := whole(roomy())
		crossing.Order = "given"
		got, want := mustCount(t, job, o), mustCount(t, job, crossing)
		if show(got) != show(want) {
			t.Fatalf("%+v along %q: got %s, want %s", job, o.Order, show(got), show(want))
		}
		if ask := o.request(); hasCounts(got[0]) {
			ask.Problem, _ = problem.New(job)
			if m, _ := ask.Usual(t.Context()); m[0].Sweep.Rim {
				rimmed[fmt.Sprint("halved ", m[0].Sweep.Turn != nil, ", folded ", m[0].Sweep.Mirror != nil)]++
			}
		}
	}
	if len(rimmed) < 4 {
		t.Errorf("some kinds of sweep never had a hub: %v", rimmed)
	}
}

func TestARampAndItsLayersDoNotRecountEachOther(t *testing.T) {
	job := result.Job{Graph: lattice.Spec{Shape: []int{11, 12}}, Chains: "0", Vacancies: "any"}
	for _, order := range []string{"ramp", "layers"} {
		o := roomy()
		o.Order = order
		first := mustCount(t, job, o)[0]
		o.Order, o.Recheck = "", &first
		if f, err := Plan(t.Context(), job, o); err != nil || !strings.HasSuffix(f.Order, "staggered") && f.Frontier == 11 {
			t.Errorf("%s is recounted along %s, %v", first.Order, f.Order, err)
		}
	}
}
