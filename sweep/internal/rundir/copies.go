package rundir

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/spread"
)

// This file keeps a copy of a run directory from harming the original. The two list the same folders on
// further drives, and whichever went on there would delete the states that the other needs.

// A home tells a run directory from its copies: it keeps its path until it is moved, and its inode if it is
// moved within one drive.
type home struct {
	Path  string `json:"path"`
	Inode string `json:"inode,omitempty"`
}

func (d *Dir) home() *home {
	h := new(home)
	h.Path, _ = filepath.Abs(d.Path)
	if info, err := d.FS.Stat(d.Path); err == nil {
		if stat, ok := info.Sys().(*syscall.Stat_t); ok {
			h.Inode = fmt.Sprintf("%d:%d", stat.Dev, stat.Ino)
		}
	}
	return h
}

// mayShare reports whether another run directory may need a folder that has the mark m. The list has
// that folder at the path listed. A directory that was moved to another drive looks just like a copy.
func (d *Dir) mayShare(m mark, folder, listed string) bool {
	own := d.home()
	switch {
	case m.Home != nil && (m.Home.Path == own.Path || own.Inode != "" && m.Home.Inode == own.Inode):
		return false
	case d.isSameFolder(folder, listed):
		return m.Home != nil || !d.listPrecedes(folder)
	case IsRunFolder(d.FS, listed): // so the folder was copied too
		return false
	}
	// The drive has moved, and the run directory has moved with it unless it is still at home.
	var theirs driveList
	return m.Home != nil && ReadSealed(d.FS, d.FS.PathJoin(m.Home.Path, drivesFile), &theirs) == nil && theirs.Run == m.Run
}

func (d *Dir) isSameFolder(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return a == b || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// listPrecedes is for a mark of format 5, which names no home. The process that took the folder wrote drives.json before
// any run there, whereas a copy of drives.json is made later.
func (d *Dir) listPrecedes(folder string) bool {
	var list, stage unix.Stat_t
	return unix.Stat(d.File(drivesFile), &list) == nil && unix.Stat(d.FS.PathJoin(folder, spread.Stage), &stage) == nil && list.Ctim.Nano() < stage.Ctim.Nano()
}

// unshare gives a drive a new folder, with hard links to the tables of the shared one, or copies of them where there are
// no links. No table is ever changed, so neither folder can then harm the other. After a crash it makes the same folder again.
func (d *Dir) unshare(i int) error {
	known := &d.drives.Drives[i]
	shared, own := known.Folder, d.folderFor(i, d.FS.PathDir(known.Folder))
	if err := store.Remove(d.FS, own); err != nil {
		return err
	}
	lock, err := d.lockFolder(own)
	if err != nil {
		return err
	}
	sharedLock := d.driveLocks[i]
	defer sharedLock.Close()
	d.driveLocks[i] = lock
	if err := store.LinkTables(d.FS, shared, own); err != nil {
		return err
	}
	if err := WriteSealed(d.FS, d.FS.PathJoin(own, markFile), mark{d.drives.Run, i, known.Had, d.home()}); err != nil {
		return err
	}
	known.Folder, known.shared = own, false
	d.Shared = append(d.Shared, shared)
	return nil
}
