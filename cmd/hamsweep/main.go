// Hamsweep counts exactly the Hamiltonian circuits, walks and chains of
// lattices and other graphs. Run "hamsweep help" for its subcommands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/version"
	"github.com/hamsweep/hamsweep/sweep"
)

// A command is one subcommand.
type command struct {
	name, arguments string
	// summary is one line, or empty if users do not run the command themselves.
	summary string
	help    string
	// choices are the values of the first argument, if it has only a few.
	choices []string
	// forms are commands of their own, each taken in place of this one if its name is the first argument.
	forms []command
	// define adds the flags and returns what to do once they are parsed.
	define func(*pflag.FlagSet) action
}

type action func(ctx context.Context, c *console, args []string) error

func commands() []command {
	return []command{
		countCommand, planCommand, resumeCommand, statusCommand, showCommand, verifyCommand, combineCommand,
		sampleCommand, listCommand, recurrenceCommand, analyzeCommand, completionCommand(), taskCommand,
	}
}

const (
	exitFailure = 1
	exitUsage   = 2
	exitSignal  = 128 // plus the signal's number
)

type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, cancel := context.WithCancelCause(context.Background())
	notes := newLossyWriter(os.Stderr)
	c := &console{in: os.Stdin, out: resultWriter(ctx, os.Stdout), err: notes, args: os.Args, stop: cancel, hold: ram.Hold}
	c.catchSignals()
	code := runUntilAbandoned(ctx, c)
	if code == 0 { // only the cause of a failure is worth a long wait
		cancel(nil)
	}
	notes.drain(ctx)
	os.Exit(code)
}

// runUntilAbandoned is [run], but does not wait long after a signal unless a sweep has begun. Until then there is nothing to
// save, so reading a file and the like need not watch for one.
func runUntilAbandoned(ctx context.Context, c *console) int {
	const grace = 300 * time.Millisecond
	code := make(chan int, 1)
	go func() { code <- run(ctx, c) }()
	select {
	case done := <-code:
		return done
	case <-ctx.Done():
	}
	select {
	case done := <-code:
		return done
	case <-time.After(grace):
	}
	var stop interruption
	if c.sweeping.Load() || !errors.As(context.Cause(ctx), &stop) {
		return <-code
	}
	fmt.Fprintln(c.err, "hamsweep: interrupted")
	return exitSignal + int(stop.Signal)
}

// run carries out a command line and returns the exit code.
func run(ctx context.Context, c *console) int {
	err := dispatch(ctx, c, c.args[1:])
	if err == nil {
		return 0
	}
	message, code := strings.ReplaceAll(err.Error(), "\n", "; "), exitFailure
	var stop interruption
	if errors.As(context.Cause(ctx), &stop) && errors.Is(err, context.Canceled) {
		message, code = "interrupted", exitSignal+int(stop.Signal)
	} else if errors.As(err, new(usageError)) || errors.Is(err, sweep.ErrRefused) {
		code = exitUsage
	}
	if again := (resumable{}); errors.As(err, &again) {
		message += "; carry on with: " + again.command
	} else if errors.Is(err, syscall.EPIPE) { // the reader, such as head, has what it wants
		return exitSignal + int(syscall.SIGPIPE)
	}
	c.note(message)
	return code
}

func dispatch(ctx context.Context, c *console, args []string) error {
	if len(args) == 0 {
		overview(c.err)
		return usage("name a subcommand")
	}
	if len(args) > 1 && (args[0] == "-q" || args[0] == "--quiet") { // it may also come before the subcommand
		args = slices.Concat(args[1:2], args[:1], args[2:])
	}
	name := args[0]
	switch name {
	case "--version", "version":
		_, err := fmt.Fprintln(c.out, "hamsweep", version.String())
		return err
	case "--help", "-h", "help":
		if len(args) == 1 || strings.HasPrefix(args[1], "-") {
			overview(c.out)
			return nil
		}
		words := slices.DeleteFunc(slices.Clone(args[1:]), func(arg string) bool { return strings.HasPrefix(arg, "-") })
		name, args = args[1], append(words, "--help")
	}
	for _, cmd := range commands() {
		if cmd.name != name {
			continue
		}
		cmd, args := cmd.form(args[1:])
		flags, act := cmd.flags()
		notes, err := parseOnce(flags, args)
		if errors.Is(err, pflag.ErrHelp) {
			return printHelp(c.out, cmd, flags)
		} else if err != nil {
			return usage("%v%s: see hamsweep %s --help", err, flagMeant(err, flags), cmd.name)
		}
		c.quiet, _ = flags.GetBool("quiet") // every command has the flag
		for _, text := range notes {
			c.remark(text)
		}
		return act(ctx, c, flags.Args())
	}
	return usage("%q is not a subcommand%s: see hamsweep --help, or try hamsweep count 4x4", name, didYouMean("", name, listedNames()))
}

// form returns the form of cmd that args name, such as "plan verify", with the other arguments. If args name none, it
// returns cmd and args. A line may be pasted whole, with the program's name.
func (cmd command) form(args []string) (command, []string) {
	for _, form := range cmd.forms {
		for at, arg := range args {
			if arg != form.name {
				continue
			}
			flags, _ := form.flags()
			before := slices.DeleteFunc(slices.Clone(args[:at]), func(arg string) bool { return arg == "hamsweep" })
			if flags.Parse(before) == nil && flags.NArg() == 0 { // else it is the value of a flag, or a later argument
				form.name = cmd.name + " " + form.name
				return form, append(before, args[at+1:]...)
			}
		}
	}
	return cmd, args
}
