// Package spread keeps the runs of one store on several drives.
//
// Each drive has a folder with a stage/ and a db/ of its own, as the store's directory has. A run is
// written to the stage of one drive, and a commit links it into the db beside that. Pebble sees those
// folders as one, so it still commits a snapshot by one edit of one MANIFEST.
package spread

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// The folders of a store.
const (
	Stage  = "stage"
	Tables = "db"
)

// A Union is a file system in which the tables of other drives seem to lie in the store's own folder.
type Union struct {
	vfs.FS
	// Home is the store's directory, and Others are the folders on the other drives. They
	// may change only while the store is not writable.
	Home   string
	Others []string
}

// Unwrap returns the file system beneath.
func (u *Union) Unwrap() vfs.FS { return u.FS }

// isUnited reports whether a folder stands for one on each drive.
func (u *Union) isUnited(dir string) bool {
	return len(u.Others) > 0 && (dir == u.PathJoin(u.Home, Tables) || dir == u.PathJoin(u.Home, Stage))
}

// mayBeElsewhere reports whether a file may lie on another drive. Pebble's own files never do.
func (u *Union) mayBeElsewhere(name string) bool {
	dir := u.PathDir(name)
	return u.isUnited(dir) && (u.PathBase(dir) == Stage || strings.HasSuffix(name, ".sst"))
}

// on returns the path that a file of a store has on a drive.
func (u *Union) on(drive, name string) string {
	return u.PathJoin(drive, u.PathBase(u.PathDir(name)), u.PathBase(name))
}

// Locate returns where a file of the store truly is. For one that is on no other drive, that is its own name.
func (u *Union) Locate(name string) (string, error) {
	for i := 0; i < len(u.Others) && u.mayBeElsewhere(name); i++ {
		path := u.on(u.Others[i], name)
		if _, err := u.FS.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			return path, named("stat", path, err)
		}
	}
	return name, nil
}

// Open opens a file on whichever drive has it.
func (u *Union) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	path, err := u.Locate(name)
	if err != nil {
		return nil, err
	}
	return u.FS.Open(path, options...)
}

// Stat describes a file on whichever drive has it.
func (u *Union) Stat(name string) (vfs.FileInfo, error) {
	path, err := u.Locate(name)
	if err != nil {
		return nil, err
	}
	return u.FS.Stat(path)
}

// Remove deletes a file from whichever drive has it.
func (u *Union) Remove(name string) error {
	path, err := u.Locate(name)
	if err != nil {
		return err
	}
	return u.FS.Remove(path)
}

// Link gives a run the name of a table, on the drive where it is.
func (u *Union) Link(from, to string) error { return u.FS.Link(from, u.beside(from, to)) }

// Rename is as Link.
func (u *Union) Rename(from, to string) error { return u.FS.Rename(from, u.beside(from, to)) }

func (u *Union) beside(from, to string) string {
	if drive := u.PathDir(u.PathDir(from)); u.mayBeElsewhere(to) && slices.Contains(u.Others, drive) {
		return u.on(drive, to)
	}
	return to
}

// List lists a folder on every drive.
func (u *Union) List(dir string) ([]string, error) {
	names, err := u.FS.List(dir)
	if err != nil || !u.isUnited(dir) {
		return names, err
	}
	for _, drive := range u.Others {
		more, err := u.listOn(drive, dir)
		if err != nil {
			return nil, err
		}
		names = append(names, more...)
	}
	return names, nil
}

// listOn takes a folder that is gone for an empty one. Its tables are missed by the snapshot that lists them.
func (u *Union) listOn(drive, dir string) ([]string, error) {
	path := u.PathJoin(drive, u.PathBase(dir))
	names, err := u.FS.List(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return names, named("list", path, err)
}

// OpenDir opens a folder whose Sync syncs the folder on every drive.
func (u *Union) OpenDir(dir string) (vfs.File, error) {
	own, err := u.FS.OpenDir(dir)
	if err != nil || !u.isUnited(dir) {
		return own, err
	}
	return unitedDir{own, u, u.PathBase(dir)}, nil
}

type unitedDir struct {
	vfs.File
	union *Union
	name  string
}

func (d unitedDir) Sync() error {
	for _, drive := range d.union.Others {
		if err := d.union.syncDir(d.union.PathJoin(drive, d.name)); err != nil {
			return err
		}
	}
	return d.File.Sync()
}

func (u *Union) syncDir(path string) error {
	dir, err := u.FS.OpenDir(path)
	if err == nil {
		err = cmp.Or(dir.Sync(), dir.Close())
	}
	return named("sync", path, err)
}

// named gives an error the path of its drive, if it has none.
func named(op, path string, err error) error {
	if err == nil || errors.As(err, new(*fs.PathError)) {
		return err
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}
