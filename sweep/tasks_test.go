package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
)

const taskFlag = "-be-a-task"

// TestMain lets the stand-in for Slurm start this binary as a task.
func TestMain(m *testing.M) {
	if len(os.Args) != 4 || os.Args[1] != taskFlag {
		debug.SetGCPercent(400) // the heap is small, and most of it is garbage
		os.Exit(m.Run())
	}
	task, _ := strconv.Atoi(os.Args[3])
	if err := RunTask(context.Background(), os.Args[2], task); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

// A fakeSlurm has shell commands that each of Slurm's runs first. Its sbatch then does the
// tasks at once, each if admit succeeds, and then runs after. All can keep files in $STATE,
// where the file calls lists every call.
type fakeSlurm struct{ sbatch, admit, after, squeue, scancel, scontrol string }

func (f fakeSlurm) options(t *testing.T, dir string) Options {
	bin := t.TempDir()
	for name, script := range map[string]string{
		"squeue": f.squeue, "scancel": f.scancel, "scontrol": f.scontrol + "\necho MaxArraySize = 100",
		"sbatch": `script=$(cat)
			for arg; do case $arg in --array=*) spans=${arg#*=} ;; --job-name=*) name=${arg#*=} ;; esac; done
			tasks=$(echo "$spans" | tr ,- '\n ' | xargs -L 1 seq)
			` + f.sbatch + `
			for task in $tasks; do
				{ ` + cmp.Or(f.admit, "true") + `; } || { echo Invalid >&2; exit 1; }
				SLURM_ARRAY_TASK_ID=$task sh -c "$script"
				` + f.after + `
			done`,
	} {
		script = "#!/bin/sh\nonce() { mkdir \"$STATE/$1\" 2>/dev/null; }\necho " + name + ` "$@" >>"$STATE/calls"` + "\n" + script + "\ntrue\n"
		if err := os.WriteFile(filepath.Join(bin, name), []byte(script), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	t.Setenv("STATE", t.TempDir())
	t.Setenv("RUN", dir)
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	o := faultOptions(vfs.Default)
	o.Dir, o.Memory, o.Slurm = dir, 128<<20, &Slurm{Tasks: 2, Above: 1e6, Command: []string{self, taskFlag}}
	o.site.Second = 200 * time.Microsecond
	return o
}

// onCluster returns options for a Slurm that does a task if a shell command succeeds.
func onCluster(t *testing.T, dir, admit string) Options {
	return fakeSlurm{admit: admit}.options(t, dir)
}

// stopAmongTasks leaves a run within a step, with one task of its second round done.
func stopAmongTasks(t *testing.T, dir string) {
	o := onCluster(t, dir, `[ "$task" = 0 ] || ! grep -qs '"ranges":\[{"first":[1-9]' `+dir+`/tasks/*/step.json`)
	if _, err := Count(t.Context(), longJob, o); err == nil {
		t.Fatal("no step took a second round")
	}
}

func TestTasksTakeALargeStepInRoundsAndCanBeFinishedAnywhere(t *testing.T) {
	want, dir := mustCount(t, longJob, roomy()), filepath.Join(t.TempDir(), "run")
	stopAmongTasks(t, dir)
	status, err := Inspect(dir)
	if err != nil || fmt.Sprint(status.Progress.Tasks) != "[done not done]" {
		t.Fatalf("status %+v, %v", status.Progress, err)
	}
	here := filepath.Join(t.TempDir(), "run")
	if err := os.CopyFS(here, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	o := onCluster(t, dir, "true")
	for dir, o := range map[string]Options{dir: o, here: {}} {
		if got, err := Resume(t.Context(), dir, o); err != nil || show(got) != show(want) {
			t.Errorf("with Slurm %v: got %s, %v", o.Slurm, show(got), err)
		}
	}
}

func TestAnErrorAtEveryFileOperationLosesNoFinishedTask(t *testing.T) {
	want, stopped := mustCount(t, longJob, roomy()), filepath.Join(t.TempDir(), "run")
	stopAmongTasks(t, stopped)
	receipts, _ := fs.Glob(os.DirFS(stopped), "tasks/*/*.done")
	o := onCluster(t, stopped, "false") // so each try ends before the step is committed
	for at := int64(1); ; at++ {
		dir := filepath.Join(t.TempDir(), "run")
		if err := os.CopyFS(dir, os.DirFS(stopped)); err != nil || len(receipts) != 1 {
			t.Fatal(err, receipts)
		}
		var ops atomic.Int64
		o.fs = spy(vfs.Default, func(op errorfs.Op) error {
			if strings.Contains(op.Path, "/tasks") && ops.Add(1) == at {
				return syscall.EIO
			}
			return nil
		})
		_, failure := Resume(t.Context(), dir, o)
		if _, err := os.Stat(filepath.Join(dir, receipts[0])); err != nil || errors.Is(failure, store.ErrDamaged) {
			t.Errorf("operation %d (%v): %v", at, failure, err)
		}
		if ops.Load() < at {
			if got, err := Resume(t.Context(), dir, Options{}); err != nil || show(got) != show(want) || at < 10 {
				t.Errorf("after %d operations: got %s, %v", at, show(got), err)
			}
			return
		}
	}
}

func TestTasksTakeEveryRule(t *testing.T) {
	for _, job := range []result.Job{
		{Graph: square(8), Chains: "1", Vacancies: "0-2", By: "bends"},
		{Graph: square(7), Pairs: [][2]string{{"1,1", "7,7"}, {"2,5", "5,6"}}, MaxLength: 40, Loops: true, By: "loops"},
	} {
		mark := filepath.Join(t.TempDir(), "submitted")
		o := halved(onCluster(t, filepath.Join(t.TempDir(), "run"), `grep -q '"format":6,' "$RUN"/tasks/*/step.json && touch `+mark))
		o.budget, o.Slurm.Above = 0, 1
		got, want := mustCount(t, job, o), mustCount(t, job, whole(roomy()))
		if _, missing := os.Stat(mark); missing != nil || show(got) != show(want) || !hasCounts(got[0]) {
			t.Errorf("got %s, want %s; tasks: %v", show(got), show(want), missing)
		}
	}
}
