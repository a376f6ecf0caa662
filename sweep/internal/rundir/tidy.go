package rundir

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/spread"
)

// This file deletes what a run has made. A user may keep anything in a run directory, so each file is known by
// its name or its checksum, and a folder goes only once it is empty.

// The names that a run gives to what it makes in its folders.
var (
	pageName       = regexp.MustCompile(`^\d+-\d+(\.tmp)?$`)
	quotientName   = regexp.MustCompile(`^[01]-\d+(-\d+)?$`)
	taskFolderName = regexp.MustCompile(`^\d+$`)
	taskFileName   = regexp.MustCompile(`^(step\.json|polled|\d+-[A-Z2-7]{12}(-[0-9a-f]+\.run|\.made|\.claim|\.done))(\.tmp)?$`)
	logName        = regexp.MustCompile(`^hamsweep-v\d+-[A-Z2-7]{10}`)
	lastNames      = regexp.MustCompile(`^((result|job)\.json(\.tmp)?|lock)$`)
)

// IsOwnName reports whether a run may make a file or folder of some name in its directory, or in its folder on a further drive.
func IsOwnName(name string) bool {
	own := []string{
		JobFile, resultFile, StatusFile, processFile, headFile, drivesFile, markFile, LockFile,
		spread.Tables, spread.Stage, TasksDir, LogsDir, FixedDir, pagesDir,
	}
	return slices.Contains(own, strings.TrimSuffix(strings.ToLower(name), ".tmp"))
}

// IsRunFolder reports whether a folder is a run directory, or a run's folder on a further drive.
func IsRunFolder(files vfs.FS, folder string) bool {
	return slices.ContainsFunc([]string{JobFile, markFile}, func(name string) bool {
		_, err := files.Stat(files.PathJoin(folder, name))
		return err == nil
	})
}

// IsUntidy reports whether a finished run was stopped before it had deleted its states. If it was not, nothing
// but its job, results, lock and logs is the run's, whatever its name.
func (d *Dir) IsUntidy() bool {
	return slices.ContainsFunc([]string{headFile, processFile, drivesFile}, func(name string) bool {
		sealed, _ := store.IsSealed(d.FS, d.File(name)) // the next process may read it
		return sealed
	})
}

// Tidy deletes the states of a run whose results are durable. If all is set
// it deletes the run, its job last, and the directory unless that holds other files.
func (d *Dir) Tidy(all bool) error {
	if err := d.closeStore(); err != nil {
		return err
	}
	if !d.Finished || d.IsUntidy() {
		if err := d.removeStates(); err != nil {
			d.signed = false // so process.json stays, and the next process tries again
			return err
		}
	}
	if !all {
		return nil
	}
	if err := cmp.Or(store.RemoveFolder(d.FS, d.File(LogsDir), logName), d.FS.RemoveAll(d.File(resultFile))); err != nil {
		return err
	}
	return store.RemoveFolder(d.FS, d.Path, lastNames)
}

// removeStates deletes process.json last, since that shows [Dir.IsUntidy] that there may be more to delete.
func (d *Dir) removeStates() error {
	err := cmp.Or(d.removeQuotients(), d.RemoveTasks(""), store.RemoveFolder(d.FS, d.File(pagesDir), pageName))
	err = cmp.Or(err, store.Remove(d.FS, d.Path), d.clearDrives(), d.removeStatus())
	if err != nil {
		return err
	}
	return store.RemoveSealed(d.FS, d.File(processFile))
}

// removeStatus deletes status.json, which is never synced and so may have been left empty.
func (d *Dir) removeStatus() error {
	if info, err := d.FS.Stat(d.File(StatusFile)); err == nil && info.Size() == 0 {
		return d.FS.Remove(d.File(StatusFile))
	}
	return store.RemoveSealed(d.FS, d.File(StatusFile))
}

// removeQuotients deletes the runs of the smaller jobs of a count up to symmetry.
func (d *Dir) removeQuotients() error {
	names, err := store.ListFolder(d.FS, d.File(FixedDir))
	for _, name := range names {
		if inner := (&Dir{FS: d.FS, Path: d.File(FixedDir, name)}); quotientName.MatchString(name) && IsRunFolder(d.FS, inner.Path) {
			err = cmp.Or(err, inner.Tidy(true))
		}
	}
	return cmp.Or(err, store.RemoveIfEmpty(d.FS, d.File(FixedDir)))
}

// RemoveTasks deletes the files of the Slurm tasks of every step, but for the one whose folder is given.
func (d *Dir) RemoveTasks(kept string) error {
	names, err := store.ListFolder(d.FS, d.File(TasksDir))
	for _, name := range names {
		if folder := d.File(TasksDir, name); folder != kept && taskFolderName.MatchString(name) {
			err = cmp.Or(err, store.RemoveFolder(d.FS, folder, taskFileName))
		}
	}
	return cmp.Or(err, store.RemoveIfEmpty(d.FS, d.File(TasksDir)))
}
