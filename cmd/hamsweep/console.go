package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/hamsweep/hamsweep/internal/plain"
)

// A console is where a command reads and writes, and how its user stops it.
type console struct {
	in       io.Reader
	out, err io.Writer
	// args is the command line, for telling the user how to run it again.
	args []string
	// stop, if set, ends the command's context.
	stop context.CancelCauseFunc
	// hold, if set, keeps the process under a cap on its memory.
	hold func(limit int64)
	// unattended is set once the command's work is kept in a directory that the user named.
	unattended atomic.Bool
	// sweeping is set once a sweep has begun, which stops in good order when it is told to.
	sweeping atomic.Bool
	// logged is when the run of the open log began, or zero if none is open.
	logged time.Time
	quiet  bool
}

// An interruption is the cause of a context that a signal cancelled.
type interruption struct{ syscall.Signal }

func (i interruption) Error() string { return i.String() }

// note writes a line to stderr. In a log it has the time of day and the time so far.
func (c *console) note(text string) {
	if !c.logged.IsZero() {
		s := int(time.Since(c.logged).Seconds())
		text = fmt.Sprintf("%s +%d:%02d:%02d %s", time.Now().Format(time.DateTime), s/3600, s/60%60, s%60, text)
	}
	if _, err := fmt.Fprintln(c.err, "hamsweep:", plain.Text(text)); errors.Is(err, syscall.EPIPE) {
		c.deserted(syscall.SIGPIPE)
	}
}

// remark writes a note that --quiet leaves out.
func (c *console) remark(text string) {
	if !c.quiet {
		c.note(text)
	}
}

// deserted stops the command when no one is left to read it, unless it is unattended.
func (c *console) deserted(by syscall.Signal) {
	if !c.unattended.Load() && c.stop != nil {
		c.stop(interruption{by})
	}
}

func (c *console) catchSignals() {
	stops, hangups := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(stops, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGINT) { // as it is for a script's background job
		signal.Notify(stops, syscall.SIGINT)
	}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(hangups, syscall.SIGHUP)
	}
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // a write to a closed pipe then only fails
	go func() {
		for {
			select {
			case <-hangups:
				c.deserted(syscall.SIGHUP)
			case s := <-stops:
				c.stop(interruption{s.(syscall.Signal)})
				signal.Stop(stops) // a second one kills at once, which is safe too
			}
		}
	}()
}
