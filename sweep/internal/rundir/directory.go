// Package rundir is the run directory: its manifest, lock, snapshot and
// results. It knows nothing of how a step is made. docs/format.md has the files.
package rundir

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"syscall"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/spread"
)

// The files of a run directory, beside those of its store.
const (
	JobFile    = "job.json"
	resultFile = "result.json"
	StatusFile = "status.json"
	LockFile   = "lock"
	TasksDir   = "tasks"
	LogsDir    = "logs"
	FixedDir   = "fixed"
	pagesDir   = "counts"
	headFile   = "head.json" // the store's
)

// A Dir is a run directory as it was found.
type Dir struct {
	FS   vfs.FS
	Path string
	// Scratch has the absolute paths that the user gives for further drives: new ones, or those that have moved.
	Scratch []string
	// Shared has the folders on further drives that Prepare has left to the directory of which this may be a copy.
	Shared []string

	Manifest *Manifest // nil if it holds no job yet
	Mended   error     // why the manifest is the snapshot's copy
	Finished bool      // it has sound results
	written  bool      // job.json is this process's
	store    *store.Store
	Snapshot Snapshot
	lock     io.Closer
	signed   bool // process.json is this process's

	drives     driveList
	driveLocks []io.Closer
	union      *spread.Union // the store's view of the drives
	dealer     *spread.Dealer
	limits     spread.Limits // of the folders in which a write has found no room
}

// File returns the path of a file within the directory.
func (d *Dir) File(names ...string) string {
	return d.FS.PathJoin(append([]string{d.Path}, names...)...)
}

var litter = regexp.MustCompile(`(?i)^(\.DS_Store|\._.*|\.localized|\.directory|\.Trash.*|\.Spotlight-V100|\.fseventsd|\.TemporaryItems|\.nfs[0-9a-f]+|\.snapshots?|\.stfolder|` +
	`Thumbs\.db|desktop\.ini|@eaDir|lost\+found|System Volume Information|\$RECYCLE\.BIN)$`)

// IsLitter reports whether a name is one that file systems and file managers leave in a folder, which is then still as good as empty.
func IsLitter(name string) bool { return litter.MatchString(name) }

// ReadJob finds what job the directory holds, and whether it is finished.
// It changes nothing and needs no lock.
func (d *Dir) ReadJob() error {
	checked := d.Finished // results never change, and may be long
	d.Manifest, d.Finished, d.Mended = nil, false, nil
	if info, err := d.FS.Stat(d.Path); errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, syscall.ENAMETOOLONG) || errors.Is(err, syscall.ELOOP) {
		return refusal.Of(err)
	} else if err != nil {
		return err
	} else if !info.IsDir() {
		return refusal.New("%s is a file: name a directory", d.Path)
	}
	names, err := d.FS.List(d.Path)
	if err != nil {
		return err
	}
	locked := slices.Contains(names, LockFile)
	names = slices.DeleteFunc(names, func(name string) bool {
		return name == LockFile || name == JobFile+".tmp" || IsLitter(name)
	})
	if len(names) == 0 {
		return nil
	}
	m := new(Manifest)
	err = ReadSealed(d.FS, d.File(JobFile), m)
	if errors.Is(err, fs.ErrNotExist) {
		if !locked || !slices.Contains(names, "db") && !slices.Contains(names, resultFile) {
			return refusal.New("%s is not a run directory and holds other files, such as %s: name a new or empty directory", d.Path, slices.Min(names))
		}
		err = store.Damaged(d.File(JobFile), fs.ErrNotExist)
	}
	if errors.Is(err, store.ErrDamaged) && d.ReadSnapshot() == nil && d.Snapshot.Manifest != nil {
		m, d.Mended, err = d.Snapshot.Manifest, err, nil
	}
	if err != nil {
		return err
	}
	d.Manifest = m
	if !slices.Contains(names, resultFile) {
		return nil
	}
	if !checked {
		err = d.checkResults()
	}
	d.Finished = err == nil
	return err
}

// Take locks the directory, making it if need be, and reads it afresh. It
// does nothing if the lock is held already.
func (d *Dir) Take() (err error) {
	if d.lock != nil {
		return nil
	}
	if err := store.MakeDir(d.FS, d.Path); err != nil {
		return err
	}
	if d.lock, err = store.Lock(d.FS, d.File(LockFile)); errors.Is(err, store.ErrLocked) {
		return refusal.New("%w: wait for it, or see hamsweep status", err)
	} else if err != nil {
		return err
	}
	if err := d.ReadJob(); err != nil || d.Finished {
		return err
	}
	return d.ReadSnapshot()
}

// Begin makes the directory hold a job, unless it does already.
func (d *Dir) Begin(m *Manifest) error {
	if d.lock == nil {
		if err := d.Take(); err != nil {
			return err
		}
		if d.Manifest != nil {
			return refusal.New("another process has begun a job in %s: run the command again", d.Path)
		}
	}
	if d.Manifest == nil {
		if err := WriteSealed(d.FS, d.File(JobFile), m); err != nil {
			return err
		}
		d.written = true
	}
	d.Manifest = m
	return d.signIn()
}

// Prepare makes a begun directory writable, if its snapshot passes Check. It writes
// the manifest again, which mends it, and has an earlier release refuse the directory by its version.
func (d *Dir) Prepare(ctx context.Context, goroutines int) error {
	if err := d.Check(ctx, goroutines); err != nil {
		return err
	}
	if err := d.takeDrives(); err != nil {
		return err
	}
	d.union.Others, d.dealer = d.drives.folders(), spread.NewDealer(d.FS, d.Folders(), d.limits)
	if err := d.relocateRuns(); err != nil {
		return err
	}
	d.Manifest.Spread = d.drives.Drives != nil
	if err := d.store.Prepare(); err != nil || d.written && !d.Manifest.Spread {
		return err
	}
	return WriteSealed(d.FS, d.File(JobFile), d.Manifest)
}

// Reopen goes back to the snapshot after a write has failed, which may have ended the store, and deletes all that was not committed.
func (d *Dir) Reopen() error {
	_ = d.closeStore() // it fails as the write did
	if err := d.readStore(); err != nil {
		return err
	}
	d.dealer = spread.NewDealer(d.FS, d.Folders(), d.limits)
	return d.store.Prepare()
}

// Stage returns the path at which to write a run of about the given bytes for the next commit.
func (d *Dir) Stage(id uint64, bytes float64) string {
	return d.FS.PathJoin(d.dealer.Next(bytes), spread.Stage, d.FS.PathBase(d.store.Stage(id)))
}

// IsStaged reports whether a path names a run which no snapshot holds.
func (d *Dir) IsStaged(path string) bool {
	return d.store != nil && slices.ContainsFunc(d.Folders(), func(folder string) bool { return d.FS.PathDir(path) == d.FS.PathJoin(folder, spread.Stage) })
}

// ClearStage deletes the runs that were not committed.
func (d *Dir) ClearStage() error { return d.store.ClearStage() }

func (d *Dir) closeStore() error {
	if d.store == nil {
		return nil
	}
	return d.store.Close()
}

// Close gives up the lock. Whatever was committed is durable already.
func (d *Dir) Close() error {
	err := cmp.Or(d.closeStore(), d.unlockDrives())
	d.signOut()
	if d.lock != nil {
		err = cmp.Or(err, d.lock.Close())
	}
	return err
}
