package store

import (
	"cmp"
	"errors"
	"io/fs"
	"regexp"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/seal"
)

// The names of the files that a store makes in its two folders.
var (
	stagedName = regexp.MustCompile(`^(\d+\.run|trial(\.tmp)?)$`)
	tableName  = regexp.MustCompile(`^\d{6,}\.sst$`)
	pebbleName = regexp.MustCompile(`^(trial|LOCK|(MANIFEST|OPTIONS)-\d+|marker\.(manifest|format-version)\.\d+\..+|temporary\.\d+\.dbtmp|\d{6,}\.log)$`)
)

// ListFolder returns the names in a folder, and none if there is no folder at that path.
func ListFolder(files vfs.FS, folder string) ([]string, error) {
	info, err := files.Stat(folder)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return nil, nil
	} else if err != nil {
		return nil, named("stat", folder, err)
	}
	names, err := files.List(folder)
	return append([]string{}, names...), named("list", folder, err)
}

// removeMatching deletes the files in a folder whose names match, and returns how many did.
func removeMatching(files vfs.FS, folder string, own *regexp.Regexp) (matched int, _ error) {
	names, err := ListFolder(files, folder)
	for _, name := range names {
		if !own.MatchString(name) {
			continue
		}
		matched++
		if failure := files.Remove(files.PathJoin(folder, name)); !errors.Is(failure, fs.ErrNotExist) {
			err = cmp.Or(err, named("remove", files.PathJoin(folder, name), failure))
		}
	}
	return matched, err
}

// RemoveFolder deletes the files in a folder whose names match own, and then the folder unless it holds others.
// Whatever else is at that path or in it is a user's, and stays.
func RemoveFolder(files vfs.FS, folder string, own *regexp.Regexp) error {
	if _, err := removeMatching(files, folder, own); err != nil {
		return err
	}
	return RemoveIfEmpty(files, folder)
}

// RemoveIfEmpty deletes a folder that holds nothing.
func RemoveIfEmpty(files vfs.FS, folder string) error {
	left, err := ListFolder(files, folder)
	if err != nil || left == nil || len(left) > 0 {
		return err
	}
	return named("remove", folder, files.Remove(folder))
}

// RemoveSealed deletes one of the JSON files that are written with a checksum, and what a crash left of writing it. A
// file of that name with no checksum is a user's, and stays.
func RemoveSealed(files vfs.FS, path string) error {
	if err := files.Remove(path + ".tmp"); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return named("remove", path+".tmp", err)
	}
	if sealed, err := IsSealed(files, path); !sealed {
		return err
	}
	return named("remove", path, files.Remove(path))
}

// IsSealed reports whether there is a JSON file with a checksum at a path.
func IsSealed(files vfs.FS, path string) (bool, error) {
	const longest = 16 << 20 // of those that are deleted by their seal
	info, err := files.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && (info.IsDir() || info.Size() > longest) {
		return false, nil
	}
	data, err := ReadFile(files, path)
	return err == nil && seal.Unmarshal(data, new(struct{})) == nil, err
}

// ClearStage deletes the runs that were not committed.
func (s *Store) ClearStage() error {
	_, err := removeMatching(s.fs, s.path("stage"), stagedName)
	return err
}

// removeDatabase deletes the tables durably, and only then Pebble's own files. No table then outlives the
// MANIFEST that could tell it from a later one of the same name.
func (s *Store) removeDatabase() error {
	tables, err := removeMatching(s.fs, s.path("db"), tableName)
	if err == nil && tables > 0 {
		err = syncDir(s.fs, s.path("db"))
	}
	if err != nil {
		return err
	}
	return RemoveFolder(s.fs, s.path("db"), pebbleName)
}

// Remove deletes the store in dir, which must be closed. It leaves alone any file that a store does not make.
func Remove(files vfs.FS, dir string) error {
	s := Store{fs: files, dir: dir}
	if err := cmp.Or(s.removeDatabase(), RemoveFolder(files, s.path("stage"), stagedName)); err != nil {
		return err
	}
	return RemoveSealed(files, s.path("head.json"))
}
