package rundir

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
)

// The counts of a long series do not fit the memory, so those that are complete are filed in pages. A page is
// a file of batches, each with its length and checksum. It is durable before a snapshot lists it, and is never changed after.

// batchRoom is the memory for reading one batch of every pass at once.
const batchRoom = 1 << 17

// Unfiled returns the memory that the counts take which are in no page.
func (p *Position) Unfiled() (bytes int64) {
	for _, counts := range p.Counts {
		for _, c := range counts {
			bytes += kernel.CountBytes(c.Value.BitLen())
		}
	}
	return bytes
}

func (d *Dir) page(pass, page int) string {
	return d.File(pagesDir, fmt.Sprintf("%d-%d", pass, page))
}

// FileCounts moves the counts of a position, which must be between steps, to new pages.
func (d *Dir) FileCounts(at *Position) error {
	if err := store.MakeDir(d.FS, d.File(pagesDir)); err != nil {
		return err
	}
	pages := make([][]int64, len(at.Counts)) // a commit under way may still read the old list
	copy(pages, at.Pages)
	for pass, counts := range at.Counts {
		if len(counts) == 0 {
			continue
		}
		size, err := d.writePage(d.page(pass, len(pages[pass])), kernel.SumCounts(counts))
		if err != nil {
			return err
		}
		pages[pass] = append(slices.Clip(pages[pass]), size)
	}
	at.Pages, at.Counts = pages, make([][]kernel.Count, len(pages))
	return nil
}

func (d *Dir) writePage(path string, counts []kernel.Count) (size int64, _ error) {
	err := store.StreamFile(d.FS, path, func(w io.Writer) error {
		for len(counts) > 0 {
			n, room := 0, int64(batchRoom/d.Manifest.Passes())
			for ; n < len(counts) && room >= 0; n++ {
				room -= kernel.CountBytes(counts[n].Value.BitLen())
			}
			batch := encodeBatch(counts[:n])
			if _, err := w.Write(batch); err != nil {
				return err
			}
			size += int64(len(batch))
			counts = counts[n:]
		}
		return nil
	})
	return size, err
}

// A Ledger reads what one pass has found, from the smallest graph of a series on. It keeps no file open.
type Ledger struct {
	dir  *Dir
	pass int
	// sizes are the sizes of the pages, and page and offset the place of the next batch.
	sizes  []int64
	page   int
	offset int64
	// next are the counts that have been read, and last those that follow the pages.
	next, last []kernel.Count
}

// Ledger returns the ledger of a pass.
func (d *Dir) Ledger(at Position, pass int) *Ledger {
	l := &Ledger{dir: d, pass: pass, last: kernel.SumCounts(at.Counts[pass])}
	if pass < len(at.Pages) {
		l.sizes = at.Pages[pass]
	}
	return l
}

// Take returns the counts of the graph with the given number of vertices, and drops the counts of smaller graphs.
func (l *Ledger) Take(vertices int) (counts []kernel.Count, _ error) {
	for {
		if len(l.next) == 0 {
			if err := l.refill(); err != nil || len(l.next) == 0 {
				return counts, err
			}
		}
		if l.next[0].Vertices > vertices {
			return counts, nil
		} else if l.next[0].Vertices == vertices {
			counts = append(counts, l.next[0])
		}
		l.next = l.next[1:]
	}
}

func (l *Ledger) refill() error {
	if l.page == len(l.sizes) {
		l.next, l.last = l.last, nil
		return nil
	}
	path := l.dir.page(l.pass, l.page)
	err := l.readBatch(path)
	if errors.Is(err, errBatch) || errors.Is(err, fs.ErrNotExist) {
		return store.Damaged(path, err)
	} else if err != nil {
		return &fs.PathError{Op: "read", Path: path, Err: err}
	}
	if l.offset == l.sizes[l.page] {
		l.page, l.offset = l.page+1, 0
	}
	return nil
}

func (l *Ledger) readBatch(path string) error {
	file, err := l.dir.FS.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	counts, length, err := decodeBatch(io.NewSectionReader(file, l.offset, l.sizes[l.page]-l.offset))
	l.next, l.offset = counts, l.offset+length
	return err
}

// checkPages reads every page that the snapshot lists.
func (d *Dir) checkPages(ctx context.Context) error {
	for pass, sizes := range d.Snapshot.Pages {
		for l := (&Ledger{dir: d, pass: pass, sizes: sizes}); l.page < len(sizes); {
			if err := cmp.Or(ctx.Err(), l.refill()); err != nil {
				return err
			}
		}
	}
	return nil
}
