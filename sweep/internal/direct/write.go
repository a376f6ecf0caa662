package direct

import (
	"cmp"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// An Output is a file system whose new files gather their writes in Buffer,
// one file at a time.
type Output struct {
	vfs.FS
	Buffer []byte
	// Scratch is set if the files need not survive a crash.
	Scratch bool
}

// Unwrap returns the file system beneath.
func (o Output) Unwrap() vfs.FS { return o.FS }

// States is the category of the files that an Output makes.
const States vfs.DiskWriteCategory = "states"

// Create makes a file.
func (o Output) Create(name string, _ vfs.DiskWriteCategory) (vfs.File, error) {
	f, err := o.FS.Create(name, States)
	if err != nil {
		return nil, err
	}
	return &writer{file: bypass(f), buffer: o.Buffer[:0:len(o.Buffer)], scratch: o.Scratch}, nil
}

type writer struct {
	file
	buffer  []byte
	written int64
	scratch bool
	err     error // a write that failed has left a gap
}

func (w *writer) Write(p []byte) (n int, _ error) {
	for n < len(p) && w.err == nil {
		taken := copy(w.buffer[len(w.buffer):cap(w.buffer)], p[n:])
		w.buffer, n = w.buffer[:len(w.buffer)+taken], n+taken
		if len(w.buffer) == cap(w.buffer) {
			w.put(w.buffer)
			w.buffer = w.buffer[:0]
		}
	}
	return n, w.err
}

func (w *writer) put(p []byte) {
	if len(p) == 0 || w.err != nil {
		return
	}
	var n int
	if n, w.err = w.File.Write(p); w.refused(w.err) {
		_, w.err = w.File.Write(p[n:])
	}
	if !w.uncached && !w.scratch && w.Fd() != vfs.InvalidFd {
		startWriteBack(w.Fd(), w.written, int64(len(p)))
	}
	w.written += int64(len(p))
}

func (w *writer) Sync() error { return w.SyncData() }

// SyncData is for the end of a file: what follows it goes through the page cache.
func (w *writer) SyncData() error {
	if over := -len(w.buffer) & (Align - 1); w.uncached && over > 0 {
		// A whole unit is written, and the file then cut to its length.
		length := w.written + int64(len(w.buffer))
		clear(w.buffer[len(w.buffer):][:over])
		w.put(w.buffer[:len(w.buffer)+over])
		if w.err == nil {
			w.written, w.err = length, truncate(w.Fd(), length)
		}
	} else {
		w.put(w.buffer)
	}
	w.buffer, w.err = w.buffer[:0], cmp.Or(w.err, w.useCache())
	if w.err != nil || w.scratch {
		return w.err
	}
	return w.File.SyncData()
}
