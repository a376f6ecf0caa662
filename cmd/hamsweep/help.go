package main

import (
	"fmt"
	"io"

	"github.com/spf13/pflag"
)

// The annotations of a flag: its heading in the help, and the values that a shell offers.
const groupKey, choicesKey = "group", "choices"

// group puts the flags that have no heading yet under one.
func group(set *pflag.FlagSet, heading string) {
	set.VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations[groupKey] == nil {
			_ = set.SetAnnotation(flag.Name, groupKey, []string{heading}) // the flag exists
		}
	})
}

func offer(set *pflag.FlagSet, name string, choices ...string) {
	if err := set.SetAnnotation(name, choicesKey, choices); err != nil {
		panic(err)
	}
}

// flags returns the flags of a command, and the action to take once they are parsed.
func (cmd command) flags() (*pflag.FlagSet, action) {
	set := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
	set.SortFlags, set.Usage = false, func() {}
	set.SetOutput(io.Discard)
	act := cmd.define(set)
	if set.Lookup("quiet") == nil {
		addQuiet(set, new(bool))
	}
	group(set, "Flags")
	return set, act
}

func addQuiet(set *pflag.FlagSet, quiet *bool) {
	set.BoolVarP(quiet, "quiet", "q", false, "write no progress and no notes")
}

// A bareSwitch is a boolean that pflag lists without its optional value.
type bareSwitch struct{ pflag.Value }

func (bareSwitch) Type() string { return "" }

func printHelp(w io.Writer, cmd command, set *pflag.FlagSet) error {
	var headings []string
	groups := map[string]*pflag.FlagSet{}
	set.VisitAll(func(flag *pflag.Flag) {
		heading, shown := flag.Annotations[groupKey][0], *flag
		if flag.Hidden {
			return
		} else if groups[heading] == nil {
			headings, groups[heading] = append(headings, heading), &pflag.FlagSet{}
		}
		if isSwitch(flag) {
			shown.Value, shown.NoOptDefVal = bareSwitch{flag.Value}, ""
		}
		groups[heading].AddFlag(&shown)
	})
	text := fmt.Sprintf("Usage: hamsweep %s %s [flags]\n\n%s\n", cmd.name, cmd.arguments, cmd.help)
	for _, heading := range headings {
		text += fmt.Sprintf("\n%s:\n%s", heading, groups[heading].FlagUsagesWrapped(100))
	}
	_, err := io.WriteString(w, text)
	return err
}

func isSwitch(flag *pflag.Flag) bool { return flag.NoOptDefVal != "" }

// listed returns the commands that users run themselves.
func listed() (shown []command) {
	for _, cmd := range commands() {
		if cmd.summary != "" {
			shown = append(shown, cmd)
		}
	}
	return shown
}

func listedNames() (names []string) {
	for _, cmd := range listed() {
		names = append(names, cmd.name)
	}
	return names
}

func overview(w io.Writer) {
	fmt.Fprint(w, "hamsweep counts Hamiltonian circuits, walks and chains, and other paths and loops, exactly.\n\nUsage: hamsweep SUBCOMMAND [arguments] [flags]\n\n")
	for _, cmd := range listed() {
		fmt.Fprintf(w, "  %-11s %s\n", cmd.name, cmd.summary)
	}
	fmt.Fprint(w, "\nExamples:\n  hamsweep count 8x8\n  hamsweep count --help\n  hamsweep --version\n")
}
