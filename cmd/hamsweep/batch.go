package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A batch does jobs in turn, and prints their results. Once those cannot be printed, it goes on only
// if directories keep them.
type batch struct {
	*console
	how *runFlags
	out output.Printer
	// left is the number of jobs that are not begun.
	left                   int
	several, suggestResume bool
	unprinted              error
	// relabel, if set, is applied to each result before it is printed.
	relabel func(*result.Result)
	// disk is shared by the jobs.
	disk *sweep.SharedDisk
}

func (b *batch) run(o sweep.Options, do func(sweep.Options) ([]result.Result, error)) error {
	b.unattended.Store(o.Dir != "")
	b.left--
	pause := watch(b.console, &o, b.how.quiet)
	o.Each = func(r result.Result) error {
		pause()
		b.endLog()
		if b.relabel != nil {
			b.relabel(&r)
		}
		return b.print(r, o.Dir)
	}
	done := b.disk.Lend(&o)
	_, err := do(o)
	done()
	pause()
	return b.withResume(err, b.suggestResume, b.how)
}

func (b *batch) print(r result.Result, dir string) error {
	if b.unprinted != nil {
		return nil
	}
	err := b.out.Print(r)
	if err == nil || dir == "" || !b.several {
		return err
	}
	b.unprinted = fmt.Errorf("%w; the results are kept in %s", err, filepath.Dir(dir))
	if b.left > 0 {
		b.remark(b.unprinted.Error() + ", and the other jobs go on")
	}
	return nil
}

func (b *batch) finish() error {
	if b.unprinted != nil {
		return resumable{b.unprinted, plain.Command(b.args...)}
	}
	return nil
}

// A resumable is an error with the command that carries on after it.
type resumable struct {
	error
	command string
}

func (r resumable) Unwrap() error { return r.error }

// withResume adds the command that carries on, if one does. That is the same
// command again, unless one directory holds all that is left to do.
func (c *console) withResume(err error, oneDirectory bool, how *runFlags) error {
	var stopped *sweep.StoppedError
	if !errors.As(err, &stopped) && !errors.Is(err, context.Canceled) {
		return err
	}
	args := c.args
	if stopped != nil && oneDirectory {
		args = append([]string{c.args[0], "resume", plain.Path(stopped.Dir)}, how.forResume()...)
	}
	if errors.Is(err, sweep.ErrDiskCap) { // the same cap would stop it again
		args = append(withoutFlag(args, "--disk"), "--disk=none")
	}
	return resumable{err, plain.Command(args...)}
}

// withoutFlag drops a flag and its value from a command line.
func withoutFlag(args []string, flag string) (rest []string) {
	for i, arg := range args {
		isValue := i > 0 && args[i-1] == flag
		if arg != flag && !isValue && !strings.HasPrefix(arg, flag+"=") {
			rest = append(rest, arg)
		}
	}
	return rest
}
