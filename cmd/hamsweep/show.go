package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/result"
)

var showCommand = command{
	name: "show", arguments: "RESULT...", summary: "print saved results again, in any form",
	help: `Print result files, run directories or the JSON of recurrence (- is stdin) as a table, JSON, CSV or a b-file.
It counts nothing.

Examples:
  hamsweep show run444 --csv
  hamsweep show squares.json --bfile --as 2Lx2L
  hamsweep show recurrence.json --bfile --terms 500`,
	define: func(set *pflag.FlagSet) action {
		how, terms := new(outputFlags), 0
		as := set.String("as", "", "keep just the boxes of a `FAMILY` such as 2Lx2L or 6x2N, and number them by it")
		addTerms(set, &terms)
		how.addFormats(set)
		return func(_ context.Context, c *console, args []string) error {
			input := resultReader{console: c, takesRecurrences: true}
			if err := input.readAll(args); err != nil {
				return err
			}
			if slices.ContainsFunc(args, holdsSeveralRuns) && input.results != nil {
				if err := how.keepsOrder(input.results[0].Job); err != nil {
					return err
				}
			}
			switch {
			case input.recurrences == nil && terms != 0:
				return usage("--terms applies to the b-file of a recurrence: leave it out")
			case input.recurrences == nil:
				return showResults(c, input.results, *as, how)
			case input.results != nil || *as != "":
				return usage("show recurrences by themselves, with no other results and no --as")
			}
			out, err := how.recurrencePrinter(c.out, len(input.recurrences), terms, c.remark)
			for i := 0; i < len(input.recurrences) && err == nil; i++ {
				err = out.Print(input.recurrences[i])
			}
			return err
		}
	},
}

func showResults(c *console, results []result.Result, as string, how *outputFlags) error {
	var shown []result.Result
	for _, r := range results {
		if r.Altered { // printing it as JSON would seal it anew
			return fmt.Errorf("the result for %s does not match its checksum: count it again", r.Job.Name())
		}
		if index, belongs := family.IndexOf(as, r.Job.Graph.Shape); belongs {
			r.Job.Index = result.NewNumber(big.NewInt(int64(index)))
		} else if as != "" {
			continue
		}
		if how.bfile && r.Job.Index == nil && r.Length > 0 { // which may be all that there is of its series
			r.Job.Index = result.NewNumber(big.NewInt(int64(r.Length)))
		}
		shown = append(shown, r)
	}
	if shown == nil {
		return usage("no result is on a box of %s: give a family such as 2Lx2L, or a strip such as 6x2N", as)
	}
	return how.printAll(c, shown)
}
