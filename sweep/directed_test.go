package sweep

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

// randomDirected returns a job on a graph whose edges lead one way or both, or on a box.
func randomDirected(rng *rand.Rand) result.Job {
	spec := pick(rng, randomGraph(rng), randomGraph(rng), randomBox(rng, 16), lattice.Spec{Lattice: "manhattan", Shape: []int{1 + rng.IntN(6), 1 + rng.IntN(5)}})
	if spec.Lattice == "manhattan" && spec.Shape[0]%2 == 0 && rng.IntN(2) == 0 {
		spec.Periodic = []int{1}
	}
	if spec.Shape == nil && rng.IntN(4) > 0 {
		edges := spec.Edges
		spec.Arcs, spec.Edges = true, nil
		for _, e := range edges {
			back := [2]int{e[1], e[0]}
			spec.Edges = append(spec.Edges, pick(rng, [][2]int{e}, [][2]int{back}, [][2]int{e, back})...)
			if n := len(spec.Edges); n > 1 && spec.Edges[n-2] == e && (e[0]+e[1])%3 > 0 {
				spec.TwoCycles = append(spec.TwoCycles, e)
			}
		}
	}
	for {
		job := randomJob(rng, spec)
		if rng.IntN(3) > 0 {
			job = withRandomRule(rng, job)
		}
		job.Directed = true
		if _, err := instance.New(job); err == nil { // else it names an edge the wrong way round
			return job
		}
	}
}

func TestDirectedJobsEqualBruteForce(t *testing.T) {
	t.Parallel()
	rng, oriented := rand.New(rand.NewPCG(20, 1)), 0
	for found := 0; found < 700; {
		job, o := randomDirected(rng), roomy()
		want, finished := bruteResult(t, job, 1e5)
		if !finished {
			continue
		}
		if rng.IntN(20) == 0 {
			o = tiny(vfs.NewMem())
		}
		o.Order, o.halving = randomOrder(rng, job.Graph), pick(rng, search.Always, search.Never)
		wanted := []result.Result{want}
		switch rng.IntN(6) {
		case 0:
			o.Modulus = big.NewInt(6)
			wanted = reduced(wanted, o.Modulus)
		case 1:
			o.CRT = true
		}
		if got := mustCount(t, job, o); show(got) != show(wanted) {
			t.Fatalf("%+v along %q:\ngot  %swant %s", job, o.Order, show(got), show(wanted))
		}
		if in, _ := instance.New(job); hasCounts(want) {
			found++
			if in.Oriented() {
				oriented++
			}
		}
	}
	if oriented < 300 || oriented > 620 {
		t.Errorf("%d were swept with their directions", oriented)
	}
}

func TestDirectedSeriesEqualBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(20, 2))
	for found := 0; found < 250; {
		job := randomDirected(rng)
		series := job
		series.Series = true
		if _, err := instance.New(series); err != nil {
			continue
		} else if _, finished := bruteResult(t, job, 3e4); !finished {
			continue
		}
		for _, got := range mustCount(t, series, roomy()) {
			want, _ := bruteResult(t, got.Job, 1e9)
			if show([]result.Result{got}) != show([]result.Result{want}) {
				t.Fatalf("%+v: got %v %v, want %v %v at length %d", job, got.Counts, got.Split, want.Counts, want.Split, got.Length)
			} else if hasCounts(want) {
				found++
			}
		}
	}
}

func TestDirectedListsAreWhatBruteForceFinds(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(20, 3))
	for found := 0; found < 200; {
		found += compareLists(t, rng, randomDirected(rng))
	}
}

// The spanning trees of grids are OEIS A007341 and A116469.
func TestManhattanCircuitsAreTheSpanningTreesOfHalfTheGrid(t *testing.T) {
	for shape, want := range map[[2]int]string{{2, 2}: "1", {4, 6}: "15", {6, 4}: "15", {8, 8}: "100352", {14, 14}: "19872369301840986112"} {
		job := result.Job{Graph: lattice.Spec{Lattice: "manhattan", Shape: shape[:]}, Chains: "0", Directed: true}
		if got := mustCount(t, job, roomy())[0].Counts[0]; got.String() != want {
			t.Errorf("%v: %s", shape, got)
		}
		job.Directed = false
		if _, err := Count(t.Context(), job, roomy()); !errors.Is(err, ErrRefused) {
			t.Errorf("%v, undirected: %v", shape, err)
		}
	}
}

// A sweep that follows the directions must find what turning the paths round gives.
func TestDirectionsSurviveInterruptionsInLittleMemory(t *testing.T) {
	job := box("0", 3, 3, 4)
	job.Directed, job.Require = true, [][2]string{{"1,1,1", "1,1,2"}}
	var got []result.Result
	for o := tiny(vfs.NewMem()); got == nil; {
		got = countUntil(t, job, o, 3)
	}
	job.Directed = false
	if want := mustCount(t, job, roomy()); show(got) != show(want) {
		t.Errorf("got %s, want %s", show(got), show(want))
	}
}
