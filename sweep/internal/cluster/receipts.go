package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// Every attempt at a task writes files of its own, so that one cannot harm another. After
// its runs come these, each named for the attempt.
const (
	madeSuffix  = ".made"  // its receipt, for other tasks to check its runs by
	claimSuffix = ".claim" // written by a task that is checking them
	doneSuffix  = ".done"  // its receipt again, with the attempts that it has checked
)

// A receipt says that the runs of an attempt are complete and durable.
type receipt struct {
	Step    string        `json:"step"` // the array's name
	Task    int           `json:"task"`
	Runs    []*runs.Run   `json:"runs"` // with paths relative to the folder
	Samples []runs.Sample `json:"samples,omitempty"`
	Outcome struct {
		step.Outcome
		Written runs.Totals `json:"written"`
	} `json:"outcome"`
	// Vouches lists other attempts, whose runs it has read against their checksums.
	Vouches []string `json:"vouches,omitempty"`

	attempt string
	checked bool
}

func taskOf(name string) (task int, ok bool) {
	_, err := fmt.Sscanf(name, "%d-", &task)
	return task, err == nil
}

// receipts returns, for each task that is done, the attempt that did it.
func (s *sharedStep) receipts() (map[int]string, error) {
	names, err := s.fs.List(s.folder)
	found := map[int]string{}
	for _, name := range names {
		if task, ok := taskOf(name); ok && task >= 0 && task < s.Array.Tasks && strings.HasSuffix(name, doneSuffix) {
			found[task] = strings.TrimSuffix(name, doneSuffix)
		}
	}
	return found, err
}

func (s *sharedStep) readReceipt(attempt, suffix string) (*receipt, error) {
	r, file := &receipt{attempt: attempt}, s.file(attempt+suffix)
	if err := rundir.ReadSealed(s.fs, file, r); err != nil {
		return nil, err
	}
	if task, _ := taskOf(attempt); r.Step != s.Array.Name || r.Task != task || runs.TotalsOf(r.Runs) != r.Outcome.Written {
		return nil, store.Damaged(file, errors.New("it is not the receipt of this task"))
	}
	for _, run := range r.Runs {
		run.Path = s.file(run.Path)
	}
	return r, nil
}

// checkOthers reads the runs of up to two attempts that no task has claimed, and returns the attempts that are sound. Tasks then
// check nearly all, each on another process than wrote it, and need no second turn in the queue. Whatever fails here is left to
// the coordinator.
func (s *sharedStep) checkOthers(ctx context.Context, own, threads int) (sound []string) {
	for range 2 {
		names, _ := s.fs.List(s.folder)
		// Each looks back from its own number, so that two seldom choose the same.
		attempt, nearest := "", s.Array.Tasks
		for _, name := range names {
			task, _ := taskOf(name)
			other, made := strings.CutSuffix(name, madeSuffix)
			if back := (own - task + s.Array.Tasks) % s.Array.Tasks; made && back > 0 && back < nearest && !slices.Contains(names, other+claimSuffix) {
				attempt, nearest = other, back
			}
		}
		if attempt == "" || store.WriteUnsynced(s.fs, s.file(attempt+claimSuffix), nil) != nil {
			break
		}
		r, err := s.readReceipt(attempt, madeSuffix)
		if err == nil {
			_, err = runs.Check(ctx, s.fs, r.Runs, 0, threads)
		}
		if err == nil {
			sound = append(sound, attempt)
		}
	}
	return sound
}

// A ledger is the receipts that the coordinator has of a step's tasks.
type ledger struct {
	step     *sharedStep
	receipts []*receipt
	threads  int
	note     func(format string, args ...any)
}

// left returns the tasks that have none.
func (l *ledger) left() (tasks []int) {
	for task, r := range l.receipts {
		if r == nil {
			tasks = append(tasks, task)
		}
	}
	return tasks
}

// gather takes in the receipts that have appeared. Once all are there, it reads the runs
// for which no task vouches, and sees that the others are still whole. With distrust set
// it reads every run at once.
func (l *ledger) gather(ctx context.Context, distrust bool) error {
	attempts, err := l.step.receipts()
	for task, attempt := range attempts {
		if err == nil && l.receipts[task] == nil {
			l.receipts[task], err = l.step.readReceipt(attempt, doneSuffix)
			err = l.judge(task, attempt, err)
		}
	}
	if err != nil || !distrust && len(l.left()) > 0 {
		return err
	}
	vouched := map[string]bool{}
	for _, r := range l.receipts {
		for i := 0; !distrust && i < len(r.Vouches); i++ {
			vouched[r.Vouches[i]] = true
		}
	}
	for task, r := range l.receipts {
		if r == nil || r.checked {
			continue
		}
		if err := l.judge(task, r.attempt, l.check(ctx, r, vouched[r.attempt])); err != nil {
			return err
		}
		r.checked = true
	}
	return nil
}

func (l *ledger) check(ctx context.Context, r *receipt, vouched bool) error {
	if !vouched {
		_, err := runs.Check(ctx, l.step.fs, r.Runs, 0, l.threads)
		return err
	}
	for _, run := range r.Runs {
		info, err := l.step.fs.Stat(run.Path)
		if err == nil && info.Size() != run.Size {
			err = errors.New("its length has changed")
		}
		if err != nil {
			return store.Damaged(run.Path, err)
		}
	}
	return nil
}

// judge throws away an attempt that is damaged, and returns any other error.
func (l *ledger) judge(task int, attempt string, err error) error {
	if !errors.Is(err, store.ErrDamaged) {
		return err
	}
	l.note("task %d is to be done again: %v", task, err)
	l.receipts[task] = nil
	return l.step.fs.Remove(l.step.file(attempt + doneSuffix))
}
