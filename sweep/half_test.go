package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func halved(o Options) Options { o.halving = search.Always; return o }

func whole(o Options) Options { o.Whole = true; return o }

// symmetricJob returns a job whose holes, ends and fixed edges stay as they are if
// some axes are reversed. If nearly is set, one of them is then left out.
func symmetricJob(rng *rand.Rand, cells int, nearly bool) result.Job {
	for {
		spec := randomBox(rng, cells)
		mask := pick(rng, -1, -1, rng.Int())
		image := func(cell int) (image int) {
			for axis, stride := 0, 1; axis < len(spec.Shape); axis, stride = axis+1, stride*spec.Shape[axis] {
				x := cell / stride % spec.Shape[axis]
				if mask>>axis&1 == 1 {
					x = spec.Shape[axis] - 1 - x
				}
				image += x * stride
			}
			return image
		}
		for _, hole := range slices.Clone(spec.Holes) {
			spec.Holes = append(spec.Holes, image(hole))
		}
		spec.Holes = slices.Compact(slices.Sorted(slices.Values(spec.Holes)))
		g, err := spec.Build()
		if err != nil || g.Len() < 4 {
			continue
		}
		mirror := func(label string) string {
			v, _ := g.Find(label)
			for w := range g.Len() {
				same := true
				for axis, x := range g.Coordinates(v) {
					if mask>>axis&1 == 1 {
						x = spec.Shape[axis] - 1 - x
					}
					same = same && x == g.Coordinates(w)[axis]
				}
				if same {
					return g.Label(w)
				}
			}
			return label
		}
		job := randomJob(rng, spec)
		if job.From != "" {
			if job.To = mirror(job.From); job.To == job.From {
				job.To = ""
			}
		}
		for _, list := range []*[][2]string{&job.Require, &job.Forbid} {
			for _, e := range slices.Clone(*list) {
				if other := [2]string{mirror(e[0]), mirror(e[1])}; !slices.Contains(*list, other) && !slices.Contains(*list, [2]string{other[1], other[0]}) {
					*list = append(*list, other)
				}
			}
		}
		switch {
		case !nearly:
		case job.Require != nil:
			job.Require = job.Require[1:]
		case job.Forbid != nil:
			job.Forbid = job.Forbid[1:]
		case job.To != "":
			job.To = ""
		case len(spec.Holes) > 1:
			job.Graph.Holes = spec.Holes[1:]
		}
		if f, err := Plan(context.Background(), job, whole(roomy())); err == nil && f.Order != "" && f.CPUSeconds < 0.02 {
			return job
		}
	}
}

func TestHalfASweepCountsWhatTheWholeDoes(t *testing.T) {
	t.Parallel()
	rng, glued := rand.New(rand.NewPCG(11, 12)), map[string]int{}
	for trial := range 400 {
		job, o := symmetricJob(rng, 30, trial%5 == 0), halved(roomy())
		o.Order = randomOrder(rng, job.Graph)
		if f, err := Plan(t.Context(), job, o); err != nil || f.CPUSeconds > 0.02 {
			continue
		}
		want := mustCount(t, job, whole(roomy()))
		if rng.IntN(4) == 0 {
			o.Modulus = pick(rng, big.NewInt(6), big.NewInt(1<<61-1), new(big.Int).Lsh(big.NewInt(1), 64))
			want = reduced(want, o.Modulus)
		}
		got := mustCount(t, job, o)
		if show(got) != show(want) {
			t.Fatalf("%+v along %q:\ngot  %swant %s", job, o.Order, show(got), show(want))
		}
		if r := got[0]; r.Halved && slices.ContainsFunc(r.Counts.Orders(), func(k int) bool { return r.Counts[k].Sign() > 0 }) {
			for _, kind := range []string{
				job.Graph.Lattice, r.Order[:5], fmt.Sprint("holes ", job.Graph.Holes != nil), fmt.Sprint("wraps ", job.Graph.Periodic != nil),
				fmt.Sprint("ends ", job.From != ""), fmt.Sprint("required ", job.Require != nil), fmt.Sprint("dimers ", job.Chains == "dimers"),
			} {
				glued[kind]++
			}
		}
	}
	if len(glued) < 19 || slices.Min(slices.Collect(maps.Values(glued))) < 3 {
		t.Errorf("too few of some kind were halved: %v", glued)
	}
}

func TestAFixedEndMayLieOnTheSeam(t *testing.T) {
	for _, job := range []result.Job{
		{Graph: lattice.Spec{Shape: []int{7, 7}}, From: "4,4"},
		{Graph: lattice.Spec{Shape: []int{5, 5}, Lattice: "knight"}, From: "3,3"},
		{Graph: lattice.Spec{Shape: []int{7, 7}}, From: "1,7", To: "7,1"},
	} {
		for _, order := range []string{"layers:1,2", "diagonal:1,2"} {
			o := halved(roomy())
			o.Order = order
			if got, want := mustCount(t, job, o), mustCount(t, job, whole(roomy())); show(got) != show(want) || !got[0].Halved {
				t.Errorf("%s along %s, halved %v: got %s, want %s", job, order, got[0].Halved, show(got), show(want))
			}
		}
	}
}

func TestAMirrorThroughTheMiddleLayerHalves(t *testing.T) {
	// Holes in the first and last of seven layers leave no other symmetry.
	for _, spec := range []lattice.Spec{{Shape: []int{6, 7}, Holes: []int{0, 1, 36, 37}}, {Shape: []int{2, 3, 7}, Holes: []int{0, 1, 36, 37}}} {
		for _, chains := range []string{"0-1", "all", "dimers"} {
			job := result.Job{Graph: spec, Chains: chains}
			want := mustCount(t, job, whole(roomy()))
			for _, modulus := range []*big.Int{nil, big.NewInt(1001), big.NewInt(1000)} {
				o, want := halved(roomy()), want
				o.Modulus = modulus
				if modulus != nil {
					want = reduced(want, modulus)
				}
				if got := mustCount(t, job, o); show(got) != show(want) || !got[0].Halved && modulus.String() != "1000" {
					t.Errorf("%s modulo %v, halved %v: got %s, want %s", job, modulus, got[0].Halved, show(got), show(want))
				}
			}
		}
	}
}

func TestThePlannerHalvesWhatIsWorthIt(t *testing.T) {
	lopsided := box("1", 14, 14)
	lopsided.From = "1,1"
	series := box("0", 14, 14)
	series.Series = true
	for job, want := range map[*result.Job]bool{
		new(box("0", 20, 20)): true, new(box("1", 17, 17)): true, new(box("all", 11, 11)): true, new(box("1", 4, 4, 5)): true, new(box("0", 4, 5, 6)): true,
		new(box("0", 4, 4)): false, &lopsided: false, &series: false,
	} {
		f, err := Plan(t.Context(), *job, roomy())
		all, _ := Plan(t.Context(), *job, whole(roomy()))
		if err != nil || f.Halved != want || all.Halved || want && f.CPUSeconds >= all.CPUSeconds {
			t.Errorf("%s: halved %v in %g s against %g, %v", job, f.Halved, f.CPUSeconds, all.CPUSeconds, err)
		}
	}
}

// stopWithinTheGluing leaves a run of 3x3x4 walks whose last step is begun. A commit runs beside that
// step, which may end first, so it tries several times.
func stopWithinTheGluing(t *testing.T, o Options) {
	o.SnapshotEvery, o.Threads, o.budget = 1, 1, 64<<10
	for range 20 {
		for countUntil(t, box("1", 3, 3, 4), halved(o), 1) == nil {
			d := &rundir.Dir{FS: o.fs, Path: o.Dir}
			if err := errors.Join(d.ReadJob(), d.ReadSnapshot()); err != nil {
				t.Fatal(err)
			}
			if _, m, _ := d.Manifest.Restore(); m.Sweep.Problem.Glues(d.Snapshot.At) && d.Snapshot.Begun != nil && len(d.Snapshot.Counts[0]) > 0 {
				return
			}
		}
		if err := o.fs.RemoveAll(o.Dir); err != nil {
			t.Fatal(err)
		}
	}
	t.Fatal("no snapshot was within the gluing")
}

func TestGluingGoesOnFromASnapshotWithinItAsTasks(t *testing.T) {
	o := tiny(vfs.Default)
	o.Dir = filepath.Join(t.TempDir(), "run")
	stopWithinTheGluing(t, o)
	mark := filepath.Join(t.TempDir(), "submitted")
	o = onCluster(t, o.Dir, "touch "+mark)
	o.Slurm.Above = 1
	got, err := Resume(t.Context(), o.Dir, o)
	if _, missing := os.Stat(mark); err != nil || missing != nil || got[0].Counts[1].String() != "677849536" {
		t.Errorf("got %s, %v; tasks: %v", show(got), err, missing)
	}
}

func TestGluingIsTheSameWhateverTheMachineOrInterruption(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(13, 14))
	torus, knight := lattice.Spec{Shape: []int{6, 6}, Periodic: []int{1, 2}}, lattice.Spec{Shape: []int{6, 6}, Lattice: "knight"}
	for _, job := range []result.Job{
		box("0-1", 3, 4, 4), box("all", 3, 3, 4), box("all", 8, 8), box("0-1", 11, 12), box("dimers", 4, 4, 4), box("all", 4, 60),
		{Graph: torus}, {Graph: knight, Chains: "0"}, {Graph: lattice.Spec{Shape: []int{10, 11}, Periodic: []int{1}}},
	} {
		want := mustCount(t, job, whole(roomy()))
		o := halved(tiny(vfs.NewMem()))
		o.CRT = job.Chains == "dimers"
		var got []result.Result
		for got == nil {
			o.Threads, o.budget, o.SnapshotEvery = pick(rng, 1, 2, 5), pick[int64](rng, 256<<10, 400<<10, 1<<20), pick[time.Duration](rng, -1, 1)
			got = countUntil(t, job, o, 5+rng.Int64N(20))
		}
		if show(got) != show(want) || !got[0].Halved {
			t.Errorf("%s, halved %v:\ngot  %swant %s", job, got[0].Halved, show(got), show(want))
		}
	}
}
