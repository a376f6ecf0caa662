// Package store keeps one snapshot in a Pebble database: a record and the
// sorted runs that go with it. It knows nothing of what they hold.
//
// A run is written as an sstable of its own outside the database. Commit
// ingests the new runs and replaces the record in one edit of the MANIFEST, and
// excises the runs that the record no longer lists.
// There is no log, no memtable and no compaction, so each run stays one file.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/seal"
)

// A Store is a directory that holds at most one snapshot. Its caller must keep
// other processes out.
type Store struct {
	// Record and Runs are the last snapshot. Record is nil if there is none.
	Record []byte
	Runs   []Run

	fs         vfs.FS
	dir        string
	generation uint64
	tables     map[uint64]Run // with any that a crash kept from being excised
	db         *database      // nil until Prepare
}

// A header is the first frame of the run with ID 0. The second is the record.
type header struct {
	Generation uint64 `json:"generation"`
	Runs       []Run  `json:"runs,omitempty"`
}

func (s *Store) path(names ...string) string {
	return s.fs.PathJoin(append([]string{s.dir}, names...)...)
}

// Open reads the snapshot in dir, which need not exist. It changes no file.
//
// Pebble reads a damaged MANIFEST as a shorter one, and if opened for writing
// then deletes the tables that it no longer lists. So Open only reads, and
// compares what it finds with head.json, which is written after every commit.
func Open(files vfs.FS, dir string) (*Store, error) {
	s := &Store{fs: files, dir: dir}
	var head header
	data, err := ReadFile(files, s.path("head.json"))
	if err == nil {
		err = seal.Unmarshal(data, &head)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, Damaged(s.path("head.json"), err)
	}
	names, err := files.List(s.path("db"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	has := func(part string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, part) })
	}
	if head.Generation == 0 && !has(".sst") {
		return s, nil // nothing was ever committed, whatever state db is in
	}
	for _, part := range []string{"marker.manifest", "marker.format-version", "MANIFEST"} {
		if !has(part) {
			return nil, Damaged(s.path("db", part+"*"), fs.ErrNotExist)
		}
	}
	db, err := openDatabase(files, s.path("db"), true)
	var tables map[uint64]Run
	if err == nil {
		tables, err = db.tables()
		err = errors.Join(err, db.close())
	}
	if err != nil {
		return nil, Damaged(s.path("db"), fmt.Errorf("its MANIFEST, OPTIONS or a table: %w", err))
	}
	if err := s.load(tables); err != nil {
		return nil, err
	}
	if s.generation < head.Generation {
		return nil, Damaged(s.path("db", "MANIFEST*"), fmt.Errorf("it lists snapshot %d, but snapshot %d was committed", s.generation, head.Generation))
	}
	return s, nil
}

// load reads the snapshot that the given tables hold.
func (s *Store) load(tables map[uint64]Run) error {
	if len(tables) == 0 {
		return nil
	}
	first, ok := tables[0]
	if !ok {
		return Damaged(s.path("db", "MANIFEST*"), errors.New("it lists no snapshot record"))
	}
	var frames [][]byte
	if err := first.scan(context.Background(), s.fs, func(frame []byte) { frames = append(frames, slices.Clone(frame)) }); err != nil {
		return err
	}
	var h header
	if len(frames) != 2 {
		return Damaged(first.Path, errors.New("it is not a snapshot record"))
	}
	if err := seal.Unmarshal(frames[0], &h); err != nil {
		return Damaged(first.Path, err)
	}
	for i, run := range h.Runs {
		if h.Runs[i].Path = tables[run.ID].Path; h.Runs[i].Path == "" {
			return Damaged(s.path("db", "MANIFEST*"), errors.New("it does not list the runs of the snapshot"))
		}
	}
	s.generation, s.tables, s.Runs, s.Record = h.Generation, tables, h.Runs, frames[1]
	return nil
}

// Prepare makes the store writable, and clears away what a crash left behind. The caller must first have read every
// run against its checksums.
func (s *Store) Prepare() (err error) {
	if s.db != nil {
		return nil
	}
	if s.Record == nil {
		if err := s.removeDatabase(); err != nil {
			return err
		}
	}
	if err := errors.Join(s.ClearStage(), MakeDir(s.fs, s.path("stage")), MakeDir(s.fs, s.path("db"))); err != nil {
		return err
	}
	if err := s.tryOut(); err != nil {
		return err
	}
	if s.db, err = openDatabase(s.fs, s.path("db"), false); err != nil {
		return err
	}
	return s.exciseUnlisted()
}

// tryOut takes a file the way of a run, so that a directory in which no commit can
// succeed fails before any work is done.
func (s *Store) tryOut() error {
	staged, taken := s.path("stage", "trial"), s.path("db", "trial")
	if err := errors.Join(s.fs.RemoveAll(taken), WriteUnsynced(s.fs, staged, nil)); err != nil {
		return err
	}
	if err := linkOrMove(s.fs, staged, taken); err != nil {
		return fmt.Errorf("%w: a snapshot needs hard links or renames between the folders of %s", err, s.dir)
	}
	return errors.Join(s.fs.RemoveAll(staged), s.fs.Remove(taken))
}

// Stage returns the path at which to write a run for the next commit.
func (s *Store) Stage(id uint64) string { return s.path("stage", fmt.Sprintf("%d.run", id)) }

// Close closes the database. The snapshot stays.
func (s *Store) Close() error {
	db := s.db
	s.db = nil
	if db == nil {
		return nil
	}
	return db.close()
}
