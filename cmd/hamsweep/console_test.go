package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// longer is a job of many snapshots.
const longer, longerCount = "count 14x14 --walks --snapshot-every 0 --threads 1", "331809088406733654427925292528"

// A holding file system stops its process, once, when a file of some name has been put in place.
type holding struct {
	vfs.FS
	name string
	once sync.Once
}

func (h *holding) Rename(from, to string) error {
	err := h.FS.Rename(from, to)
	if filepath.Base(to) == h.name {
		h.once.Do(func() { _ = syscall.Kill(os.Getpid(), syscall.SIGSTOP) })
	}
	return err
}

// startUntil starts a command, and returns once it has written a file of the given name. It is then held until it is signalled.
func startUntil(t *testing.T, command *exec.Cmd, name string) {
	t.Helper()
	command.Env = append(command.Env, "HAMSWEEP_TEST_HOLD="+name)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	var status syscall.WaitStatus
	if _, err := syscall.Wait4(command.Process.Pid, &status, syscall.WUNTRACED, nil); err != nil || !status.Stopped() {
		t.Fatalf("%v made no %s: %v", command.Args, name, err)
	}
}

// signalHeld lets a command that is held go on, with a signal waiting for it, and waits for its end.
func signalHeld(command *exec.Cmd, signal syscall.Signal) error {
	_ = command.Process.Signal(signal)
	_ = command.Process.Signal(syscall.SIGCONT)
	return command.Wait()
}

func closedPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	if err = errors.Join(err, reader.Close()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { writer.Close() })
	return writer
}

func TestWithADirectoryARunOutlivesItsTerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	command := binary(t, longer+" 4x4 --dir both")
	command.Stdout, command.Stderr = closedPipe(t), closedPipe(t)
	startUntil(t, command, "head.json")
	_ = signalHeld(command, syscall.SIGHUP)
	if command.ProcessState.ExitCode() != exitFailure {
		t.Errorf("with its results unprinted: %v", command.ProcessState)
	}
	if got := succeed(t, "", "status both"); !strings.Contains(got, longerCount) || !strings.Contains(got, " 276\n") {
		t.Errorf("status: %s", got)
	}
}

func TestWithoutADirectoryARunStopsWithItsTerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	var stderr strings.Builder
	command := binary(t, longer)
	command.Stderr = &stderr
	startUntil(t, command, "head.json")
	_ = signalHeld(command, syscall.SIGHUP)
	if command.ProcessState.ExitCode() != 129 || !strings.Contains(stderr.String(), " resume hamsweep-14x14") {
		t.Fatalf("%v: %s", command.ProcessState, &stderr)
	}
	command = binary(t, longer)
	command.Stderr = closedPipe(t)
	_ = command.Run()
	if command.ProcessState.ExitCode() != 141 {
		t.Fatalf("with a dead stderr: %v", command.ProcessState)
	}
	if stdout, stderr, _ := hamsweep(t, "", longer); !strings.Contains(stdout, longerCount) || !strings.Contains(stderr, "resuming") {
		t.Errorf("%q, %q", stdout, stderr)
	}
}

func TestUnderNohupAHangupIsIgnored(t *testing.T) {
	t.Chdir(t.TempDir())
	var stdout strings.Builder
	command, nohup := binary(t, longer), exec.Command("nohup")
	command.Path, command.Args, command.Stdout = nohup.Path, append(nohup.Args, command.Args...), &stdout
	startUntil(t, command, "head.json")
	if err := signalHeld(command, syscall.SIGHUP); err != nil || !strings.Contains(stdout.String(), longerCount) {
		t.Errorf("%v: %s", err, &stdout)
	}
}

func TestAClosedPipeEndsAListingQuietly(t *testing.T) {
	var stderr strings.Builder
	command := binary(t, "plan 4x4")
	command.Stdout, command.Stderr = closedPipe(t), &stderr
	_ = command.Run()
	if command.ProcessState.ExitCode() != 141 || stderr.Len() > 0 {
		t.Errorf("%v: %s", command.ProcessState, &stderr)
	}
}

func TestALogOpensWithTheRunAndGivesTheTime(t *testing.T) {
	t.Chdir(t.TempDir())
	_, log, _ := hamsweep(t, "", "count 8x8 --walks --dir run --threads 1 --memory 1GiB")
	const stamp = `hamsweep: \d{4}-\d\d-\d\d \d\d:\d\d:\d\d \+0:00:\d\d `
	want := `^` + stamp + `counting 8x8, walks in run, with 1.0 GiB and 1 thread; the forecast is \S+ s and .*B of disk\n(` + stamp + `.*\n)*` + stamp + `finished\n$`
	if !regexp.MustCompile(want).MatchString(log) {
		t.Errorf("the log is\n%s", log)
	}
	if _, log, _ := hamsweep(t, "", "count 4x4"); log != "" {
		t.Errorf("a short run logs %q", log)
	}
}

func TestStatusNamesAKilledProcessAndTheSnapshotsAge(t *testing.T) {
	t.Chdir(t.TempDir())
	command := binary(t, longer+" --dir run")
	startUntil(t, command, "head.json")
	_ = command.Process.Kill()
	_ = command.Wait()
	host, _ := os.Hostname()
	if got := succeed(t, "", "status run"); !strings.Contains(got, fmt.Sprint(command.Process.Pid, " on ", host)) || !strings.Contains(got, " s ago\n") {
		t.Errorf("status: %s", got)
	}
}

// fullPipe has a reader that never reads.
func fullPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { reader.Close(); writer.Close() })
	_ = writer.SetWriteDeadline(time.Now().Add(50 * time.Millisecond))
	if _, err := writer.Write(make([]byte, 1<<22)); err == nil {
		t.Fatal("the pipe is not full")
	}
	return writer
}

func TestWorkDoesNotWaitForItsLog(t *testing.T) {
	command := binary(t, "count 4x4 6x6 --dir "+t.TempDir())
	command.Stderr = fullPipe(t)
	if out, err := command.Output(); err != nil || !strings.Contains(string(out), " 229348\n") {
		t.Errorf("got %s, %v", out, err)
	}
}

func TestOneSignalEndsACommandWhoseOutputIsStalled(t *testing.T) {
	t.Chdir(t.TempDir())
	command := binary(t, "count 6x6 --dir run")
	command.Stdout, command.Stderr = fullPipe(t), fullPipe(t)
	startUntil(t, command, "result.json")
	_ = signalHeld(command, syscall.SIGTERM)
	if command.ProcessState.ExitCode() != exitSignal+int(syscall.SIGTERM) {
		t.Error(command.ProcessState)
	}
}

func TestAnInterruptThatWasIgnoredStaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	inner := binary(t, longer+" --dir run")
	command := exec.Command("sh", append([]string{"-c", `trap '' INT; exec "$@"`, "sh"}, inner.Args...)...)
	command.Env = inner.Env
	startUntil(t, command, "job.json")
	if err := signalHeld(command, syscall.SIGINT); err != nil {
		t.Error(err)
	}
}
