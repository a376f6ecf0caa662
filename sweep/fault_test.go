package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// faultJob has several steps, some of which spill. longJob also commits within
// its steps, to give back the disk, and merges spills.
var faultJob, longJob = box("0-2", 6, 7), box("0-2", 3, 3, 3)

func faultOptions(fs vfs.FS) Options {
	o := tiny(fs)
	o.budget, o.pageBytes = 40<<10, 500
	return o
}

// finishes checks that a directory leads to the right count, from a snapshot
// no earlier than the given one. It returns the snapshot.
func finishes(t *testing.T, job result.Job, fs vfs.FS, committed int, want []result.Result, what string) rundir.Snapshot {
	t.Helper()
	found := snapshotIn(t, fs, what)
	if found != nil && found.Sequence < committed {
		t.Fatalf("%s: found snapshot %d of %d", what, found.Sequence, committed)
	}
	o := roomy()
	o.fs, o.Dir = fs, "run"
	if found != nil && found.States != nil && seenBefore(job, found) {
		r, _ := newRun(o)
		if _, err := r.finish(nil, r.begin(t.Context(), job)); err != nil {
			t.Fatalf("%s: %v", what, err)
		}
	} else if got, err := Count(t.Context(), job, o); err != nil || show(got) != show(want) {
		t.Fatalf("%s: got %s, %v", what, show(got), err)
	}
	return *cmp.Or(found, new(rundir.Snapshot))
}

var finished sync.Map

// seenBefore reports whether a snapshot with the same states and counts has been finished. Another like it then need only
// be opened, which reads every run against those totals. One time in sixteen it says no all the same.
func seenBefore(job result.Job, s *rundir.Snapshot) bool {
	key := fmt.Sprint(job, s.Manifest.Revision, s.Slicing, s.Pass, s.At, s.Counts, s.Pages, s.States.Totals)
	if s.Begun != nil {
		key += fmt.Sprint(s.Begun.End, s.Begun.Next, s.Begun.Made.Totals)
	}
	times, _ := finished.LoadOrStore(key, new(atomic.Int64))
	return times.(*atomic.Int64).Add(1)%16 != 1
}

// snapshotIn returns nil if the run is finished.
func snapshotIn(t *testing.T, fs vfs.FS, what string) *rundir.Snapshot {
	t.Helper()
	d := &rundir.Dir{FS: fs, Path: "run"}
	err := d.ReadJob()
	if err == nil && d.Finished {
		return nil
	}
	if err = cmp.Or(err, d.ReadSnapshot()); err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	return &d.Snapshot
}

// withinAStep returns the files of a run that was stopped within a step.
func withinAStep(t *testing.T) map[string]string {
	o := faultOptions(vfs.NewMem())
	for countUntil(t, longJob, o, 1) == nil {
		if s := snapshotIn(t, o.fs, "a stopped run"); s.Begun != nil {
			return contents(t, o.fs, "run")
		}
	}
	t.Fatal("no snapshot was within a step")
	return nil
}

func isCommitted(op errorfs.Op) bool {
	return op.Kind == errorfs.OpCreate && strings.Contains(op.Path, "head.json")
}

func TestPowerLossAtEveryFileOperationLosesNoSnapshot(t *testing.T) {
	t.Parallel()
	if begun := cutPowerEverywhere(t, longJob, faultOptions, func(fs vfs.FS) vfs.FS { return fs }); begun < 100 {
		t.Errorf("only %d were within a step", begun)
	}
}

// cutPowerEverywhere returns how many of the cuts were within a step.
func cutPowerEverywhere(t *testing.T, job result.Job, options func(vfs.FS) Options, mount func(vfs.FS) vfs.FS) (begun int) {
	want := mustCount(t, job, roomy())
	type crash struct {
		fs        vfs.FS
		committed int
		what      string
	}
	var crashes []crash
	var mu sync.Mutex
	fs, rng, committed := withDrives(newCrashFS()), rand.New(rand.NewPCG(1, 1)), 0
	last := map[int]map[string]string{}
	mustCount(t, job, options(spy(mount(fs), func(op errorfs.Op) error {
		mu.Lock()
		defer mu.Unlock()
		if isCommitted(op) {
			committed++
			clear(last)
		}
		if op.Kind.ReadOrWrite() == errorfs.OpIsRead { // which leaves the disk the same
			return nil
		}
		for _, kept := range []int{0, 50, 100} {
			clone := fs.afterPowerLoss(kept, rng)
			if files := contents(t, clone, ""); last[kept] == nil || !maps.Equal(files, last[kept]) {
				last[kept] = files
				crashes = append(crashes, crash{clone, committed, fmt.Sprintf("power loss %d before %v keeping %d%%", len(crashes), op, kept)})
			}
		}
		return nil
	})))
	for _, c := range crashes {
		if finishes(t, job, mount(c.fs), c.committed, want, c.what).Begun != nil {
			begun++
		}
	}
	t.Logf("%d power losses over %d snapshots, %d within a step", len(crashes), committed, begun)
	if committed < 2 {
		t.Error("that is too few snapshots")
	}
	return begun
}

func TestAnErrorAtEveryFileOperationLosesNoSnapshot(t *testing.T) {
	t.Parallel()
	// An I/O error passes; a full disk stays full.
	for _, failure := range []error{syscall.EIO, syscall.ENOSPC} {
		failEveryOperation(t, faultJob, faultOptions, nil, failure, math.MaxInt)
		failEveryOperation(t, longJob, faultOptions, withinAStep(t), failure, 2)
	}
}

var pathOfRun = regexp.MustCompile(`\brun[/:]|/ssd\d| [./]: `)

// failEveryOperation runs a job from the given files up to `snapshots` more snapshots, once for each operation that can fail.
func failEveryOperation(t *testing.T, job result.Job, options func(vfs.FS) Options, files map[string]string, failure error, snapshots int64) {
	want, stopped := mustCount(t, job, roomy()), 0
	for at := int64(1); ; at++ {
		fs := lay(t, files)
		before := snapshotIn(t, fs, "the start").Sequence
		ctx, cancel := context.WithCancel(t.Context())
		var ops, committed atomic.Int64
		var read sync.Map
		got, err := Count(ctx, job, options(spy(fs, func(op errorfs.Op) error {
			if isCommitted(op) && committed.Add(1) == snapshots {
				cancel()
			}
			if op.Kind.ReadOrWrite() == errorfs.OpIsRead && files != nil {
				if _, again := read.LoadOrStore(op, true); again { // slabs open the same runs over and over
					return nil
				}
			}
			fills := op.Kind == errorfs.OpCreate || op.Kind == errorfs.OpFileWrite || op.Kind == errorfs.OpMkdirAll
			if failure == syscall.EIO && ops.Add(1) == at || failure == syscall.ENOSPC && fills && ops.Add(1) >= at {
				return failure
			}
			return nil
		})))
		cancel()
		what := fmt.Sprintf("%s: %v at operation %d (%v)", job, failure, at, err)
		if err == nil && show(got) != show(want) {
			t.Fatalf("%s: got %s", what, show(got))
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			stopped++
			if failure == syscall.ENOSPC && !strings.Contains(err.Error(), "the run needs up to") {
				t.Errorf("%s: it does not say how much room is needed", what)
			}
			goesOn := errors.As(err, new(*StoppedError)) || strings.Contains(err.Error(), "run the command again")
			if errors.Is(err, store.ErrDamaged) || !goesOn || !pathOfRun.MatchString(err.Error()) {
				t.Errorf("%s: it should name a path, and say that the run can go on", what)
			}
		}
		// The clone is the disk as the next process finds it.
		finishes(t, job, fs.afterPowerLoss(100, rand.New(rand.NewPCG(1, 1))), before+int(committed.Load()), want, what)
		if ops.Load() < at {
			break
		}
	}
	t.Logf("%s: %v stopped %d runs", job, failure, stopped)
	if stopped < 10 {
		t.Error("that is too few")
	}
}

// contents returns every file below a directory.
func contents(t *testing.T, fs vfs.FS, dir string) map[string]string {
	files := map[string]string{}
	names, err := fs.List(dir)
	for _, name := range names {
		name = path.Join(dir, name)
		if info, _ := fs.Stat(name); info.IsDir() {
			maps.Copy(files, contents(t, fs, name))
		} else if data, readErr := store.ReadFile(fs, name); readErr == nil {
			files[name] = string(data)
		} else {
			err = readErr
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func lay(t *testing.T, files map[string]string) *crashFS {
	fs := withDrives(newCrashFS())
	for name, data := range files {
		if err := errors.Join(fs.MkdirAll(path.Dir(name), 0o777), store.WriteFile(fs, name, []byte(data))); err != nil {
			t.Fatal(err)
		}
	}
	return fs
}

func TestDamageToAnyFileIsNamedOrHarmless(t *testing.T) {
	t.Parallel()
	for _, snapshots := range []int64{1, 1000} {
		o := faultOptions(vfs.NewMem())
		countUntil(t, faultJob, o, snapshots)
		damageEveryFile(t, faultJob, contents(t, o.fs, "run"), 30)
	}
	damageEveryFile(t, longJob, withinAStep(t), 16)
}

// damageEveryFile deletes each file, cuts it short, and flips bits in it.
func damageEveryFile(t *testing.T, job result.Job, sound map[string]string, trials int) {
	o, want, rng, detected := roomy(), mustCount(t, job, roomy()), rand.New(rand.NewPCG(2, 2)), 0
	for _, name := range slices.Sorted(maps.Keys(sound)) {
		data := sound[name]
		for trial := range trials {
			files := maps.Clone(sound)
			bytes := []byte(data)
			if trial == 0 {
				delete(files, name)
			} else if data == "" {
				break
			} else if trial < 12 {
				files[name] = data[:(trial-1)*len(data)/11]
			} else {
				bytes[len(data)-1-rng.IntN(min(len(data), pick(rng, 64, 1<<30)))] ^= 1 << rng.IntN(8)
				files[name] = string(bytes)
			}
			o.fs = lay(t, files)
			got, err := Resume(t.Context(), "run", o)
			if err == nil && show(got) == show(want) {
				continue
			}
			detected++
			// Pebble's files are named by their kind where its error does not say which.
			kind, _, _ := strings.Cut(strings.ReplaceAll(path.Base(name), ".0", "-"), "-")
			if err == nil || !strings.Contains(err.Error(), strings.TrimLeft(kind, "0")) && !strings.Contains(err.Error(), strings.TrimSuffix(kind, ".sst")) {
				t.Fatalf("damage %d to %s: got %s, %v", trial, name, show(got), err)
			}
			after := contents(t, o.fs, "")
			for name, data := range files {
				if after[name] != data {
					t.Fatalf("opening the directory changed %s (%v)", name, err)
				}
			}
		}
	}
	if detected < 50 {
		t.Errorf("only %d kinds of damage were detected", detected)
	}
}
