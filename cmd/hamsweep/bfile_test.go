package main

import (
	"strings"
	"testing"
)

func TestTheOneVertexConventionIsAcceptedAndNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	for job, terms := range map[string]string{
		"LxL --walks": "1 1\n2 4\n3 20\n4 276\n",
		"LxL --from 1,1 --to L,L --vacancies any": "1 1\n2 2\n3 12\n4 184\n",
		"1xN --walks":            "1 1\n2 1\n3 1\n4 1\n",
		"ZxZ --walks --directed": "0 1\n1 4\n2 12\n3 36\n",
	} {
		save(t, "b.txt", terms)
		got := succeed(t, "", "verify b.txt "+job)
		if strings.Count(got, "\n") != 6 || !strings.Contains(got, "one-vertex convention") || !strings.HasSuffix(got, "b.txt: confirmed: every term\n4 confirmed, 0 failed, 0 unchecked\n") {
			t.Errorf("%s gives\n%s", job, got)
		}
	}
	save(t, "b.txt", "1 2\n2 4\n")
	if got, _, code := hamsweep(t, "", "verify b.txt LxL --walks"); code != exitFailure || !strings.Contains(got, "b.txt: FAILED at n = 1\n") {
		t.Errorf("a wrong first term gives exit %d and\n%s", code, got)
	}
	if got, _, _ := hamsweep(t, "", "verify b.txt LxL --walks --verbose"); !strings.Contains(got, "Kasteleyn") {
		t.Errorf("--verbose gives\n%s", got)
	}
}

func TestAWrongOffsetIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	for terms, want := range map[string]string{
		"1 4\n2 20\n3 276\n4 4324\n": "count at n + 1, in all 3",
		"2 1\n3 4\n4 20\n5 276\n":    "count at n - 1, in all 3",
		"1 4\n2 20\n3 277\n4 4324\n": "FAILED at n = 1 and 3 more\n",
		"2 4\n3 20\n4 277\n5 4324\n": "FAILED at n = 4\n",
	} {
		save(t, "b.txt", terms)
		if got, _, code := hamsweep(t, "", "verify b.txt LxL --walks"); code != exitFailure || !strings.Contains(got, want) {
			t.Errorf("%q gives exit %d and\n%s", terms, code, got)
		}
	}
}

func TestFilesInTheOrderGivenAreTheTermsOfABFile(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "z.map", "..\n..\n")
	save(t, "a.map", "...\n...\n")
	save(t, "k.g6", "Bw\nC~\nBw\n")
	save(t, "square.txt", square)
	for job, want := range map[string]string{
		"--map z.map --map a.map --walks":                       "1 4\n2 8\n",
		"--graph k.g6 --graph square.txt --circuits":            "1 1\n2 3\n3 1\n4 1\n",
		"--graph square.txt --max-length 3 --walks --by length": "1 4\n2 4\n3 4\n",
	} {
		if got := succeed(t, "", "count --bfile "+job); got != want {
			t.Errorf("%s gives %q", job, got)
		}
		if got := succeed(t, succeed(t, "", "count --json "+job), "show - --bfile"); got != want {
			t.Errorf("show of %s gives %q", job, got)
		}
		save(t, "b.txt", want)
		if got := succeed(t, "", "verify b.txt "+job); strings.Count(got, "n = ") != strings.Count(want, "\n") {
			t.Errorf("verify of %s gives\n%s", job, got)
		}
		save(t, "b.txt", strings.Replace(want, "\n2 ", "\n2 1", 1))
		if got, _, code := hamsweep(t, "", "verify b.txt "+job); code != exitFailure || !strings.Contains(got, "FAILED at n = 2\n") {
			t.Errorf("a wrong term of %s gives exit %d and\n%s", job, code, got)
		}
	}
	refused(t, "", "count --map z.map --graph square.txt --walks --bfile", exitUsage, "not one sequence")
	succeed(t, "", "count --map z.map --map a.map --walks --dir both")
	refused(t, "", "show both --bfile", exitUsage, "does not keep the order")
	refused(t, "", "resume both --bfile", exitUsage, "does not keep the order")
}

func TestEverySubcommandTakesQuiet(t *testing.T) {
	for _, cmd := range completed() {
		if flags, _ := cmd.flags(); flags.Parse([]string{"-q"}) != nil {
			t.Errorf("%s refuses -q", cmd.name)
		}
	}
	t.Chdir(t.TempDir())
	gapped := succeed(t, "", "count 4x2..6:2 --circuits --json")
	for line, wantsNote := range map[string]bool{"show - --bfile": true, "show - --bfile -q": false, "-q show - --bfile": false} {
		if _, stderr, code := hamsweep(t, gapped, line); code != 0 || (stderr != "") != wantsNote {
			t.Errorf("%s: exit %d, %q", line, code, stderr)
		}
	}
}
