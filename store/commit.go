package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/cockroachdb/pebble/v2"

	"github.com/hamsweep/hamsweep/internal/seal"
)

// Replace replaces the snapshot and takes over the files of the runs. Some may be runs of the last snapshot,
// which then stay; no new run may then have the ID of any run of that snapshot.
//
// The order is what makes a crash harmless (docs/format.md has the argument):
// sync the new files, ingest them and replace the record in one edit, then advance head.json.
//
// It returns once the snapshot is durable. The room of the old runs is
// free once clearOld has returned, which it must before the next commit or Close. Any goroutine
// may call it, and meanwhile the new runs may be read and others staged.
func (s *Store) Replace(record []byte, runs []Run) (clearOld func() error, _ error) {
	next := header{Generation: s.generation + 1}
	paths := []string{s.Stage(0)}
	firstKept, reused := uint64(math.MaxUint64), false
	for _, run := range runs {
		if old, live := s.tables[run.ID]; live && old.Path == run.Path {
			firstKept = min(firstKept, run.ID)
		} else {
			paths, reused = append(paths, run.Path), reused || live
		}
		next.Runs = append(next.Runs, Run{ID: run.ID, Size: run.Size})
	}
	if reused && firstKept != math.MaxUint64 {
		return nil, fmt.Errorf("a new run for %s has the ID of an old one", s.path("db"))
	}
	if err := s.stageRecord(next, record); err != nil {
		return nil, err
	}
	err := s.db.guard(func() error {
		_, err := s.db.IngestAndExcise(context.Background(), paths, nil, nil, idSpan(0, firstKept))
		return err
	})
	if err != nil {
		return nil, err
	}
	old := slices.DeleteFunc(slices.Clone(s.Runs), func(run Run) bool { return run.ID >= firstKept })
	tables, err := s.db.tables()
	if err == nil {
		err = s.load(tables)
	}
	if err != nil {
		return nil, err
	}
	if s.generation != next.Generation {
		return nil, fmt.Errorf("%s did not take snapshot %d", s.path("db"), next.Generation)
	}
	head, err := seal.Marshal(header{Generation: s.generation})
	if err != nil {
		return nil, err
	}
	if err := WriteFile(s.fs, s.path("head.json"), head); err != nil {
		return nil, err
	}
	return func() error {
		s.awaitDeletion(old)
		return s.exciseUnlisted()
	}, nil
}

// idSpan returns the keys of the runs from one ID up to another.
func idSpan(first, end uint64) pebble.KeyRange {
	return pebble.KeyRange{Start: binary.BigEndian.AppendUint64(nil, first), End: binary.BigEndian.AppendUint64(nil, end)}
}

// exciseUnlisted drops the tables that are not of the snapshot. One edit takes
// only one span of keys, so those that lie between listed ones take their own.
func (s *Store) exciseUnlisted() error {
	listed := map[uint64]bool{0: true}
	for _, run := range s.Runs {
		listed[run.ID] = true
	}
	var dropped []Run
	for ids := slices.Sorted(maps.Keys(s.tables)); len(ids) > 0; ids = ids[1:] {
		first := ids[0]
		if listed[first] {
			continue
		}
		for ; len(ids) > 1 && !listed[ids[1]]; ids = ids[1:] {
			dropped = append(dropped, s.tables[ids[0]])
		}
		dropped = append(dropped, s.tables[ids[0]])
		if err := s.db.guard(func() error { return s.db.Excise(context.Background(), idSpan(first, ids[0]+1)) }); err != nil {
			return err
		}
	}
	for _, run := range dropped {
		delete(s.tables, run.ID)
	}
	s.awaitDeletion(dropped)
	return nil
}

func (s *Store) stageRecord(h header, record []byte) error {
	data, err := seal.Marshal(h)
	if err != nil {
		return err
	}
	w, err := Create(s.fs, s.Stage(0), 0)
	if err != nil {
		return err
	}
	err = errors.Join(w.Append(0, data), w.Append(0, record))
	_, closeErr := w.Close()
	return errors.Join(err, closeErr)
}

// awaitDeletion waits for Pebble to delete excised runs, which it does in the background.
func (s *Store) awaitDeletion(runs []Run) {
	deadline := time.Now().Add(time.Minute)
	for _, run := range runs {
		for s.db.healthy() && time.Now().Before(deadline) {
			if _, err := s.fs.Stat(run.Path); err != nil {
				break
			}
			select {
			case <-s.db.deleted:
			case <-time.After(10 * time.Millisecond): // to see whether it has failed
			}
		}
	}
}
