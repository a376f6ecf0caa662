package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/verify"
)

var combineCommand = command{
	name: "combine", arguments: "RESULT...", summary: "put exact counts together from residues",
	help: `Reconstruct exact counts by Chinese remainders from results of one job under different moduli.
If the moduli are too few to pin a count down, say how many more are needed.

Example:
  hamsweep count 10x10 --circuits --modulus 2^61-1 --json > a.json
  hamsweep count 10x10 --circuits --modulus 2^64 --json > b.json
  hamsweep combine a.json b.json`,
	define: func(set *pflag.FlagSet) action {
		how := new(outputFlags)
		how.addJSON(set)
		how.addCSV(set)
		return func(_ context.Context, c *console, args []string) error {
			results, err := readResults(c, args)
			if err == nil {
				results, err = verify.Combine(results)
			}
			if err != nil {
				return err
			}
			return how.printAll(c, results)
		}
	},
}
