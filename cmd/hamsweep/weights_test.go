package main

import (
	"strings"
	"testing"
)

func TestWeightsSetsAndTwoCyclesFromTheCommandLine(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"parallel.txt": "a b 0.5\nb a .25\nb c 2\nc a 1e-1\n",
		"bothways.txt": "a b 2\nb a 2\nb c 3\nc b 3\n",
		"comma.csv":    "from;to;weight\na;b;0,5\nb;c;1,25\n",
		"matrix.txt":   "0 1.5 2\n3 0 4\n5 6 0\n",
		"arcs.dot":     "digraph { a -> b; b -> a; b -> c; c -> a }",
		"edges.dot":    "graph { a -- b; b -- c; c -- a }",
		"k3.g6":        "Bw\n",
		"lacking.txt":  "a b 1\nb c 2\na b\n",
		"path.txt":     "1 2\n2 3\n3 4\n4 5\n",
	} {
		save(t, name, text)
	}
	for line, want := range map[string]string{
		"4x4 --loops --weigh loops=2 --weigh LENGTH=1":                        "88",
		"2x2 --circuits --weigh length=0.5,bends=3":                           "5.0625   81/16",
		"--graph parallel.txt --circuits --weigh edges":                       "3/20",
		"--graph bothways.txt --walks --weigh edges":                          "6",
		"--graph comma.csv --walks --weigh edges":                             "5/8",
		"--graph matrix.txt --format matrix --directed --loops --weigh edges": "66",
		"--graph arcs.dot --directed --circuits --vacancies any":              "2",
		"--graph edges.dot --directed --circuits --vacancies any":             "2",
		"--graph k3.g6 --directed --circuits --vacancies any":                 "2",
		"--graph path.txt --from 1 --to 3..5 --vacancies any":                 "3",
		"--graph path.txt --from 1,2 --to 4,5 --vacancies any":                "4",
		"--graph path.txt --walks --vacancies any --require 3":                "8",
		"3x3 --from 1,1..N --to N,1..N --vacancies any --max-length 2":        "3",
	} {
		if got := succeed(t, "", "count -q "+line); !strings.HasSuffix(got, " "+want+"\n") {
			t.Errorf("%s printed\n%s", line, got)
		}
		succeed(t, succeed(t, "", "count -q --json "+line), "verify -q -")
	}
	for line, cause := range map[string]string{
		"count 4x4 --weigh colour=2": "cannot weigh", "count 4x4 --weigh length=-1": "not a weight", "count 4x4 --weigh length=1/0": "not a weight",
		"count 4x4 --weigh length=2,length=3": "twice", "count 4x4 --weigh edges": "no weights", "count --graph lacking.txt --weigh edges --format edges": "has no weight",
		"count 4x4 --weigh loops=2": "--loops", "count 2x5 --periodic 1 --lattice king --by bends": "same edge", "count 4x5 --periodic 1 --lattice knight --weigh bends=2": "same edge",
		"list 3x3 --weigh length=2": "use sample", "count 4x2..4 --circuits --weigh length=1/2 --bfile": "whole numbers", "recurrence 4xN --circuits --weigh bends=2": "analyze growth",
		"count 4x4 --to 4,1..9": "no vertex", "count 4x9 --series --to 4,1..N": "grows with the series",
	} {
		if _, stderr, code := hamsweep(t, "", line); code != 2 || !strings.Contains(stderr, cause) {
			t.Errorf("%s: exit %d: %s", line, code, stderr)
		}
	}
}

func TestWeighedResiduesCombineAndASeriesIsConfirmed(t *testing.T) {
	t.Chdir(t.TempDir())
	const job = "count 3x4 --circuits --weigh bends=2/3 --json"
	residues := succeed(t, "", job+" --modulus 1000003") + succeed(t, "", job+" --modulus 999983")
	if got, want := succeed(t, residues, "combine - --csv"), succeed(t, succeed(t, "", job), "show - --csv"); got != want || !strings.Contains(got, ",531441,") {
		t.Errorf("got %swant %s", got, want)
	}
	if out := succeed(t, succeed(t, "", "count 4x9 --series --from 1..4,1 --to 1..4,N --vacancies any --weigh length=0.4 --json"), "verify -"); !strings.HasSuffix(out, "9 confirmed, 0 failed, 0 unchecked\n") {
		t.Error(out)
	}
}
