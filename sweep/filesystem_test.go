package sweep

import (
	"errors"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/store"
)

// withoutLinks is a file system like exFAT.
func withoutLinks(fs vfs.FS) vfs.FS {
	return spy(fs, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpLink {
			return syscall.EPERM
		}
		return nil
	})
}

func TestWithoutHardLinksNoRunIsCopiedAndNoSnapshotLost(t *testing.T) {
	t.Parallel()
	mustCount(t, longJob, faultOptions(spy(withoutLinks(vfs.NewMem()), func(op errorfs.Op) error {
		if op.Kind == errorfs.OpCreate && path.Ext(op.Path) == ".sst" {
			t.Errorf("%s is a copy", op.Path)
		}
		return nil
	})))
	cutPowerEverywhere(t, faultJob, faultOptions, withoutLinks)
}

// noMoves is a file system on which each folder is a disk of its own.
type noMoves struct{ vfs.FS }

func (noMoves) Link(string, string) error { return syscall.EXDEV }

func (n noMoves) Rename(from, to string) error {
	if path.Dir(from) != path.Dir(to) {
		return syscall.EXDEV
	}
	return n.FS.Rename(from, to)
}

func TestADirectoryThatCannotCommitFailsBeforeAnyWork(t *testing.T) {
	for _, dir := range []string{"run", ""} {
		o := faultOptions(spy(noMoves{vfs.NewMem()}, func(op errorfs.Op) error {
			if path.Ext(op.Path) == ".run" {
				t.Errorf("it got as far as %s", op.Path)
			}
			return nil
		}))
		o.Dir, o.Progress = dir, func(Progress) { t.Error("it began to sweep") }
		if _, err := Count(t.Context(), longJob, o); err == nil || !strings.Contains(err.Error(), "needs hard links or renames") {
			t.Errorf("in %q: %v", dir, err)
		}
	}
}

func TestALargeRunIsSyncedOnlyAtItsEnd(t *testing.T) {
	var synced sync.Map
	var largest atomic.Int64
	fs := vfs.NewMem()
	o := Options{Dir: "run", Threads: 1, SnapshotEvery: -1, Whole: true, Memory: 256 << 20}
	o.fs = spy(fs, func(op errorfs.Op) error {
		if path.Ext(op.Path) != ".run" || path.Base(op.Path) == "0.run" || op.Kind != errorfs.OpFileSync && op.Kind != errorfs.OpFileSyncData && op.Kind != errorfs.OpFileSyncTo {
			return nil
		}
		if _, again := synced.LoadOrStore(op.Path, true); again {
			t.Errorf("%s was synced twice", op.Path)
		}
		if info, err := fs.Stat(op.Path); err == nil {
			largest.Store(max(largest.Load(), info.Size()))
		}
		return nil
	})
	mustCount(t, box("0", 16, 18), o)
	if largest.Load() < 1<<20 {
		t.Errorf("the largest run had only %d bytes", largest.Load())
	}
}

func TestTooManyOpenFilesIsNotDamage(t *testing.T) {
	for _, name := range []string{"job.json", "head.json", "MANIFEST", ".sst"} {
		fs := lay(t, withinAStep(t))
		o := faultOptions(spy(fs, func(op errorfs.Op) error {
			if op.Kind == errorfs.OpOpen && strings.Contains(op.Path, name) {
				return syscall.EMFILE
			}
			return nil
		}))
		_, err := Resume(t.Context(), "run", o)
		if !errors.Is(err, syscall.EMFILE) || errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), "ulimit") {
			t.Errorf("%s: %v", name, err)
		}
		finishes(t, longJob, fs, 1, mustCount(t, longJob, roomy()), name)
	}
}

func TestDamageSaysWhetherTheRunCanGoOn(t *testing.T) {
	for folder, goesOn := range map[string]bool{"stage": true, "db": false} {
		o := faultOptions(spy(vfs.NewMem(), func(op errorfs.Op) error {
			if op.Kind == errorfs.OpOpen && path.Base(path.Dir(op.Path)) == folder {
				return syscall.ENOENT
			}
			return nil
		}))
		r, _ := newRun(o)
		if err := r.begin(t.Context(), longJob); err != nil {
			t.Fatal(err)
		} else if _, err := r.complete(t.Context()); err == nil {
			t.Fatalf("no file was lost from %s", folder)
		}
		_, err := r.finish(nil, store.Damaged(path.Join("run", folder, "1.run"), errors.New("a bit is flipped")))
		if errors.As(err, new(*StoppedError)) != goesOn || strings.Contains(err.Error(), "cannot go on") == goesOn {
			t.Errorf("in %s: %v", folder, err)
		}
	}
}
