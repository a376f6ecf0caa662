package main

import (
	"fmt"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep"
)

// A log gets its first line of progress after firstLine, and then one after
// twice as long each time, up to lastLine.
const firstLine, lastLine = 2 * time.Second, 5 * time.Minute

// A runLog writes runs to a file or a pipe. One that is short and has no
// directory leaves nothing there but its notes.
type runLog struct {
	console *console
	named   bool // the user named the directory

	opening     string // until it is written
	began, last time.Time
	wait        time.Duration
}

func (l *runLog) begin(s sweep.Start) {
	l.console.sweeping.Store(true)
	f, folder := s.Forecast, s.Dir
	if !l.named {
		folder += " (if it needs one)"
	}
	l.start(fmt.Sprintf("counting %s in %s, with %s and %s; the forecast is %s and %s of disk", s.Job, folder,
		units.Bytes(float64(f.Memory)), english.Plural(f.Threads, "thread", ""), units.Time(f.SecondsHere), units.Bytes(f.Disk)), s.Seconds, f.SecondsHere)
}

// start takes the first line, the seconds that the work has taken so far, and those that are forecast.
func (l *runLog) start(opening string, taken, forecast float64) {
	l.opening, l.last, l.wait, l.console.logged = opening, time.Now(), firstLine, time.Time{}
	l.began = l.last.Add(-time.Duration(taken * float64(time.Second)))
	if l.named || forecast >= firstLine.Seconds() {
		l.open()
	}
}

func (l *runLog) open() {
	if l.opening != "" {
		l.console.logged = l.began
		l.console.note(l.opening)
		l.opening = ""
	}
}

func (l *runLog) note(text string) {
	l.open()
	l.console.note(text)
}

func (l *runLog) progress(p sweep.Progress) { l.show(describeProgress(p), p.Done) }

func (l *runLog) show(text string, done float64) {
	if time.Since(l.last) >= l.wait {
		l.last, l.wait = time.Now(), min(2*l.wait, lastLine)
		l.note(fmt.Sprintf("%.0f%%, %s", 100*done, text))
	}
}

// endLog gives an open log the time at which its run finished.
func (c *console) endLog() {
	if !c.logged.IsZero() {
		c.note("finished")
		c.logged = time.Time{}
	}
}
