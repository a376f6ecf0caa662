package sweep

import (
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/store"
)

// apart is a file system on which each folder at the top is a drive: nothing moves between two.
type apart struct{ vfs.FS }

func driveOf(path string) string {
	drive, _, _ := strings.Cut(strings.TrimPrefix(path, "/"), "/")
	return drive
}

func (a apart) Link(from, to string) error {
	if driveOf(from) != driveOf(to) {
		return syscall.EXDEV
	}
	return a.FS.Link(from, to)
}

func (a apart) Rename(from, to string) error {
	if driveOf(from) != driveOf(to) {
		return syscall.EXDEV
	}
	return a.FS.Rename(from, to)
}

// withDrives makes the places that tests give as further drives.
func withDrives(fs *crashFS) *crashFS {
	for _, drive := range []string{"/ssd1", "/ssd2", "/third", "/typo"} {
		_ = store.MakeDir(fs, drive) // in memory it cannot fail
	}
	return fs
}

func onThreeDrives(fs vfs.FS) Options {
	o := faultOptions(apart{fs})
	o.Scratch = []string{"/ssd1", "/ssd2"}
	return o
}

// stoppedOnThreeDrives returns the files of a run that has tables on each.
func stoppedOnThreeDrives(t *testing.T) map[string]string {
	o := onThreeDrives(lay(t, nil))
	for countUntil(t, longJob, o, 1) == nil {
		files, holding := contents(t, o.fs, ""), map[string]bool{}
		for name := range files {
			if strings.HasSuffix(name, ".sst") {
				holding[driveOf(name)] = true
			}
		}
		if len(holding) == 3 {
			return files
		}
	}
	t.Fatal("no snapshot was on all the drives")
	return nil
}

func TestStatesAreSpreadEvenlyAndNothingIsCopiedOrLeft(t *testing.T) {
	t.Parallel()
	written := map[string]*atomic.Int64{"run": {}, "ssd1": {}, "ssd2": {}}
	o := onThreeDrives(spy(lay(t, nil), func(op errorfs.Op) error {
		if op.Kind == errorfs.OpCreate && strings.HasSuffix(op.Path, ".sst") {
			t.Errorf("%s is a copy", op.Path)
		} else if op.Kind == errorfs.OpCreate && strings.HasSuffix(op.Path, ".run") && !strings.HasSuffix(op.Path, "/0.run") {
			written[driveOf(op.Path)].Add(1)
		}
		return nil
	}))
	if got, want := mustCount(t, longJob, o), mustCount(t, longJob, roomy()); show(got) != show(want) {
		t.Errorf("got %s", show(got))
	}
	for drive, runs := range written {
		if 2*runs.Load() < written["run"].Load() || runs.Load() < 20 {
			t.Errorf("%s took %d runs, and the directory %d", drive, runs.Load(), written["run"].Load())
		}
	}
	left, _ := o.fs.List("ssd1")
	if got := slices.Sorted(maps.Keys(contents(t, o.fs, ""))); len(left) > 0 || !slices.Equal(got, []string{"run/job.json", "run/lock", "run/result.json"}) {
		t.Errorf("it left %v and %v", got, left)
	}
}

func TestPowerLossAtEveryOperationOnEveryDriveLosesNoSnapshot(t *testing.T) {
	t.Parallel()
	cutPowerEverywhere(t, faultJob, onThreeDrives, func(fs vfs.FS) vfs.FS { return fs })
	cutPowerEverywhere(t, faultJob, onThreeDrives, withoutLinks)
}

func TestAnErrorAtEveryOperationOnEveryDriveLosesNoSnapshot(t *testing.T) {
	t.Parallel()
	failEveryOperation(t, faultJob, onThreeDrives, nil, syscall.ENOSPC, math.MaxInt)
	failEveryOperation(t, box("0", 4, 4), onThreeDrives, nil, syscall.EIO, math.MaxInt) // taking the drives, and clearing them
	failEveryOperation(t, longJob, onThreeDrives, stoppedOnThreeDrives(t), syscall.EIO, 1)
}

func TestDamageOnAnyDriveIsNamedOrHarmless(t *testing.T) {
	t.Parallel()
	damageEveryFile(t, longJob, stoppedOnThreeDrives(t), 14)
}

// moved returns files with one drive under another name.
func moved(files map[string]string, from, to string) map[string]string {
	renamed := map[string]string{}
	for name, data := range files {
		if rest, on := strings.CutPrefix(name, from+"/"); on {
			name = to + "/" + rest
		}
		renamed[name] = data
	}
	return renamed
}

func TestAMissingDriveIsNamedAndFoundWhereItHasMoved(t *testing.T) {
	t.Parallel()
	files := moved(stoppedOnThreeDrives(t), "ssd2", "new")
	o := faultOptions(lay(t, files))
	for _, o.Scratch = range [][]string{nil, {"/typo"}, {"/ssd1", "/ssd2"}} {
		_, err := Resume(t.Context(), "run", o)
		if !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), "drive /ssd2 is missing") || !maps.Equal(files, contents(t, o.fs, "")) {
			t.Errorf("with %v: %v, or it changed a file", o.Scratch, err)
		}
	}
	o.Scratch = []string{"/new", "/third"}
	countUntil(t, longJob, o, 2)
	if names, _ := o.fs.List("third"); len(names) != 1 {
		t.Errorf("the added drive holds %v", names)
	}
	finishes(t, longJob, o.fs, 3, mustCount(t, longJob, roomy()), "with no flag")
}

func TestACopyCannotHarmTheDrivesThatItShares(t *testing.T) {
	t.Parallel()
	files := stoppedOnThreeDrives(t)
	maps.Copy(files, moved(moved(moved(files, "run", "copy"), "ssd1", "kept1"), "ssd2", "kept2"))
	o := faultOptions(lay(t, files))
	countUntil(t, longJob, o, 1)
	before := contents(t, o.fs, "")
	if _, err := Resume(t.Context(), "copy", o); !errors.Is(err, ErrRefused) || !maps.Equal(before, contents(t, o.fs, "")) {
		t.Errorf("the copy: %v", err)
	}
	want := mustCount(t, longJob, roomy())
	whole := roomy()
	whole.fs, whole.Scratch = o.fs, []string{"/kept1", "/kept2"}
	if got, err := Resume(t.Context(), "copy", whole); err != nil || show(got) != show(want) {
		t.Errorf("with copies of its drives: %s, %v", show(got), err)
	}
	finishes(t, longJob, o.fs, 2, want, "the original")
}

func TestADriveThatGoesDuringARunIsNotDamage(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ssd, away := filepath.Join(dir, "ssd"), filepath.Join(dir, "away")
	var commits atomic.Int64
	o := faultOptions(spy(vfs.Default, func(op errorfs.Op) error {
		if isCommitted(op) && commits.Add(1) == 3 {
			return os.Rename(ssd, away)
		}
		return nil
	}))
	o.Dir, o.Scratch = filepath.Join(dir, "run"), []string{ssd}
	_ = os.Mkdir(ssd, 0o777)
	_, err := Count(t.Context(), longJob, o)
	if !errors.As(err, new(*StoppedError)) || errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), ssd+" is missing") {
		t.Fatal(err)
	}
	got, err := Resume(t.Context(), o.Dir, Options{Scratch: []string{away}})
	if err != nil || show(got) != show(mustCount(t, longJob, roomy())) {
		t.Errorf("got %s, %v", show(got), err)
	}
}

// Every release must finish this one. Never rewrite it.
func TestAHalfFinishedRunOnThreeDrivesFinishes(t *testing.T) {
	source, dir := filepath.Join("testdata", "format5-spread"), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(source)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	got, err := Resume(t.Context(), "run", Options{Scratch: []string{"ssd2", "ssd1"}})
	if err != nil || got[0].Counts[1].String() != "2480304" {
		t.Errorf("got %s, %v", show(got), err)
	}
}
