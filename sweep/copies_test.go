package sweep

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

// stoppedWithScratch leaves a run in the current directory, at run, that has tables in a folder within ssd.
func stoppedWithScratch(t *testing.T) {
	t.Chdir(t.TempDir())
	o := faultOptions(vfs.Default)
	o.Scratch = []string{"ssd"}
	_ = os.Mkdir("ssd", 0o777)
	for countUntil(t, longJob, o, 1) == nil {
		if tables, _ := filepath.Glob("ssd/*/db/*.sst"); tables != nil {
			return
		}
	}
	t.Fatal("no snapshot was on the scratch drive")
}

func resumesToItsCount(t *testing.T, dir string, scratch ...string) {
	t.Helper()
	if got, err := Resume(t.Context(), dir, Options{Scratch: scratch}); err != nil || got[0].Counts[1].String() != "2480304" {
		t.Errorf("%s: %s, %v", dir, show(got), err)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestACopyThatGoesOnLeavesTheOriginalItsStates(t *testing.T) {
	for name, c := range map[string]struct {
		change   func() error
		original string
		scratch  []string
	}{
		"as it is":            {func() error { return nil }, "run", nil},
		"with the same flags": {func() error { return nil }, "run", []string{"ssd"}},
		"the original moved":  {func() error { return os.Rename("run", "moved") }, "moved", nil},
		"the drive moved":     {func() error { return os.Rename("ssd", "mounted") }, "run", []string{"mounted"}},
	} {
		t.Run(name, func(t *testing.T) {
			stoppedWithScratch(t)
			must(t, os.CopyFS("backup", os.DirFS("run")))
			must(t, c.change())
			resumesToItsCount(t, "backup", c.scratch...)
			resumesToItsCount(t, c.original, c.scratch...)
			if left, _ := filepath.Glob("*/hamsweep-*"); left != nil {
				t.Errorf("they left %v", left)
			}
		})
	}
}

func TestAMovedDirectoryTakesItsScratchFolderAlong(t *testing.T) {
	stoppedWithScratch(t)
	must(t, os.Rename("run", "moved"))
	resumesToItsCount(t, "moved")
	if left, _ := filepath.Glob("ssd/*"); left != nil {
		t.Errorf("it left %v", left)
	}
}

func TestAFaultWhileACopyTakesItsOwnFoldersHarmsNeither(t *testing.T) {
	t.Parallel()
	files, want := stoppedOnThreeDrives(t), mustCount(t, longJob, roomy())
	maps.Copy(files, moved(files, "run", "copy"))
	for cut := int64(1); ; cut++ {
		var operations atomic.Int64
		var committed atomic.Bool
		disk := lay(t, files)
		o := faultOptions(spy(disk, func(op errorfs.Op) error {
			committed.CompareAndSwap(false, strings.Contains(op.Path, "stage/trial"))
			if committed.Load() || strings.HasPrefix(op.Path, "/ssd") && op.Kind.ReadOrWrite() == errorfs.OpIsWrite && operations.Add(1) >= cut {
				return syscall.EIO
			}
			return nil
		}))
		if _, err := Resume(t.Context(), "copy", o); err == nil {
			t.Fatal("the copy met no fault")
		}
		for _, dir := range []string{"copy", "run"} {
			o := roomy()
			o.fs = disk
			if got, err := Resume(t.Context(), dir, o); err != nil || show(got) != show(want) {
				t.Fatalf("%s after operation %d: %s, %v", dir, cut, show(got), err)
			}
		}
		if committed.Load() {
			return
		}
	}
}

func TestARunThatEndsLeavesAUsersFilesInItsFolders(t *testing.T) {
	stoppedWithScratch(t)
	scratch, _ := filepath.Glob("ssd/*")
	mine := []string{"run/db/a", "run/stage/b", "run/counts/c", "run/tasks/d", "run/tasks/1/e", "run/fixed/f", scratch[0] + "/db/g", scratch[0] + "/stage/h"}
	for _, path := range mine {
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		must(t, os.WriteFile(path, nil, 0o666))
	}
	resumesToItsCount(t, "run")
	var left []string
	must(t, filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if !entry.IsDir() {
			left = append(left, path)
		}
		return err
	}))
	if want := append(mine, "run/job.json", "run/lock", "run/result.json"); !slices.Equal(slices.Sorted(slices.Values(left)), slices.Sorted(slices.Values(want))) {
		t.Errorf("it left %v", left)
	}
}
