package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep"
)

// watch sends a run's progress and notes to stderr. The function it returns makes way
// for other output.
func watch(c *console, o *sweep.Options, quiet bool) (pause func()) {
	o.Begin = func(sweep.Start) { c.sweeping.Store(true) }
	if quiet {
		return func() {}
	}
	if b := newBar(c); b != nil {
		o.Note = func(text string) {
			b.erase()
			c.note(text)
		}
		o.Progress = func(p sweep.Progress) { b.show(describeProgress(p), p.Done) }
		return b.erase
	}
	l := &runLog{console: c, named: c.unattended.Load()}
	c.logged, o.Begin, o.Note, o.Progress = time.Time{}, l.begin, l.note, l.progress
	return func() {}
}

// watchStages is as watch, for work that says what it is about to do. The opening is shown if the work is long.
func watchStages(c *console, opening string, seconds float64, quiet bool) (show func(doing string, done float64), pause func()) {
	c.sweeping.Store(true)
	if quiet {
		return nil, func() {}
	}
	if b := newBar(c); b != nil {
		const redrawAfter = 100 * time.Millisecond
		var shown string
		var shownAt time.Time
		return func(doing string, done float64) {
			if opening != "" && seconds >= firstLine.Seconds() {
				c.note(opening)
			}
			opening = ""
			if doing != shown || time.Since(shownAt) > redrawAfter {
				shown, shownAt = doing, time.Now()
				b.show(doing, done)
			}
		}, b.erase
	}
	l := &runLog{console: c, named: c.unattended.Load()}
	return func(doing string, done float64) {
		if l.began.IsZero() {
			l.start(opening, 0, seconds)
		}
		l.show(doing, done)
	}, func() {}
}

// A bar shows progress on a terminal.
type bar struct {
	out   io.Writer
	fd    int
	drawn *progressbar.ProgressBar
}

// newBar returns nil if stderr is no terminal.
func newBar(c *console) *bar {
	if fd, is := terminalOf(c.err); is {
		return &bar{out: c.err, fd: fd}
	}
	return nil
}

func (b *bar) erase() {
	if b.drawn != nil {
		_ = b.drawn.Clear() // a terminal that fails must not stop the run
		b.drawn = nil
	}
}

func (b *bar) show(text string, done float64) {
	const ticks = 1000
	if b.drawn == nil {
		b.drawn = progressbar.NewOptions(ticks, progressbar.OptionSetWriter(b.out), progressbar.OptionSetWidth(12), progressbar.OptionUseANSICodes(true),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	text = plain.Text(text)
	if width, _, err := term.GetSize(b.fd); err == nil && width > 24 {
		text = fmt.Sprintf("%.*s", width-24, text)
	}
	b.drawn.Describe(text)
	_ = b.drawn.Set(min(ticks-1, int(ticks*done)))
}

func describeProgress(p sweep.Progress) string {
	if p.Back {
		return fmt.Sprintf("drawing: back through step %d/%d", p.Step, p.Steps)
	} else if p.Steps == 0 {
		return fmt.Sprintf("searching, %s left", units.Time(p.SecondsLeft))
	}
	text := fmt.Sprintf("step %d/%d, %.2g %s, %s on disk, %s left", p.Step, p.Steps, float64(p.States), english.PluralWord(int(min(p.States, 2)), "state", ""),
		units.Bytes(float64(p.Disk)), units.Time(p.SecondsLeft))
	if p.Slice > 0 {
		text = strings.Replace(text, ", ", fmt.Sprintf(", slice %d/%d, ", p.Slice, max(p.Slice, p.Slices)), 1)
	}
	if p.Passes > 1 {
		text = fmt.Sprintf("modulus %d/%d, %s", p.Pass, p.Passes, text)
	}
	if len(p.Tasks) > 0 {
		done := 0
		for _, state := range p.Tasks {
			if state == "done" {
				done++
			}
		}
		text += fmt.Sprintf(", %d/%d tasks done", done, len(p.Tasks))
	}
	return text
}
