package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
)

func save(t *testing.T, name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestFamiliesAndFarSidesGiveTheirSequences(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"count 2Lx2L --sizes 1..3 --circuits --bfile":                                "1 1\n2 6\n3 1072\n",
		"count 2Lx2L --sizes 2 --circuits --bfile":                                   "2 6\n",
		"count (2L+1)x(2L+1) --sizes 1..2 --from 1,1 --to 2L+1,N --bfile":            "1 2\n2 104\n",
		"count (L+2)x(L+2) --sizes 0..2 --from 1,1 --to N,N --vacancies any --bfile": "0 2\n1 12\n2 184\n",
		"count 3x3..5 --from 1,1 --to 3,N --bfile":                                   "3 2\n4 4\n5 8\n",
		"count 3x5 --from 1,1 --to 3,N --series --bfile":                             "1 1\n2 1\n3 2\n4 4\n5 8\n",
		"count 2x4 --from 1,1 --to 1,N --series --bfile":                             "2 1\n3 0\n4 1\n",
		"count 3x6 --circuits --forbid 2,N-2:2,N-1 --series --bfile":                 "3 0\n4 0\n5 0\n6 0\n",
		"recurrence 3x2N --circuits --bfile --terms 4":                               "1 1\n2 2\n3 4\n4 8\n",
		"recurrence 3x(2N+1) --from 1,1 --to 3,2N+1 --bfile --terms 3":               "0 1\n1 2\n2 8\n",
		"recurrence 3x2N --circuits --csv --terms 1":                                 "job,n,count\n\"3x2N, circuits\",1,1\n",
	} {
		if got, notes, _ := hamsweep(t, "", line); got != want || strings.Contains(notes, "warning") {
			t.Errorf("%s printed\n%s%s", line, got, notes)
		}
	}
}

func TestABFileThatTheOEISWouldNotTakeIsNoted(t *testing.T) {
	for line, want := range map[string]string{
		"count LxL --sizes 2..6:2 --circuits --bfile":    "also 2Lx2L --sizes 1..3",
		"count 3x3..7:2 --walks --bfile":                 "also '3x(2L+1)' --sizes 1..3",
		"count 2Lx2L --sizes 1,2,4 --circuits --bfile":   "rises by one",
		"count 2x4800 --dimers --series --bfile":         "n = 4786 has over 1,000 digits",
		"recurrence 5x2N --circuits --bfile":             "n = 961 has over 1,000 digits, so they end",
		"recurrence 5x2N --circuits --bfile --terms 999": "n = 961 has over 1,000 digits, and",
	} {
		if _, notes, code := hamsweep(t, "", line); code != 0 || strings.Count(notes, want) != 1 {
			t.Errorf("%s: exit %d: %s", line, code, notes)
		}
	}
}

func TestSavedResultsAreShownAsTheyWouldHaveBeenPrinted(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, job := range []string{"count 2Lx(L+1) --sizes 1..3 --walks", "count 4x5 --to 4,N --series --modulus 7", "count LxL --sizes 2..4 --walks --up-to-symmetry", "recurrence 3x2N --circuits"} {
		dir := fmt.Sprint("run", i)
		saved := succeed(t, "", job+" --json --dir "+dir)
		for _, form := range []string{"", " --csv", " --bfile"} {
			want := succeed(t, "", job+form)
			if got := succeed(t, saved, "show -"+form); strings.Join(strings.Fields(got), " ") != strings.Join(strings.Fields(want), " ") {
				t.Errorf("%s%s is shown as\n%s", job, form, got)
			}
			if got, _, _ := hamsweep(t, "", "show "+dir+form); form != "" && strings.HasPrefix(job, "count") && got != want {
				t.Errorf("the directory of %s%s is shown as\n%s", job, form, got)
			}
		}
		if got := succeed(t, saved, "show - --json"); got != saved {
			t.Errorf("%s is shown as %s", saved, got)
		}
	}
	series := succeed(t, "", "count 3x6 --circuits --series --json")
	if got := succeed(t, series, "show - --bfile --as 3x2N"); got != "1 1\n2 2\n3 4\n" {
		t.Errorf("got %s", got)
	}
	if _, notes, code := hamsweep(t, strings.Replace(series, `"0":"4"`, `"0":"5"`, 1), "show - --json"); code != exitFailure || !strings.Contains(notes, "checksum") {
		t.Errorf("an altered result: exit %d, %s", code, notes)
	}
	succeed(t, "", "count LxL --sizes 2..4:2 --circuits --dir squares")
	if got := succeed(t, "", "count 2Lx2L --sizes 1..2 --circuits --dir squares --bfile"); got != "1 1\n2 6\n" {
		t.Errorf("got %s", got)
	}
}

func TestASeriesIsVerifiedInOneSweepWithOneVerdict(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, job := range []string{"2x40 --chains all", "3x30 --pair 1,1:3,N --pair 2,1:2,N-1 --vacancies any", "3x30 --walks --by bends --modulus 1000"} {
		saved := succeed(t, "", "count --series --json "+job)
		got := succeed(t, saved, "verify - --dir again")
		folders, _ := os.ReadDir("again")
		if strings.Count(got, ": confirmed") != 1 || strings.Contains(got, "could confirm") || len(folders) != 1 {
			t.Errorf("%s, in %v:\n%s", job, folders, got)
		}
		if err := os.RemoveAll("again"); err != nil {
			t.Fatal(err)
		}
	}
}

func TestABFileIsCheckedAgainstItsJob(t *testing.T) {
	t.Chdir(t.TempDir())
	for job, terms := range map[string]string{
		"2Lx2L --circuits":                  "# A003763\n\n0 1\n1 1\n2 6\n3 1072\n",
		"LxL --sizes 2..6:2 --circuits":     "2 1\n4 6\n6 1072\n",
		"LxL --from 1,1 --to L,L":           "1 1\n2 0\n3 2\n",
		"3x2N --circuits":                   "0 0\n1 1\n2 2\n40 549755813888\n",
		"3x40 --series --from 1,1 --to 3,N": "# modulo 1000\n1 1\n40 944\n",
	} {
		save(t, "b.txt", terms)
		lacksFirst := strings.Contains("\n"+terms, "\n0 ") // no box has a length of 0
		got, _, code := hamsweep(t, "", "verify b.txt "+job)
		if strings.Contains(got, "FAILED") || lacksFirst == strings.Contains(got, "b.txt: confirmed") || lacksFirst != (code == exitFailure) || lacksFirst != strings.HasSuffix(got, " 1 unchecked\n") {
			t.Errorf("%s: exit %d:\n%s", job, code, got)
		}
		save(t, "b.txt", terms[:len(terms)-2]+"7\n")
		if got, _, code := hamsweep(t, "", "verify b.txt "+job); code != exitFailure || !strings.Contains(got, " confirmed, 1 failed, ") {
			t.Errorf("a false term of %s: exit %d:\n%s", job, code, got)
		}
	}
	for terms, want := range map[string]string{"2 1\n1 1\n": "must rise", "1 one\n": "line 1", "# none\n": "no term", "0 1\n": "length of 0"} {
		if _, notes, code := hamsweep(t, terms, "verify - 2Lx2L --circuits"); code != exitUsage || !strings.Contains(notes, want) {
			t.Errorf("%q: exit %d: %s", terms, code, notes)
		}
	}
}

func TestEveryMemberOfARecurrenceIsChecked(t *testing.T) {
	for _, job := range []string{
		"3xN --dimers --vacancies 1", "3xN --loops --directed", "2x2xN --chains 2 --max-length 5", "3xN --periodic 1 --lattice triangular --walks --loops",
		"3x(2N+1) --pair 1,1:3,2N+1 --pair 2,1:2,2N --require 1,1:1,2 --forbid 1,2N+1:2,2N+1", "2xN --lattice manhattan --from 1,1",
	} {
		if got := succeed(t, succeed(t, "", "recurrence --json "+job), "verify -"); !strings.HasSuffix(got, ": confirmed: the recurrence\n1 confirmed, 0 failed, 0 unchecked\n") {
			t.Errorf("%s:\n%s", job, got)
		}
	}
	saved := succeed(t, "", "recurrence 4xN --circuits --at 50 --json")
	if got := succeed(t, saved, "plan verify -"); !strings.Contains(got, "the recount of 4x") {
		t.Errorf("its forecast is\n%s", got)
	}
	for member, value := range map[string]any{
		"counted": "walks", "graph": "4x2N", "coefficients": []string{"2", "2", "-2", "2"}, "terms": []string{"0", "1", "2", "6", "15"}, "first": 0,
		"generating_function": "1", "growth": "2.5", "growth_per_vertex": "1.2622612298052083059", "value": "1", "at": "51",
	} {
		var object map[string]any
		_ = json.Unmarshal([]byte(saved), &object)
		object[member] = value
		changed, _ := json.Marshal(object)
		if got, notes, code := hamsweep(t, string(changed), "verify -"); code != exitFailure || !strings.Contains(got, "FAILED") {
			t.Errorf("with another %s: exit %d: %s%s", member, code, got, notes)
		}
	}
}
