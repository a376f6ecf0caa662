package main

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

const weightedSquare = "source,target,weight\na,b,1\nb,c,2\nc,d,3\nd,a,4\na,c,0\n"

func TestEachRuleHasItsFlagAndItsColumn(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ stdin, line, want string }{
		{"", "count 4x4 --from 1,1 --to 4,4 --vacancies any --json", `"counts":{"1":"184"},`},
		{"", "count 4x4 --pair 1,1:4,4 --max-length 6 --json", `"counts":{"1":"20"},`},
		{"", "count 4x4 --dimers --vacancies 2", "4x4    16        7  dimers with 2 vacancies  552\n"},
		{"", "count 4x4 --loops --by loops --json", `"counts":{"0":"18"},"by":"loops","split":{"0":{"1":"6","2":"7","3":"4","4":"1"}},`},
		{"", "count 4x4 --circuits --by BENDS", "counted   bends  count\n4x4    16        0  circuits  8      4\n4x4    16        0  circuits  12     2\n4x4    16        0  circuits  all    6\n"},
		{"", "count 4x4 3x3 --circuits --by bends --modulus 3 --csv", "counted,bends,count,modulus\n4x4,16,0,circuits,8,1,3\n4x4,16,0,circuits,12,2,3\n3x3,9,0,circuits,all,0,3\n"},
		{"", "count 4x4 --circuits --by bends --only 9-12 --crt --json", `"counts":{"0":"2"},"by":"bends","split":{"0":{"12":"2"}},"moduli":[`},
		{"", "count 4x4 --loops --series --bfile", "1 0\n2 2\n3 3\n4 18\n"},
		{weightedSquare, "count --graph - --circuits --vacancies any --by weight --json", `"split":{"0":{"3":"1","7":"1","10":"1"}}`},
		{"", "list 2x4 --loops --by loops --only 2", "( 1,1 2,1 2,2 1,2 ) | ( 1,3 2,3 2,4 1,4 )\n"},
		{"", "list 2x2 --pair 2,2:1,2 --max-length 1 --draw", "  ·   ●\n      │\n  ·   ●\n"},
		{"", "list 2x2 --circuits --by bends --json", `"by":"bends","value":4,`},
		{"", "plan sample 8x8 --loops", "8x8, loops\n"},
	} {
		if got := succeed(t, c.stdin, c.line); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.line, got, c.want)
		}
	}
}

func TestARuleWithNoMeaningOrNoRoomIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	manyPairs := "count 24x24 --vacancies any"
	for row := 1; row <= 8; row++ {
		manyPairs += fmt.Sprintf(" --pair %d,%d:%d,%d", row, row, 25-row, row)
	}
	for line, want := range map[string]string{
		"count 4x4 --only 3":                            "give --by",
		"count 4x4 --by colour":                         "use length, bends, loops, weight or contacts",
		"count 4x4 --by loops":                          "give --loops too",
		"count 4x4 --by weight":                         "has no weights",
		"count --graph - --by bends":                    "has no directions",
		"count 4x4 --dimers --loops":                    "no loops",
		"count 4x4 --vacancies 5-2":                     "write 2-5",
		"count 4x4 --vacancies some":                    "not a range",
		"count 4x4 --max-length 0":                      "from 1",
		"count 4x4 --pair 1,1:1,1":                      "both ends",
		"count 4x4 --pair 1,1:2,2 --pair 2,2:3,3":       "disjoint",
		"count 4x4 --pair 1,1:":                         "lacks an end",
		"count 4x4 --pair 1,1:2,2 --circuits":           "at least 1",
		"count 4x9 --series --walks --by bends --bfile": "one value a line",
		"recurrence 4xN --by length":                    "leave out --by",
		"count 14x14 --lattice knight --by bends":       "out of reach",
		manyPairs: "out of reach",
	} {
		if _, stderr, code := hamsweep(t, weightedSquare, line); code != exitUsage || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q; want %q", line, code, stderr, want)
		}
	}
}

func TestAnAnalysisNeverTakesAnotherCountForAHamiltonianOne(t *testing.T) {
	if _, stderr, code := hamsweep(t, succeed(t, "", "count 4x4 --vacancies any --json"), "analyze contact -"); code != exitUsage {
		t.Errorf("exit %d: %s", code, stderr)
	}
	if got, want := succeed(t, succeed(t, "", "count 4x4 --by bends --json"), "analyze contact -"), "0.3478"; !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestStiffSamplesHaveTheBendsThatTheirShapeShows(t *testing.T) {
	samples := succeed(t, "", "sample 6x6 --walks --loops --vacancies 1-2 --by bends --only 17 -n 50 --seed 1 --json")
	if got := succeed(t, samples, "analyze shape - --csv"); !regexp.MustCompile(`bends,(50,)?17(\.0*)?,`).MatchString(got) {
		t.Errorf("got %s", got)
	}
}

// The floor leaves a few MiB for the states, so these go through the disk.
func TestEveryRuleCountsTheSameAtItsFloor(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	t.Chdir(t.TempDir())
	for _, job := range []string{
		"15x16 --from 1,1 --to 15,16 --vacancies any", "13x14 --circuits --by bends", "13x14 --loops --by loops",
		"11x11 --pair 1,1:11,11 --pair 1,11:5,5 --pair 3,3:8,2 --max-length 60",
	} {
		var f sweep.Forecast
		if err := json.Unmarshal([]byte(succeed(t, "", "plan --json "+job)), &f); err != nil {
			t.Fatal(err)
		}
		capped, _ := result.Read(strings.NewReader(runBinary(t, fmt.Sprintf("count --json --memory %d %s", f.LeastMemory, job))))
		free, _ := result.Read(strings.NewReader(succeed(t, "", "count --json "+job)))
		if a, b := capped[0], free[0]; fmt.Sprint(a.Counts, a.Split) != fmt.Sprint(b.Counts, b.Split) || a.PeakDisk == 0 {
			t.Errorf("%s: %v with %d bytes of disk, and %v uncapped", job, a.Counts, a.PeakDisk, b.Counts)
		}
	}
}

func TestLengthsAndTheInfiniteLattice(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"count 11x11 --from 6,6 --max-length 5 --by length --bfile": "1 4\n2 12\n3 36\n4 100\n5 284\n",
		"count ZxZ --circuits --length 4-8 --by length --bfile":     "4 1\n5 0\n6 2\n7 0\n8 7\n",
		"count zxz --walks --directed --length 3 --csv":             "graph,vertices,k,counted,count,modulus\nZxZ,infinite,1,directed walks of 3 edges,36,\n",
	} {
		if got := succeed(t, "", line); got != want {
			t.Errorf("%s printed\n%s", line, got)
		}
	}
	save(t, "walks.txt", "1 6\n2 30\n3 150\n4 727\n")
	if out, _, code := hamsweep(t, "", "verify walks.txt ZxZxZ --walks --directed"); code != 1 || !strings.HasSuffix(out, "3 confirmed, 1 failed, 0 unchecked\n") {
		t.Errorf("exit %d: %s", code, out)
	}
	succeed(t, "", "verify walks.txt ZxZxZ --walks --directed --max-length 3 --by length")
	contacts := succeed(t, "", "count ZxZ --walks --length 8 --by contacts --json")
	succeed(t, contacts, "verify -")
	if out := succeed(t, contacts, "analyze thermal - --weights 1:1.5 --points 2"); !strings.Contains(out, "-0.888") { // ln 2958 / 9
		t.Error(out)
	}
	for line, cause := range map[string]string{
		"ZxZ": "needs a bound", "5xZ --length 3": "only some axes", "ZxZ --length 4 --from 1,1": "no vertex can be named", "ZxZ --length 4 --loops": "one path or circuit",
		"ZxZ --length 4 --periodic all": "no sides", "4x4 --chains 2 --by contacts": "one path or circuit", "4x4 --length 3 --max-length 4": "leave out --max-length",
		"4x4 --length 0": "from 1", "4x4 --loops --order depth-first": "one path or circuit", "ZxZ --length 4 --order layers": "leave out --order",
	} {
		if _, stderr, code := hamsweep(t, "", "count "+line); code != 2 || !strings.Contains(stderr, cause) {
			t.Errorf("%s: exit %d: %s", line, code, stderr)
		}
	}
}
