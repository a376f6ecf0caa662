package runs

import (
	"context"
	"errors"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/direct"
)

// Scan shows the records within a range, in no order and with no room for them.
// Each is valid for one visit.
func (s *Sorter) Scan(ctx context.Context, states *States, within Range, visit func(*codec.Record) error) error {
	var r codec.Record
	for _, c := range states.chunks {
		for rest := c.span(within); len(rest.refs) > 0; {
			pattern, bytes := rest.pop()
			if err := parse(&r, pattern, bytes); err != nil {
				return err
			}
			if err := visit(&r); err != nil {
				return err
			}
		}
	}
	if states.InMemory() {
		return nil
	}
	l := <-s.readers
	defer func() { s.readers <- l }()
	for _, run := range states.Runs {
		if !run.keys().meets(within) {
			continue
		}
		if err := l.scan(ctx, s.files, run, within, func(c *cursor) error { return visit(&c.Record) }); err != nil {
			return err
		}
	}
	return nil
}

// Survey returns the totals of the records within a range, and states that hold
// those. If they are on disk, these list only the runs that have some, each
// with the keys that it has there, which spares a Scan the others.
func (s *Sorter) Survey(ctx context.Context, states *States, within Range) (sum Totals, holders *States, err error) {
	if states.InMemory() {
		totals := make([]Totals, len(states.chunks))
		err = inParallel(ctx, s.budget.Threads, len(totals), func(_ context.Context, _, i int) error {
			var r codec.Record
			for rest := states.chunks[i].span(within); len(rest.refs) > 0; {
				pattern, bytes := rest.pop()
				if err := parse(&r, pattern, bytes); err != nil {
					return err
				}
				totals[i].Merge(totalsOf(&r, bytes))
			}
			return nil
		})
		for _, t := range totals {
			sum.Merge(t)
		}
		return sum, states, err
	}
	found := make([]Run, len(states.Runs))
	err = inParallel(ctx, s.budget.lanes, len(found), func(ctx context.Context, _, i int) error {
		run, part := states.Runs[i], &found[i]
		if !run.keys().meets(within) {
			return nil
		}
		l := <-s.readers
		defer func() { s.readers <- l }()
		return l.scan(ctx, s.files, run, within, func(c *cursor) error {
			if part.Keys == nil {
				part.Run, part.Frames, part.Keys = run.Run, run.Frames, &Range{First: c.Pattern}
			}
			part.Keys.Last = c.Pattern
			part.Totals.Merge(c.totals)
			return nil
		})
	})
	holders = new(States)
	for i := range found {
		if found[i].Keys != nil {
			holders.Runs = append(holders.Runs, &found[i])
		}
	}
	return TotalsOf(holders.Runs), holders, err
}

// checkBuffer is the length of the requests of Check.
const checkBuffer = 256 << 10

// Check reads runs on the given number of goroutines, and compares each with its recorded totals. It returns the totals of the
// records from the pattern `from` on.
func Check(ctx context.Context, files vfs.FS, list []*Run, from uint64, goroutines int) (sum Totals, err error) {
	goroutines = max(1, min(goroutines, OpenFiles()))
	lanes, totals, zstd := make([]lane, goroutines), make([]Totals, goroutines), newCompressors(goroutines)
	err = inParallel(ctx, goroutines, len(list), func(ctx context.Context, goroutine, i int) error {
		run, l := list[i], &lanes[goroutine]
		if l.buffer == nil {
			l.buffer, l.zstd = direct.Aligned(make([]byte, checkBuffer+direct.Align)), zstd
		}
		var all, later Totals
		ahead, inOrder := run.keys(), true
		err := l.scan(ctx, files, run, Everything, func(c *cursor) error {
			inOrder, ahead.First = inOrder && ahead.holds(Range{c.Pattern, c.Pattern}), c.Pattern
			all.Merge(c.totals)
			if c.Pattern >= from {
				later.Merge(c.totals)
			}
			return nil
		})
		totals[goroutine].Merge(later)
		if err == nil && (all != run.Totals || !inOrder) {
			return store.Damaged(run.Path, errors.New("its records do not match the snapshot's totals"))
		}
		return err
	})
	for _, t := range totals {
		sum.Merge(t)
	}
	return sum, err
}
