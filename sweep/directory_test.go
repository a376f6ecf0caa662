package sweep

import (
	"errors"
	"flag"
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

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

var addFixtures = flag.Bool("add-fixtures", false, "write the half-finished runs that testdata lacks")

func square(n int) lattice.Spec { return lattice.Spec{Shape: []int{n, n}} }

// stopAt returns what writes a run that is stopped at its second snapshot, halved if it can be.
func stopAt(t *testing.T, job result.Job, order string) func(dir string) {
	return func(dir string) {
		o := halved(tiny(vfs.Default))
		o.Dir, o.Order = dir, order
		if countUntil(t, job, o, 2) != nil {
			t.Fatalf("%s finished", job)
		}
	}
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	for name, data := range files {
		name = filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(data), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

// Every release must finish these. Add to them; never rewrite one.
func TestHalfFinishedRunsOfEarlierReleasesFinish(t *testing.T) {
	for name, fixture := range map[string]struct {
		order int
		want  string
		write func(dir string) // if this release can
	}{
		"format1-walks":  {1, "677849536", nil},
		"format1-chains": {4, "2507084", nil},
		"format1-planar": {1, "3023313284", nil},
		"format1-dimers": {32, "5051532105", nil},
		// Stopped in a step of two Slurm tasks, of which one is done.
		"format1-tasks": {1, "677849536", nil},
		// Stopped within a step, between steps, and among the tasks of a second round.
		"format2-begun": {1, "2480304", func(dir string) {
			writeFiles(t, dir, moved(withinAStep(t), "run", "."))
		}},
		"format2-planar": {1, "3023313284", func(dir string) {
			o := tiny(vfs.Default)
			o.Dir, o.CRT = dir, true
			countUntil(t, box("1", 8, 8), o, 7)
		}},
		"format2-tasks": {1, "2480304", func(dir string) { stopAmongTasks(t, dir) }},
		// Halved: stopped on the way to the seam, and within the gluing.
		"format2-half": {1, "745416341496", func(dir string) {
			o := halved(tiny(vfs.Default))
			o.Dir = dir
			countUntil(t, box("1", 9, 9), o, 2)
		}},
		"format2-folded": {1, "677849536", func(dir string) {
			o := halved(tiny(vfs.Default))
			o.Dir, o.Order = dir, "layers:3,2,1:folded"
			countUntil(t, box("1", 3, 3, 4), o, 2)
		}},
		"format2-gluing": {1, "677849536", func(dir string) {
			o := tiny(vfs.Default)
			o.Dir = dir
			stopWithinTheGluing(t, o)
		}},
		// The hub on the rim and a stub at the seam; headings, folded; anchors; loops; a length that drops edges.
		"format3-paths": {1, "3266598486981642", stopAt(t, result.Job{Graph: square(9), From: "1,1", To: "9,9", Vacancies: "any"}, "ramp")},
		"format3-bends": {1, "677849536", stopAt(t, result.Job{Graph: lattice.Spec{Shape: []int{3, 3, 4}}, Chains: "1", By: "bends"}, "layers:folded")},
		"format3-pairs": {2, "124327144769", stopAt(t, result.Job{Graph: square(8), Pairs: [][2]string{{"1,1", "8,8"}, {"2,5", "7,7"}}, Vacancies: "any"}, "layers")},
		"format3-loops": {0, "360783593", stopAt(t, result.Job{Graph: square(8), Loops: true, By: "loops"}, "layers")},
		// Stopped with some counts in pages.
		"format4-pages": {1, "1", func(dir string) {
			o := faultOptions(vfs.Default)
			o.Dir = dir
			countUntil(t, pagedJob, o, 2)
		}},
		// A recount modulo several primes, whose product is above the count.
		"format5-recount": {1, "745416341496", func(dir string) {
			job, o := box("1", 9, 9), tiny(vfs.Default)
			o.Dir, o.Recheck, o.Disk, o.Force = dir, &mustCount(t, job, roomy())[0], 1<<20, true
			countUntil(t, job, o, 23)
		}},
		// Stopped among the branches, and after the smaller jobs.
		"format5-far": {1, "0", stopAt(t, farJob(), "layers")},
		"format5-classes": {1, "377919174", func(dir string) {
			o := tiny(vfs.Default)
			o.Dir = dir
			for countUntil(t, classesOf(box("1", 8, 8)), o, 1) == nil {
				if _, err := os.Stat(filepath.Join(dir, "head.json")); err == nil {
					return
				}
			}
		}},
		"format4-directed": {0, "100352", stopAt(t, result.Job{Graph: lattice.Spec{Lattice: "manhattan", Shape: []int{8, 8}}, Directed: true, Chains: "0-1", By: "bends"}, "diagonal")},
		"format3-length":   {1, "3388", stopAt(t, result.Job{Graph: square(15), From: "8,8", MaxLength: 7, Vacancies: "200-224"}, "layers")},
	} {
		source := filepath.Join("testdata", name)
		if _, err := os.Stat(source); err != nil && *addFixtures {
			fixture.write(source)
		}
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
		if name == "format5-far" && show(results) != show(oneByOne(t, farJob())) {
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
	newer["run/job.json"] = strings.Replace(newer["run/job.json"], `"format":2`, `"format":99`, 1)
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
	if !strings.Contains(notes, "only 1000 B is free") {
		t.Errorf("it said %q", notes)
	}
}

func TestOnlyWhatAnEarlierReleaseWouldMisreadIsOfFormat3(t *testing.T) {
	corners := result.Job{Graph: square(7), From: "1,1", To: "7,7"}
	for _, c := range []struct {
		job         result.Job
		run, result int
	}{
		{box("1", 6, 7), 2, 1},
		{corners, 3, 1}, // for its hub
		{result.Job{Graph: square(6), Vacancies: "any"}, 3, 3},
		{result.Job{Graph: square(6), MaxLength: 30}, 3, 3},
		{result.Job{Graph: square(8), Pairs: [][2]string{{"2,2", "3,2"}}}, 3, 3},
		{result.Job{Graph: square(8), Loops: true}, 3, 3},
		{result.Job{Graph: square(6), By: "bends"}, 3, 3},
	} {
		o := tiny(vfs.NewMem())
		o.Order = "layers"
		countUntil(t, c.job, o, 1)
		d := &rundir.Dir{FS: o.fs, Path: o.Dir}
		if err := errors.Join(d.ReadJob(), d.ReadSnapshot()); err != nil || d.Snapshot.Format != c.run {
			t.Errorf("%s: its snapshot is of format %d, %v", c.job, d.Snapshot.Format, err)
		}
		mustCount(t, c.job, o)
		files := contents(t, o.fs, "run")
		for name, format := range map[string]int{"run/job.json": c.run, "run/result.json": c.result} {
			if !strings.Contains(files[name], fmt.Sprintf(`"format":%d,`, format)) {
				t.Errorf("%s: %s is %s", c.job, name, files[name])
			}
		}
	}
}
