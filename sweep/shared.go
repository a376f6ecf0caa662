package sweep

import (
	"path/filepath"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A SharedDisk keeps the runs in the folders of one directory under one cap together. A nil one shares nothing.
type SharedDisk struct{ used int64 }

// ShareDisk measures the runs that a directory holds already. It returns nil if the directory is itself a run's.
func ShareDisk(dir string) *SharedDisk {
	if dir == "" || rundir.IsRunFolder(vfs.Default, dir) {
		return nil
	}
	s := new(SharedDisk)
	names, _ := store.ListFolder(vfs.Default, dir) // the first run reports a directory that cannot be read
	for _, name := range names {
		s.used += diskUsed(filepath.Join(dir, name))
	}
	return s
}

// Lend tells the options of one of the runs what the others take. The function that it returns is called once that run has ended.
func (s *SharedDisk) Lend(o *Options) (done func()) {
	if s == nil {
		return func() {}
	}
	dir, others := o.Dir, max(0, s.used-diskUsed(o.Dir))
	o.DiskHeld = others
	return func() { s.used = others + diskUsed(dir) }
}

// diskUsed returns the bytes that a run directory takes, with its folders on further drives.
func diskUsed(dir string) int64 {
	d := &rundir.Dir{FS: vfs.Default, Path: dir}
	_ = d.ReadDrives() // as above
	used, _ := quota.Used(d.FS, d.Folders())
	return used
}
