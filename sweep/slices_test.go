package sweep

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// slicing has a new run make any stretch by any digits in several slices, and notes which it was.
func slicing(seed uint64, glued bool, taken *cuts.Slice) func(*run) error {
	return func(r *run) error {
		rng, s := rand.New(rand.NewPCG(seed, 31)), r.by.Sweep
		last := s.Problem.LastCut()
		if r.At > 0 || r.Slicing != nil || s.Problem.Series() || last < 4 {
			return nil
		}
		slice, c := cuts.Slice{End: max(2, last/3+rng.IntN(last-last/3)), Glued: glued && s.Turn != nil}, cuts.NewCut(s.Problem, s.Order)
		if slice.Glued || s.Turn != nil && rng.IntN(2) == 0 {
			slice.End = last
		}
		for c.MoveTo(slice.End); s.Mirror != nil && !c.Folds() && c.At < last; c.Advance() {
			slice.End++
		}
		slice.From = max(0, slice.End-1-rng.IntN(10))
		for _, i := range rng.Perm(len(c.Frontier)) {
			if v := c.Frontier[i]; len(slice.Digits) < 4 && !slices.Contains(slice.Digits, v) {
				slice.Digits = append(slice.Digits, slice.Orbit(s.Problem, s.Order, v)...)
			}
		}
		if slice.Digits == nil {
			return nil
		}
		var steps []forecast.Step
		for at := 0; at < slice.From; at = steps[len(steps)-1].End {
			head, _ := forecast.NewSchedule(context.Background(), s, r.ask.ForSteps(r.by), forecast.Start{At: at, FirstEnd: min(at+4, slice.From)})
			steps = append(steps, head.Steps[0])
		}
		rest, err := forecast.NewSchedule(context.Background(), s, r.ask.ForSteps(r.by), forecast.Start{At: slice.From, Stretch: s.NewStretch(slice)})
		r.by.Schedule.Steps, r.steer.mostShare, *taken = append(steps, rest.Steps...), 0.2, slice
		r.by.Pass = r.by.Schedule
		return err
	}
}

func TestSlicesOfAnyStretchAddUpToTheWholeSweep(t *testing.T) {
	t.Parallel()
	rng, seen := rand.New(rand.NewPCG(31, 1)), map[string]int{}
	for trial := range uint64(260) {
		job, o := symmetricJob(rng, 36, false), roomy()
		if trial%2 == 0 {
			job = withRandomRule(rng, job)
		}
		if o.Order = pick(rng, "", "auto:folded"); trial%3 > 0 {
			o = halved(o)
		}
		if formulaNanos(t, job, o) > 1e7 || formulaNanos(t, job, whole(roomy())) > 2e7 {
			continue
		}
		want := mustCount(t, job, whole(roomy()))
		if rng.IntN(5) == 0 {
			o.Modulus = big.NewInt(1009)
			want = reduced(want, o.Modulus)
		}
		var slice cuts.Slice
		o.Dir, o.tamper = "run", slicing(trial, rng.IntN(2) == 0, &slice)
		var got []result.Result
		for got == nil {
			got = countUntil(t, job, o, 2+rng.Int64N(8))
		}
		if show(got) != show(want) {
			t.Fatalf("%+v by %+v:\ngot  %swant %s", job, slice, show(got), show(want))
		}
		for kind, is := range map[string]bool{"any": true, "glued": slice.Glued, "folded": isFolded(got[0].Order), "glued and folded": slice.Glued && isFolded(got[0].Order)} {
			if is && slice.Digits != nil && hasCounts(got[0]) {
				seen[kind]++
			}
		}
	}
	if seen["any"] < 50 || seen["glued"] < 8 || seen["folded"] < 8 || seen["glued and folded"] < 2 {
		t.Errorf("too few were sliced: %v", seen)
	}
}

func slicedOptions(glued bool) func(vfs.FS) Options {
	return func(fs vfs.FS) Options {
		o := halved(faultOptions(fs))
		o.tamper = slicing(3, glued, new(cuts.Slice))
		return o
	}
}

var slicedJob = box("0-1", 6, 6)

// withinASlice returns the files of a run that has finished one slice and begun the next.
func withinASlice(t *testing.T, glued bool) map[string]string {
	for snapshots := int64(1); ; snapshots++ {
		o := slicedOptions(glued)(vfs.NewMem())
		if countUntil(t, slicedJob, o, snapshots) != nil {
			t.Fatal("no snapshot was within a later slice")
		}
		if s := snapshotIn(t, o.fs, "a stopped run"); s.Slicing != nil && len(s.Slicing.Done) > 0 {
			return contents(t, o.fs, "run")
		}
	}
}

func TestAFaultAtEveryFileOperationLosesNoSlice(t *testing.T) {
	t.Parallel()
	for _, glued := range []bool{false, true} {
		cutPowerEverywhere(t, slicedJob, slicedOptions(glued), func(fs vfs.FS) vfs.FS { return fs })
		failEveryOperation(t, slicedJob, slicedOptions(glued), withinASlice(t, glued), syscall.EIO, 2)
	}
}

func TestALostOrDoubledSliceIsCaught(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]func(*rundir.Slicing){
		"lost":    func(s *rundir.Slicing) { s.Slice.First++ },
		"doubled": func(s *rundir.Slicing) { s.Done, s.Slice.First = nil, 0 },
	} {
		d := &rundir.Dir{FS: lay(t, withinASlice(t, false)), Path: "run"}
		if err := errors.Join(d.Take(), d.Prepare(t.Context(), 1)); err != nil {
			t.Fatal(err)
		}
		change(d.Snapshot.Slicing)
		if err := errors.Join(d.Revise(d.Manifest, d.Snapshot), d.Close()); err != nil {
			t.Fatal(err)
		}
		if _, err := Resume(t.Context(), "run", faultOptions(d.FS)); !errors.Is(err, store.ErrDamaged) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTasksTakeTheStepsOfASlice(t *testing.T) {
	for _, glued := range []bool{false, true} {
		o, slice := halved(onCluster(t, filepath.Join(t.TempDir(), "run"), "true")), new(cuts.Slice)
		o.Slurm.Above, o.tamper = 1, slicing(3, glued, slice)
		if got := mustCount(t, box("1", 4, 4), o); got[0].Counts[1].String() != "276" || slice.Digits == nil {
			t.Errorf("got %s by %+v", show(got), slice)
		}
	}
}

func TestATorusTakesSlicesUnderACapAndStaysExact(t *testing.T) {
	t.Parallel()
	job, o := result.Job{Graph: lattice.Spec{Shape: []int{8, 8}, Periodic: []int{1, 2}}, Chains: "0"}, Options{Threads: 2, budget: 4 << 20}
	peak := watched(t, &o)
	o.Disk = 6 << 20
	notes := ""
	o.Note = func(text string) { notes += text }
	got := mustCount(t, job, o)
	if show(got) != show(mustCount(t, job, roomy())) || got[0].Moduli != nil || !strings.Contains(notes, "slices") || peak() > o.Disk {
		t.Errorf("got %s by %v in %d bytes: %s", show(got), got[0].Moduli, peak(), notes)
	}
}
