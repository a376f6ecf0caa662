package main

import (
	"os"
	"strings"
	"testing"
)

func TestRangesAndFamiliesMakeOneTable(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"count 3..4x4..5 --circuits --csv":                 "graph,vertices,k,counted,count,modulus\n3x4,12,0,circuits,2,\n3x5,15,0,circuits,0,\n4x4,16,0,circuits,6,\n4x5,20,0,circuits,14,\n",
		"count 4x4 --walks --csv --modulus 7":              "graph,vertices,k,counted,count,modulus\n4x4,16,1,walks,3,7\n",
		"count LxL --sizes 2..7:2 --circuits --bfile":      "2 1\n4 6\n6 1072\n",
		"count Lx4 --sizes 2,4..5 --circuits --bfile":      "2 1\n4 6\n5 14\n",
		"count 4x3..5 --circuits --bfile --modulus 5":      "# modulo 5\n3 2\n4 1\n5 4\n",
		"count 2x2 4x4 --dimers --bfile":                   "2 2\n4 36\n",
		"count 2x2 2x1000 --circuits":                      "graph   vertices  k  counted   count\n2x2     4         0  circuits  1\n2x1000  2000      0  circuits  1\n",
		"count 2x2 2x10 --dimers --modulus 7 --dir folder": "graph  vertices  k   counted  count modulo 7\n2x2    4         2   dimers   2\n2x10   20        10  dimers   5\n",
	} {
		if got := succeed(t, "", line); got != want {
			t.Errorf("%s printed\n%s", line, got)
		}
	}
	if got := succeed(t, "", "resume folder --bfile"); got != "# modulo 7\n2 2\n10 5\n" {
		t.Errorf("resume printed\n%s", got)
	}
}

func TestLabelsStayTextInASpreadsheet(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("=SUM(1,2)", []byte("a b\nb c\nc a\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"count --graph ./=SUM(1,2) --dir run --csv", "analyze contact run --csv"} {
		if got := succeed(t, "", line); !strings.Contains(got, "\n\"'=SUM(1,2)\",3,") {
			t.Errorf("%s printed\n%s", line, got)
		}
	}
}

func TestTheCommandToResumeKeepsTheOutputFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "count 13x14 --walks --series --bfile --quiet --threads 1 --snapshot-every 0 --dir run"
	said := interrupt(t, line)
	_, resume, _ := strings.Cut(said, " resume ")
	stdout, notes, _ := hamsweep(t, "", "resume "+resume+" --snapshot-every 1m")
	if !strings.HasPrefix(stdout, "1 1\n2 158\n") || strings.Count(stdout, "\n") != 14 || notes != "" {
		t.Errorf("after %s it printed %q and %q", said, stdout, notes)
	}
}

func TestPlanTakesAWholeCountLine(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = " 4x6 --walks --series --bfile --dir run --quiet --force --snapshot-every 5m --slurm 2 --partition p --sbatch=--qos=long"
	for _, start := range []string{"plan", "plan count", "plan hamsweep count"} {
		if got := succeed(t, "", start+line); !strings.Contains(got, "4x6, walks, series") {
			t.Errorf("%s: %s", start, got)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}
