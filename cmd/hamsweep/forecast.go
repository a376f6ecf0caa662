package main

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep"
)

// A forecastPrinter prints the forecasts of sweeps, one after another.
type forecastPrinter struct {
	out io.Writer
	how *runFlags
	gap string
}

func (p *forecastPrinter) print(job string, f sweep.Forecast) error {
	if f.LeastMemory > 0 {
		f.LeastMemory = max(f.LeastMemory, ram.Sparing(p.how.reading))
	}
	if p.how.json {
		return json.NewEncoder(p.out).Encode(f)
	}
	fmt.Fprint(p.out, p.gap)
	p.gap = "\n"
	if err := output.Columns(p.out, p.rows(job, f)); err != nil || len(f.Choices) == 0 {
		return err
	}
	fmt.Fprintln(p.out)
	return output.Columns(p.out, choiceRows(f))
}

func (p *forecastPrinter) rows(job string, f sweep.Forecast) [][]string {
	rows := [][]string{{"job", job}, {"vertices", output.Vertices(f.Vertices)}}
	if f.Dropped > 0 {
		rows[1][1] += fmt.Sprintf(", of which %d cannot be used and are left out", f.Dropped)
	}
	if f.Zeros != "" {
		rows = append(rows, []string{"zeros", f.Zeros})
	}
	switch f.Method {
	case "":
		return append(rows, []string{"sweep", "none is needed"})
	case "search":
		rows = append(rows, []string{"search", f.Order + ", in place of a sweep"}, []string{"forecast", "measured, by random probes"},
			[]string{"total work", fmt.Sprintf("%.2g edges to look at", f.TotalStates)})
	case "boxes":
		rows = append(rows, []string{"boxes", fmt.Sprintf("%d, by the finite-lattice method", f.Steps)}, []string{"forecast", "by a formula"})
	default:
		rows = append(rows, sweepRows(f)...)
	}
	return append(rows, [][]string{
		{"disk", p.describeDisk(f)},
		{"written", units.Bytes(f.Written) + " in all"},
		{"least memory", fmt.Sprintf("%d MiB", f.LeastMemory>>20)},
		{"time", p.describeTime(f)},
	}...)
}

func sweepRows(f sweep.Forecast) [][]string {
	rows := [][]string{{"sweep", describeSweep(f)}}
	if f.Halved {
		rows = append(rows, []string{"halved", "it stops in the middle and glues the states to their image; --whole sweeps all"})
	}
	basis := "by a formula"
	if f.Measured {
		basis = "measured, by a trial sweep of a sample of the states"
	}
	return append(rows, []string{"forecast", basis}, []string{"peak states", fmt.Sprintf("%.2g", f.PeakStates)}, []string{"total work", fmt.Sprintf("%.2g states", f.TotalStates)})
}

func describeSweep(f sweep.Forecast) string {
	text := fmt.Sprintf("%s, a frontier of %d, %s", f.Order, f.Frontier, english.Plural(f.Steps, "step", ""))
	if f.Planar {
		text += ", non-crossing pairings"
	}
	if f.Slices > 0 {
		text += fmt.Sprintf(", the largest in %d slices", f.Slices)
	}
	if f.Passes > 1 {
		text += fmt.Sprintf(", once for each of %d moduli", f.Passes)
	}
	return text
}

func (p *forecastPrinter) describeDisk(f sweep.Forecast) string {
	text := units.Bytes(f.Disk)
	if p.how.KeepSteps && f.Method == "sweep" {
		text += ", for all the steps"
	} else if !f.OutOfCore {
		text = "at most " + text + ", for snapshots only"
	}
	if limit := float64(f.DiskCap); limit > 0 && f.Disk > limit {
		text += fmt.Sprintf("; MORE than the cap of %s, so give --disk %s or more", units.Bytes(limit), units.Enough(f.Disk))
	} else if limit > 0 {
		text += "; the cap is " + units.Bytes(limit)
	}
	if f.Disk > f.FreeDisk && f.FreeDisk >= 0 {
		text += fmt.Sprintf("; MORE than the %s that is free", units.Bytes(f.FreeDisk))
	} else if f.FreeDisk >= 0 {
		text += fmt.Sprintf("; %s is free", units.Bytes(f.FreeDisk))
	}
	return text
}

func (p *forecastPrinter) describeTime(f sweep.Forecast) string {
	machine := fmt.Sprintf("%s and %s", english.Plural(f.Threads, "thread", ""), units.Bytes(float64(f.Memory)))
	if tasks := p.how.slurm.Tasks; tasks > 0 {
		machine = fmt.Sprintf("%s of %s", english.Plural(tasks, "task", ""), machine)
	}
	if f.Cores < f.Threads {
		machine += fmt.Sprintf("; %s on the %s here", units.Time(f.SecondsHere), english.Plural(f.Cores, "core", ""))
	}
	return fmt.Sprintf("roughly %s with %s", units.Time(f.Seconds), machine)
}

// choiceRows gives each method the least cap under which it is taken.
func choiceRows(f sweep.Forecast) [][]string {
	rows := [][]string{{"weights", "passes", "slices", "sweep", "disk", "written", "time", "taken with"}}
	for _, c := range f.Choices {
		weights, order, flag := "exact", c.Order, "--disk "+units.Enough(c.Disk)
		if c.ModulusBits > 0 {
			weights = fmt.Sprintf("%d bits", c.ModulusBits)
		}
		if c.Halved {
			order += ", halved"
		}
		if c.Taken {
			flag += ", and as above"
		}
		rows = append(rows, []string{weights, fmt.Sprint(c.Passes), fmt.Sprint(max(1, c.Slices)), order, units.Bytes(c.Disk), units.Bytes(c.Written), units.Time(c.Seconds), flag})
	}
	return rows
}
