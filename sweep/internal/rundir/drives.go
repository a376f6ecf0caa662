package rundir

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"syscall"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/spread"
)

// This file finds, takes and clears the folders that a run has on further drives.

const (
	drivesFile = "drives.json"
	markFile   = "drive.json"
	// spreadFormat is that of a run which has such folders.
	spreadFormat = 5
)

// A driveList is drives.json.
type driveList struct {
	// Run is a random name, which the folders have in theirs.
	Run string `json:"run"`
	// Turn is new for each process that takes the drives. A copy of the run directory
	// shares them, and this tells it that they have gone on without it.
	Turn   string  `json:"turn"`
	Drives []drive `json:"drives"`
}

type drive struct {
	Folder string `json:"folder"`
	// Had is the turn that the folder was last known to have. It is empty until the folder is made.
	Had string `json:"had,omitempty"`
}

// A mark is drive.json, by which a folder is known wherever it is.
type mark struct {
	Run   string `json:"run"`
	Drive int    `json:"drive"`
	Turn  string `json:"turn"`
}

func (driveList) Format() int { return spreadFormat }
func (mark) Format() int      { return spreadFormat }

func (l driveList) folderName(drive int) string { return fmt.Sprintf("hamsweep-%s-%d", l.Run, drive+1) }

func (l driveList) folders() (folders []string) {
	for _, drive := range l.Drives {
		folders = append(folders, drive.Folder)
	}
	return folders
}

// Folders returns those that hold the run's files: the directory, and one on each further drive that is known.
func (d *Dir) Folders() []string { return append([]string{d.Path}, d.drives.folders()...) }

// Places returns the directories in which it has those further folders.
func (d *Dir) Places() (places []string) {
	for _, folder := range d.drives.folders() {
		places = append(places, d.FS.PathDir(folder))
	}
	return places
}

// Space returns what is free on the drives that the run has, or has been given.
func (d *Dir) Space() (_ spread.Space, known bool) {
	return spread.Survey(d.FS, append(d.Folders(), d.Scratch...))
}

// ReadDrives reads which folders the run has on further drives, and does not look for them.
func (d *Dir) ReadDrives() error {
	d.drives = driveList{}
	err := ReadSealed(d.FS, d.File(drivesFile), &d.drives)
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	} else if d.Manifest != nil && d.Manifest.Spread && !d.Finished {
		return store.Damaged(d.File(drivesFile), fs.ErrNotExist)
	}
	return nil
}

// findDrives looks for each folder in the places that the user gives, and then where it was. It changes nothing.
func (d *Dir) findDrives() error {
	if err := d.ReadDrives(); err != nil {
		return err
	}
	for i, known := range d.drives.Drives {
		if known.Had == "" {
			continue
		}
		if err := d.findDrive(i); err != nil {
			return err
		}
	}
	return nil
}

func (d *Dir) findDrive(i int) error {
	known := &d.drives.Drives[i]
	var places []string
	for _, given := range d.Scratch {
		places = append(places, d.FS.PathJoin(given, d.drives.folderName(i)), given)
	}
	for _, folder := range append(places, known.Folder) {
		var m mark
		err := ReadSealed(d.FS, d.FS.PathJoin(folder, markFile), &m)
		switch {
		case errors.Is(err, fs.ErrNotExist) || err == nil && (m.Run != d.drives.Run || m.Drive != i):
			continue
		case err != nil:
			return err
		case m.Turn != d.drives.Turn && m.Turn != known.Had:
			return refusal.New("%s is not as this run left it, so a copy of one or the other has gone on; nothing is deleted: give --scratch with the folder that was copied along with %s", folder, d.Path)
		}
		known.Folder, known.Had = folder, m.Turn
		return nil
	}
	return refusal.Of(d.missing(known.Folder))
}

func (d *Dir) missing(folder string) error {
	return fmt.Errorf("the scratch drive %s is missing, since there is no %s; nothing is deleted: mount it, or resume with --scratch and the place where it is now",
		d.FS.PathDir(folder), d.FS.PathJoin(folder, markFile))
}

// LostDrive returns the error of one that has gone since the run took it, if any has.
func (d *Dir) LostDrive() error {
	for _, taken := range d.drives.Drives[:len(d.driveLocks)] {
		if _, err := d.FS.Stat(d.FS.PathJoin(taken.Folder, markFile)); taken.Had != "" && errors.Is(err, fs.ErrNotExist) {
			return d.missing(taken.Folder)
		}
	}
	return nil
}

// CheckScratch refuses a place that is given and can hold no folder.
func (d *Dir) CheckScratch() error {
	for _, given := range d.Scratch {
		info, err := d.FS.Stat(given)
		if err == nil && !info.IsDir() || errors.Is(err, syscall.ENOTDIR) {
			return refusal.New("--scratch %s is a file, or lies in one: name a directory", given)
		}
	}
	return nil
}

// takeDrives gives the run a folder in each new place, and marks all its folders with a new turn. The list
// allows a folder either turn until all have the new one, so a crash on the way loses none.
func (d *Dir) takeDrives() error {
	list := d.drives
	list.Run = cmp.Or(list.Run, strings.ToLower(rand.Text()[:12]))
	for _, given := range d.Scratch {
		if !slices.ContainsFunc(list.folders(), func(folder string) bool { return given == folder || given == d.FS.PathDir(folder) }) {
			list.Drives = append(list.Drives, drive{Folder: d.FS.PathJoin(given, list.folderName(len(list.Drives)))})
		}
	}
	if len(list.Drives) == 0 {
		return nil
	}
	d.drives = list
	for i := range list.Drives {
		if err := d.lockDrive(i); err != nil {
			return err
		}
	}
	d.drives.Turn = rand.Text()
	if err := WriteSealed(d.FS, d.File(drivesFile), d.drives); err != nil {
		return err
	}
	for i, taken := range d.drives.Drives {
		if err := WriteSealed(d.FS, d.FS.PathJoin(taken.Folder, markFile), mark{d.drives.Run, i, d.drives.Turn}); err != nil {
			return err
		}
		d.drives.Drives[i].Had = d.drives.Turn
	}
	return WriteSealed(d.FS, d.File(drivesFile), d.drives)
}

// lockDrive makes what a folder lacks, and keeps out any copy of the run.
func (d *Dir) lockDrive(i int) error {
	folder := d.drives.Drives[i].Folder
	for _, name := range []string{spread.Stage, spread.Tables} {
		if err := store.MakeDir(d.FS, d.FS.PathJoin(folder, name)); err != nil {
			return err
		}
	}
	lock, err := store.Lock(d.FS, d.FS.PathJoin(folder, LockFile))
	if errors.Is(err, store.ErrLocked) {
		return refusal.New("%w: a copy of this run shares it", err)
	} else if err != nil {
		return err
	}
	d.driveLocks = append(d.driveLocks, lock)
	if d.drives.Drives[i].Had == "" {
		return nil
	}
	return d.findDrive(i) // which a copy may have taken while the snapshot was checked
}

func (d *Dir) unlockDrives() (err error) {
	for _, lock := range d.driveLocks {
		err = cmp.Or(err, lock.Close())
	}
	d.driveLocks = nil
	return err
}

// clearDrives deletes what the run has on further drives. It leaves alone whatever else is there.
func (d *Dir) clearDrives() error {
	err := d.unlockDrives()
	if d.drives.Drives == nil {
		err = cmp.Or(err, d.ReadDrives())
	}
	for _, folder := range d.drives.folders() {
		for _, name := range []string{spread.Tables, spread.Stage, LockFile, markFile + ".tmp", markFile} {
			err = cmp.Or(err, d.FS.RemoveAll(d.FS.PathJoin(folder, name)))
		}
		_ = d.FS.Remove(folder) // fails, as it should, if the user has put files there
	}
	if err != nil { // the list stays for the next try
		return err
	}
	return cmp.Or(d.FS.RemoveAll(d.File(drivesFile+".tmp")), d.FS.RemoveAll(d.File(drivesFile)))
}
