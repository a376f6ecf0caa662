package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/recurrence"
)

var planRecurrenceCommand = command{
	name: recurrenceCommand.name, arguments: recurrenceCommand.arguments,
	help: `Forecast the search for a recurrence, with the flags of recurrence. The order is guessed from the number of
states and the time grows as its cube, so this is rough.

Examples:
  hamsweep plan recurrence 12xN --circuits
  hamsweep plan recurrence 3x3xN --walks --prove --json`,
	define: func(set *pflag.FlagSet) action {
		what, how := addJobFlags(set), addRecurrenceFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			jobs, err := stripJobs(what, args, c, &how.runFlags)
			if err != nil {
				return err
			}
			forecasts, err := how.forecast(ctx, jobs)
			for i := 0; i < len(forecasts) && err == nil; i++ {
				err = printSearchForecast(c.out, forecasts[i], how.json, i > 0)
			}
			return err
		}
	},
}

func printSearchForecast(w io.Writer, f recurrence.Forecast, asJSON, follows bool) error {
	if asJSON {
		return json.NewEncoder(w).Encode(map[string]any{
			"graph": f.Job.Graph.String(), "order": f.Order, "primes": f.Primes, "answer_bytes": math.Round(f.Bytes),
			"disk_bytes": f.Disk, "least_memory_bytes": f.LeastMemory, "seconds": f.Seconds,
		})
	}
	if follows {
		fmt.Fprintln(w)
	}
	return output.Columns(w, [][]string{
		{"job", "the recurrence of " + f.Job.String()},
		{"order", fmt.Sprintf("roughly %.2g", f.Order)},
		{"primes", fmt.Sprintf("%.0f, each a series of twice as many terms", f.Primes)},
		{"answer", units.Bytes(f.Bytes) + " of memory"},
		{"disk", units.Bytes(f.Disk) + ", if the series are kept"},
		{"least memory", fmt.Sprintf("%d MiB, beside the answer", f.LeastMemory>>20)},
		{"time", "roughly " + units.Time(f.Seconds)},
	})
}
