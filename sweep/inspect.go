package sweep

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/cluster"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A Status describes a run directory.
type Status struct {
	Job string `json:"job"`
	// State is "running", "stopped" or "finished".
	State string `json:"state"`
	Order string `json:"order,omitempty"`
	// Scratch has its folders on further drives.
	Scratch []string `json:"scratch,omitempty"`
	// Process and Host say who runs it, or was killed while running it.
	Process int    `json:"pid,omitempty"`
	Host    string `json:"host,omitempty"`
	// SnapshotAge is the seconds since the last snapshot, if there is one.
	SnapshotAge float64 `json:"snapshot_age_seconds,omitempty"`
	// Ends is when a running process is forecast to finish.
	Ends time.Time `json:"ends,omitzero"`
	// Progress is the last progress that a running process reported, if any, or the progress of a stopped run's snapshot.
	Progress *Progress       `json:"progress,omitempty"`
	Results  []result.Result `json:"results,omitempty"`
}

func findRun(dir string) (*rundir.Dir, error) {
	d := &rundir.Dir{FS: vfs.Default, Path: dir}
	if err := d.ReadJob(); err != nil {
		return nil, err
	}
	if d.Manifest == nil {
		return nil, refusal.New("%s holds no run: name a directory that count --dir made", dir)
	}
	return d, nil
}

// Expect returns the result that a run directory will give, without its counts and its cost. The directory may be in use.
func Expect(dir string) (result.Result, error) {
	d, err := findRun(dir)
	if err != nil {
		return result.Result{}, err
	}
	return expected(d.Manifest), nil
}

// Inspect describes a run directory, which may be in use. It changes nothing.
func Inspect(dir string) (Status, error) {
	d, err := findRun(dir)
	if err != nil {
		return Status{}, err
	}
	s := Status{Job: d.Manifest.String(), State: "finished"}
	s.Order, _ = d.Manifest.OrderName()
	if d.Finished {
		s.Results, err = gather(d.Results())
		return s, err
	}
	if err := d.ReadDrives(); err != nil {
		return s, err
	}
	s.Scratch = d.Folders()[1:]
	process, last := d.Process(), new(Progress)
	s.Process, s.Host = process.ID, process.Host
	if !d.Committed().IsZero() {
		s.SnapshotAge = max(1e-3, time.Since(d.Committed()).Seconds())
	}
	reported := rundir.ReadSealed(d.FS, d.File(rundir.StatusFile), last) == nil
	s.State = "running"
	if store.Locked(d.File(rundir.LockFile)) {
		if reported && d.Reported() {
			s.Progress, s.Ends = last, time.Now().Add(time.Duration(min(last.SecondsLeft, 1e9))*time.Second).Round(time.Second)
		}
		return s, nil
	}
	s.State = "stopped"
	if err := d.ReadSnapshot(); err != nil || !d.Manifest.Counts() {
		return s, err
	}
	if m := d.Manifest; m.Goal.Kind == problem.KeptSteps && d.Snapshot.At == len(m.Order.Vertices) {
		s.State = "finished"
		s.Results, err = gather(assemble(d, m, d.Snapshot.Position))
		return s, err
	}
	s.Progress, err = snapshotProgress(d, last.Seconds)
	return s, err
}

// snapshotProgress returns the progress from which a stopped run would go on. Its tasks go on without it.
func snapshotProgress(d *rundir.Dir, seconds float64) (*Progress, error) {
	r, err := newRun(Options{Dir: d.Path})
	if err != nil {
		return nil, err
	}
	r.dir, r.Disk = d, d.Manifest.Disk
	if err = r.restore(context.Background()); err == nil && r.Mark == nil { // the forecast for this computer must do
		r.watch.expect(r, nil)
		r.Mark = r.watch.mark(0)
	}
	if err != nil {
		return nil, err
	}
	p := firstProgress(r)
	p.Steps, p.Done, p.SecondsLeft = r.Mark.Steps, r.Mark.Done, r.Mark.SecondsLeft
	p.ToWrite, p.Slices = r.Mark.ToWrite, r.Mark.Slices
	p.setFit(cmp.Or(r.Mark.Need, r.diskNeeded()), r.ask.Room)
	p.Seconds, p.Tasks = max(seconds, r.Cost.Seconds), cluster.TaskStates(d)
	return &p, nil
}

// CheckSnapshot reads every stored run of an unfinished run directory against
// its checksums and the snapshot's totals, and returns how many there are. It
// changes nothing.
func CheckSnapshot(ctx context.Context, dir string) (runs int, err error) {
	d, err := findRun(dir)
	if err != nil {
		return 0, err
	}
	if store.Locked(d.File(rundir.LockFile)) {
		return 0, refusal.New("%s %w: stop it first, or check a finished run", dir, store.ErrLocked)
	}
	if err := errors.Join(d.Mended, d.ReadSnapshot()); err != nil {
		return 0, err
	}
	if err := d.Check(ctx, runtime.GOMAXPROCS(0)); err != nil {
		return 0, err
	}
	return len(d.Snapshot.Runs()), nil
}

// IsLitter reports whether a name is one that a file system or a file manager leaves in a folder, such as .DS_Store. Runs ignore those.
func IsLitter(name string) bool { return rundir.IsLitter(name) }

// Owns reports whether a path is, or lies in, one of the files and folders that a run makes. The run may be one
// that is yet to begin in the directory coming, which may be empty.
func Owns(path, coming string) bool {
	path, _ = filepath.Abs(path)
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	} else if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	comingInfo, _ := os.Stat(coming)
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		folder := filepath.Dir(path)
		info, _ := os.Stat(folder)
		if rundir.IsOwnName(filepath.Base(path)) && (rundir.IsRunFolder(vfs.Default, folder) || os.SameFile(info, comingInfo)) {
			return true
		}
	}
	return false
}

// Remove deletes a run that no process is using, and its directory unless that holds other files.
func Remove(dir string) error {
	d, err := findRun(dir)
	if err != nil {
		return err
	}
	if err = d.Take(); err == nil {
		err = d.Tidy(true)
	}
	return cmp.Or(err, d.Close())
}
