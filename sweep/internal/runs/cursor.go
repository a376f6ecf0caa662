package runs

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/direct"
)

// A lane is what one goroutine needs to read or write runs.
type lane struct {
	coder
	buffer  []byte
	inputs  []byte // for the spills that a writer merges
	records []byte // of one frame
	scratch []ref  // to sort a chunk
}

// A table is a run that is open.
type table struct {
	*Run
	input  direct.Input
	reader *store.Reader
}

// tail bounds the bytes at the end of a run's file that are not frames.
func (r *Run) tail() int { return 2<<10 + 52*r.Frames }

func open(files vfs.FS, run *Run, buffer []byte) (_ *table, err error) {
	t := &table{Run: run, input: direct.Input{FS: files, Tail: run.tail()}}
	t.input.Lend(buffer, 0)
	if t.reader, err = store.OpenRun(&t.input, run.Run); err != nil {
		return nil, err
	}
	return t, nil
}

// A cursor yields the records of a run within a range.
type cursor struct {
	// The record, valid until the cursor advances and followed by codec.Slack
	// bytes. At the end its pattern is the run's next, or the greatest there is.
	codec.Record
	bytes  []byte
	totals Totals

	table       *table
	frames      *store.Cursor
	within      Range
	coder       *coder
	frame, rest []byte
	label       label // less the digests so far
	err         error
}

// read starts a cursor, which expands frames into the last buffer given.
func (t *table) read(within Range, c *coder, buffer, frame []byte) *cursor {
	r := &cursor{table: t, frames: t.reader.From(within.First), within: within, coder: c, frame: frame}
	wanted := t.Size
	t.input.Lend(buffer, 0)
	if !within.holds(t.keys()) {
		wanted, r.err = t.reader.Span(within.First, within.Last)
	}
	t.input.Lend(buffer, wanted)
	return r
}

func (c *cursor) next() bool {
	for c.err == nil && c.step() {
		if c.Pattern >= c.within.First {
			return c.Pattern <= c.within.Last
		}
	}
	return false
}

// step moves to the next record, in range or not.
func (c *cursor) step() bool {
	for len(c.rest) == 0 {
		var stored []byte
		if stored, c.err = c.frames.Next(); stored == nil {
			c.Pattern = math.MaxUint64
			return false
		}
		var err error
		if c.frame, c.label, err = c.coder.decode(c.frame, stored); err != nil {
			return c.damaged(err)
		}
		c.rest = c.frame
	}
	size, err := c.Parse(c.rest)
	if err != nil {
		return c.damaged(err)
	}
	c.bytes, c.rest = c.rest[:size], c.rest[size:]
	c.totals = totalsOf(&c.Record, c.bytes)
	c.label.digest -= c.totals.Digest
	if len(c.rest) == 0 && c.label.present && c.label.digest != 0 {
		return c.damaged(errors.New("the records of a frame do not match its digest"))
	}
	return true
}

func (c *cursor) damaged(cause error) bool {
	c.err = store.Damaged(c.table.Path, cause)
	return false
}

// close reads on to the end of the frame, since only its digest vouches for
// what has been yielded, and returns any error.
func (c *cursor) close() error {
	stopped := c.Pattern
	for c.err == nil && len(c.rest) > 0 {
		c.step()
	}
	c.Pattern = stopped
	return cmp.Or(c.err, c.frames.Close())
}

// visit shows the records of a table within a range, and returns the pattern
// that follows them.
func (l *lane) visit(ctx context.Context, t *table, within Range, visit func(*cursor) error) (following uint64, err error) {
	c := t.read(within, &l.coder, l.buffer, l.records)
	for err == nil && c.next() {
		if err = visit(c); err == nil && len(c.rest) == 0 {
			err = ctx.Err()
		}
	}
	err = cmp.Or(c.close(), err)
	l.records = c.frame
	return c.Pattern, err
}

// scan is visit on a run that is opened for this once.
func (l *lane) scan(ctx context.Context, files vfs.FS, run *Run, within Range, visit func(*cursor) error) error {
	t, err := open(files, run, l.buffer)
	if err != nil {
		return err
	}
	_, err = l.visit(ctx, t, within, visit)
	return cmp.Or(err, t.reader.Close())
}
