package sweep

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

// A slurmRun is what a count on a fakeSlurm said, and the calls that it made.
type slurmRun struct {
	notes, calls string
	err          error
}

func (r slurmRun) lines(pattern string) int {
	return len(regexp.MustCompile("(?m)^"+pattern).FindAllString(r.calls, -1))
}

// run counts with four tasks in a few steps, and checks the count unless it fails.
func (f fakeSlurm) run(t *testing.T, change func(*Options)) (r slurmRun) {
	t.Helper()
	o := f.options(t, filepath.Join(t.TempDir(), "run"))
	o.Slurm.Tasks, o.Slurm.Above, o.budget = 4, 12*time.Millisecond, 4<<20
	o.Note = func(text string) { r.notes += text + "\n" }
	if change != nil {
		change(&o)
	}
	got, err := Count(t.Context(), box("1", 3, 4, 4), whole(o))
	if err == nil && got[0].Counts[1].String() != "1073054619800" {
		t.Errorf("got %s", show(got))
	}
	calls, _ := os.ReadFile(filepath.Join(os.Getenv("STATE"), "calls"))
	r.calls, r.err = string(calls), err
	if r.lines("s(batch|control)") == 0 {
		t.Fatalf("no step went to Slurm: %v", err)
	}
	return r
}

const timedOut = "{ echo Socket timed out on send/recv operation >&2; exit 1; }"

func TestPassingFailuresOfSlurmAreRetried(t *testing.T) {
	r := fakeSlurm{
		scontrol: "once a && " + timedOut,
		sbatch:   "{ once b || once c; } && " + timedOut + "; once d && exit 1",
		squeue:   "once e && " + timedOut,
	}.run(t, nil)
	if r.err != nil || r.lines("scontrol") != 2 || !strings.Contains(r.notes, "Socket timed out on send/recv operation; trying again") {
		t.Errorf("%+v", r)
	}
}

func TestLastingFailuresOfSlurmStopARunThatCanGoOn(t *testing.T) {
	for script, calls := range map[string][2]int{"echo invalid partition specified >&2; exit 1": {1, 1}, "exit 1": {2, 5}, timedOut: {10, 30}} {
		r := fakeSlurm{sbatch: script}.run(t, nil)
		if n := r.lines("sbatch"); !errors.As(r.err, new(*StoppedError)) || n < calls[0] || n > calls[1] {
			t.Errorf("%s: %d calls, %v", script, n, r.err)
		}
	}
}

func TestTheCoordinatorsOwnWorkDoesNotUseUpItsPatience(t *testing.T) {
	var slow sync.Once
	r := fakeSlurm{admit: `[ $task != 1 ] || ! once lost || continue`, squeue: "{ once a || once b; } && " + timedOut}.run(t, func(o *Options) {
		o.fs = spy(vfs.Default, func(op errorfs.Op) error {
			if _, err := os.Stat(filepath.Join(os.Getenv("STATE"), "a")); err == nil && strings.Contains(op.Path, "polled") {
				slow.Do(func() { time.Sleep(2000 * o.site.Second) })
			}
			return nil
		})
	})
	if r.err != nil || !strings.Contains(r.notes, "task 1 did not finish") {
		t.Errorf("%+v", r)
	}
}

func TestTasksKeepUnderTheSitesSubmitLimit(t *testing.T) {
	// It counts the tasks since the last look, which found the queue empty.
	r := fakeSlurm{squeue: `: >$STATE/queued`, sbatch: `grep -qs "$name" $STATE/queued || : >$STATE/queued
		if [ $(($(wc -l <$STATE/queued) + $(echo "$tasks" | wc -l))) -gt 3 ]; then
			echo "AssocMaxSubmitJobLimit Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)" >&2
			exit 1
		fi
		for task in $tasks; do echo $name >>$STATE/queued; done`}.run(t, nil)
	if r.err != nil || !strings.Contains(r.notes, "as there is room") || strings.Contains(r.notes, "did not finish") {
		t.Errorf("%+v", r)
	}
}

func TestMemoryAndCoresAreAskedForAsTheSiteAllows(t *testing.T) {
	const stop = "echo invalid >&2; exit 1"
	for want, change := range map[string]func(*Options){
		"--cpus-per-task=1 --mem=258M --job":              func(o *Options) { o.Threads = 0 },
		"--cpus-per-task=3 --mem=258M -c3 --job":          func(o *Options) { o.Threads, o.Slurm.Args = 0, []string{"-c3"} },
		"--cpus-per-task=2 --mem-per-cpu=1G --job":        func(o *Options) { o.Slurm.Args = []string{"--mem-per-cpu=1G"} },
		"--ntasks=1 --cpus-per-task=2 --job":              func(o *Options) { o.Slurm.NoMem = true },
		"--cpus-per-task=2 --mem=258M --mem-bind=v --job": func(o *Options) { o.Slurm.Args = []string{"--mem-bind=v"} },
	} {
		if r := (fakeSlurm{sbatch: stop}).run(t, change); !strings.Contains(r.calls, want) {
			t.Errorf("want %s in %s", want, r.calls)
		}
	}
	r := fakeSlurm{sbatch: `case "$*" in *--mem=*) echo "error: --mem is not allowed here" >&2; exit 1 ;; esac`}.run(t, nil)
	if r.err != nil || r.lines("sbatch.*--mem=") != 1 {
		t.Errorf("%+v", r)
	}
	t.Setenv("SBATCH_MEM_PER_CPU", "1G")
	if r := (fakeSlurm{sbatch: stop}).run(t, nil); strings.Contains(r.calls, "--mem") {
		t.Error(r.calls)
	}
}

func TestEveryCommandGoesToTheSameClusterAndOnlyForOwnJobs(t *testing.T) {
	for _, change := range []func(*Options){
		func(o *Options) { o.Slurm.Args = []string{"-Mfar"} },
		func(*Options) { t.Setenv("SBATCH_CLUSTERS", "far") },
	} {
		r := fakeSlurm{admit: `[ $task != 1 ] || ! once lost || continue`, squeue: "echo CLUSTER: far"}.run(t, change)
		if r.err != nil || r.lines("squeue")*r.lines("scancel") == 0 || r.lines(`\w+ --clusters=far `) != r.lines(`\w`) || r.lines("s(queue|cancel).* --user=") != r.lines("s(queue|cancel)") {
			t.Errorf("%+v", r)
		}
	}
}

func TestAJobHeldAfterAFailedLaunchIsReplaced(t *testing.T) {
	r := fakeSlurm{
		admit:   `[ $task != 2 ] || ! once lost || { echo "$name 2 PENDING launch failed requeued held|77_2" >$STATE/held; continue; }`,
		squeue:  "cat $STATE/held",
		scancel: `case "$*" in *77_2) : >$STATE/held ;; esac`,
	}.run(t, nil)
	if r.err != nil || !strings.Contains(r.notes, "task 2 is pending (launch failed requeued held); cancelling it") {
		t.Errorf("%+v", r)
	}
}

func TestOnlyARefusalThatIsKnownToPassIsWaitedFor(t *testing.T) {
	const policy = " Batch job submission failed: Job violates accounting/QOS policy (job submit limit, size and/or time limits)"
	for _, reason := range []string{"QOSMaxMemoryPerJob", "QOSMinCpuNotSatisfied", "SomethingNew"} {
		r := fakeSlurm{sbatch: "echo '" + reason + policy + "' >&2; exit 1"}.run(t, nil)
		if !errors.As(r.err, new(*StoppedError)) || !strings.Contains(r.err.Error(), reason) {
			t.Errorf("%+v", r)
		}
	}
	for _, refusal := range []string{"MaxJobCount limit reached", "QOSMaxSubmitJobPerUserLimit" + policy} {
		r := fakeSlurm{sbatch: `[ $(grep -c ^sbatch $STATE/calls) -gt 15 ] || { echo '` + refusal + `' >&2; exit 1; }`, squeue: `case "$*" in *--name=*) ;; *) echo other ;; esac`}.run(t, nil)
		if r.err != nil {
			t.Errorf("%+v", r)
		}
	}
}

func TestAReasonForWaitingThatLastsIsLogged(t *testing.T) {
	for reason, passes := range map[string]bool{"QOSMinCpuNotSatisfied": false, "Priority": true} {
		r := fakeSlurm{
			admit:  `[ $task != 2 ] || ! once lost || { echo "$name 2 PENDING ` + reason + `|77_2" >$STATE/waits; continue; }`,
			squeue: `[ $(grep -c ^squeue $STATE/calls) -gt 150 ] || cat $STATE/waits`,
		}.run(t, func(o *Options) { o.site.Second = 20 * time.Microsecond })
		if (r.err == nil) != passes || !strings.Contains(r.notes, "tasks are pending ("+reason+")") {
			t.Errorf("%s: %v; %s", reason, r.err, r.notes)
		}
	}
}

func TestATaskDoesNotInheritTheCoordinatorsMemory(t *testing.T) {
	t.Setenv("SLURM_MEM_PER_NODE", "20")
	if r := (fakeSlurm{}).run(t, nil); r.err != nil {
		t.Errorf("%+v", r)
	}
}

func TestTheQueueIsReadLessAndLessOften(t *testing.T) {
	// One task waits for 12 looks, held by its user.
	r := fakeSlurm{
		admit:  `[ $task != 0 ] || ! once held || { echo "$name 0 PENDING JobHeldUser|7_0" >$STATE/job; continue; }`,
		squeue: `date +%s%N >>$STATE/looks; [ $(wc -l <$STATE/looks) -gt 12 ] || cat $STATE/job`,
	}.run(t, func(o *Options) { o.site.Second = 2 * time.Millisecond })
	looks, _ := os.ReadFile(filepath.Join(os.Getenv("STATE"), "looks"))
	times := strings.Fields(string(looks))
	if r.err != nil || len(times) < 13 || strings.Count(r.notes, "JobHeldUser") != 1 {
		t.Fatalf("%+v", r)
	}
	// A slow machine only lengthens the wait, so this is no test of speed.
	before, _ := time.ParseDuration(times[10] + "ns")
	if after, _ := time.ParseDuration(times[11] + "ns"); after-before < 25*2*time.Millisecond {
		t.Errorf("the last looks were %v apart", after-before)
	}
}

func TestTheCoordinatorReadsOnlyWhatNoTaskHasChecked(t *testing.T) {
	// The tasks run in turn, so each checks the one before. A commit begins with its record.
	var committing, readLast atomic.Bool
	r := fakeSlurm{}.run(t, func(o *Options) {
		o.fs = spy(vfs.Default, func(op errorfs.Op) error {
			switch name := filepath.Base(op.Path); {
			case op.Kind == errorfs.OpCreate && (name == "0.run" || name == "step.json.tmp"):
				committing.Store(name == "0.run")
			case op.Kind != errorfs.OpOpen || committing.Load() || !strings.Contains(op.Path, "/tasks/") || filepath.Ext(name) != ".run":
			case name[0] == '3':
				readLast.Store(true)
			default:
				t.Errorf("it read %s", name)
			}
			return nil
		})
	})
	if r.err != nil || !readLast.Load() {
		t.Errorf("%+v", r)
	}
}

func TestARunThatATaskWroteWronglyIsNeverCommitted(t *testing.T) {
	const largest = `$(ls -S $RUN/tasks/*/$task-*.run | head -n 1)`
	const flip = `printf damage | dd of=` + largest + ` bs=1 seek=100 conv=notrunc`
	for name, after := range map[string]string{
		"before its check": `[ $task = 0 ] && once a && ` + flip,
		"the last":         `[ $task = 3 ] && once a && ` + flip,
		"cut after it":     `[ $task = 3 ] && once a && task=1 && truncate -s -1 ` + largest,
	} {
		if r := (fakeSlurm{after: after}).run(t, nil); r.err != nil || strings.Count(r.notes, "is to be done again") != 1 {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestAResumedRunWaitsForSqueueAndLeavesItsTasksAlone(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	stopAmongTasks(t, dir)
	o := fakeSlurm{squeue: "echo something new >&2; exit 1"}.options(t, dir)
	o.site.Second = 20 * time.Microsecond
	_, err := Resume(t.Context(), dir, o)
	calls, _ := os.ReadFile(filepath.Join(os.Getenv("STATE"), "calls"))
	if r := (slurmRun{calls: string(calls)}); !errors.As(err, new(*StoppedError)) || r.lines("squeue") < 15 || r.lines("scancel") > 0 {
		t.Errorf("%v after\n%s", err, calls)
	}
}

func TestATaskThatIsStuckInCompletingIsRunAgain(t *testing.T) {
	r := fakeSlurm{
		admit:  `[ $task != 2 ] || ! once lost || { echo "$name 2 COMPLETING None|77_2" >$STATE/stuck; continue; }`,
		squeue: "grep -F -- \"$(echo \"$*\" | sed 's/.*--name=//; s/[ ,].*//')\" $STATE/stuck",
	}.run(t, nil)
	if r.err != nil || !strings.Contains(r.notes, "job 77_2 is stuck in COMPLETING") {
		t.Errorf("%+v", r)
	}
}

func TestALimitThatCannotPassStopsTheRunWithItsCause(t *testing.T) {
	quick := func(o *Options) { o.site.Second = 20 * time.Microsecond }
	for _, reason := range []string{"AssocGrpCPUMinutesLimit", "QOSMaxCpuPerUserLimit"} {
		r := fakeSlurm{admit: `[ $task != 2 ] || { echo "$name 2 PENDING ` + reason + `|77_2" >$STATE/waits; continue; }`, squeue: "cat $STATE/waits"}.run(t, quick)
		if !errors.As(r.err, new(*StoppedError)) || !strings.Contains(r.err.Error(), "job 77_2 has been pending ("+reason) {
			t.Errorf("%+v", r)
		}
	}
	r := fakeSlurm{sbatch: "echo QOSMaxSubmitJobPerUserLimit >&2; exit 1"}.run(t, quick)
	if !errors.As(r.err, new(*StoppedError)) || !strings.Contains(r.err.Error(), "QOSMaxSubmitJobPerUserLimit; not one task") {
		t.Errorf("%+v", r)
	}
}

func TestATaskThatNeverBeganIsNamedByItsJob(t *testing.T) {
	r := fakeSlurm{sbatch: "echo Submitted batch job 91", admit: "continue"}.run(t, nil)
	if r.err == nil || !strings.Contains(r.err.Error(), "last as job 91_0, and never began its log") {
		t.Errorf("%+v", r)
	}
}
