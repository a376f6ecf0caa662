package runs

import (
	"cmp"
	"sort"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// A queue is a heap of sources by the key that each is at.
type queue []head

type head struct {
	key    uint64
	source int
}

func (q queue) order() {
	for i := len(q)/2 - 1; i >= 0; i-- {
		q.sink(i)
	}
}

func (q queue) sink(i int) {
	for 2*i+1 < len(q) {
		child := 2*i + 1
		if child+1 < len(q) && q[child+1].key < q[child].key {
			child++
		}
		if q[i].key <= q[child].key {
			return
		}
		q[i], q[child], i = q[child], q[i], child
	}
}

// move gives the first source its next key, or drops it if it has none.
func (q *queue) move(key uint64, more bool) {
	h := *q
	h[0].key = key
	if !more {
		h[0], h = h[len(h)-1], h[:len(h)-1]
	}
	h.sink(0)
	*q = h
}

// A stream yields records in order of pattern.
type stream interface {
	// next returns the next record, valid until the next call, or nil.
	next() (pattern uint64, record []byte)
	close() error
}

// merge shows the records of streams in order of pattern, and closes them.
func merge(streams []stream, visit func(pattern uint64, record []byte) error) (err error) {
	var q queue
	records := make([][]byte, len(streams))
	for i, s := range streams {
		var pattern uint64
		if pattern, records[i] = s.next(); records[i] != nil {
			q = append(q, head{pattern, i})
		}
	}
	for q.order(); len(q) > 0 && err == nil; {
		pattern, i := q[0].key, q[0].source
		err = visit(pattern, records[i])
		pattern, records[i] = streams[i].next()
		q.move(pattern, records[i] != nil)
	}
	for _, s := range streams {
		err = cmp.Or(s.close(), err)
	}
	return err
}

// lookAhead is how many records ahead a reader of chunks asks the cache for.
const lookAhead = 4

// mostPrefetched is the bytes of a record after which the processor finds the rest by itself.
const mostPrefetched = 2 << 10

// A span is some references of a chunk.
type span struct {
	chunk *chunk
	refs  []ref
}

// pop returns the first record. The references that follow in the chunk may be
// past the span's.
func (s *span) pop() (pattern uint64, record []byte) {
	if cap(s.refs) > lookAhead {
		ahead := s.chunk.record(s.refs[:lookAhead+1][lookAhead])
		mem.Prefetch(ahead[:min(len(ahead), mostPrefetched)])
	}
	r := s.refs[0]
	s.refs = s.refs[1:]
	return r.pattern, s.chunk.record(r)
}

func (c *chunk) span(within Range) span {
	refs := c.from(within)
	if c.keys.Last > within.Last {
		refs = refs[:sort.Search(len(refs), func(i int) bool { return refs[i].pattern > within.Last })]
	}
	return span{c, refs}
}

// visit shows the records of a chunk within a range, as a cursor on a run would.
func (c *chunk) visit(within Range, visit func(*cursor) error) error {
	var at cursor
	for rest := c.span(within); len(rest.refs) > 0; {
		var pattern uint64
		pattern, at.bytes = rest.pop()
		if err := parse(&at.Record, pattern, at.bytes); err != nil {
			return err
		}
		at.totals = totalsOf(&at.Record, at.bytes)
		if err := visit(&at); err != nil {
			return err
		}
	}
	return nil
}

func (s *span) next() (pattern uint64, record []byte) {
	if len(s.refs) == 0 {
		return 0, nil
	}
	return s.pop()
}

func (*span) close() error { return nil }

// A chain is a stream of the runs of one spill, which it opens in turn.
type chain struct {
	files  vfs.FS
	runs   []*Run
	within Range
	coder  *coder
	buffer []byte

	cursor *cursor
	frame  []byte
	err    error
}

func (c *chain) next() (pattern uint64, record []byte) {
	for c.cursor == nil || !c.cursor.next() {
		if c.close() != nil || len(c.runs) == 0 {
			return 0, nil
		}
		run := c.runs[0]
		c.runs = c.runs[1:]
		if !run.keys().meets(c.within) {
			continue
		}
		var t *table
		if t, c.err = open(c.files, run, c.buffer); c.err == nil {
			c.cursor = t.read(c.within, c.coder, c.buffer, c.frame)
		}
	}
	return c.cursor.Pattern, c.cursor.bytes
}

func (c *chain) close() error {
	if c.cursor != nil {
		c.err = cmp.Or(c.err, c.cursor.close(), c.cursor.table.reader.Close())
		c.cursor, c.frame = nil, c.cursor.frame
	}
	return c.err
}
