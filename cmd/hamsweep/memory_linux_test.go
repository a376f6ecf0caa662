package main

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

var advice = regexp.MustCompile(`below the floor for .+: give --memory (\d+)MiB or more`)

// underCap runs a line, and returns its output and the cap that it advises, if it is refused. The peak is
// the process's own: that in its rusage starts from this one's.
func underCap(t testing.TB, line string, mib int) (stdout string, advised int) {
	t.Helper()
	var out, stderr strings.Builder
	command := binary(t, fmt.Sprintf("%s --memory %dMiB", line, mib))
	command.Stdout, command.Stderr = &out, &stderr
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	peak := make(chan int, 1)
	go func() { peak <- peakOf(command.Process.Pid) }()
	err := command.Wait()
	if _, measures := t.(*testing.B); measures {
		if kib := <-peak; kib == 0 || kib > mib<<10 {
			t.Errorf("%s took %d of %d MiB", line, kib>>10, mib)
		}
	}
	if match := advice.FindStringSubmatch(stderr.String()); match != nil && command.ProcessState.ExitCode() == exitUsage {
		advised, _ = strconv.Atoi(match[1])
	} else if err != nil {
		t.Fatalf("%s in %d MiB: %v: %s", line, mib, err, &stderr)
	}
	return out.String(), advised
}

// peakOf follows a process to its end, and returns its greatest resident size in KiB.
func peakOf(pid int) (kib int) {
	for ; ; time.Sleep(2 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, rest, alive := strings.Cut(string(status), "VmHWM:")
		if !alive {
			return kib
		}
		_, _ = fmt.Sscan(rest, &kib)
	}
}

// The resident size depends on the machine and on scheduling, so it is no test.
func BenchmarkEverySubcommandKeepsToItsCapOrNamesOneThatWorks(t *testing.B) {
	t.Chdir(t.TempDir())
	var ladder strings.Builder
	for v := 0; v < 12000; v += 2 {
		fmt.Fprintf(&ladder, "%d %d\n%[1]d %[3]d\n%[2]d %[4]d\n", v, v+1, v+2, v+3)
	}
	for name, text := range map[string]string{
		"ladder":   ladder.String() + "12000 12001\n",
		"many.g6":  strings.Repeat("G???F{\n", 20000),
		"vast.col": "p edge 300000 1\ne 1 2\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	covered := map[string]bool{"task": true} // it has the engine alone, and scripts/test-slurm runs it
	for _, c := range []struct {
		line string
		mib  int
		// refused is set if the cap is too small. lines is the number of lines of output, or 0 for any number.
		refused bool
		lines   int
	}{
		{"count 2x300 --series --chains all", 57, false, 45451},
		{"count 4x3000 --circuits --series --json --dir series", 68, false, 3000},
		{"resume series --bfile", 56, false, 3000},
		{"verify series --quick", 56, true, 0},
		{"count 1xL --sizes 1..30000 --circuits --bfile -q", 56, false, 30000},
		{"count --graph many.g6 --circuits --csv -q", 56, false, 20001},
		{"count 2x20000 --circuits", 56, true, 2},
		{"count 4x4 2x2000 --circuits", 56, true, 3},
		{"count 2x1000 --by bends --walks --json", 56, true, 1},
		{"count --graph ladder --circuits --dir ladder-run", 56, true, 2},
		{"verify ladder-run", 56, true, 0},
		{"count --graph vast.col", 56, true, 3},
		{"count 7x8 --lattice knight --circuits", 56, false, 2},
		{"plan 2x20000 --circuits", 56, true, 0},
		{"sample 6x6 -n 100 --seed 1 --plot s.png", 61, false, 100},
		{"sample 12x12 --circuits -n 60 --seed 1 --plot s.pdf", 61, true, 60},
		{"list 4x7 --json", 61, false, 12010},
		{"recurrence 2xN --dimers --at 16000000", 56, true, 10},
	} {
		covered[strings.Fields(c.line)[0]] = true
		out, advised := underCap(t, c.line, c.mib)
		if c.refused != (advised > 0) || c.refused && out != "" {
			t.Errorf("%s in %d MiB advises %d, after %.80q", c.line, c.mib, advised, out)
		}
		if advised > 0 {
			out, advised = underCap(t, c.line, advised)
		}
		if lines := strings.Count(out, "\n"); advised > 0 || lines == 0 || c.lines > 0 && lines != c.lines {
			t.Errorf("%s has %d lines, and advises %d MiB", c.line, lines, advised)
		}
	}
	for _, cmd := range commands() {
		if flags, _ := cmd.flags(); flags.Lookup("memory") != nil && !covered[cmd.name] {
			t.Errorf("%s has a cap, and no case here", cmd.name)
		}
	}
}

func TestAVastJobIsRefusedUnderItsCap(t *testing.T) {
	for _, line := range []string{"count 2x1000000 --circuits", "sample 2x1000000 --series", "plan 2x1000000"} {
		if _, advised := underCap(t, line, 56); advised < 1400 {
			t.Errorf("%s advises %d MiB", line, advised)
		}
	}
}
