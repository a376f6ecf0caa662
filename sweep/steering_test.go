package sweep

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
)

// changing has a resumed run take another method at once.
func changing(change func(*run, *method.Method) error) func(vfs.FS) Options {
	return func(fs vfs.FS) Options {
		o := faultOptions(fs)
		o.tamper = func(r *run) error {
			next := r.by
			err := change(r, &next)
			if err == nil {
				next, err = r.ask.Priced(context.Background(), next)
			}
			if err == nil {
				err = r.steer.take(method.Choice{Taken: next, Expected: next, Fastest: next}, r.by)
			}
			if errors.Is(err, errAfresh) {
				return nil
			}
			return err
		}
		return o
	}
}

var toResidues = changing(func(_ *run, m *method.Method) error {
	m.Moduli = modular.PrimesOf(16, m.BoundBits, 0)
	return nil
})

var toAnotherSweep = changing(func(r *run, m *method.Method) error {
	ask := r.ask
	ask.Order.Strategy = "given"
	others, err := ask.Usual(context.Background())
	m.Start, m.Sweep = forecast.Start{}, others[0].Sweep
	return err
})

func TestAFaultAtEveryFileOperationAroundAChangeOfMethodLosesNothing(t *testing.T) {
	t.Parallel()
	o := faultOptions(vfs.NewMem())
	countUntil(t, faultJob, o, 3)
	files := contents(t, o.fs, "run")
	for _, options := range []func(vfs.FS) Options{toResidues, toAnotherSweep} {
		// Each failure is followed by a power loss.
		failEveryOperation(t, faultJob, options, files, syscall.EIO, 2)
	}
}

func TestExactWeightsOfAnyLengthGoOnAsResidues(t *testing.T) {
	t.Parallel()
	job := box("0-1", 5, 70)
	want := mustCount(t, job, roomy())
	for _, snapshots := range []int64{1, 9} {
		o := whole(faultOptions(vfs.NewMem()))
		if countUntil(t, job, o, snapshots) != nil {
			t.Fatal("it was not stopped")
		}
		again := roomy()
		again.fs, again.tamper = o.fs, toResidues(nil).tamper
		if got, err := Resume(t.Context(), "run", again); err != nil || show(got) != show(want) || len(got[0].Moduli) < 2 {
			t.Errorf("got %s, %v", show(got), err)
		}
	}
}

// tightJob fits tightCap in residues, and not with exact weights.
var tightJob = box("0", 16, 16)

const tightCap = 2500 << 10

func tight(t *testing.T) (o Options, peak func() int64, notes *string) {
	o, notes = Options{Threads: 2, budget: 2 << 20}, new(string)
	o.Note = func(text string) { *notes += text + "\n" }
	return o, watched(t, &o), notes
}

func TestAResumeUnderASmallerCapChangesItsMethodAndKeepsThatCap(t *testing.T) {
	t.Parallel()
	o, _, notes := tight(t)
	countUntil(t, tightJob, o, 8)
	if s, err := Inspect(o.Dir); err != nil || s.Progress.Written == 0 || s.Progress.ToWrite == 0 {
		t.Errorf("%+v, %v", s.Progress, err)
	}
	o.Disk = tightCap
	countUntil(t, tightJob, o, 2)
	if s, err := Inspect(o.Dir); err != nil || s.Progress.Room != tightCap || !s.Progress.Fits {
		t.Errorf("%+v, %v", s.Progress, err)
	}
	o.Disk, o.budget = 0, 64<<20
	o.Begin = func(s Start) {
		if s.Forecast.DiskCap != tightCap {
			t.Errorf("the cap is %d", s.Forecast.DiskCap)
		}
	}
	got, err := Resume(t.Context(), o.Dir, o)
	if err != nil || show(got) != show(mustCount(t, tightJob, roomy())) || !strings.Contains(*notes, "modulo primes") {
		t.Errorf("got %s, %v after %s", show(got), err, *notes)
	}
}

// withQuota fails the writes below a folder as a user's quota does, though its drive has room.
type withQuota struct{ *quota.FS }

type quotaFile struct{ vfs.File }

func (q withQuota) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	file, err := q.FS.Create(name, category)
	return quotaFile{file}, asQuota(name, err)
}

func (f quotaFile) Write(p []byte) (int, error) {
	n, err := f.File.Write(p)
	return n, asQuota("", err)
}

func asQuota(name string, err error) error {
	if at := new(os.PathError); errors.Is(err, quota.ErrReached) && errors.As(err, &at) {
		return &os.PathError{Op: "write", Path: cmp.Or(name, at.Path), Err: syscall.EDQUOT}
	}
	return err
}

func TestAQuotaIsTakenAsTheRoom(t *testing.T) {
	t.Parallel()
	o, _, notes := tight(t)
	o.fs = withQuota{quota.New(o.fs, tightCap, func() []string { return []string{o.Dir} })}
	ctx, cancel := context.WithCancel(t.Context())
	o.Note = func(text string) {
		if *notes += text; strings.Contains(text, "modulo primes") {
			cancel()
		}
	}
	if _, err := Count(ctx, tightJob, o); !errors.Is(err, context.Canceled) || !strings.Contains(*notes, "found no room") {
		t.Fatalf("%v after %s", err, *notes)
	}
	got, err := Resume(t.Context(), o.Dir, Options{Memory: 256 << 20})
	if err != nil || show(got) != show(mustCount(t, tightJob, roomy())) {
		t.Errorf("got %s, %v", show(got), err)
	}
}

func TestTheOtherDrivesTakeTheShareOfOneThatFills(t *testing.T) {
	t.Parallel()
	for _, files := range []map[string]string{nil, stoppedOnThreeDrives(t)} {
		var commits atomic.Int64
		fs := lay(t, files)
		fs.TestingSetDiskUsage(vfs.DiskUsage{AvailBytes: 1 << 30, TotalBytes: 1 << 30})
		o := onThreeDrives(spy(fs, func(op errorfs.Op) error {
			if isCommitted(op) {
				commits.Add(1)
			}
			if op.Kind == errorfs.OpFileWrite && driveOf(op.Path) == "ssd1" && (files != nil || commits.Load() > 2) {
				return syscall.ENOSPC
			}
			return nil
		}))
		if got := mustCount(t, longJob, o); show(got) != show(mustCount(t, longJob, roomy())) || got[0].Moduli != nil {
			t.Errorf("got %s", show(got))
		}
	}
}

func TestAScratchDriveThatIsNotThereIsNotMade(t *testing.T) {
	dir := t.TempDir()
	_, err := Count(t.Context(), faultJob, Options{Dir: filepath.Join(dir, "run"), Scratch: []string{filepath.Join(dir, "no", "ssd")}})
	if made, _ := os.ReadDir(dir); !errors.Is(err, ErrRefused) || len(made) > 0 {
		t.Errorf("%v, and it made %v", err, made)
	}
}

func TestWhatAFileManagerLeavesIsIgnored(t *testing.T) {
	o := faultOptions(lay(t, map[string]string{"run/.DS_Store": "x", "run/Thumbs.db": "x", "run/._job.json": "x"}))
	o.Modulus = big.NewInt(7)
	if got := mustCount(t, box("0", 4, 4), o); got[0].Counts[0].Int64() != 6 {
		t.Errorf("got %s", show(got))
	}
}

func TestRunsThatShareADirectoryShareItsCap(t *testing.T) {
	dir := t.TempDir()
	disk, held := ShareDisk(dir), []int64{}
	for _, name := range []string{"a", "b", "a"} {
		o := Options{Dir: filepath.Join(dir, name), KeepSteps: true, Memory: 256 << 20}
		done := disk.Lend(&o)
		mustCount(t, box("0", 8, 8), o)
		done()
		held = append(held, o.DiskHeld)
	}
	if held[0] != 0 || held[1] < 4096 || held[2] != diskUsed(filepath.Join(dir, "b")) {
		t.Errorf("the others held %v", held)
	}
	_, err := Count(t.Context(), box("0", 8, 8), Options{Dir: filepath.Join(dir, "c"), KeepSteps: true, Disk: 8 << 20, DiskHeld: 8 << 20})
	if !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), "of the other jobs") {
		t.Error(err)
	}
}
