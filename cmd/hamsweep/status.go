package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep"
)

var statusCommand = command{
	name: "status", arguments: "DIR", summary: "say how far a run has come",
	help: `Say what a run directory holds and how far its run has come. It works while the run is going,
and changes nothing.

Examples:
  hamsweep status run444
  hamsweep status run444 --json`,
	define: func(set *pflag.FlagSet) action {
		how := new(outputFlags)
		how.addJSON(set)
		return func(_ context.Context, c *console, args []string) error {
			if len(args) != 1 {
				return usage("status takes one run directory")
			}
			if holdsSearch(args[0]) && !how.json {
				return printSearch(c.out, args[0])
			}
			for _, dir := range expandRuns(args[0]) {
				status, err := sweep.Inspect(dir)
				if err == nil && how.json {
					err = json.NewEncoder(c.out).Encode(status)
				} else if err == nil {
					err = printStatus(c, status)
				}
				if err != nil {
					return err
				}
			}
			return nil
		}
	},
}

// printSearch lists the series of a search for a recurrence, without their terms.
func printSearch(w io.Writer, dir string) error {
	fmt.Fprintf(w, "%s holds a search for a recurrence. The same recurrence command carries it on, or prints what it found.\n\n", plain.Text(dir))
	rows := [][]string{{"series", "its own state"}}
	for _, search := range append([]string{dir}, innerRuns(dir)...) {
		for _, series := range innerRuns(search) {
			if !seriesFolder.MatchString(filepath.Base(series)) {
				continue
			}
			status, err := sweep.Inspect(series)
			if err != nil {
				status.State = err.Error()
			}
			rows = append(rows, []string{series, status.State})
		}
	}
	return output.Columns(w, rows)
}

func printStatus(c *console, s sweep.Status) error {
	rows := [][]string{{"job", s.Job}, {"state", s.State}}
	if s.Process != 0 {
		process := fmt.Sprintf("%d on %s", s.Process, s.Host)
		if s.State == "stopped" {
			process += ", which was killed"
		}
		rows = append(rows, []string{"process", process})
	}
	if s.Order != "" {
		rows = append(rows, []string{"order", s.Order})
	}
	for _, folder := range s.Scratch {
		rows = append(rows, []string{"scratch", folder})
	}
	if p := s.Progress; p != nil {
		snapshot := "none yet"
		if s.SnapshotAge > 0 && p.Vertices == 0 { // the method is no sweep
			snapshot = units.Time(s.SnapshotAge) + " ago"
		} else if s.SnapshotAge > 0 {
			snapshot = fmt.Sprintf("vertex %d of %d, %s ago", p.Snapshot, p.Vertices, units.Time(s.SnapshotAge))
		}
		rows = append(rows,
			[]string{"progress", fmt.Sprintf("%.0f%%, %s", 100*p.Done, describeProgress(*p))},
			[]string{"snapshot", snapshot},
			[]string{"time", units.Time(p.Seconds)},
			[]string{"ends", describeEnd(s)},
			[]string{"disk", describeFit(*p)},
			[]string{"written", fmt.Sprintf("%s, and about %s more to write", units.Bytes(float64(p.Written)), units.Bytes(p.ToWrite))})
		for first := 0; first < len(p.Tasks); {
			last := first
			for last+1 < len(p.Tasks) && p.Tasks[last+1] == p.Tasks[first] {
				last++
			}
			name := fmt.Sprintf("tasks %d-%d", first, last)
			if last == first {
				name = fmt.Sprintf("task %d", first)
			}
			rows, first = append(rows, []string{name, p.Tasks[first]}), last+1
		}
	} else if s.SnapshotAge > 0 { // the process has not reported yet
		rows = append(rows, []string{"snapshot", units.Time(s.SnapshotAge) + " ago"})
	}
	if err := output.Columns(c.out, rows); err != nil || s.Results == nil {
		return err
	}
	fmt.Fprintln(c.out)
	return new(outputFlags).printAll(c, s.Results)
}

func describeEnd(s sweep.Status) string {
	if s.Ends.IsZero() {
		return fmt.Sprintf("about %s after it is resumed", units.Time(s.Progress.SecondsLeft))
	}
	return "about " + s.Ends.Format(time.DateTime)
}

func describeFit(p sweep.Progress) string {
	verdict, room := "it will fit", units.Bytes(p.Room)
	if !p.Fits {
		verdict = "it may NOT fit"
	} else if p.Room == 0 {
		verdict, room = "unknown", "an unknown amount"
	}
	return fmt.Sprintf("%s: the rest needs up to %s, and there is room for %s", verdict, units.Bytes(p.Need), room)
}
