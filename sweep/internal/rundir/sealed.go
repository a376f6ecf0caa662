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

// WriteSealed replaces one of them, durably. It is of the common format, unless it has a method
// that gives another.
func WriteSealed(files vfs.FS, path string, v any) error {
	format := seal.CommonFormat
	if versioned, ok := v.(interface{ Format() int }); ok {
		format = versioned.Format()
	}
	data, err := seal.MarshalAs(format, v)
	if err != nil {
		return err
	}
	return store.WriteFile(files, path, append(data, '\n'))
}
