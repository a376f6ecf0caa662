package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestAUsedDirectoryDoesNotPassForAnotherSweep(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, line := range []string{"--dir half", "--dir half --order auto", "--dir whole --whole --order diagonal", "--dir whole --order diagonal", "--dir whole"} {
		if got := succeed(t, "", "count 12x12 --walks "+line); !strings.Contains(got, " 3452664855804347354220\n") {
			t.Errorf("%s: %s", line, got)
		}
	}
	for _, line := range []string{"--dir half --whole", "--dir half --order given", "--dir whole --order layers", "--dir whole --order diagonal-back"} {
		if out, errs, code := hamsweep(t, "", "count 12x12 --walks "+line); code != exitUsage || out != "" || !strings.Contains(errs, "another directory") {
			t.Errorf("%s: exit %d: %s%s", line, code, out, errs)
		}
	}
}

func TestCommandsThatDifferHaveFoldersOfTheirOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	const job = " 16x16 --walks --threads 1 --snapshot-every 0"
	for i, line := range []string{"sample --seed 1", "sample --seed 2", "list --skip 5", "count", "count --whole"} {
		command := binary(t, line+job)
		t.Cleanup(func() { _ = command.Wait() }) // the test's end kills it
		startUntil(t, command, "job.json")
		if found, _ := filepath.Glob("*/job.json"); len(found) != i+1 {
			t.Fatalf("%s made no folder of its own", line)
		}
	}
}

func TestTheSeriesOfASearchAreNotTakenForItsResult(t *testing.T) {
	t.Chdir(t.TempDir())
	for dir, shapes := range map[string]string{"one": "4xN", "two": "3..4xN"} {
		succeed(t, "", "recurrence --circuits "+shapes+" --dir "+dir)
		if got := succeed(t, "", "status "+dir); !strings.Contains(got, "a search for a recurrence") || !strings.Contains(got, "finished") || len(got) > 1000 {
			t.Errorf("status: %s", got)
		}
		if out, errs, code := hamsweep(t, "", "resume "+dir); code != exitUsage || out != "" || !strings.Contains(errs, "same recurrence command") {
			t.Errorf("resume: exit %d: %s%s", code, out, errs)
		}
	}
}

func TestJSONOfTheWrongShapeIsExplained(t *testing.T) {
	for _, text := range []string{`3`, `[[1]]`, `{"graph":4}`, `{"graph":"4x4","counts":[1]}`, `{"job":{"graph":{"shape":"4"}}}`, `{"paths":7,"split":{"1":2}}`, `{"vertices":1.5}`} {
		for _, line := range []string{"verify -", "combine -", "analyze growth -", "analyze shape -"} {
			if _, errs, code := hamsweep(t, text, line); code != exitUsage || strings.Contains(errs, "unmarshal") || strings.Contains(errs, "--help") {
				t.Errorf("%s of %s: exit %d: %s", line, text, code, errs)
			}
		}
	}
}
