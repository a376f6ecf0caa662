package main

import (
	"bytes"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// TestMain lets a test start this binary as hamsweep itself.
func TestMain(m *testing.M) {
	if os.Getenv("HAMSWEEP_TEST_MAIN") != "" {
		vfs.Default = &holding{FS: vfs.Default, name: os.Getenv("HAMSWEEP_TEST_HOLD")}
		main()
	}
	// A child would inherit a signal that is ignored, as under nohup or in the background, but not one that is caught.
	for _, s := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
	os.Exit(m.Run())
}

// hamsweep runs a command line in this process.
func hamsweep(t testing.TB, stdin, line string) (stdout, stderr string, code int) {
	var out, err bytes.Buffer
	code = run(t.Context(), &console{in: strings.NewReader(stdin), out: &out, err: &err, args: strings.Fields("hamsweep " + line)})
	return out.String(), err.String(), code
}

func succeed(t testing.TB, stdin, line string) string {
	t.Helper()
	stdout, stderr, code := hamsweep(t, stdin, line)
	if code != 0 {
		t.Fatalf("%s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

const square = "p edge 4 4\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n"

const ducts = "S......\n.......\n.......\n.......\n.......\n.......\n.......\nE....##\n"

func TestCountPrintsWhatWasAsked(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ stdin, line, want string }{
		{"", "count 2x2x2 --json", `{"graph":"2x2x2","vertices":8,"counts":{"0":"6","1":"72"},`},
		{"", "count --walks --circuits 4×4", "4x4    16        0  circuits  6\n4x4    16        1  walks     276\n"},
		{"", "count 2,2 --chains 1-4 --json", `{"1":"4","2":"2","3":"0","4":"0"}`},
		{"", "count 1 --chains all --json", `{"0":"0"}`},
		{"", "count 1 --json", `{"0":"0","1":"0"}`},
		{"", "count 2 --json", `{"0":"0","1":"1"}`},
		{"", "count 1x5 --chains all --json", `{"0":"0","1":"1","2":"2"}`},
		{"", "count 1x4x4 --json", `{"0":"6","1":"276"}`},
		{"", "count 3x3 --dimers --json", `{"5":"0"}`},
		{"", "count 8x8 --walks --modulus 2^31-1 --json", `{"1":"875829637"},"modulus":"2147483647"`},
		{"", "count 12x12 --walks --modulus 2^64", "modulo 18446744073709551616\n12x12  144       1  walks    3123714020661202028\n"},
		{"", "count 12x12 --walks --crt --json", `{"1":"3452664855804347354220"},"moduli":[`},
		{"", "count 6x6 --periodic all --circuits", "3273360"},
		{"", "count 2x2x2x2 --circuits --up-to-symmetry --json", `{"0":"9"},"symmetries":384`},
		{"", "count 6x6 --lattice knight --circuits --up-to-symmetry", "circuits up to symmetry  1245"},
		{"", "count 2x6 --periodic 1 --lattice triangular --json", `{"0":"32","1":"2752"}`},
		{"", "count 2x6 --periodic 1 --lattice honeycomb --json", `{"0":"1","1":"32"}`},
		{"", "count 2x6 --periodic 1 --lattice knight --json", `{"0":"2","1":"74"}`},
		{"", "count 4x4 --from 1,1 --from 1,1 --threads 1 --threads 2 --forbid 2,2:2,3 --forbid 3,2:3,3", "walks from 1,1 without"},
		{"", "count 7x7 --from 1,1 --to 7,7 --json", `{"1":"111712"}`},
		{"", "count 4x4 --circuits --require 1,2:1,3 --forbid 2,2:2,3 --json", `{"0":"1"}`},
		{"", "count 4x5 --circuits --series --bfile", "1 0\n2 1\n3 2\n4 6\n5 14\n"},
		{ducts, "count --map -", "walks from 1,1 to 8,1  301716"},
		{"IheA@GUAo\nC~\n", "count --graph - --json", `"graph":"stdin:2","vertices":4,"counts":{"0":"3","1":"12"}`},
		{"a b\nc d\n", "count --graph - --chains all --json", `{"0":"0","1":"0","2":"1"}`},
		{"a:1 b\nb c\nc a:1\n", "count --graph - --walks --forbid a:1:b --json", `{"1":"1"}`},
		{square + "l 3\nt 1 2\n", "count --graph - --json", `{"1":"2"}`},
		{square + "l 2\nt 1 2\n", "count --graph - --json", `{"1":"1"}`},
		{square + "t 1 3\n", "count --graph - --json", `{"1":"2"}`},
		{square + "l 2\n", "count --graph - --json", `{"1":"8"}`},
		{square + "l 2\n", "count --graph - --directed --json", `{"1":"16"}`},
		{"", "count 6x6 --lattice knight --circuits --directed", "directed circuits  19724"},
		{"", "count 4x4 --lattice manhattan --circuits --json", `{"0":"4"}`},
		{"", "count 4x4 --lattice manhattan --circuits --json", `"directed":true`},
		{"a b\nb c\nc a\na c\n", "count --graph - --directed --from c --json", `{"1":"1"}`},
		{"a b\nb c\nc a\n", "list --graph - --directed --to a", "b c a\n"},
		{"", "list 2x2 --lattice manhattan --circuits --draw", "┌─>─┐\n  ^   v\n  └─<─┘"},
		{"", "plan 7x8 --lattice knight --circuits", "forecast      measured"},
		{"", "plan 4x4x4 --walks --json", `"least_memory_bytes":`},
		{"", "plan 4x4x5 --walks --memory 128MiB", " is free\nwritten "},
		{"", "plan 6x6x6 --circuits --dir not/yet/made", "MORE than the"},
		{"", "count 2x2x2 --lattice cubic --snapshot-every 10min --json", `{"graph":"2x2x2","vertices":8,"counts":{"0":"6","1":"72"},`},
		{"", "plan 2x2 --threads 1 --slurm 1", " with 1 task of 1 thread and "},
		{"", "count --help", "\nWhat to count:\n"},
		{"", "plan sample 4x4x4 -n 5 --seed 1 --plot p.svg", ", for all the steps"},
		{"", "--version", "hamsweep 0."},
	} {
		if got := succeed(t, c.stdin, c.line); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.line, got, c.want)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("small runs left %v", left)
	}
}

func TestBadInputGetsOneLineAndExit2(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "", "count 4x4 --dir taken")
	for line, want := range map[string]string{
		"count": "nothing to count", "frob": "not a subcommand", "count 4x4 --frob": "unknown flag", "count 0x4": "length 0", "count 4x4 4x": "not a shape",
		"count 4x4 --chains 9-2": "write 2-9", "count 4x4 --chains x": "not an order", "count 4x4 --chains=": "empty", "count 4x4 --walks --dimers": "one range",
		"count 4x4 --memory lots": "512MiB", "count 4x4 --memory 1MiB": "floor", "count 4x4 --threads 0": "from 1", "count 4x4 --snapshot-every soon": "30s",
		"count 4x4 --modulus 1": "2 to 2^64", "count 4x4 --modulus 2^64+1": "2 to 2^64", "count 4x4 --modulus 7 --crt": "own moduli",
		"count 4x4 --order best": "unknown order", "count 4x4 --order layers:1,1": "once", "count 4x4 --lattice kagome": "unknown lattice",
		"count 4x4 --periodic 3": "no axis 3", "count 4x4 --from 5,1": "no vertex", "count 4x4 --from 1,1 --circuits": "selects walks",
		"count 4x4 --from 1,1 --to 1,1": "both ends", "count 4x4 --require 1,1:3,3": "not an edge", "count 4x4 --forbid 1,1": "one edge",
		"count 4x4 --series --periodic 2": "cannot be periodic", "count 4x4 --series --bfile": "one order", "count --graph absent": "no such file",
		"count 100x100x100": "out of reach", "count 99999999999x2": "limit", "count 5x5 --dir taken": "another job", "count 2x2 3x3 --dir taken": "other files",
		"count 4x4 --from 1,1 --from 4,4": "given twice", "count 4x4 --to 1,1 --to=4,4": "given twice", "count 4x4 --modulus 7 --modulus 9": "given twice",
		"count 4..2x4": "write 2..4", "count 0..2x4": "of 0", "count 2..4:0": "of 0", "count 2..x4": "not a range", "count 1..999x1..999": "limit", "count LxL": "--sizes",
		"count 4x4 --sizes 2..4": "with L", "count LxL --sizes big": "not a range", "count LxN --sizes 2": "not a shape", "count 4x4 --json --csv": "one form",
		"count 4x4 --walks --bfile": "one sequence", "count 2..3x2..3 --walks --bfile": "one sequence", "count 3x3 2x2 --walks --bfile": "one sequence",
		"count 2x3 3x4 --walks --bfile": "one sequence", "resume taken --bfile": "one sequence", "count 4x4 --slurm-no-mem": "--slurm N",
		"cuont 4x4": "did you mean count?", "analyse": "did you mean analyze?", "count 4x4 --walk": "did you mean --walks?", "count 4x4 -walks": "did you mean --walks?",
		"count 4x4 --mem 1GiB": "did you mean --memory?", "count 4x4 --lattice night": "did you mean knight?", "analyze zeroes taken": "did you mean zeros?", "completion tcsh": "bash",
		"list 4x4 --chains all": "one k", "sample 4x4 -n 0": "from 1", "sample 4x4 --seed -1": "from 0", "list 4x4 --skip 1e3": "from 0", "list 4x4 --plot p.gif": ".svg",
		"list 4x4 --plot no/p.svg": "no folder", "list 2x2x2x2 --xyz w.xyz": "three axes", "list 4x4 --dir taken": "another job", "analyze shape taken/result.json": "no paths",
		"count 4x4 --slurm 2": "--dir", "count 4x4 --partition p": "--slurm", "resume absent": "no run", "status .": "not a run directory",
		"verify": "give result files", "analyze mood taken": "contact", "analyze zeros taken": "hamsweep count 4x4 --chains all", "analyze contact taken --plot p.gif": ".svg",
	} {
		stdout, stderr, code := hamsweep(t, "", line)
		if code != exitUsage || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %q, %q; want %q", line, code, stdout, stderr, want)
		}
	}
}

func TestWithoutSlurmItSaysSo(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, stderr, code := hamsweep(t, "", "count 4x4 --slurm 2 --dir "+filepath.Join(t.TempDir(), "run")); code != exitUsage || !strings.Contains(stderr, "sbatch is not on the PATH") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

func TestEverySubcommandHasHelpWithAnExample(t *testing.T) {
	for _, cmd := range commands() {
		if help := succeed(t, "", cmd.name+" --help"); !strings.Contains(help, "Example") || strings.Contains(help, "[=") || strings.Contains(help, "default false") || help != succeed(t, "", "help "+cmd.name) {
			t.Errorf("%s: %s", cmd.name, help)
		}
	}
}

func TestResultsFlowIntoCombineVerifyAndAnalyze(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "", "count 6x12 --series --modulus 2^61-1 --dir a")
	second := succeed(t, "", "count 6x12 --series --modulus 2^64 --json")
	exact := succeed(t, second, "combine a - --json")
	if got := succeed(t, exact, "verify -"); !strings.Contains(got, "6x12: confirmed: C_0 to C_1") || !strings.Contains(exact, `"32463802"`) {
		t.Errorf("verify: %s", got)
	}
	if stdout, stderr, code := hamsweep(t, "", "combine a"); code != exitFailure || stdout != "" || !strings.Contains(stderr, "1 more") {
		t.Errorf("too few moduli: exit %d, %q, %q", code, stdout, stderr)
	}
	if stdout, _, code := hamsweep(t, strings.Replace(exact, `"32463802"`, `"32463803"`, 1), "verify --quick -"); code != exitFailure || !strings.Contains(stdout, "6x12: FAILED") {
		t.Errorf("an altered result: exit %d, %s", code, stdout)
	}
	succeed(t, "", "count 2x2 4x4 --dir both")
	if got := succeed(t, "", "analyze contact both --csv --digits 3"); got != "graph,vertices,p_adj\n2x2,4,1.000\n4x4,16,0.348\n" {
		t.Errorf("analyze: %q", got)
	}
	succeed(t, "", "count 4x4 --forbid 2,2:2,3 --dir less")
	if got := succeed(t, "", "analyze contact both less"); !strings.Contains(got, "\n4x4 without 2,2:2,3 ") {
		t.Errorf("analyze: %q", got)
	}
}
