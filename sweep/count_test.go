package sweep

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestCountsEqualBruteForce(t *testing.T) {
	t.Parallel()
	rng, nonzero := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 3000
	for range trials {
		spec := pick(rng, randomGraph(rng), randomBox(rng, 18))
		job, o := randomJob(rng, spec), roomy()
		o.Order = randomOrder(rng, spec)
		in, err := instance.New(job)
		if err != nil {
			t.Fatal(err)
		}
		want, finished := brute.Count(in, 3e6, nil)
		if !finished {
			continue
		}
		got := mustCount(t, job, o)[0].Counts
		if len(got) != in.Hi-in.Lo+1 {
			t.Fatalf("%s: got orders %v", job, got.Orders())
		}
		for k, count := range got {
			if count.Cmp(new(big.Int).SetUint64(want[brute.Class{Order: k}])) != 0 {
				t.Fatalf("%+v along %q: C_%d is %s, and %d by brute force", job, o.Order, k, count, want[brute.Class{Order: k}])
			}
		}
		if len(want) > 0 {
			nonzero++
		}
	}
	if nonzero < trials/3 {
		t.Errorf("only %d jobs had a count other than 0", nonzero)
	}
}

func TestQuickPublishedCounts(t *testing.T) {
	t.Parallel()
	checked := 0
	for _, row := range published.Rows() {
		// Where all orders are published, a few are enough.
		if vertices, _ := row.Job.Graph.Vertices(); vertices > 400 || strings.HasPrefix(row.Name, "square 12x12 C_") && row.Order < 72 {
			continue
		}
		o := roomy()
		o.Order = "layers"
		if row.Job.Graph.Shape == nil {
			o.Order = ""
		}
		if f, err := Plan(t.Context(), row.Job, o); err != nil || f.TotalStates > 1.5e6 {
			continue
		}
		if got := mustCount(t, row.Job, roomy())[0].Counts[row.Order]; got.Cmp(row.Count) != 0 {
			t.Errorf("%s: got %s, and %s in %s", row.Name, got, row.Count, row.Source)
		}
		checked++
	}
	if checked < 210 {
		t.Errorf("only %d rows were quick", checked)
	}
}

func TestCountIsTheSameWhateverTheMachineOrderOrInterruption(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	jobs := []result.Job{box("all", 3, 3, 3), box("0-1", 3, 3, 4), box("all", 6, 7), box("0-1", 9, 10), box("dimers", 4, 4, 4), box("0-2", 4, 40)}
	for len(jobs) < 40 {
		if job := randomJob(rng, randomBox(rng, 30)); mustCount(t, job, roomy())[0].States > 1000 {
			jobs = append(jobs, job)
		}
	}
	for _, job := range jobs {
		want := mustCount(t, job, roomy())
		o := tiny(vfs.NewMem())
		o.Order = pick(rng, "", "layers", "search")
		switch rng.IntN(3) {
		case 0:
			o.Modulus = pick(rng, big.NewInt(2), big.NewInt(1000), big.NewInt(1<<61-1), new(big.Int).Lsh(big.NewInt(1), 64))
			want = reduced(want, o.Modulus)
		case 1:
			o.CRT = true
		}
		var got []result.Result
		for got == nil {
			o.Threads, o.budget = pick(rng, 1, 2, 5), pick[int64](rng, 256<<10, 400<<10, 16<<20)
			snapshots := 1 + rng.Int64N(4)
			if o.SnapshotEvery = pick[time.Duration](rng, -1, 1); o.SnapshotEvery > 0 { // at every pause
				snapshots *= 5
			}
			got = countUntil(t, job, o, snapshots)
		}
		if show(got) != show(want) {
			t.Errorf("%s with %+v:\ngot  %swant %s", job, o, show(got), show(want))
		}
	}
}

func TestBlocksLargerThanTheMemoryAndManyRunsGiveTheSameCount(t *testing.T) {
	// A block of 12 open ends has 10395 weights, 83 KB; a layer here has 18 KB.
	complete := lattice.Spec{Lattice: "king", Shape: []int{2, 2, 2, 2}, Holes: []int{0, 1}}
	for job, want := range map[*result.Job]string{
		{Graph: complete, Chains: "0"}: "3113510400", // 13!/2
		new(box("0", 3, 4, 4)):         "3777388236",
	} {
		o := tiny(vfs.NewMem())
		o.budget = 256 << 10
		r := mustCount(t, *job, o)[0]
		if r.Counts[0].String() != want || r.PeakDisk < 1<<16 {
			t.Errorf("%s: got %s with %d bytes on disk, want %s", job, r.Counts[0], r.PeakDisk, want)
		}
	}
}

func TestWideWeightsAgreeWithTheirResidues(t *testing.T) {
	t.Parallel()
	job := box("0-1", 5, 600)
	exact := mustCount(t, job, roomy())
	o := roomy()
	o.CRT = true
	if crt := mustCount(t, job, o); exact[0].Counts[1].BitLen() < 1000 || show(crt) != show(exact) || len(crt[0].Moduli) < 16 {
		t.Errorf("exact %s by remainders %s", show(exact), show(crt))
	}
}

func TestOrderOfAxesChangesNeitherCountNorCost(t *testing.T) {
	want := mustCount(t, box("0-1", 2, 3, 5), roomy())[0]
	for _, shape := range [][]int{{5, 3, 2}, {3, 5, 2}, {2, 1, 5, 3}} {
		if got := mustCount(t, box("0-1", shape...), roomy())[0]; fmt.Sprint(got.Counts) != fmt.Sprint(want.Counts) || got.States != want.States {
			t.Errorf("%v: %v in %d states, want %v in %d", shape, got.Counts, got.States, want.Counts, want.States)
		}
	}
}

func TestSeriesEqualsItsMembers(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 6))
	for trials := 0; trials < 300; {
		job := randomJob(rng, randomBox(rng, 30))
		job.Series = true
		last := len(job.Graph.Shape) - 1
		if vertices, _ := job.Graph.Vertices(); job.Graph.Holes != nil || job.Graph.Wraps(last) || vertices/job.Graph.Shape[last] > 6 {
			continue
		}
		trials++
		results := mustCount(t, job, roomy())
		if !instance.Constrained(job) && len(results) != job.Graph.Shape[last] {
			t.Fatalf("%s: %d results", job, len(results))
		}
		for _, r := range results {
			if want := mustCount(t, r.Job, roomy()); show(want) != show([]result.Result{r}) {
				t.Fatalf("%s: got %v, want %s", job, r.Counts, show(want))
			}
		}
	}
}

func TestAskingForLessCostsLess(t *testing.T) {
	cheaper := func(less, more result.Job) {
		if a, b := mustCount(t, less, roomy())[0].States, mustCount(t, more, roomy())[0].States; 2*a > b {
			t.Errorf("%s takes %d states and %s %d", less, a, more, b)
		}
	}
	fixed := box("", 9, 9)
	fixed.From, fixed.To = "1,1", "9,9"
	cheaper(box("0", 8, 8), box("1", 8, 8))
	cheaper(box("1", 8, 8), box("all", 8, 8))
	cheaper(box("31", 8, 8), box("all", 8, 8))
	cheaper(box("dimers", 8, 8), box("0", 8, 8))
	cheaper(fixed, box("1", 9, 9))
}

func TestPlanarLatticesAndCylindersDoNotCross(t *testing.T) {
	for _, spec := range []lattice.Spec{
		{Shape: []int{9, 1, 12}}, {Shape: []int{8, 12}, Periodic: []int{1}}, {Shape: []int{10, 10}, Holes: []int{33, 34, 66}},
		{Shape: []int{9, 9}, Lattice: "triangular"}, {Shape: []int{8, 12}, Lattice: "triangular", Periodic: []int{1}},
		{Shape: []int{20, 20}, Lattice: "honeycomb"}, {Shape: []int{20, 20}, Lattice: "honeycomb", Periodic: []int{2}},
	} {
		if f, err := Plan(t.Context(), result.Job{Graph: spec, Chains: "0-2"}, whole(roomy())); err != nil || !f.Planar {
			t.Errorf("%s along %s: planar %v, %v", spec, f.Order, f.Planar, err)
		}
	}
}

func shuffled(rng *rand.Rand, spec lattice.Spec) (s lattice.Spec) {
	g, _ := spec.Build()
	label := rng.Perm(g.Len())
	for v := range g.Len() {
		s.Labels = append(s.Labels, fmt.Sprint(v))
		for _, w := range g.Neighbours(v) {
			s.Edges = append(s.Edges, [2]int{label[v], label[w]})
		}
	}
	return s
}

func TestShuffledLabelsBarelyChangeTheCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	cost := func(spec lattice.Spec) float64 {
		f, err := Plan(t.Context(), result.Job{Graph: spec, Chains: "0"}, whole(roomy()))
		if err != nil {
			t.Fatal(err)
		}
		return f.TotalStates
	}
	for _, spec := range []lattice.Spec{{Shape: []int{4, 4, 4}}, {Shape: []int{6, 8}, Lattice: "knight"}, {Shape: []int{8, 8}, Periodic: []int{1, 2}}} {
		builtIn, a, b := cost(spec), cost(shuffled(rng, spec)), cost(shuffled(rng, spec))
		if max(a, b) > 2*min(a, b) || a > 3*builtIn {
			t.Errorf("%s: %.3g states built in, %.3g and %.3g shuffled", spec, builtIn, a, b)
		}
	}
}

func TestSimpleZerosComeWithTheirCauseAtAnySize(t *testing.T) {
	wrongColours := box("", 300, 300)
	wrongColours.From, wrongColours.To = "1,1", "300,300"
	leaf := box("0", 300, 300)
	leaf.Forbid = [][2]string{{"1,1", "1,2"}}
	for cause, job := range map[string]result.Job{
		"differ in size": box("0", 99999, 99999), "odd": box("dimers", 101, 101, 101), "a line": box("0", 1, 99999999998),
		"fixed ends": wrongColours, "degree 1": leaf,
		"disconnected": {Graph: lattice.Spec{Lattice: "knight", Shape: []int{2, 5000}}, Chains: "0"},
	} {
		o, notes := roomy(), ""
		o.Note = func(text string) { notes += text }
		r := mustCount(t, job, o)[0]
		if r.Counts[r.Counts.Orders()[0]].Sign() != 0 || r.Order != "" || !strings.Contains(notes, cause) {
			t.Errorf("%s: %v with the notes %q", job, r.Counts, notes)
		}
	}
}

func TestHopelessJobsAndSmallCapsAreRefused(t *testing.T) {
	for want, job := range map[string]result.Job{
		"frontier": box("", 100, 100, 100), "limit is 2097152": box("", 99999999999, 2), "the forecast is": box("all", 31, 31), "MiB or more": box("1", 4, 4, 4),
	} {
		o := roomy()
		if want == "MiB or more" {
			o.Memory = 1 << 20
		}
		if _, err := Count(t.Context(), job, o); !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", job, err, want)
		}
	}
}

// A fan is a path and a hub that is joined to all of it.
func TestAFanHasOneCircuit(t *testing.T) {
	const n = 300
	fan := lattice.Spec{Labels: []string{"hub"}}
	for v := 1; v <= n; v++ {
		fan.Labels, fan.Edges = append(fan.Labels, fmt.Sprint(v)), append(fan.Edges, [2]int{0, v})
		if v > 1 {
			fan.Edges = append(fan.Edges, [2]int{v - 1, v})
		}
	}
	got := mustCount(t, result.Job{Graph: fan, Chains: "0-1"}, roomy())[0].Counts
	if got[0].Int64() != 1 || got[1].Int64() != 4*n-6 {
		t.Errorf("got %v", got)
	}
}
