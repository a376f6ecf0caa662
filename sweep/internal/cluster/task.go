package cluster

import (
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"

	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A sharedStep is a step that is divided into tasks. It is step.json in the
// folder tasks/N of the run directory, where N is the snapshot it starts from.
type sharedStep struct {
	Manifest *rundir.Manifest `json:"manifest"`
	Pass     int              `json:"pass"`
	At       int              `json:"at"`
	// End is At only in format 1, whose tasks might just merge runs.
	End int `json:"end"`
	// Slice is set if only that is made.
	Slice *cuts.Slice `json:"slice,omitempty"`
	// States has paths that are relative to the run directory.
	States *runs.States `json:"states"`
	// Owners gives the task of each range. Without it they are dealt in turn.
	Ranges []runs.Range `json:"ranges,omitempty"`
	Owners []int        `json:"owners,omitempty"`
	Array  slurm.Array  `json:"array"`
	// Taken lists the IDs of the snapshot's runs, and Linger is the fraction of the output that may stay on disk after the next
	// step reads it.
	Taken  []uint64 `json:"taken,omitempty"`
	Linger float64  `json:"slack,omitempty"`
	// Memory and Threads are for each task.
	Memory  int64 `json:"memory"`
	Threads int   `json:"threads"`
	// Disk, unless it is 0, is the most that each may write.
	Disk int64 `json:"disk,omitempty"`

	fs     vfs.FS
	folder string
}

const stepFile = "step.json"

func readSharedStep(files vfs.FS, folder string) (*sharedStep, error) {
	s := &sharedStep{fs: files, folder: folder}
	return s, rundir.ReadSealed(files, s.file(stepFile), s)
}

func (s *sharedStep) file(name string) string { return s.fs.PathJoin(s.folder, name) }

// RunTask does one task of the step that a file describes, unless it is done.
func RunTask(ctx context.Context, file string, task int) error {
	s, err := readSharedStep(vfs.Default, vfs.Default.PathDir(file))
	if err != nil {
		return err
	}
	if task < 0 || task >= s.Array.Tasks || s.End == s.At {
		return refusal.New("%s has no task %d", file, task)
	}
	if done, err := s.receipts(); err != nil || done[task] != "" {
		return err
	}
	_, by, err := s.Manifest.Restore()
	if err != nil {
		return err
	}
	by.Finished = s.Pass
	if granted, known := slurm.Granted(); known {
		s.Memory = min(s.Memory, granted)
	}
	budget, err := step.Divide(by.Sweep, by.WordBits(), step.Cap{Memory: s.Memory, Threads: s.Threads, OwnProcess: true})
	if err != nil {
		return err
	}
	if s.Disk > 0 {
		s.fs = quota.New(s.fs, s.Disk, func() []string { return s.filesOf(task) })
	}
	engine, err := step.New(s.fs, budget, by.Sweep, s.Manifest.Modulus(s.Pass))
	if err != nil {
		return err
	}
	engine.Follow(by.Sweep, s.Slice)
	return errors.Join(s.run(ctx, engine, task, budget.Threads), engine.Close())
}

// filesOf returns the paths of what the attempts at a task have written.
func (s *sharedStep) filesOf(task int) (paths []string) {
	names, _ := s.fs.List(s.folder) // a folder that is gone holds nothing
	for _, name := range names {
		if owner, ok := taskOf(name); ok && owner == task {
			paths = append(paths, s.file(name))
		}
	}
	return paths
}

// run makes an attempt at a task, and then checks other tasks' runs on `checkers` threads, unless that is 0.
func (s *sharedStep) run(ctx context.Context, engine *step.Engine, task, checkers int) (err error) {
	attempt := fmt.Sprintf("%d-%s", task, rand.Text()[:12])
	ctx, stop := context.WithCancel(ctx)
	defer func() {
		stop()
		if err != nil {
			_ = engine.Sorter.Wait() // for the writing to stop
			s.removeFiles(func(name string) bool { return strings.HasPrefix(name, attempt) })
		}
	}()
	root := s.fs.PathDir(s.fs.PathDir(s.folder))
	folder := runs.Folder{Taken: s.Taken, Writer: task, Writers: s.Array.Tasks, Place: func(id uint64, _ float64) (string, error) {
		return s.file(fmt.Sprintf("%s-%x.run", attempt, id)), nil
	}}
	output := engine.Output(folder, s.End, s.Linger)
	part := step.Step{
		From: s.At, End: s.End, Within: s.rangesOf(task), Folder: folder, Out: engine.Sorter.NewSink(ctx, output, nil),
		In: s.States.WithPaths(func(path string) string { return s.fs.PathJoin(root, path) }),
	}
	done := receipt{Step: s.Array.Name, Task: task}
	if done.Outcome.Outcome, err = engine.Do(ctx, part); err != nil {
		return err
	}
	made, err := part.Out.Finish()
	if err != nil {
		return err
	}
	if err := engine.Sorter.Save(ctx, made, 0, output); err != nil {
		return err
	}
	engine.Sorter.Release(made)
	done.Runs, done.Samples, done.Outcome.Written = made.WithPaths(s.fs.PathBase).Runs, made.Samples, made.Totals
	if checkers > 0 && s.Array.Tasks > 1 {
		if err := rundir.WriteSealed(s.fs, s.file(attempt+madeSuffix), done); err != nil {
			return err
		}
		done.Vouches = s.checkOthers(ctx, task, checkers)
	}
	return rundir.WriteSealed(s.fs, s.file(attempt+doneSuffix), done)
}

// removeAttempts deletes what tasks that failed have left. They are in order.
func (s *sharedStep) removeAttempts(tasks []int) {
	s.removeFiles(func(name string) bool {
		task, ok := taskOf(name)
		_, failed := slices.BinarySearch(tasks, task)
		return ok && failed && !strings.HasSuffix(name, doneSuffix)
	})
}

// removeFiles gives back the room of failed attempts. What it misses goes
// with the folder.
func (s *sharedStep) removeFiles(match func(name string) bool) {
	names, _ := s.fs.List(s.folder)
	for _, name := range names {
		if match(name) {
			_ = s.fs.Remove(s.file(name))
		}
	}
}
