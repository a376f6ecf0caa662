package rundir

import (
	"errors"
	"io/fs"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// ReadSealed reads one of hamsweep's JSON files.
func ReadSealed(files vfs.FS, path string, v any) error {
	data, err := store.ReadFile(files, path)
	if err == nil {
		err = seal.Unmarshal(data, v)
	}
	return describe(path, err)
}

func describe(path string, err error) error {
	switch {
	case err == nil || errors.Is(err, fs.ErrNotExist):
		return err
	case errors.As(err, new(seal.NewerError)):
		return refusal.New("%s: %w", path, err)
	}
	return store.Damaged(path, err)
}

// WriteHint replaces a file that no run depends on, with no sync. After a crash it may be empty.
func WriteHint(files vfs.FS, path string, v any) error {
	data, err := seal.Marshal(v)
	if err != nil {
		return err
	}
	return store.WriteUnsynced(files, path, append(data, '\n'))
}

// WriteSealed replaces one of hamsweep's JSON files, durably.
func WriteSealed(files vfs.FS, path string, v any) error {
	data, err := seal.Marshal(v)
	if err != nil {
		return err
	}
	return store.WriteFile(files, path, append(data, '\n'))
}
