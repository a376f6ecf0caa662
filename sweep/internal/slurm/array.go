package slurm

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"al.essio.dev/pkg/shellescape"
)

// An Array is the tasks of one step. Slurm sees it as one job array for each
// Limit tasks, named for the first of them.
type Array struct {
	Name  string `json:"name"`
	Tasks int    `json:"tasks"`
	Limit int    `json:"limit"`
	// Clusters is where it is submitted, if not on the local one.
	Clusters string `json:"clusters,omitempty"`
}

func (a Array) part(first int) string { return fmt.Sprintf("%s-%d", a.Name, first) }

func (a Array) names() (names []string) {
	for first := 0; first < a.Tasks; first += a.Limit {
		names = append(names, a.part(first))
	}
	return names
}

// Log returns the file to which every attempt at a task writes.
func (a Array) Log(logs string, task int) string {
	return filepath.Join(logs, fmt.Sprintf("%s_%d.log", a.part(task-task%a.Limit), task%a.Limit))
}

// Submit queues, with one call, as many of some tasks as belong to the same job array
// as the first, and returns how many that is, with the array's job id if sbatch prints one. The tasks are in increasing order.
func (a Array) Submit(r Request, tasks []int) (taken int, id string, _ error) {
	first := tasks[0] - tasks[0]%a.Limit
	taken, _ = slices.BinarySearch(tasks, first+a.Limit)
	var spans []string
	for tasks = tasks[:taken]; len(tasks) > 0; {
		n := 1
		for n < len(tasks) && tasks[n] == tasks[0]+n {
			n++
		}
		spans, tasks = append(spans, fmt.Sprintf("%d-%d", tasks[0]-first, tasks[n-1]-first)), tasks[n:]
	}
	log := filepath.Join(r.Logs, a.part(first)+"_")
	output := strings.ReplaceAll(log, "%", "%%") + "%a.log"
	if strings.Contains(log, `\`) { // which Slurm's file patterns cannot spell
		output = "/dev/null"
	}
	script := fmt.Sprintf("#!/bin/sh\nexec %s \"$((%d + SLURM_ARRAY_TASK_ID))\" >>%s\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n",
		shellescape.QuoteCommand(r.Command), first, shellescape.Quote(log))
	args := append(r.options(), "--job-name="+a.part(first), "--array="+strings.Join(spans, ","), "--chdir=/", "--output="+output, "--open-mode=append")
	out, err := call(script, "sbatch", on(a.Clusters, args...)...)
	return taken, jobID.FindString(out), err
}

var jobID = regexp.MustCompile(`\d+`)

// A Job is a task in the queue.
type Job struct{ ID, State, Reason string }

func (j Job) String() string {
	if j.State == "pending" && j.Reason != "None" && j.Reason != "" {
		return j.State + " (" + j.Reason + ")"
	}
	return j.State
}

var (
	heldForFailure = regexp.MustCompile(`(?i)requeued.*held|JobHoldMaxRequeue|requeue_hold|special_exit`)
	// passing are the reasons that end when other jobs do, when a time comes, or when whoever made them wishes.
	passing = regexp.MustCompile(`^(None|Priority|Resources|BeginTime|Dependency|Reservation|Licenses|Cleaning|Prolog|PartitionDown|)$|` +
		`^(JobHeld|JobArray|ReqNodeNotAvail|Nodes required)`)
	// A limit on all the jobs of a user or an account passes as those end, unless one task alone breaks it. One on
	// their minutes or wall time is an allocation, which does not come back.
	userLimit, sharedLimit = regexp.MustCompile(`PerUser|MaxJobs`), regexp.MustCompile(`Grp|PerAccount`)
	allocation             = regexp.MustCompile(`Grp\w*(Minutes|Wall)`)
)

// Failed reports whether Slurm holds the job after a failure, and will never start it.
func (j Job) Failed() bool { return heldForFailure.MatchString(j.State + " " + j.Reason) }

// Waits reports whether the job is kept from running.
func (j Job) Waits() bool {
	return j.State == "pending" || j.State == "suspended" || j.State == "stopped"
}

// IsOver reports whether its process has ended or been killed, and Slurm is only clearing up.
func (j Job) IsOver() bool { return j.State == "completing" }

// A Prospect is whether something that keeps a job waiting will end.
type Prospect int

const (
	Doubtful      Prospect = iota
	Passes                 // with time, or when whoever made it wishes
	WithOwnJobs            // when the user's other jobs end
	WithOtherJobs          // when those of an account end
	Never
)

// Prospect returns whether the job can start, by the reason for which it waits.
func (j Job) Prospect() Prospect {
	switch {
	case j.State != "pending":
		return WithOtherJobs // which have pre-empted it
	case passing.MatchString(j.Reason):
		return Passes
	}
	return ProspectOf(j.Reason)
}

// ProspectOf returns whether a job can start, under the limit that a text names.
func ProspectOf(text string) Prospect {
	switch {
	case allocation.MatchString(strings.ReplaceAll(text, "RunMinutes", "")):
		return Never
	case userLimit.MatchString(text) || strings.Contains(text, "AssocMaxSubmit"):
		return WithOwnJobs
	case sharedLimit.MatchString(text) || Classify(errors.New(text)) == QueueFull:
		return WithOtherJobs
	}
	return Doubtful
}

// HasOtherJobs reports whether the user has any in the queue but those of the array. It does so too if that cannot be told.
func (a Array) HasOtherJobs() bool {
	out, err := call("", "squeue", on(a.Clusters, "--noheader", "--all", own(), "--format=%j")...)
	for line := range strings.Lines(out) {
		if !strings.HasPrefix(line, a.Name) && !strings.HasPrefix(line, "CLUSTER:") && strings.TrimSpace(line) != "" {
			return true
		}
	}
	return err != nil
}

// own has the controller send only the user's jobs. A name alone is filtered by squeue.
func own() string { return fmt.Sprint("--user=", os.Getuid()) }

// Queue returns the job of each task that is waiting or running.
func (a Array) Queue() (map[int]Job, error) {
	out, err := call("", "squeue", on(a.Clusters, "--noheader", "--all", "--array", own(), "--name="+strings.Join(a.names(), ","), "--format=%j %K %T %r|%i")...)
	if err != nil {
		return nil, err
	}
	jobs := map[int]Job{}
	for line := range strings.Lines(out) {
		line, id, _ := strings.Cut(strings.TrimSpace(line), "|")
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0] == "CLUSTER:" {
			continue
		}
		var first, index int
		if n, _ := fmt.Sscanf(line, a.Name+"-%d %d", &first, &index); n < 2 || len(fields) < 3 {
			return nil, fmt.Errorf("squeue: cannot read the line %q", line)
		}
		job := Job{ID: id, State: strings.ToLower(fields[2]), Reason: strings.Join(fields[3:], " ")}
		if _, twice := jobs[first+index]; !twice || !job.IsOver() { // an earlier attempt may linger
			jobs[first+index] = job
		}
	}
	return jobs, nil
}

// Cancel ends the tasks that are waiting or running.
func (a Array) Cancel() error {
	for _, name := range a.names() {
		if err := a.scancel("--name=" + name); err != nil {
			return err
		}
	}
	return nil
}

// CancelTask ends one task of the array's job j.
func (a Array) CancelTask(j Job, task int) error {
	return a.scancel("--name="+a.part(task-task%a.Limit), j.ID)
}

func (a Array) scancel(args ...string) error {
	for cluster := range strings.SplitSeq(a.Clusters, ",") { // it takes one at a time
		if _, err := call("", "scancel", on(cluster, append([]string{own()}, args...)...)...); err != nil {
			return err
		}
	}
	return nil
}
