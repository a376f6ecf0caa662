package sweep

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// firstReport resumes a run, and holds it within its first step until it has reported.
func firstReport(t *testing.T, o Options) (first Progress, running Status) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var once sync.Once
	o.Progress = func(p Progress) {
		once.Do(func() {
			first = p
			running, _ = Inspect(o.Dir)
			cancel()
		})
	}
	o.fs = spy(vfs.Default, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpCreate && filepath.Ext(op.Path) == ".run" {
			<-ctx.Done()
		}
		return nil
	})
	_, _ = Resume(ctx, o.Dir, o)
	return first, running
}

func TestStatusOfAStoppedRunIsWhereItResumes(t *testing.T) {
	job, o := box("1", 3, 3, 4), tiny(vfs.Default)
	o.Dir = t.TempDir()
	f, err := Plan(t.Context(), job, o)
	if err != nil {
		t.Fatal(err)
	}
	step, stops, reached := 0, 0, 0.0
	for ; countUntil(t, job, o, 1) == nil; stops++ {
		// As a process leaves it that was killed long after its last snapshot.
		if err := rundir.WriteSealed(vfs.Default, filepath.Join(o.Dir, rundir.StatusFile), Progress{Done: 0.999, Step: 99}); err != nil {
			t.Fatal(err)
		}
		s, err := Inspect(o.Dir)
		if err != nil || s.State != "stopped" || s.Process != 0 || s.SnapshotAge <= 0 || s.Progress.Step < step || s.Progress.Steps != f.Steps ||
			s.Progress.Done == 0.999 || s.Progress.Step > step && s.Progress.Done < reached-1e-9 {
			t.Fatalf("after step %d of %d: %+v, %+v, %v", step, f.Steps, s, s.Progress, err)
		}
		step = s.Progress.Step
		if stops > 2 {
			continue
		}
		first, running := firstReport(t, o)
		reached = first.Done
		if first.Step != step || first.Steps != f.Steps || first.Done < s.Progress.Done-1e-9 {
			t.Errorf("the status was %+v, and the resume began with %+v", s.Progress, first)
		}
		if host, _ := os.Hostname(); running.State != "running" || running.Process != os.Getpid() || running.Host != host {
			t.Errorf("while it ran: %+v", running)
		}
	}
	if stops < 3 || step < f.Steps/2 {
		t.Errorf("it stopped %d times, last at step %d of %d", stops, step, f.Steps)
	}
}

func TestStatusOfFormat1GivesItsSnapshot(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/format1-walks")); err != nil {
		t.Fatal(err)
	}
	if err := os.Chtimes(filepath.Join(dir, "head.json"), time.Time{}, time.Now().Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}
	s, err := Inspect(dir)
	if p := s.Progress; err != nil || p.Step < 2 || p.Step > p.Steps || p.Done <= 0 || p.Done >= 1 || math.Abs(s.SnapshotAge-3600) > 60 {
		t.Errorf("%+v, %+v, %v", s, p, err)
	}
}
