// Package quota keeps the files below some folders under a cap.
//
// Each write is charged at least what it can take, and nothing that is deleted is credited. When the
// charges reach the cap, the files are measured, and the write fails only if there is truly no room.
package quota

import (
	"github.com/hamsweep/hamsweep/sweep/internal/direct"

	"errors"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// ErrReached is the error of a write that would pass the cap. It is a kind of full disk.
var ErrReached error = reached{}

type reached struct{}

func (reached) Error() string { return "the next write would pass the disk's cap" }
func (reached) Unwrap() error { return syscall.EDQUOT }

// block is the unit in which files take room.
const block = 4096

// reserve is the part of the cap that states may not take, so that a run which has filled the rest can still commit.
const reserve = 512 << 10

// An FS is a file system with a cap.
type FS struct {
	vfs.FS
	cap   int64
	paths func() []string

	// measuring keeps out every change that could add to the files, or hide one by moving it.
	measuring sync.RWMutex
	charged   atomic.Int64
	// found is the least that the files have been measured to take. If that is above the cap, a run must commit to shrink them.
	found int64
}

// New caps the files and folders that a function lists, which must take in all that is written.
func New(files vfs.FS, cap int64, paths func() []string) *FS {
	q := &FS{FS: files, paths: paths}
	q.SetCap(cap)
	return q
}

// SetCap changes the cap while nothing is being written. 0 is none.
func (q *FS) SetCap(cap int64) {
	q.cap, q.found = cap, -1
	q.charged.Store(cap) // so that the first write measures
}

// limit returns the most that the files may take after a write of some category.
func (q *FS) limit(category vfs.DiskWriteCategory) int64 {
	if category == direct.States {
		return q.cap - min(reserve, q.cap/4)
	} else if q.found > q.cap-min(reserve, q.cap/4) {
		return q.found + reserve
	}
	return q.cap
}

// Unwrap returns the file system beneath.
func (q *FS) Unwrap() vfs.FS { return q.FS }

// spend makes a change that adds at most the given bytes, if there is room.
func (q *FS) spend(path string, category vfs.DiskWriteCategory, bytes int, change func() error) error {
	if q.cap == 0 {
		return change()
	}
	const forMetadata = 512 // one part in
	cost := int64(bytes+bytes/forMetadata)/block*block + block
	q.measuring.RLock()
	if q.charged.Add(cost) <= q.limit(category) {
		defer q.measuring.RUnlock()
		return change()
	}
	q.measuring.RUnlock()

	q.measuring.Lock()
	defer q.measuring.Unlock()
	if q.charged.Load()+cost > q.limit(category) { // unless another has just measured
		used, err := Used(q.FS, q.paths())
		if err != nil {
			return err
		}
		q.charged.Store(used)
		if q.found < 0 || used < q.found {
			q.found = used
		}
	}
	if q.charged.Load()+cost > q.limit(category) {
		return &fs.PathError{Op: "write", Path: path, Err: ErrReached}
	}
	q.charged.Add(cost)
	return change()
}

// Create makes a file whose writes are charged.
func (q *FS) Create(name string, category vfs.DiskWriteCategory) (created vfs.File, err error) {
	err = q.spend(name, category, 0, func() error {
		created, err = q.FS.Create(name, category)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &file{created, q, name, category}, nil
}

// ReuseForWrite makes a new file in place of an old one.
func (q *FS) ReuseForWrite(old, name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	if err := q.Remove(old); err != nil {
		return nil, err
	}
	return q.Create(name, category)
}

// Link gives a file another name.
func (q *FS) Link(from, to string) error {
	return q.spend(to, vfs.WriteCategoryUnspecified, 0, func() error { return q.FS.Link(from, to) })
}

// Rename moves a file.
func (q *FS) Rename(from, to string) error {
	return q.spend(to, vfs.WriteCategoryUnspecified, 0, func() error { return q.FS.Rename(from, to) })
}

// MkdirAll makes a folder.
func (q *FS) MkdirAll(dir string, mode os.FileMode) error {
	return q.spend(dir, vfs.WriteCategoryUnspecified, 0, func() error { return q.FS.MkdirAll(dir, mode) })
}

type file struct {
	vfs.File
	quota    *FS
	name     string
	category vfs.DiskWriteCategory
}

func (f *file) Write(p []byte) (n int, err error) {
	err = f.quota.spend(f.name, f.category, len(p), func() error {
		n, err = f.File.Write(p)
		return err
	})
	return n, err
}

// Used returns the bytes of some files and folders. A file with two names counts once, and one that is gone for nothing.
func Used(files vfs.FS, paths []string) (bytes int64, _ error) {
	type inode struct{ device, number uint64 }
	seen := map[inode]bool{}
	for left := append([]string(nil), paths...); len(left) > 0; left = left[1:] {
		info, err := files.Stat(left[0])
		var names []string
		if err == nil && info.IsDir() {
			names, err = files.List(left[0])
		}
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return 0, err
		}
		size := (info.Size() + block - 1) / block * block
		if stat, known := info.Sys().(*syscall.Stat_t); known {
			id := inode{uint64(stat.Dev), stat.Ino}
			if seen[id] {
				continue
			}
			seen[id], size = true, max(size, 512*stat.Blocks)
		}
		bytes += size
		for _, name := range names {
			left = append(left, files.PathJoin(left[0], name))
		}
	}
	return bytes, nil
}
