package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// overridable flags change no answer, so a script may give one again to override it.
var overridable = []string{"memory", "disk", "threads", "snapshot-every", "slurm", "slurm-above", "partition", "account", "time", "quiet"}

// parseOnce parses flags, and refuses one that holds one value if it is given two.
// It returns a note for each that is overridden instead.
func parseOnce(set *pflag.FlagSet, args []string) (notes []string, _ error) {
	given := map[string]string{}
	err := set.ParseAll(args, func(flag *pflag.Flag, value string) error {
		if before, again := given[flag.Name]; again && before != value && !strings.HasSuffix(flag.Usage, "(may be repeated)") {
			twice := fmt.Sprintf("--%s is given twice, as %q and %q", flag.Name, before, value)
			if !slices.Contains(overridable, flag.Name) {
				return fmt.Errorf("%s, and holds one value", twice)
			}
			notes = append(notes, twice+"; the last holds")
		}
		given[flag.Name] = value
		return set.Set(flag.Name, value)
	})
	return notes, err
}
