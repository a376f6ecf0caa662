package main

import (
	"encoding/json"
	"encoding/xml"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestConfigurationsInEveryForm(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ stdin, line, want string }{
		{"", "list 2x2 --circuits --json", `{"graph":"2x2","chains":0,"counted":"circuits","paths":[["1,1","2,1","2,2","1,2"]],"number":"0","completes":"1","box":{"shape":[2,2]}}` + "\n"},
		{"", "sample 2x2 --from 2,2 --to 1,2 -n 2", "2,2 2,1 1,1 1,2\n2,2 2,1 1,1 1,2\n"},
		{"", "list 1x4 --series --dimers", "1,1 1,2\n1,1 1,2 | 1,3 1,4\n"},
		{"", "list 3x3 --circuits", ""},
		{"", "list 2x2 --skip 4", ""},
		{"\"a b\",c\nc,d\n", "list --graph -", "\"a b\" c d\n"},
		{"S..\n#E.\n", "list --map - --draw", "stdin, number 0\n  ●───────┐\n          │\n  #   ●───┘\n\n"},
		{"", "list 1x3 --periodic 2 --circuits --draw", "1x3 periodic 2, number 0\n─────────────\n\n"},
		{"", "list 1x2x2 --from 1,1,1 --to 1,1,2 --draw", "1x2x2, number 0\n  layer 1     layer 2\n  ●───↑       ●───↓\n\n"},
	} {
		if got := succeed(t, c.stdin, c.line); got != c.want {
			t.Errorf("%s printed\n%s", c.line, got)
		}
	}
	all := strings.SplitAfter(succeed(t, "", "list 3x3"), "\n")
	if got := succeed(t, "", "list 3x3 --skip 17 --limit 2"); len(all) != 21 || got != all[17]+all[18] {
		t.Errorf("of %q it gave %q", all, got)
	}
	if stdout, stderr, code := hamsweep(t, "", "sample 3x3 --circuits --seed 1"); code != exitFailure || stdout != "" || !strings.Contains(stderr, "colours") {
		t.Errorf("with nothing to draw: exit %d, %q, %q", code, stdout, stderr)
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("small runs left %v", left)
	}
}

func TestAChosenSeedIsPrintedAndRepeats(t *testing.T) {
	t.Chdir(t.TempDir())
	first, said, _ := hamsweep(t, "", "sample 8x8 -n 3 --quiet --dir run")
	if again := succeed(t, "", "sample 8x8 -n 3 --threads 1 "+regexp.MustCompile(`--seed \d+`).FindString(said)); again != first {
		t.Errorf("after %q it drew %s", said, again)
	}
	if got := succeed(t, "", "verify run --quick"); !strings.Contains(got, "confirmed: C_1") {
		t.Errorf("verify: %s", got)
	}
}

func TestAListStopsCleanlyWhenItsPipeCloses(t *testing.T) {
	t.Chdir(t.TempDir())
	var stderr strings.Builder
	command := binary(t, "list 10x10 --snapshot-every 0 --quiet")
	command.Stdout, command.Stderr = closedPipe(t), &stderr
	err := command.Run()
	if left, _ := os.ReadDir("."); err != nil || stderr.Len() > 0 || len(left) > 0 {
		t.Errorf("%v: it said %q and left %v", err, &stderr, left)
	}
}

func TestPicturesKeepLabelsAsText(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "<script>,a&b\na&b,$x^2$\n", "list --graph - --format edges --plot p.svg")
	file, err := os.Open("p.svg")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text := ""
	for d := xml.NewDecoder(file); err == nil; {
		var token xml.Token
		token, err = d.Token()
		if data, ok := token.(xml.CharData); ok {
			text += string(data)
		}
	}
	if got := strings.Join(strings.Fields(text), " "); err != io.EOF || got != "<script> a&b $x^2$ stdin" {
		t.Errorf("its text is %q, %v", got, err)
	}
	for _, job := range []string{"2x2x2x2", "4x4 --lattice honeycomb --periodic all", "5x5 --lattice knight", "5"} {
		for name, mark := range map[string]string{"p.png": "\x89PNG", "p.pdf": "%PDF"} {
			succeed(t, "", "sample "+job+" -n 2 --seed 1 --plot "+name)
			if data, _ := os.ReadFile(name); !strings.HasPrefix(string(data), mark) {
				t.Errorf("%s: %s is of another format", job, name)
			}
		}
	}
}

func TestXYZHasAFrameForEach(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "", "sample 1x2x2 --from 1,1,1 --to 1,1,2 -n 2 --xyz w.xyz")
	const frame = `4
Properties=species:S:1:pos:R:3:chain:I:1:along:I:1 pbc="F F F" graph="1x2x2" chains=1
C 0.0000 0.0000 0.0000 1 1
C 0.0000 1.0000 0.0000 1 2
C 0.0000 1.0000 1.0000 1 3
C 0.0000 0.0000 1.0000 1 4
`
	if got, _ := os.ReadFile("w.xyz"); string(got) != frame+frame {
		t.Errorf("it wrote\n%s", got)
	}
}

func TestTheShapeOfAllWalksGivesTheExactContactProbability(t *testing.T) {
	t.Chdir(t.TempDir())
	rows := strings.Fields(strings.ReplaceAll(succeed(t, succeed(t, "", "list 4x4 --json"), "analyze shape - --json"), " ", "_"))
	var last struct {
		Measure string
		Mean    float64
	}
	if err := json.Unmarshal([]byte(rows[len(rows)-1]), &last); err != nil || last.Measure != "ends_adjacent" || last.Mean != 16*6/276.0 {
		t.Errorf("%v, %v", rows, err)
	}
}

func TestContactsAreTheNeighboursThatAreNotJoined(t *testing.T) {
	for line, want := range map[string]string{
		"list 2x3 --circuits --contacts":                           `"paths":[["1,1","2,1","2,2","2,3","1,3","1,2"]],"number":"0","contacts":[[3,6]],"completes":"1"`,
		"list 1x3 --contacts":                                      `"contacts":[]`,
		"list 2x2 --pair 1,1:1,2 --pair 2,2:2,1 --contacts --json": `"paths":[["1,1","1,2"],["2,2","2,1"]],"number":"0","contacts":[[1,4],[2,3]]`,
	} {
		if got := succeed(t, "", line); !strings.Contains(got, want) {
			t.Errorf("%s printed %s", line, got)
		}
	}
}

func TestACompleteListHasNoErrorBars(t *testing.T) {
	whole := succeed(t, "", "list 2x2x2 --directed --up-to-symmetry --json")
	lines := strings.SplitAfter(whole, "\n")
	pieces := succeed(t, "", "list 2x3 --limit 3 --json") + succeed(t, "", "list 2x3 --skip 3 --json")
	for _, list := range []string{whole, pieces} {
		if got := succeed(t, list, "analyze shape - --json"); !strings.Contains(got, `"error":null,"complete":true`) {
			t.Errorf("%s gives %s", list, got)
		}
	}
	for _, list := range []string{lines[0] + lines[1], lines[1] + lines[2], lines[0] + lines[0] + lines[2], whole + whole} {
		refused(t, list, "analyze shape -", exitUsage, "one whole list")
	}
	// Of the three, two have their ends in contact.
	if got := succeed(t, whole, "analyze shape - --table contacts --csv"); !strings.Contains(got, "\n2x2x2,1,1,8,0.666666667\n") {
		t.Errorf("the contact map is\n%s", got)
	}
	if got := succeed(t, whole, "analyze shape - --table histograms --csv"); !strings.Contains(got, "\n2x2x2,1,bends,6,3\n") {
		t.Errorf("the histograms are\n%s", got)
	}
}

func TestDirectedSamplesBeginAtEitherEnd(t *testing.T) {
	for flag, want := range map[string][2]int{"": {1000, 1000}, " --directed": {450, 550}} {
		if got := strings.Count(succeed(t, "", "sample 1x3 -n 1000 --seed 1"+flag), "1,1 1,2 1,3"); got < want[0] || got > want[1] {
			t.Errorf("with%s, %d begin at the lesser end", flag, got)
		}
	}
}
