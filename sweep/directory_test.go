package sweep

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

func square(n int) lattice.Spec { return lattice.Spec{Shape: []int{n, n}} }

// Every release must finish these. Add to them; never rewrite one.
func TestHalfFinishedRunsOfEarlierReleasesFinish(t *testing.T) {
	for name, fixture := range map[string]struct {
		order int
		want  string
	}{
		"format1-walks":  {1, "677849536"},
		"format1-chains": {4, "2507084"},
		"format1-planar": {1, "3023313284"},
		"format1-dimers": {32, "5051532105"},
		// Stopped in a step of two Slurm tasks, of which one is done.
		"format1-tasks": {1, "677849536"},
		// Stopped within a step, between steps, and among the tasks of a second round.
		"format2-begun":  {1, "2480304"},
		"format2-planar": {1, "3023313284"},
		"format2-tasks":  {1, "2480304"},
		// Halved: stopped on the way to the seam, and within the gluing.
		"format2-half":   {1, "745416341496"},
		"format2-folded": {1, "677849536"},
		"format2-gluing": {1, "677849536"},
		// The hub on the rim and a stub at the seam; headings, folded; anchors; loops; a length that drops edges.
		"format3-paths":  {1, "3266598486981642"},
		"format3-bends":  {1, "677849536"},
		"format3-pairs":  {2, "124327144769"},
		"format3-loops":  {0, "360783593"},
		"format3-length": {1, "3388"},
		// Stopped with some counts in pages; with senses and headings.
		"format4-pages":    {1, "1"},
		"format4-directed": {0, "100352"},
		// A recount modulo several primes, whose product is above the count.
		"format5-recount": {1, "745416341496"},
		// Stopped among the branches, and after the smaller jobs.
		"format5-far":     {1, "0"},
		"format5-classes": {1, "377919174"},
	} {
		source := filepath.Join("testdata", name)
		dir := filepath.Join(t.TempDir(), "moved $here 100%")
		if err := os.CopyFS(dir, os.DirFS(source)); err != nil {
			t.Fatal(err)
		}
		before := contents(t, vfs.Default, dir)
		if runs, err := CheckSnapshot(t.Context(), dir); err != nil || runs == 0 || !maps.Equal(before, contents(t, vfs.Default, dir)) {
			t.Fatalf("%s: checking found %d runs, %v, or changed a file", name, runs, err)
		}
		var did [2]atomic.Bool
		results, err := Resume(t.Context(), dir, Options{fs: spy(vfs.Default, func(op errorfs.Op) error {
			if name := filepath.Base(op.Path); op.Kind == errorfs.OpCreate && strings.Contains(name, ".done") {
				did[name[0]-'0'].Store(true)
			}
			return nil
		})})
		if did[0].Load() || did[1].Load() != strings.HasSuffix(name, "-tasks") {
			t.Errorf("%s: task 0 was done again, or task 1 was not done", name)
		}
		afresh := map[string]result.Job{"format4-pages": pagedJob}
		if err == nil && results[0].By != "" {
			afresh[name] = results[0].Job
		}
		if job, compared := afresh[name]; compared && show(results) != show(mustCount(t, job, roomy())) || name == "format5-far" && show(results) != show(oneByOne(t, farJob())) {
			t.Errorf("%s: got %s", name, show(results))
		}
		if err != nil || results[0].Counts[fixture.order].String() != fixture.want {
			t.Errorf("%s: got %s, %v", name, show(results), err)
		}
	}
}

func TestFinishedRunKeepsOnlyItsJobAndResult(t *testing.T) {
	o := tiny(vfs.NewMem())
	first := mustCount(t, faultJob, o)
	if got := slices.Sorted(maps.Keys(contents(t, o.fs, "run"))); !slices.Equal(got, []string{"run/job.json", "run/lock", "run/result.json"}) {
		t.Errorf("it holds %v", got)
	}
	if again := mustCount(t, box("0-2", 7, 6), o); show(again) != show(first) || again[0].Cost != first[0].Cost {
		t.Errorf("it was counted again: %+v", again)
	}
}

func TestRunWithoutADirectoryResumesAndLeavesNothing(t *testing.T) {
	o := tiny(vfs.NewMem())
	o.Dir = ""
	countUntil(t, faultJob, o, 2)
	if names, _ := o.fs.List(""); len(names) != 1 || !strings.HasPrefix(names[0], "hamsweep-6x7-chains-0-2-") {
		t.Fatalf("it made %v", names)
	}
	notes := ""
	o.Note = func(text string) { notes += text }
	mustCount(t, faultJob, o)
	if names, _ := o.fs.List(""); len(names) != 0 || !strings.Contains(notes, "resuming") || strings.Contains(notes, "vertex 0") {
		t.Errorf("it left %v and said %q", names, notes)
	}
}

func TestDirectoriesOfOthersAreRefusedUntouched(t *testing.T) {
	o := tiny(vfs.NewMem())
	countUntil(t, faultJob, o, 2)
	begun := contents(t, o.fs, "run")
	newer := maps.Clone(begun)
	newer["run/job.json"] = strings.Replace(newer["run/job.json"], `"format":6`, `"format":99`, 1)
	for _, c := range []struct {
		files   map[string]string
		job     result.Job
		modulus *big.Int
		want    string
	}{
		{begun, box("0-1", 6, 7), nil, "another job"},
		{begun, box("0-2", 5, 7), nil, "another job"},
		{begun, faultJob, big.NewInt(7), "another job"},
		{newer, faultJob, nil, "format version 99"},
		{map[string]string{"run/thesis.tex": "x", "run/db/mine": "y"}, faultJob, nil, "other files"},
		{map[string]string{"run/result.json": "{}"}, faultJob, nil, "other files"},
		{map[string]string{"run": "a file"}, faultJob, nil, "is a file"},
	} {
		o.fs, o.Modulus = lay(t, c.files), c.modulus
		if _, err := Count(t.Context(), c.job, o); !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), c.want) || !maps.Equal(c.files, contents(t, o.fs, "")) {
			t.Errorf("got %v, want %q and no change", err, c.want)
		}
	}
}

func TestDirectoryInUseIsRefusedAndShownAsRunning(t *testing.T) {
	o := tiny(vfs.Default)
	o.Dir = t.TempDir()
	countUntil(t, faultJob, o, 2)
	if status, err := Inspect(o.Dir); err != nil || status.State != "stopped" || status.Progress.Snapshot == 0 {
		t.Errorf("status %+v, %v", status, err)
	}
	lock, err := store.Lock(vfs.Default, filepath.Join(o.Dir, rundir.LockFile))
	if err != nil {
		t.Fatal(err)
	}
	defer lock.Close()
	if _, err := Count(t.Context(), faultJob, o); !errors.Is(err, store.ErrLocked) {
		t.Errorf("count: %v", err)
	}
	if status, err := Inspect(o.Dir); err != nil || status.State != "running" {
		t.Errorf("status %+v, %v", status, err)
	}
}

func TestShortDiskIsAnnouncedBeforeStarting(t *testing.T) {
	fs := vfs.NewMem()
	fs.TestingSetDiskUsage(vfs.DiskUsage{AvailBytes: 1000, TotalBytes: 1 << 20})
	o, notes := faultOptions(fs), ""
	o.Note = func(text string) { notes += text }
	mustCount(t, faultJob, o)
	if !strings.Contains(notes, "there is room for 1000 B") {
		t.Errorf("it said %q", notes)
	}
}

func TestARunOfAnEarlierFormatGoesOnInThePresentOne(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/format2-planar")); err != nil {
		t.Fatal(err)
	}
	if _, err := Resume(t.Context(), dir, Options{}); err != nil {
		t.Fatal(err)
	}
	for name, text := range contents(t, vfs.Default, dir) {
		if strings.HasSuffix(name, ".json") && !strings.Contains(text, fmt.Sprintf(`"format":%d,`, seal.Format)) {
			t.Errorf("%s is %s", name, text)
		}
	}
}
