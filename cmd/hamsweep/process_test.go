package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

func binary(t testing.TB, line string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), self, strings.Fields(line)...)
	command.Env = append(os.Environ(), "HAMSWEEP_TEST_MAIN=1")
	return command
}

func runBinary(t testing.TB, line string) string {
	t.Helper()
	out, err := binary(t, line).Output()
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return string(out)
}

func TestSignalsStopARunThatThenResumes(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		var stderr bytes.Buffer
		command := binary(t, longer+" --dir run")
		command.Stderr = &stderr
		startUntil(t, command, "head.json")
		var status sweep.Status
		if err := json.Unmarshal([]byte(succeed(t, "", "status run --json")), &status); err != nil || status.State != "running" {
			t.Errorf("status: %+v, %v", status, err)
		}
		_ = signalHeld(command, signal)
		if code := command.ProcessState.ExitCode(); signal != syscall.SIGKILL && (code != exitSignal+int(signal) || !strings.Contains(stderr.String(), " resume run --snapshot-every=0 --threads=1\n")) {
			t.Errorf("%v: exit %d, %q", signal, code, &stderr)
		}
	}
	if got := succeed(t, "", "verify run"); !strings.Contains(got, "stored files  passed") {
		t.Errorf("verify: %s", got)
	}
	if stdout, stderr, _ := hamsweep(t, "", "resume run"); !strings.Contains(stdout, longerCount) ||
		!strings.Contains(stderr, "resuming 14x14, walks from vertex") || !strings.Contains(stderr, "checking the snapshot's") {
		t.Errorf("resume: %q, %q", stdout, stderr)
	}
}

// The resident size depends on the machine and on scheduling, so it is no test.
func BenchmarkResidentSizeStaysBelowTheCapEvenAtTheFloor(t *testing.B) {
	t.Chdir(t.TempDir())
	var f sweep.Forecast
	if err := json.Unmarshal([]byte(succeed(t, "", "plan 4x4x4 --circuits --json")), &f); err != nil {
		t.Fatal(err)
	}
	results, err := result.Read(strings.NewReader(runBinary(t, fmt.Sprint("count 4x4x4 --circuits --json --threads 64 --memory ", f.LeastMemory))))
	if err != nil {
		t.Fatal(err)
	}
	if r := results[0]; r.PeakMemory > f.LeastMemory || r.PeakDisk == 0 || float64(r.PeakDisk) > f.Disk || r.Counts[0].String() != "57958048716672" {
		t.Errorf("%+v for %d bytes of memory and %g of disk", r, f.LeastMemory, f.Disk)
	}
}

func TestAResultThatCannotBeWrittenIsKept(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	reader, closed, pipeErr := os.Pipe()
	if err = errors.Join(err, pipeErr, reader.Close()); err != nil {
		t.Skip(err)
	}
	const line = "count 8x8 --circuits --snapshot-every 0"
	for _, out := range []*os.File{full, closed} {
		t.Chdir(t.TempDir())
		for range 2 { // the second finds it finished
			var stderr strings.Builder
			command := binary(t, line)
			command.Stdout, command.Stderr = out, &stderr
			err := command.Run()
			left, _ := os.ReadDir(".")
			if command.ProcessState.ExitCode() != exitFailure || len(left) != 1 || !strings.Contains(stderr.String(), "kept in "+left[0].Name()) {
				t.Fatalf("%v: it left %v and said %s", err, left, &stderr)
			}
		}
		got := succeed(t, "", line)
		if left, _ := os.ReadDir("."); len(left) > 0 || !strings.Contains(got, "4638576") {
			t.Errorf("it printed %s and left %v", got, left)
		}
	}
}
