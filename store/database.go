package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// A database is Pebble with its fatal exits turned into errors.
//
// Pebble calls Fatalf when it cannot write its MANIFEST, as on a full disk,
// and must not run on afterwards. Here Fatalf parks its goroutine for good,
// which to the files is the same as a crash, and guard returns the error.
type database struct {
	*pebble.DB
	fs  vfs.FS
	dir string

	once    sync.Once
	fatal   error
	dead    chan struct{}
	stumble atomic.Bool // some background work has failed
	// deleted has an element if a table has been deleted since it was last taken.
	deleted chan struct{}
}

func openDatabase(files vfs.FS, dir string, readOnly bool) (*database, error) {
	d := &database{fs: files, dir: dir, dead: make(chan struct{}), deleted: make(chan struct{}, 1)}
	options := &pebble.Options{
		FS: pebbleFS{files, d}, Logger: d, ReadOnly: readOnly,
		FormatMajorVersion: pebble.FormatVirtualSSTables, // the first with Excise
		DisableWAL:         true, DisableAutomaticCompactions: true, DisableTableStats: true,
		CacheSize: 1 << 18, MemTableSize: 1 << 18, MaxOpenFiles: 128, MaxManifestFileSize: 1 << 18,
		EventListener: &pebble.EventListener{
			DataCorruption: func(pebble.DataCorruptionInfo) {}, // the call that met it returns it
			TableDeleted: func(info pebble.TableDeleteInfo) {
				if info.Err != nil {
					d.stumble.Store(true)
				}
				select {
				case d.deleted <- struct{}{}:
				default:
				}
			},
		},
	}
	err := d.guard(func() (err error) {
		d.DB, err = pebble.Open(dir, options)
		return err
	})
	if err != nil {
		return nil, err
	}
	return d, nil
}

func (d *database) Infof(string, ...any)  {}
func (d *database) Errorf(string, ...any) { d.stumble.Store(true) }

func (d *database) Fatalf(format string, args ...any) {
	d.die(fmt.Errorf(format, args...), args...)
	select {}
}

// die prefers an error among the causes, so that callers can tell a full disk.
func (d *database) die(err error, causes ...any) {
	for _, cause := range causes {
		if cause, ok := cause.(error); ok {
			err = cause
		}
	}
	d.once.Do(func() {
		d.fatal = err
		close(d.dead)
	})
}

func (d *database) healthy() bool { return !d.stumble.Load() }

// guard runs a call into Pebble, which may also panic on an I/O error.
func (d *database) guard(call func() error) (err error) {
	defer func() {
		if errors.As(err, new(syscall.Errno)) {
			err = named("use", d.dir, err)
		}
	}()
	select {
	case <-d.dead:
		return d.fatal
	default:
	}
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				d.die(fmt.Errorf("%s: %v", d.dir, cause), cause)
			}
		}()
		done <- call()
	}()
	select {
	case err := <-done:
		return err
	case <-d.dead:
		return d.fatal
	}
}

// tables returns the live tables by run ID.
func (d *database) tables() (map[uint64]Run, error) {
	runs := map[uint64]Run{}
	err := d.guard(func() error {
		levels, err := d.SSTables()
		for _, level := range levels {
			for _, table := range level {
				if table.Virtual || len(table.Smallest.UserKey) < 8 {
					return errors.New("it holds a table that is not a run")
				}
				id := binary.BigEndian.Uint64(table.Smallest.UserKey)
				runs[id] = Run{ID: id, Size: int64(table.Size), Path: d.fs.PathJoin(d.dir, table.BackingSSTNum.String()+".sst")}
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return runs, nil
}

func (d *database) close() error { return d.guard(d.DB.Close) }
