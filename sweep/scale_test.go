package sweep

import (
	"math"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// These benchmarks guard against cliffs by counting states and bytes, never time.

// A meteredFS counts what goes through the files that it opens.
type meteredFS struct {
	vfs.FS
	moved atomic.Int64
}

type meteredFile struct {
	vfs.File
	fs *meteredFS
}

func (m *meteredFS) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return m.meter(m.FS.Create(name, category))
}

func (m *meteredFS) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	return m.meter(m.FS.Open(name, options...))
}

func (m *meteredFS) meter(f vfs.File, err error) (vfs.File, error) {
	if err != nil {
		return nil, err
	}
	return meteredFile{f, m}, nil
}

func (f meteredFile) Write(p []byte) (int, error) {
	f.fs.moved.Add(int64(len(p)))
	return f.File.Write(p)
}

func (f meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	f.fs.moved.Add(int64(len(p)))
	return f.File.ReadAt(p, offset)
}

// metered counts a job, and returns the bytes that it read and wrote.
func metered(t testing.TB, job result.Job, budget int64, threads int) (result.Result, float64) {
	fs := &meteredFS{FS: vfs.NewMem()}
	return mustCount(t, job, Options{fs: fs, budget: budget, Threads: threads})[0], float64(fs.moved.Load())
}

var variedJobs = []result.Job{
	box("all", 4, 60), box("all", 8, 8), box("all", 3, 3, 4), box("1", 12, 12), box("1", 3, 4, 4),
	{Graph: lattice.Spec{Lattice: "knight", Shape: []int{6, 7}}, Chains: "0"},
	{Graph: lattice.Spec{Lattice: "king", Shape: []int{2, 2, 2, 2}}, Chains: "0"}, // complete: its few huge blocks are read once for each window
}

// What it measures depends on scheduling, so it is no test.
func BenchmarkHalvingTheMemoryCostsLittleMore(t *testing.B) {
	for _, job := range variedJobs {
		want, _ := metered(t, job, 256<<20, 1)
		for budget, before := int64(4<<20), math.Inf(1); budget >= 1<<20; budget /= 2 {
			got, moved := metered(t, job, budget, 1)
			work := float64(got.States) / float64(want.States)
			// Each state at each cut would take at least the bytes of one at the peak.
			moved /= float64(want.States) * float64(want.PeakBytes) / float64(want.PeakStates)
			t.Logf("%s in %d KiB: %.2f times the states, and %.2f times their bytes moved", job, budget>>10, work, moved)
			if show([]result.Result{got}) != show([]result.Result{want}) || work > 1.2 || moved > 3*before+3 || moved > 4 && job.Graph.Lattice != "king" {
				t.Error("that is a wrong count or a cliff")
			}
			before = moved
		}
	}
}

// What it measures depends on scheduling, so it is no test.
func BenchmarkMoreThreadsCostLittleMore(t *testing.B) {
	for _, job := range variedJobs {
		want, _ := metered(t, job, 256<<20, 1)
		got, moved := metered(t, job, 256<<20, 32)
		if work := float64(got.States) / float64(want.States); show([]result.Result{got}) != show([]result.Result{want}) || work > 1.2 || moved > 0 {
			t.Errorf("%s on 32 threads: %v, %.2f times the states, and %g bytes moved", job, got.Counts, work, moved)
		}
	}
}

// The peak varies by a tenth or two of a step with how soon each commit ends, and by more if the
// budget is so small that a spill is one or two files. These jobs hold 1.2 to 1.5 steps.
// What it measures depends on scheduling, so it is no test.
func BenchmarkTheDiskHoldsAboutOneStepAndNoMoreThanForecast(t *testing.B) {
	for _, c := range []struct {
		job    result.Job
		sweep  func(Options) Options
		budget int64
	}{{box("0", 18, 19), halved, 12 << 20}, {box("all", 3, 3, 5), halved, 3 << 20}, {box("all", 9, 10), whole, 4 << 20}} {
		job, o := c.job, c.sweep(Options{fs: vfs.NewMem(), budget: c.budget, Threads: 2})
		forecast, err := Plan(t.Context(), job, o)
		r := mustCount(t, job, o)[0]
		steps, share := float64(r.PeakDisk)/float64(r.PeakBytes), float64(r.PeakDisk)/forecast.Disk
		t.Logf("%s: %.2f steps, and %.2f of the forecast", job, steps, share)
		if err != nil || steps > 1.7 || share > 1 || share < 0.5 {
			t.Error("that is out of bounds", err)
		}
	}
}
