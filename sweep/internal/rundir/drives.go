package rundir

import (
	"maps"

	"github.com/hamsweep/hamsweep/sweep/internal/quota"

	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/spread"
)

// This file finds, takes and clears the folders that a run has on further drives.

const (
	drivesFile = "drives.json"
	markFile   = "drive.json"
)

// A driveList is drives.json.
type driveList struct {
	// Run is a random name, which the folders have in their marks.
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

	// shared is set if another run directory may need the folder as it is.
	shared bool
}

// A mark is drive.json, by which a folder is known wherever it is.
type mark struct {
	Run   string `json:"run"`
	Drive int    `json:"drive"`
	Turn  string `json:"turn"`
	// Home is the run directory that last took the folder.
	Home *home `json:"home,omitempty"`
}

// folderFor returns the path of a new folder for a drive. A copy of the run directory gives it another name.
func (d *Dir) folderFor(drive int, place string) string {
	return d.FS.PathJoin(place, fmt.Sprintf("hamsweep-%.12s-%d", seal.Digest([]any{d.drives.Run, d.home()}), drive+1))
}

func (l driveList) folders() (folders []string) {
	for _, drive := range l.Drives {
		folders = append(folders, drive.Folder)
	}
	return folders
}

// Folders returns the folders that hold the run's files: the directory, and one on each further drive that is known.
func (d *Dir) Folders() []string { return append([]string{d.Path}, d.drives.folders()...) }

// Places returns the directories in which the run has its folders on further drives.
func (d *Dir) Places() (places []string) {
	for _, folder := range d.drives.folders() {
		places = append(places, d.FS.PathDir(folder))
	}
	return places
}

// Space returns what is free on the drives that the run has, or has been given.
func (d *Dir) Space() (_ spread.Space, known bool) {
	return spread.Survey(d.FS, append(d.Folders(), d.newPlaces()...), d.limits)
}

// newPlaces returns the directories of further drives that are given and have no folder of the run yet.
func (d *Dir) newPlaces() []string {
	return slices.DeleteFunc(slices.Clone(d.Scratch), func(given string) bool {
		return slices.Contains(d.drives.folders(), given) || slices.Contains(d.Places(), given)
	})
}

// IsFull reports whether an error comes from a full drive, a quota or the cap.
func IsFull(err error) bool { return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) }

// NoteFull takes what is in the folder where a write has failed, less a margin, as all that it has room for.
func (d *Dir) NoteFull(failure error) {
	const margin = 0.95
	full, at := d.Path, new(fs.PathError)
	for _, folder := range d.drives.folders() {
		if errors.As(failure, &at) && strings.HasPrefix(at.Path, folder+"/") {
			full = folder
		}
	}
	used, _ := quota.Used(d.FS, []string{full}) // then it has room for nothing
	limits := spread.Limits{}
	maps.Copy(limits, d.limits)
	if before, has := limits[full]; has {
		used = min(used, int64(before))
	}
	limits[full], d.limits = margin*float64(used), limits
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
		places = append(places, d.FS.PathJoin(given, d.FS.PathBase(known.Folder)), given)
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
		known.shared = known.shared || d.mayShare(m, folder, known.Folder)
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
		} else if errors.Is(err, fs.ErrNotExist) { // it would be made on whichever drive has its parent
			return refusal.New("--scratch %s does not exist: mount the drive, or make the directory there", given)
		}
	}
	return nil
}

// takeDrives gives the run a folder in each new place, and marks all its folders with a new turn. The list
// allows a folder either turn until all have the new one, so a crash on the way loses none.
func (d *Dir) takeDrives() error {
	d.drives.Run = cmp.Or(d.drives.Run, strings.ToLower(rand.Text()[:12]))
	list := d.drives
	for _, given := range d.newPlaces() {
		list.Drives = append(list.Drives, drive{Folder: d.folderFor(len(list.Drives), given)})
	}
	if len(list.Drives) == 0 {
		return nil
	}
	d.drives = list
	for i := range list.Drives {
		if err := d.takeDrive(i); err != nil {
			return err
		}
	}
	d.drives.Turn = rand.Text()
	if err := WriteSealed(d.FS, d.File(drivesFile), d.drives); err != nil {
		return err
	}
	for i, taken := range d.drives.Drives {
		err := WriteSealed(d.FS, d.FS.PathJoin(taken.Folder, markFile), mark{d.drives.Run, i, d.drives.Turn, d.home()})
		if IsFull(err) && taken.Had != "" { // it keeps its old turn, which the list still allows
			d.NoteFull(err)
			continue
		} else if err != nil {
			return err
		}
		d.drives.Drives[i].Had = d.drives.Turn
	}
	return WriteSealed(d.FS, d.File(drivesFile), d.drives)
}

// takeDrive locks the folder of a drive, or if that is shared one that it makes in its place.
func (d *Dir) takeDrive(i int) error {
	known := &d.drives.Drives[i]
	if known.Had == "" { // a copy of the run directory would have the same name in its list
		known.Folder = d.folderFor(i, d.FS.PathDir(known.Folder))
	}
	lock, err := d.lockFolder(known.Folder)
	if err != nil {
		return err
	}
	d.driveLocks = append(d.driveLocks, lock)
	if known.Had == "" {
		return nil
	}
	// Another run directory may have taken it while the snapshot was checked.
	if err := d.findDrive(i); err != nil || !known.shared {
		return err
	}
	return d.unshare(i)
}

// lockFolder makes what a folder lacks, and keeps out any copy of the run.
func (d *Dir) lockFolder(folder string) (io.Closer, error) {
	for _, name := range []string{spread.Stage, spread.Tables} {
		if err := store.MakeDir(d.FS, d.FS.PathJoin(folder, name)); err != nil {
			return nil, err
		}
	}
	lock, err := store.Lock(d.FS, d.FS.PathJoin(folder, LockFile))
	if errors.Is(err, store.ErrLocked) {
		return nil, refusal.New("%w: a copy of this run shares it", err)
	}
	return lock, err
}

func (d *Dir) unlockDrives() (err error) {
	for _, lock := range d.driveLocks {
		err = cmp.Or(err, lock.Close())
	}
	d.driveLocks = nil
	return err
}

var driveFileName = regexp.MustCompile(`^(lock|drive\.json(\.tmp)?)$`)

// clearDrives deletes what the run has on further drives. It leaves alone whatever else is there.
func (d *Dir) clearDrives() error {
	err := d.unlockDrives()
	if sealed, _ := store.IsSealed(d.FS, d.File(drivesFile)); sealed && d.drives.Drives == nil {
		err = cmp.Or(err, d.ReadDrives())
	}
	for _, folder := range d.drives.folders() {
		if err == nil {
			err = store.Remove(d.FS, folder)
		}
		if err == nil {
			err = store.RemoveFolder(d.FS, folder, driveFileName)
		}
	}
	if err != nil { // the list stays for the next try
		return err
	}
	return store.RemoveSealed(d.FS, d.File(drivesFile))
}
