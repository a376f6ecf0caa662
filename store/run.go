package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/cockroachdb/pebble/v2/objstorage/objstorageprovider"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// A Run is an immutable sstable of frames in key order. Each frame is filed
// under the greatest key in it, so a seek finds the first frame that can hold
// a key.
type Run struct {
	// ID tells the run from the others of its snapshot. It is not 0.
	ID uint64 `json:"id"`
	// Size is the length of the file.
	Size int64 `json:"size"`
	// Path is where the file is now. A commit moves it.
	Path string `json:"path,omitempty"`
}

func frameKey(id, last, sequence uint64) []byte {
	key := binary.BigEndian.AppendUint64(make([]byte, 0, 24), id)
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(key, last), sequence)
}

// A Writer makes a run.
type Writer struct {
	fs     vfs.FS
	run    Run
	table  *sstable.Writer
	frames uint64
}

// Create starts a run at a path. A file already there is unlinked and never
// truncated: after a crash it may be a second link to a live table.
func Create(fs vfs.FS, path string, id uint64) (*Writer, error) {
	file, err := fs.Create(path, vfs.WriteCategoryUnspecified)
	if err != nil {
		return nil, named("create", path, err)
	}
	table := sstable.NewWriter(objstorageprovider.NewFileWritable(file), sstable.WriterOptions{
		TableFormat: sstable.TableFormatPebblev4, Compression: sstable.NoCompression, DisableValueBlocks: true,
	})
	return &Writer{fs: fs, run: Run{ID: id, Path: path}, table: table}, nil
}

// Append adds a frame whose greatest key is last.
func (w *Writer) Append(last uint64, frame []byte) error {
	w.frames++
	return named("write", w.run.Path, w.table.Set(frameKey(w.run.ID, last, w.frames), frame))
}

// Close finishes the run and syncs it. It must be called even after an error.
func (w *Writer) Close() (Run, error) {
	if err := w.table.Close(); err != nil {
		return Run{}, named("write", w.run.Path, err)
	}
	info, err := w.fs.Stat(w.run.Path)
	if err != nil {
		return Run{}, err
	}
	w.run.Size = info.Size()
	return w.run, nil
}

// A Reader reads a run straight from its file, so it needs no database and
// pins no other table. It is safe for concurrent use.
type Reader struct {
	run   Run
	table *sstable.Reader
}

// OpenRun opens a run and checks its length.
func OpenRun(fs vfs.FS, run Run) (*Reader, error) {
	file, err := fs.Open(run.Path)
	if err != nil {
		return nil, Damaged(run.Path, err)
	}
	readable, err := sstable.NewSimpleReadable(file)
	if err == nil && readable.Size() != run.Size {
		err = fmt.Errorf("it has %d bytes and should have %d", readable.Size(), run.Size)
	}
	var table *sstable.Reader
	if err == nil {
		table, err = sstable.NewReader(context.Background(), readable, sstable.ReaderOptions{})
	}
	if err != nil {
		return nil, Damaged(run.Path, errors.Join(err, file.Close()))
	}
	return &Reader{run, table}, nil
}

// Close closes the file. Every Cursor must be closed first.
func (r *Reader) Close() error { return r.table.Close() }

// Span returns how many bytes of the file a cursor reads to get past the keys
// from first to last. It reads only the index.
func (r *Reader) Span(first, last uint64) (int64, error) {
	bytes, err := r.table.EstimateDiskUsage(frameKey(r.run.ID, first, 0), frameKey(r.run.ID, last, math.MaxUint64), sstable.NoReadEnv)
	if err != nil {
		return 0, Damaged(r.run.Path, err)
	}
	return int64(bytes), nil
}

func (run Run) scan(ctx context.Context, fs vfs.FS, visit func(frame []byte)) (err error) {
	r, err := OpenRun(fs, run)
	if err != nil {
		return err
	}
	c := r.From(0)
	defer func() { err = errors.Join(err, c.Close(), r.Close()) }()
	for ctx.Err() == nil {
		frame, err := c.Next()
		if frame == nil {
			return err
		}
		visit(frame)
	}
	return ctx.Err()
}

// A Cursor reads frames in order.
type Cursor struct {
	reader *Reader
	from   uint64
	iter   sstable.Iterator
}

// From returns a cursor on the frames that may hold keys from the given one on.
func (r *Reader) From(key uint64) *Cursor { return &Cursor{reader: r, from: key} }

// Next returns the next frame, valid until the next call, or nil at the end
// and on an error.
func (c *Cursor) Next() ([]byte, error) {
	frame, err := c.next()
	if err != nil {
		return nil, Damaged(c.reader.run.Path, err)
	}
	return frame, nil
}

func (c *Cursor) next() (frame []byte, err error) {
	if c.iter != nil {
		if entry := c.iter.Next(); entry != nil {
			frame, _, err = entry.Value(nil)
			return frame, err
		}
		return nil, c.iter.Error()
	}
	if c.iter, err = c.reader.table.NewIter(sstable.NoTransforms, nil, nil, sstable.AssertNoBlobHandles); err != nil {
		c.iter = nil
		return nil, err
	}
	if entry := c.iter.SeekGE(frameKey(c.reader.run.ID, c.from, 0), 0); entry != nil {
		frame, _, err = entry.Value(nil)
		return frame, err
	}
	return nil, c.iter.Error()
}

// Close releases the cursor. Any error in reading has come from Next.
func (c *Cursor) Close() error {
	if c.iter == nil {
		return nil
	}
	reported := c.iter.Error()
	err := c.iter.Close()
	if reported == nil {
		return err
	}
	return nil
}
