package direct

import (
	"io"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// An Input is a file system that opens one file and reads ahead in it. It
// keeps the file's last Tail bytes, where a table has its index. One goroutine
// may use it at a time.
type Input struct {
	vfs.FS
	Tail int

	file   file
	size   int64
	tail   []byte
	window []byte // the bytes from start on, in the buffer that was lent
	start  int64
	wanted int64
}

// Unwrap returns the file system beneath.
func (in *Input) Unwrap() vfs.FS { return in.FS }

// Lend gives an aligned buffer to read into, and says how many bytes will be
// wanted from the next read on. It must come before Open and any read.
func (in *Input) Lend(buffer []byte, wanted int64) {
	in.window, in.wanted = buffer[:0:len(buffer)], wanted
}

// Open opens the file.
func (in *Input) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	f, err := in.FS.Open(name, options...)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err == nil {
		in.file, in.size = bypass(f), info.Size()
		tail := make([]byte, min(int64(in.Tail), in.size))
		_, err = in.readAt(tail, in.size-int64(len(tail)))
		in.tail = tail
	}
	if err != nil {
		_ = f.Close() // nothing was written
		return nil, err
	}
	return reader{f, in}, nil
}

type reader struct {
	vfs.File
	in *Input
}

func (r reader) ReadAt(p []byte, offset int64) (int, error) { return r.in.readAt(p, offset) }

func (in *Input) readAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 || offset+int64(len(p)) > in.size {
		return 0, io.ErrUnexpectedEOF
	}
	for n < len(p) && err == nil {
		at := offset + int64(n)
		if tailStart := in.size - int64(len(in.tail)); at >= tailStart {
			n += copy(p[n:], in.tail[at-tailStart:])
		} else if in.start <= at && at < in.start+int64(len(in.window)) {
			n += copy(p[n:], in.window[at-in.start:])
		} else {
			err = in.fill(at, max(in.wanted, int64(len(p)-n)))
		}
	}
	return n, err
}

// fill reads the window from the unit that holds the offset.
func (in *Input) fill(offset, bytes int64) error {
	in.start = offset / Align * Align
	end := min(offset+bytes, in.size, in.start+int64(cap(in.window)))
	request := in.window[:(end-in.start+Align-1)/Align*Align]
	n, err := in.file.ReadAt(request, in.start)
	// At the end of the file a short read is followed by one that is not aligned.
	if in.start+int64(n) < end && in.file.refused(err) {
		n, err = in.file.ReadAt(request, in.start)
	}
	in.window, in.wanted = request[:n], in.wanted-(end-offset)
	if in.start+int64(n) >= end {
		return nil
	}
	in.window = request[:0]
	if err == nil || err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return err
}
