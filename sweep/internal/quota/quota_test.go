package quota

import (
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

const limit = 1 << 20

func capped(t *testing.T) (*FS, string) {
	dir := t.TempDir()
	return New(vfs.Default, limit, func() []string { return []string{dir} }), dir
}

// write makes a file of up to the given KB.
func write(q *FS, path string, kilobytes int) error {
	f, err := q.Create(path, vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	for i := 0; i < kilobytes && err == nil; i++ {
		_, err = f.Write(make([]byte, 1000))
	}
	return errors.Join(err, f.Close())
}

func TestWritersTogetherStopJustShortOfTheCap(t *testing.T) {
	q, dir := capped(t)
	var writers sync.WaitGroup
	for i := range 8 {
		writers.Go(func() {
			if err := write(q, filepath.Join(dir, fmt.Sprint(i)), 2000); !errors.Is(err, ErrReached) || !errors.Is(err, syscall.EDQUOT) {
				t.Errorf("writer %d: %v", i, err)
			}
		})
	}
	writers.Wait()
	if used, err := Used(vfs.Default, []string{dir}); err != nil || used > limit || used < limit-2*block {
		t.Errorf("%d bytes are used: %v", used, err)
	}
}

func TestDeletedFilesAndSecondNamesTakeNoRoom(t *testing.T) {
	q, dir := capped(t)
	a, b := filepath.Join(dir, "a"), filepath.Join(dir, "b")
	for range 5 {
		if err := errors.Join(write(q, a, 600), q.Link(a, b), write(q, a+"2", 300), q.Remove(a), q.Remove(b)); err != nil {
			t.Fatal(err)
		}
	}
	if err := write(New(vfs.Default, limit, q.paths), a, 800); !errors.Is(err, ErrReached) {
		t.Errorf("what was there before was not counted: %v", err)
	}
}
