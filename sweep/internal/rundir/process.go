package rundir

import (
	"os"
	"time"
)

const processFile = "process.json"

// A Process is the one that holds a directory's lock, or that died with it.
type Process struct {
	ID   int    `json:"pid"`
	Host string `json:"host"`
}

func (d *Dir) signIn() error {
	host, _ := os.Hostname() // it is only for people to read
	d.signed = true
	return WriteSealed(d.FS, d.File(processFile), Process{os.Getpid(), host})
}

func (d *Dir) signOut() {
	if d.signed {
		_ = d.FS.Remove(d.File(processFile)) // as if the process had died
	}
	d.signed = false
}

// Process returns the zero Process if none is known.
func (d *Dir) Process() (p Process) {
	if ReadSealed(d.FS, d.File(processFile), &p) != nil {
		return Process{}
	}
	return p
}

// Reported tells whether status.json is of the latest process.
func (d *Dir) Reported() bool { return !d.changed(StatusFile).Before(d.changed(processFile)) }

// Committed returns the time of the snapshot, or the zero time if there is none.
func (d *Dir) Committed() time.Time { return d.changed(headFile) }

func (d *Dir) changed(name string) time.Time {
	info, err := d.FS.Stat(d.File(name))
	if err != nil {
		return time.Time{}
	}
	return info.ModTime()
}
