package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/internal/plain"
)

// saveAll writes files that hold their own names, with any folders that they need.
func saveAll(t *testing.T, dir string, names ...string) {
	for _, name := range names {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777); err != nil {
			t.Fatal(err)
		}
		save(t, filepath.Join(dir, name), name)
	}
}

func checkSaved(t *testing.T, dir string, names ...string) {
	t.Helper()
	for _, name := range names {
		if data, err := os.ReadFile(filepath.Join(dir, name)); string(data) != name {
			t.Errorf("%s holds %.40q: %v", name, data, err)
		}
	}
}

func TestAFinishedRunDeletesNothingOfAUsers(t *testing.T) {
	for _, names := range [][]string{
		{"counts", "db", "stage", "tasks", "fixed", "status.json", "head.json", "process.json", "drives.json"},
		{"counts/1-2", "db/000001.sst", "stage/1.run", "tasks/1/step.json", "fixed/0-1/job.json"},
	} {
		t.Chdir(t.TempDir())
		succeed(t, "", "count 6x6 --dir run --snapshot-every 0")
		saveAll(t, "run", names...)
		succeed(t, "", "count 6x6 --dir run")
		succeed(t, "", "resume run")
		checkSaved(t, "run", names...)
	}
}

func TestASearchLeavesAUsersFilesInItsOwnFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "", "recurrence 4xN --circuits --dir search")
	names := []string{"notes", "run-mine/a", filepath.Base(innerRuns("search")[0]) + "/b"}
	saveAll(t, "search", names...)
	if err := removeSearch("search"); err != nil {
		t.Fatal(err)
	}
	checkSaved(t, "search", names...)
	if left, _ := filepath.Glob("search/*/*"); len(left) != 2 {
		t.Errorf("it left %v", left)
	}
}

func TestAnOutputReplacesOnlyAnEarlierOneOfItsKind(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "", "count 2Lx2L --sizes 1..2 --dir runs")
	succeed(t, "", "sample 4x4 --seed 1 --dir kept")
	save(t, "b.map", "...\n...\n")
	saveAll(t, ".", "thesis.pdf", "notes.txt")
	result, _ := os.ReadFile("runs/run-2x2/result.json")
	if err := errors.Join(os.Symlink("b.map", "link.xyz"), os.Link("b.map", "hard.xyz"), os.Symlink("kept", "alias"), os.Mkdir("new", 0o777)); err != nil {
		t.Fatal(err)
	}
	for line, cause := range map[string]string{
		"sample --map b.map --xyz b.map": "reads it", "list --map b.map --xyz link.xyz": "reads it", "list --map b.map --xyz hard.xyz": "reads it",
		"list 2x2 --xyz runs/run-2x2/result.json": "a run keeps", "list 2x2 --xyz kept/lock": "a run keeps", "list 2x2 --xyz alias/result.json": "a run keeps",
		"list 2x2 --plot kept/db/a.svg": "a run keeps", "list 2x2 --dir new --xyz new/job.json": "a run keeps",
		"list 2x2 --xyz notes.txt": "no XYZ", "list 2x2 --xyz kept": "folder", "list 2x2 --xyz p.svg --plot p.svg": "named as a picture",
		"list 2x2 --plot thesis.pdf": "no PDF", "analyze contact runs --plot thesis.pdf": "no PDF", "recurrence 2xN --plot thesis.pdf": "no PDF",
	} {
		refused(t, "", line, exitUsage, cause)
	}
	checkSaved(t, ".", "thesis.pdf", "notes.txt")
	if now, _ := os.ReadFile("runs/run-2x2/result.json"); !bytes.Equal(now, result) {
		t.Error("the result has changed")
	}
	for range 2 {
		for _, plot := range []string{"p.svg", "p.png", "p.pdf"} {
			succeed(t, "", "sample 4x4 --seed 1 --dir kept --xyz kept/frames.xyz --plot "+plot)
		}
	}
}

func TestNamesStayTextInTablesMessagesAndCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "a\x1b[2J\u009bb"
	save(t, name, "x\u009b y\ny z\x7f\n")
	for _, line := range []string{"count --dir run", "plan", "list", "count --from x\u009b", "count --from none"} {
		stdout, stderr, _ := hamsweep(t, "", line+" --graph "+name)
		if all := stdout + stderr; plain.Lines(all) != all || !strings.Contains(all, `a\u001b[2J\u009bb`) {
			t.Errorf("%s: %q", line, all)
		}
	}
	for _, line := range []string{"status run", "verify run", "analyze contact run"} {
		if got := succeed(t, "", line); plain.Lines(got) != got {
			t.Errorf("%s: %q", line, got)
		}
	}
	succeed(t, "", "count 4x4 --dir it's;$(id)")
	if err := os.Remove("it's;$(id)/result.json"); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"show", "combine"} {
		refused(t, "", command+" it's;$(id)", exitFailure, `hamsweep resume 'it'"'"'s;$(id)'`)
	}
}

func TestATerminalGetsNoControlCharacterEvenFromDividedWrites(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "terminal"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w := &terminalWriter{patientWriter: patientWriter{t.Context(), file}}
	for _, b := range []byte("é\x1b,\u009b\n") {
		_, _ = w.Write([]byte{b})
	}
	if got, _ := os.ReadFile(file.Name()); string(got) != `é\u001b,\u009b`+"\n" {
		t.Errorf("it got %q", got)
	}
}
