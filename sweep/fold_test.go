package sweep

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func isFolded(order string) bool { return strings.HasSuffix(order, search.FoldedSuffix) }

func TestAFoldedSweepCountsWhatThePlainOneDoes(t *testing.T) {
	t.Parallel()
	rng, folded := rand.New(rand.NewPCG(15, 16)), map[string]int{}
	for trial := range 400 {
		job, o := symmetricJob(rng, 30, trial%8 == 0), roomy()
		o.halving = pick(rng, search.Always, search.Always, search.Never)
		if trial%3 == 0 {
			o.budget, o.Dir = 96<<10, "run" // so that the steps are short
		}
		o.Order = pick(rng, "auto", randomOrder(rng, job.Graph)) + search.FoldedSuffix
		if f, err := Plan(t.Context(), job, o); err != nil || f.CPUSeconds > 0.02 || !isFolded(f.Order) {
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
		if r := got[0]; slices.ContainsFunc(r.Counts.Orders(), func(k int) bool { return r.Counts[k].Sign() > 0 }) {
			for _, kind := range []string{
				job.Graph.Lattice, fmt.Sprint("halved ", r.Halved), fmt.Sprint("holes ", job.Graph.Holes != nil), fmt.Sprint("wraps ", job.Graph.Periodic != nil),
				fmt.Sprint("ends ", job.From != ""), fmt.Sprint("required ", job.Require != nil), fmt.Sprint("dimers ", job.Chains == "dimers"),
			} {
				folded[kind]++
			}
		}
	}
	if len(folded) < 17 || slices.Min(slices.Collect(maps.Values(folded))) < 3 {
		t.Errorf("too few of some kind were folded: %v", folded)
	}
}

func TestFoldingIsTheSameWhateverTheMachineOrInterruption(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(17, 18))
	for _, job := range []result.Job{
		box("0", 4, 4, 3), box("0-2", 3, 3, 4), box("all", 8, 8), box("0-1", 10, 11), box("dimers", 4, 4, 4),
		{Graph: lattice.Spec{Shape: []int{6, 6}, Periodic: []int{1, 2}}}, {Graph: lattice.Spec{Shape: []int{6, 6}, Lattice: "knight"}, Chains: "0"},
	} {
		want := mustCount(t, job, whole(roomy()))
		for _, use := range []search.Use{search.Always, search.Never} {
			o := tiny(vfs.NewMem())
			o.Order, o.halving = "auto"+search.FoldedSuffix, use
			var got []result.Result
			for got == nil {
				o.Threads, o.budget, o.SnapshotEvery = pick(rng, 1, 2, 5), pick[int64](rng, 256<<10, 400<<10, 1<<20), pick[time.Duration](rng, -1, 1)
				got = countUntil(t, job, o, 5+rng.Int64N(20))
			}
			if show(got) != show(want) || !isFolded(got[0].Order) {
				t.Errorf("%s along %s:\ngot  %swant %s", job, got[0].Order, show(got), show(want))
			}
		}
	}
}

func TestFoldingSparesOverAThirdOfTheStates(t *testing.T) {
	var states [2]uint64
	for i, order := range []string{"diagonal:3,2,1", "diagonal:3,2,1" + search.FoldedSuffix} {
		o := halved(roomy())
		o.Order = order
		states[i] = mustCount(t, box("0", 4, 4, 5), o)[0].States
	}
	if 3*states[1] > 2*states[0] {
		t.Errorf("%d states folded, and %d plain", states[1], states[0])
	}
}

// The states at the seam are the last and the longest, so they set the size of the disk.
func TestFoldingDoesNotEnlargeTheStepAtTheSeam(t *testing.T) {
	t.Parallel()
	for _, job := range []result.Job{box("0", 14, 14), box("0", 15, 16), box("1", 12, 12)} {
		var peak [2]float64
		for i, order := range []string{"layers:2,1", "layers:2,1" + search.FoldedSuffix} {
			o := halved(roomy())
			o.Order = order
			peak[i] = float64(mustCount(t, job, o)[0].PeakBytes)
		}
		t.Logf("%s: %.2f times the largest step", job, peak[1]/peak[0])
		if peak[1] > peak[0] {
			t.Error("that is too much")
		}
	}
}

func TestARecountUsesNoSymmetryThatTheCountDid(t *testing.T) {
	job, o := box("1", 4, 4, 5), roomy()
	f, err := Plan(t.Context(), job, o)
	if err != nil || !f.Halved || !isFolded(f.Order) {
		t.Fatalf("%s, halved %v, %v", f.Order, f.Halved, err)
	}
	o.Recheck = &result.Result{Order: f.Order, Halved: true}
	if f, err = Plan(t.Context(), job, o); err != nil || f.Halved || isFolded(f.Order) {
		t.Errorf("the recount is along %s, halved %v, %v", f.Order, f.Halved, err)
	}
}

func TestARecountIsHalvedOnlyIfAWholeOneDoesNotFitTheDisk(t *testing.T) {
	job, o := box("0", 12, 12), halved(tiny(vfs.NewMem()))
	first := mustCount(t, job, o)[0]
	o = tiny(vfs.NewMem())
	o.Recheck = &first
	f, err := Plan(t.Context(), job, o)
	if err != nil {
		t.Fatal(err)
	}
	for free, want := range map[uint64]bool{uint64(f.Disk) + 1: false, uint64(f.Disk) - 1: true} {
		fs := vfs.NewMem()
		fs.TestingSetDiskUsage(vfs.DiskUsage{AvailBytes: free, TotalBytes: 1 << 40})
		o.fs, o.halving = fs, search.Always
		again := mustCount(t, job, o)
		if r := again[0]; r.Halved != want || r.OrderDigest == first.OrderDigest || show(again) != show(reduced([]result.Result{first}, r.Modulus.Big())) {
			t.Errorf("with %d bytes free: halved %v along %s: %s", free, r.Halved, r.Order, show(again))
		}
	}
}
