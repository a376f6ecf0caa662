package slurm

import (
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
// as the first, and returns how many that is. They are in increasing order.
func (a Array) Submit(r Request, tasks []int) (int, error) {
	first := tasks[0] - tasks[0]%a.Limit
	taken, _ := slices.BinarySearch(tasks, first+a.Limit)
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
	_, err := call(script, "sbatch", on(a.Clusters, args...)...)
	return taken, err
}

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
		`^(JobHeld|JobArray|ReqNodeNotAvail|Nodes required)|Grp|MaxJobs|Per(User|Account)`)
)

// Failed reports whether Slurm holds the job after a failure, and will never start it.
func (j Job) Failed() bool { return heldForFailure.MatchString(j.State + " " + j.Reason) }

// Waits reports whether the job has yet to start.
func (j Job) Waits() bool { return j.State == "pending" }

// WillPass reports whether the reason for which it waits is known to end.
func (j Job) WillPass() bool { return passing.MatchString(j.Reason) }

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
		jobs[first+index] = Job{ID: id, State: strings.ToLower(fields[2]), Reason: strings.Join(fields[3:], " ")}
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

// CancelTask ends one of them.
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
