package sweep

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

// asFile returns a box as a list of edges, with its vertices shuffled.
func asFile(rng *rand.Rand, box lattice.Spec) lattice.Spec {
	g, _ := box.Build()
	place := rng.Perm(g.Len())
	s := lattice.Spec{Labels: make([]string, g.Len())}
	for v := range g.Len() {
		s.Labels[place[v]] = g.Label(v)
		for _, w := range g.Neighbours(v) {
			if v < w {
				s.Edges = append(s.Edges, [2]int{place[v], place[w]})
			}
		}
	}
	return s
}

// randomPlanar returns a triangulation less some edges. Each vertex goes into a face, and some edges are flipped.
func randomPlanar(rng *rand.Rand, n int) (s lattice.Spec) {
	// left has the third vertex of the face on the left of each arc.
	left := map[[2]int]int{}
	face := func(a, b, c int) { left[[2]int{a, b}], left[[2]int{b, c}], left[[2]int{c, a}] = c, a, b }
	arcs := func() [][2]int {
		return slices.SortedFunc(maps.Keys(left), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	}
	face(0, 1, 2)
	face(2, 1, 0)
	for v := 3; v < n; v++ {
		e := pick(rng, arcs()...)
		c := left[e]
		face(e[0], e[1], v)
		face(e[1], c, v)
		face(c, e[0], v)
		for range 2 {
			e = pick(rng, arcs()...)
			back := [2]int{e[1], e[0]}
			c, d := left[e], left[back]
			if _, joined := left[[2]int{c, d}]; !joined && c != d {
				delete(left, e)
				delete(left, back)
				face(c, e[0], d)
				face(d, e[1], c)
			}
		}
	}
	place, lost := rng.Perm(n), 0.4*rng.Float64()
	for v := range n {
		s.Labels = append(s.Labels, fmt.Sprint("v", v))
	}
	for _, e := range arcs() {
		if e[0] < e[1] && rng.Float64() > lost {
			s.Edges = append(s.Edges, [2]int{place[e[0]], place[e[1]]})
		}
	}
	return s
}

func TestPlanarGraphsGetNonCrossingPairings(t *testing.T) {
	t.Parallel()
	rng, swept, planar := rand.New(rand.NewPCG(20, 4)), 0, 0
	for trial := range 300 {
		job := randomJob(rng, randomPlanar(rng, 3+rng.IntN(pick(rng, 10, 10, 40))))
		if trial%3 == 0 && len(job.Graph.Labels) < 14 {
			job = withRandomRule(rng, job)
		}
		f, err := Plan(t.Context(), job, roomy())
		if err != nil || f.CPUSeconds > 0.05 {
			continue
		}
		want, finished := bruteResult(t, job, 1e5)
		if !finished {
			o := whole(roomy())
			o.Order = "given" // with crossing pairings
			if formulaNanos(t, job, o) > 1e7 {
				continue
			}
			want = mustCount(t, job, o)[0]
		}
		if got := mustCount(t, job, roomy()); show(got) != show([]result.Result{want}) {
			t.Fatalf("%+v:\ngot  %swant %v", job, show(got), want.Counts)
		}
		if f.Order != "" && job.Chains != "dimers" && job.Hamiltonian() && job.Pairs == nil {
			swept++
			if f.Planar {
				planar++
			}
		}
	}
	if swept < 100 || planar < swept*9/10 {
		t.Errorf("%d of %d", planar, swept)
	}
}

func TestFilesCountTheSameWithTheSymmetriesThatAreFound(t *testing.T) {
	t.Parallel()
	rng, used := rand.New(rand.NewPCG(20, 5)), map[string]int{}
	for range 200 {
		job, o := symmetricJob(rng, 30, false), roomy()
		job.Graph = asFile(rng, job.Graph)
		o.halving, o.Order = pick(rng, search.Always, search.Always, search.Never), pick(rng, "auto", "auto"+search.FoldedSuffix)
		f, err := Plan(t.Context(), job, o)
		if err != nil || f.CPUSeconds > 0.02 {
			continue
		}
		want := mustCount(t, job, whole(roomy()))
		if r, finished := bruteResult(t, job, 3e4); finished {
			want[0] = r
		}
		if got := mustCount(t, job, o); show(got) != show(want) {
			t.Fatalf("%+v along %q:\ngot  %swant %s", job, o.Order, show(got), show(want))
		} else if hasCounts(got[0]) {
			used[fmt.Sprint(f.Planar, f.Halved, isFolded(f.Order))]++
		}
	}
	if len(used) < 8 {
		t.Errorf("by planar, halved and folded, there were only %v", used)
	}
}

func TestAShuffledBoxIsPlannedAsWellAsItsShape(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(20, 6))
	cylinder := box("0", 18, 18)
	cylinder.Graph.Periodic = []int{1}
	for _, job := range []result.Job{box("0", 20, 20), box("1", 17, 17), box("1", 4, 4, 5), cylinder} {
		shape, _ := Plan(t.Context(), job, roomy())
		job.Graph = asFile(rng, job.Graph)
		file, err := Plan(t.Context(), job, roomy())
		if err != nil || file.Planar != shape.Planar || !file.Halved || file.TotalStates > 1.5*shape.TotalStates {
			t.Errorf("%s: %v, halved %v, with %g states", shape.Graph, err, file.Halved, file.TotalStates)
		}
		if again, _ := Plan(t.Context(), job, roomy()); !slices.Equal(again.Sweep, file.Sweep) || again.TotalStates != file.TotalStates {
			t.Errorf("%s is planned otherwise the second time", shape.Graph)
		}
	}
}

func TestATrialCorrectsAFormulaThatIsFarOff(t *testing.T) {
	t.Parallel()
	job := result.Job{Graph: lattice.Spec{Lattice: "knight", Shape: []int{7, 8}}, Chains: "0"}
	o := roomy()
	o.fs, o.Dir = vfs.NewMem(), "run"
	f, err := Plan(t.Context(), job, o)
	var begun Start
	o.Begin = func(s Start) { begun = s }
	o.SnapshotEvery = -1
	countUntil(t, job, o, 1)
	got := mustCount(t, job, o)[0]
	if ratio := f.TotalStates / float64(got.States); err != nil || !f.Measured || ratio < 0.4 || ratio > 2.5 || got.Counts[0].String() != "34524432316" {
		t.Errorf("%v: the forecast is %.2f of the states of %v", err, ratio, got.Counts)
	}
	if !begun.Forecast.Measured || begun.Forecast.TotalStates != f.TotalStates {
		t.Errorf("a resume has the forecast %+v", begun.Forecast)
	}
	// Its run makes 2.4e9 states, and a trial that ended on the way up would forecast a hundredth of them.
	job.Graph.Shape = []int{8, 9}
	if f, _ := Plan(t.Context(), job, Options{Memory: 1}); !f.Measured || f.TotalStates < 1.2e9 || f.TotalStates > 4.8e9 {
		t.Errorf("at its floor, 8x9 is forecast to have %g states", f.TotalStates)
	}
	if f, _ := Plan(t.Context(), box("0", 20, 20), roomy()); f.Measured {
		t.Error("a square needs no trial")
	}
}
