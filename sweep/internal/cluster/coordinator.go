// Package cluster does a step as Slurm tasks that share the run directory.
//
// A task reads the snapshot's runs, writes new ones, checks those of another task, and
// then writes a receipt. The coordinator submits the tasks and gathers the receipts.
// It commits nothing.
package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A Coordinator has steps done as tasks.
type Coordinator struct {
	Dir *rundir.Dir
	// Tasks is the most in a step. If it is 0, nothing is submitted and tasks
	// that an earlier process left are done by Engine.
	Tasks  int
	Engine *step.Engine
	// Threads check what no task has.
	Threads int
	Site    *Site
	// Disk, unless it is 0, is the cap on the run's disk.
	Disk int64
	// Request says how tasks run. Its Command lacks the step's file, and its
	// Logs are not set.
	Request slurm.Request
	// Note tells the user something, and Watch gets the state of every task.
	Note  func(format string, args ...any)
	Watch func(states []string, done int)
}

// Work is what the tasks of a step made. They swept up to the vertex End
// the patterns that were left, up to Last.
type Work struct {
	End     int
	Last    uint64
	States  *runs.States
	Outcome step.Outcome
	// Local is the bytes of its runs that the coordinator's own engine wrote.
	Local int64
}

func taskFolder(d *rundir.Dir) string {
	return d.File(rundir.TasksDir, strconv.Itoa(d.Snapshot.Sequence))
}

// Do does a step, from the snapshot to the given vertex, as tasks over
// the parts, which follow on from what the snapshot has begun.
func (c *Coordinator) Do(ctx context.Context, end int, linger float64, parts []runs.Part) (*Work, error) {
	clusters := c.Request.Args.Clusters()
	limit, err := c.Site.limit(ctx, clusters, c.Note)
	if err != nil {
		return nil, err
	}
	from := &c.Dir.Snapshot
	s := &sharedStep{
		Manifest: c.Dir.Manifest, Pass: from.Pass, At: from.At, End: end, Taken: from.IDs(), Linger: linger,
		Array:  slurm.Array{Name: fmt.Sprintf("hamsweep-v%d-%s", from.At, rand.Text()[:10]), Tasks: min(c.Tasks, len(parts)), Limit: limit, Clusters: clusters},
		Memory: c.Request.Memory, Threads: c.Request.Threads, fs: c.Dir.FS, folder: taskFolder(c.Dir),
	}
	if from.Slicing != nil {
		s.Slice = &from.Slicing.Slice
	}
	s.deal(parts)
	s.Disk = c.diskEach(s.Array.Tasks)
	s.States = from.States.WithPaths(func(path string) string { return filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)) })
	if err := cmp.Or(store.MakeDir(c.Dir.FS, s.folder), rundir.WriteSealed(c.Dir.FS, s.file(stepFile), s)); err != nil {
		return nil, err
	}
	return c.collect(ctx, s, true)
}

// diskEach divides what the snapshot leaves of the cap among the given number of tasks, which cannot see what the others are
// about to write. One part in sixteen is for the step's file, the logs and the next commit.
func (c *Coordinator) diskEach(tasks int) int64 {
	if c.Disk == 0 {
		return 0
	}
	return max(1, (c.Disk-c.Disk/16-c.Dir.Stored())/int64(tasks))
}

// Finish completes the step that an earlier process divided into tasks, and
// clears away the folders of any others. It returns nil if there is none.
func (c *Coordinator) Finish(ctx context.Context) (*Work, error) {
	logs, _ := store.ListFolder(c.Dir.FS, c.Dir.File(rundir.LogsDir))
	unfinished, err := c.unfinishedStep()
	c.Site.resumed = len(logs) > 0 || unfinished != nil
	if err != nil {
		return nil, err
	} else if unfinished == nil {
		return nil, c.Dir.RemoveTasks("")
	}
	if err := c.Dir.RemoveTasks(unfinished.folder); err != nil {
		return nil, err
	}
	clusters := c.Request.Args.Clusters()
	disk := c.diskEach(unfinished.Array.Tasks)
	if c.Tasks > 0 && (unfinished.Memory != c.Request.Memory || unfinished.Threads != c.Request.Threads || unfinished.Disk != disk || unfinished.Array.Clusters != clusters) {
		if unfinished.Array.Clusters != clusters {
			_ = unfinished.Array.Cancel() // any that go on only repeat work
		}
		// Tasks that ran out of memory, disk or time are retried as the user now asks.
		unfinished.Disk = disk
		unfinished.Memory, unfinished.Threads, unfinished.Array.Clusters = c.Request.Memory, c.Request.Threads, clusters
		if err := rundir.WriteSealed(c.Dir.FS, unfinished.file(stepFile), unfinished); err != nil {
			return nil, err
		}
	}
	return c.collect(ctx, unfinished, false)
}

// unfinishedStep returns the step whose tasks follow the snapshot, or nil if there is none that can be used.
func (c *Coordinator) unfinishedStep() (*sharedStep, error) {
	if names, err := store.ListFolder(c.Dir.FS, c.Dir.File(rundir.TasksDir)); len(names) == 0 {
		return nil, err
	}
	s, err := readSharedStep(c.Dir.FS, taskFolder(c.Dir))
	switch from := &c.Dir.Snapshot; {
	case err == nil && s.Pass == from.Pass && s.At == from.At && s.End > s.At:
		return s, nil
	case errors.Is(err, store.ErrDamaged):
		c.Note("%v; its tasks will be done again", err)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err // the next try may read it
	}
	return nil, nil
}

// collect gets every task of a step done. A fresh step has none in the queue yet.
func (c *Coordinator) collect(ctx context.Context, s *sharedStep, fresh bool) (_ *Work, err error) {
	l, before := &ledger{step: s, receipts: make([]*receipt, s.Array.Tasks), threads: c.Threads, note: c.Note}, c.Engine.Sorter.Meter.Read().Stored
	// What an earlier process left may have lain for days since a task checked it.
	if !fresh {
		err = l.gather(ctx, true)
	}
	if err == nil && c.Tasks > 0 {
		err = c.awaitTasks(ctx, l, fresh)
	} else if err == nil {
		err = c.doTasks(ctx, l)
	}
	if err != nil {
		return nil, err
	}
	w := &Work{End: s.End, Last: s.Ranges[len(s.Ranges)-1].Last, States: new(runs.States)}
	w.Local = c.Engine.Sorter.Meter.Read().Stored - before
	for _, r := range l.receipts {
		w.States.Add(&runs.States{Runs: r.Runs, Totals: r.Outcome.Written, Samples: r.Samples})
		w.Outcome.Merge(r.Outcome.Outcome)
	}
	return w, nil
}

// Discard deletes what is left of the tasks, once their work is committed or
// rejected. A stray attempt may still be writing there; Finish removes the rest.
func (c *Coordinator) Discard() { _ = c.Dir.RemoveTasks("") }

// doTasks does here the tasks that the cluster has not finished.
func (c *Coordinator) doTasks(ctx context.Context, l *ledger) error {
	if slurm.Check() == nil {
		_ = l.step.Array.Cancel() // any that go on only repeat work
	}
	for task := range l.receipts {
		if l.receipts[task] == nil {
			if err := cmp.Or(l.step.run(ctx, c.Engine, task, 0), l.gather(ctx, true)); err != nil {
				return err
			}
		}
	}
	if len(l.left()) > 0 {
		return fmt.Errorf("the runs written to %s do not read back as they were written", l.step.folder)
	}
	return nil
}

// awaitTasks submits the tasks that are neither done nor in the queue, until
// all are done. The queue is read before the receipts: a task that has left it
// has written its receipt by then, or never will.
func (c *Coordinator) awaitTasks(ctx context.Context, l *ledger, fresh bool) (err error) {
	s := l.step
	q, err := c.newQueue(s)
	if err != nil {
		return err
	}
	defer func() {
		if errors.As(err, new(unanswered)) && (len(q.jobs) > 0 || !fresh) { // a resume will find them
			return
		}
		// Unless each task was submitted just once, some attempt may still be there.
		if err != nil || !fresh || slices.Max(q.attempts) > 1 || q.doubts {
			if cancelErr := s.Array.Cancel(); err != nil && cancelErr != nil {
				c.Note("could not cancel the jobs named %s-*: %v", s.Array.Name, cancelErr)
			}
		}
	}()
	for known, queued := fresh, 0; ; known = false {
		if !known && q.isDue(len(l.left()), queued) {
			if known, err = q.look(); err != nil {
				return err
			}
		}
		// NFS may show an old listing for a minute, unless this host changes the folder.
		if err := store.WriteUnsynced(c.Dir.FS, s.file("polled"), nil); err != nil {
			return err
		}
		if err := l.gather(ctx, false); err != nil || len(l.left()) == 0 {
			return err
		}
		missing := q.missing(l.left())
		if known {
			s.removeAttempts(missing)
			if err := q.submit(missing, len(l.left())-len(missing)); err != nil {
				return err
			}
		}
		queued = len(l.left()) - len(q.missing(l.left()))
		c.Watch(taskStates(len(l.receipts), func(task int) bool { return l.receipts[task] != nil }, q.jobs, "waiting"), len(l.receipts)-len(l.left()))
		if err := sleep(ctx, min(c.Site.seconds(10), c.Site.seconds(0.25)+time.Since(q.began)/50)); err != nil {
			return err
		}
	}
}

func (c *Coordinator) newQueue(s *sharedStep) (*queue, error) {
	root, err := filepath.Abs(c.Dir.Path)
	if err != nil {
		return nil, err
	}
	q := &queue{site: c.Site, array: s.Array, request: c.Request, note: c.Note, began: time.Now()}
	q.ids, q.over = map[int]string{}, map[string]time.Time{}
	q.jobs, q.attempts, q.told = map[int]slurm.Job{}, make([]int, s.Array.Tasks), map[string]bool{}
	q.request.Command = append(slices.Clone(c.Request.Command), filepath.Join(root, rundir.TasksDir, filepath.Base(s.folder), stepFile))
	q.request.Logs = filepath.Join(root, rundir.LogsDir)
	return q, store.MakeDir(c.Dir.FS, q.request.Logs)
}

func taskStates(tasks int, done func(task int) bool, jobs map[int]slurm.Job, otherwise string) []string {
	states := make([]string, tasks)
	for task := range states {
		states[task] = cmp.Or(jobs[task].String(), otherwise)
		if done(task) {
			states[task] = "done"
		}
	}
	return states
}

// TaskStates describes the tasks of a run that no process is watching.
func TaskStates(d *rundir.Dir) []string {
	s, err := readSharedStep(d.FS, taskFolder(d))
	if err != nil {
		return nil
	}
	done, _ := s.receipts()
	jobs, _ := s.Array.Queue() // empty where there is no Slurm
	return taskStates(s.Array.Tasks, func(task int) bool { return done[task] != "" }, jobs, "not done")
}
