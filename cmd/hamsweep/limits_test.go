package main

import (
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
)

// An endless is a stream that repeats some text, and counts what is read of it.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.read+i)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestAWrongStreamIsRefusedByItsStart(t *testing.T) {
	for _, line := range []string{"show -", "verify -", "combine -", "analyze contact -", "verify - LxL --walks"} {
		for _, text := range []string{"y\n", "\x00", "\n", "#\n", "[", `{"a":1}`, `"`, `["a",`, "counts,1\n"} {
			in, stderr := &endless{text: text}, new(strings.Builder)
			code := run(t.Context(), &console{in: in, out: io.Discard, err: stderr, args: strings.Fields("hamsweep " + line)})
			if code != exitUsage || in.read > 2<<20 {
				t.Errorf("%s of %q: exit %d after %d bytes: %s", line, text, code, in.read, stderr)
			}
		}
	}
	stderr := new(strings.Builder)
	if code := run(t.Context(), &console{in: &endless{text: " "}, err: stderr, args: strings.Fields("hamsweep analyze shape -")}); code != exitUsage || !strings.Contains(stderr.String(), "limit of 64 MiB") {
		t.Errorf("shape: exit %d: %s", code, stderr)
	}
}

func TestInputPastALimitIsRefusedByThatLimit(t *testing.T) {
	const many = 100000
	refused(t, strings.Repeat(".", many)+strings.Repeat("\n.", many), "count --map -", exitUsage, "limit of 2097152 cells")
	refused(t, "graph "+strings.Repeat("{", 10*many), "count --graph -", exitUsage, "limit of 100")
	refused(t, "graph { a "+strings.Repeat("[", many), "count --graph -", exitUsage, "not closed")
	refused(t, "graph { a "+strings.Repeat("/* ", many), "count --graph -", exitUsage, "not closed")
	refused(t, "", "count 4x4 --chains 0-1000000 --memory 64MiB", exitUsage, "limit is 1000 values")
	refused(t, "", "list 12x12 --circuits --up-to-symmetry --skip 1000000000000", exitUsage, "limit is 1000000")
}

func TestALongListOfClassesBeginsAtItsFirstConfiguration(t *testing.T) {
	t.Chdir(t.TempDir())
	if got := succeed(t, "", "list 12x12 --circuits --up-to-symmetry --limit 100 --json"); !strings.Contains(got, `"number":"0"`) || strings.Count(got, "\n") != 100 {
		t.Errorf("it listed %.300s", got)
	}
}

func TestASignalEndsACommandThatIsReadingAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := syscall.Mkfifo("pipe", 0o666); err != nil {
		t.Fatal(err)
	}
	for line, signal := range map[string]syscall.Signal{"count --graph pipe": syscall.SIGTERM, "show pipe": syscall.SIGINT, "verify pipe LxL --walks": syscall.SIGTERM} {
		command := binary(t, line)
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		writer, err := os.OpenFile("pipe", os.O_WRONLY, 0) // returns once the command has opened it
		if err != nil {
			t.Fatal(err)
		}
		_ = signalHeld(command, signal)
		writer.Close()
		if code := command.ProcessState.ExitCode(); code != exitSignal+int(signal) {
			t.Errorf("%s: exit %d", line, code)
		}
	}
}
