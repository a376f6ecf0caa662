package cluster

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

const (
	maxAttempts = 4
	// Receipts tell when tasks are done, so squeue is needed only to find those that
	// failed. The seconds between calls grow from the first to the last.
	firstLook, lastLook = 5, 120
	// forgetRoom is the seconds after which a full queue is tried again with all that is left.
	forgetRoom = 600
	// A reason for waiting is logged once it has lasted this many seconds.
	lasting = 60
	// A task that has been completing for this many seconds without a receipt is run again.
	stuck = 300
)

// A queue keeps the tasks of one step in Slurm until they are done.
type queue struct {
	site    *Site
	array   slurm.Array
	request slurm.Request
	note    func(format string, args ...any)

	jobs     map[int]slurm.Job // as last seen or submitted
	doubts   bool              // a call that failed may have queued tasks
	attempts []int
	told     map[string]bool
	// waits has the time from which tasks have waited, with none running, for each reason.
	waits map[string]time.Time
	// room is how many tasks the site takes at once, as found at the time of full.
	room int
	// ids has the last job of each task, and over the time from which each job has been seen completing.
	ids  map[int]string
	over map[string]time.Time
	// refused is the time from which the site has taken none of the tasks, while it had none.
	refused        time.Time
	began, full    time.Time
	looked, due    time.Time
	looks, submits outage
}

func (q *queue) tell(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !q.told[text] {
		q.told[text] = true
		q.note("%s", text)
	}
}

// isDue reports whether it is time to look at the queue, when `left` tasks are not done and `queued` of them are in it. Room for
// tasks that wait their turn brings that time forward.
func (q *queue) isDue(left, queued int) bool {
	turn := left > queued && queued < q.room && q.looks.next+q.submits.next == 0
	return time.Now().After(q.due) || turn && time.Since(q.looked) > q.site.seconds(firstLook)
}

// look reads the queue. It reports false if that failed, and may yet succeed.
func (q *queue) look() (bool, error) {
	jobs, err := q.array.Queue()
	q.looked = time.Now()
	if err != nil {
		return false, q.postpone(&q.looks, err)
	}
	q.jobs, q.looks = jobs, outage{}
	q.rest()
	for task, job := range jobs {
		if job.IsOver() {
			q.over[job.ID] = cmp.Or(q.over[job.ID], q.looked)
		}
		if job.IsOver() && q.looked.Sub(q.over[job.ID]) > q.site.seconds(stuck) {
			q.tell("job %s is stuck in COMPLETING, so it is not waited for", job.ID)
			delete(jobs, task)
		} else if q.ids[task] = job.ID; job.Failed() {
			q.note("task %d is %s; cancelling it", task, job)
			if err := q.array.CancelTask(job, task); err != nil {
				q.tell("%v", err)
			} else {
				delete(jobs, task)
			}
		}
	}
	return true, q.watchWaits()
}

// watchWaits logs the reasons for waiting that last, and gives up on one that may never end.
func (q *queue) watchWaits() error {
	before := q.waits
	q.waits = map[string]time.Time{}
	if slices.ContainsFunc(slices.Collect(maps.Values(q.jobs)), func(j slurm.Job) bool { return !j.Waits() && !j.IsOver() }) {
		return nil
	}
	for _, job := range q.jobs {
		if _, judged := q.waits[job.String()]; judged || job.IsOver() {
			continue
		}
		q.waits[job.String()] = cmp.Or(before[job.String()], q.looked)
		waited := q.looked.Sub(q.waits[job.String()])
		if waited > q.site.seconds(lasting) {
			q.tell("tasks are %s: see squeue --name=%s-0", job, q.array.Name)
		}
		if q.isEndless(job.Prospect(), waited) {
			return fmt.Errorf("job %s has been %s for %s, and may never start: ask Slurm for something else", job.ID, job, q.site.describe(waited))
		}
	}
	return nil
}

// isEndless reports whether to give up on a wait during which no task has run.
func (q *queue) isEndless(p slurm.Prospect, waited time.Duration) bool {
	const soon, hours, days = 600, 4 * 3600, 3 * 24 * 3600 // in seconds
	switch p {
	case slurm.Passes:
		return false
	case slurm.Never:
		return waited > q.site.seconds(soon)
	case slurm.Doubtful:
		return waited > q.site.seconds(hours)
	}
	isAlone := p == slurm.WithOwnJobs && waited > q.site.seconds(soon) && !q.array.HasOtherJobs()
	return isAlone || waited > q.site.seconds(days)
}

// explainFailure says where to look for the cause of a task that has failed every time.
func (q *queue) explainFailure(task int) error {
	failure, log := fmt.Sprintf("task %d failed %d times", task, maxAttempts), q.array.Log(q.request.Logs, task)
	if id := q.ids[task]; id != "" {
		failure += ", last as job " + id
	}
	if _, err := os.Stat(log); err != nil {
		return fmt.Errorf("%s, and never began its log: see sacct, and whether the nodes share %s", failure, filepath.Dir(q.request.Logs))
	}
	return fmt.Errorf("%s: see %s", failure, log)
}

func (q *queue) rest() {
	q.due = time.Now().Add(min(q.site.seconds(lastLook), q.site.seconds(firstLook)+time.Since(q.began)/4))
}

func (q *queue) postpone(o *outage, err error) error {
	wait, err := o.bear(err, q.site, q.note)
	q.due = time.Now().Add(q.site.seconds(wait))
	return err
}

// submit queues as many of the missing tasks as the site takes beside those it has. A call
// that fails may have queued its tasks all the same, so none follows without a look.
func (q *queue) submit(missing []int, queued int) error {
	for _, task := range missing {
		if q.attempts[task] >= maxAttempts {
			return q.explainFailure(task)
		}
	}
	if q.room == 0 || time.Since(q.full) > q.site.seconds(forgetRoom) {
		q.room = math.MaxInt
	}
	for len(missing) > 0 && queued < q.room {
		q.request.NoMem = q.request.NoMem || q.site.noMem
		n, id, err := q.array.Submit(q.request, missing[:min(len(missing), q.room-queued)])
		switch {
		case err == nil:
			q.record(missing[:n], id)
			missing, queued = missing[n:], queued+n
		case slurm.Classify(err) == slurm.QueueFull, slurm.Classify(err) == slurm.Policy && queued+n > 1: // fewer may pass
			q.tell("%v; the tasks will be submitted as there is room", err)
			q.room, q.full = queued+n/2, time.Now()
			if queued > 0 {
				break
			}
			q.refused = cmp.Or(q.refused, q.full)
			if waited := q.full.Sub(q.refused); n == 1 && q.isEndless(slurm.ProspectOf(err.Error()), waited) {
				return fmt.Errorf("%w; not one task has been taken for %s: ask Slurm for something else", err, q.site.describe(waited))
			}
		case q.request.AsksMem() && strings.Contains(err.Error(), "--mem"):
			q.note("%v; leaving out --mem", err)
			q.site.noMem = true
		default:
			q.doubts = true
			return q.postpone(&q.submits, err)
		}
	}
	q.submits = outage{}
	if q.due.Before(time.Now()) {
		q.rest()
	}
	return nil
}

func (q *queue) record(tasks []int, id string) {
	q.site.accepted, q.refused = true, time.Time{}
	for _, task := range tasks {
		if id != "" {
			q.ids[task] = fmt.Sprintf("%s_%d", id, task%q.array.Limit)
		}
		q.attempts[task]++
		if q.attempts[task] > 1 {
			q.note("task %d did not finish; trying it again", task)
		}
		q.jobs[task] = slurm.Job{State: "pending"}
	}
}

// missing returns the given tasks that are not in the queue.
func (q *queue) missing(tasks []int) []int {
	return slices.DeleteFunc(tasks, func(task int) bool { return q.jobs[task].State != "" })
}
