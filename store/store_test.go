package store

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestCommitReplacesTheSnapshotAndFreesTheOld(t *testing.T) {
	fs := vfs.NewMem()
	for generation := range 3 {
		s := must(Open(fs, "run"))
		if want := fmt.Sprint("record ", generation-1); generation > 0 && string(s.Record) != want {
			t.Fatalf("found %q, want %q", s.Record, want)
		}
		if err := s.Prepare(); err != nil {
			t.Fatal(err)
		}
		w := must(Create(fs, s.Stage(7), 7))
		for _, last := range []uint64{10, 20, 20, 30} {
			if err := w.Append(last, fmt.Append(nil, generation, last)); err != nil {
				t.Fatal(err)
			}
		}
		if err := commit(s, fmt.Append(nil, "record ", generation), []Run{must(w.Close())}); err != nil {
			t.Fatal(err)
		}
		r := must(OpenRun(fs, s.Runs[0]))
		c := r.From(11)
		var frames []string
		for frame := must(c.Next()); frame != nil; frame = must(c.Next()) {
			frames = append(frames, string(frame))
		}
		if want := fmt.Sprintf("[%d 20 %[1]d 20 %[1]d 30]", generation); fmt.Sprint(frames) != want {
			t.Errorf("read %v, want %s", frames, want)
		}
		if c.Close() != nil || r.Close() != nil || s.Close() != nil {
			t.Error("closing failed")
		}
		if tables := slices.DeleteFunc(must(fs.List("run/db")), func(name string) bool { return !strings.HasSuffix(name, ".sst") }); len(tables) != 2 {
			t.Errorf("the tables are %v", tables)
		}
	}
}

func TestCommitKeepsTheRunsItIsGivenAgainAndFreesTheRest(t *testing.T) {
	fs := vfs.NewMem()
	s := must(Open(fs, "run"))
	if err := s.Prepare(); err != nil {
		t.Fatal(err)
	}
	stage := func(ids ...uint64) (runs []Run) {
		for _, id := range ids {
			w := must(Create(fs, s.Stage(id), id))
			if err := w.Append(1, fmt.Append(nil, id)); err != nil {
				t.Fatal(err)
			}
			runs = append(runs, must(w.Close()))
		}
		return runs
	}
	if err := commit(s, []byte("a"), stage(2, 3, 4, 5, 6, 8)); err != nil {
		t.Fatal(err)
	}
	kept := []Run{s.Runs[1], s.Runs[4]}
	if err := commit(s, []byte("b"), append(stage(8), kept...)); err == nil {
		t.Fatal("a run took the ID of another")
	}
	if err := errors.Join(commit(s, []byte("b"), append(stage(1, 7), kept...)), s.Close()); err != nil {
		t.Fatal(err)
	}
	s = must(Open(fs, "run"))
	var frames []string
	for _, run := range s.Runs {
		if err := run.scan(t.Context(), fs, func(frame []byte) { frames = append(frames, string(frame)) }); err != nil {
			t.Fatal(err)
		}
	}
	if tables := strings.Count(fmt.Sprint(must(fs.List("run/db"))), ".sst"); fmt.Sprint(frames) != "[1 7 3 6]" || tables != 5 {
		t.Errorf("it holds %v in %d tables", frames, tables)
	}
}

func commit(s *Store, record []byte, runs []Run) error {
	clearOld, err := s.Replace(record, runs)
	if err != nil {
		return err
	}
	return clearOld()
}
