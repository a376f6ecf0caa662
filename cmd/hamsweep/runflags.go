package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep"
)

// runFlags say how to count. Each subcommand adds the groups that it takes.
type runFlags struct {
	sweep.Options
	slurm sweep.Slurm
	outputFlags
	quiet bool
	// reading is the most memory that any of the input took.
	reading int64
	// carried holds the flags with values, as typed, that a resume should be given again.
	carried []string
}

// addCarried adds a flag that the command to resume repeats.
func (f *runFlags) addCarried(set *pflag.FlagSet, name, help string, parse func(string) error) {
	set.Func(name, help, func(text string) error {
		f.carried = append(f.carried, "--"+name+"="+text)
		return parse(text)
	})
}

// forResume returns the flags that the command to resume repeats.
func (f *runFlags) forResume() []string {
	var switches []string
	for name, on := range map[string]bool{"--slurm-no-mem": f.slurm.NoMem, "--json": f.json, "--csv": f.csv, "--bfile": f.bfile, "--quiet": f.quiet} {
		if on {
			switches = append(switches, name)
		}
	}
	slices.Sort(switches)
	return slices.Concat(f.carried, switches)
}

func positive(into *int) func(string) error {
	return func(text string) (err error) {
		if *into, err = strconv.Atoi(text); err != nil || *into < 1 {
			return errors.New("give a whole number from 1")
		}
		return nil
	}
}

func size(into *int64) func(string) error {
	return func(text string) error {
		bytes, err := humanize.ParseBytes(text)
		if err != nil || bytes == 0 || bytes >= 1<<62 || strings.Contains(text, ",") {
			return errors.New("give a size such as 512MiB or 4GiB")
		}
		*into = int64(bytes)
		return nil
	}
}

func duration(into *time.Duration, zero time.Duration) func(string) error {
	return func(text string) (err error) {
		if *into, err = units.ParseTime(text); err != nil {
			return errors.New("give a time such as 30s, 10min or 2h, or 0")
		}
		if *into == 0 {
			*into = zero
		}
		return nil
	}
}

func (f *runFlags) addRunning(set *pflag.FlagSet) {
	f.addDisks(set)
	f.addMachine(set)
	f.addSlurm(set)
}

func (f *runFlags) addDisks(set *pflag.FlagSet) {
	f.addCarried(set, "disk", "cap the `SIZE` that the command keeps on disk, and take the fastest method that fits (default: the cap that the run had; none lifts it)", func(text string) error {
		if strings.EqualFold(text, "none") {
			f.Disk = sweep.NoDiskCap
			return nil
		}
		return size(&f.Disk)(text)
	})
	set.StringArrayVar(&f.Scratch, "scratch", nil, "spread the states over `DIR` too, on a further drive, or find there one that has moved (may be repeated)")
}

func (f *runFlags) addMachine(set *pflag.FlagSet) {
	f.addCarried(set, "memory", "cap the resident `SIZE`, as in 512MiB (default: half of the RAM or of the cgroup's limit; 4GiB with --slurm)", size(&f.Memory))
	f.addCarried(set, "threads", "use `N` threads (default: every core; 1 with --slurm)", positive(&f.Threads))
	f.addCarried(set, "snapshot-every", "commit a snapshot after this `TIME`, within a step if need be (default 1min; 0 is after every step)", duration(&f.SnapshotEvery, -1))
	addQuiet(set, &f.quiet)
	group(set, "The run")
}

func (f *runFlags) addSlurm(set *pflag.FlagSet) {
	f.addCarried(set, "slurm", "run each large step as a Slurm job array of `N` tasks", positive(&f.slurm.Tasks))
	f.addCarried(set, "slurm-above", "send a step to Slurm if it is forecast to take more core `TIME` than this", duration(&f.slurm.Above, 1))
	for _, name := range []string{"partition", "account", "time"} {
		f.addCarried(set, name, "pass --"+name+"=`VALUE` to sbatch", func(value string) error {
			if limit, err := units.ParseTime(value); name == "time" && err == nil {
				value = fmt.Sprint(int64(math.Ceil(limit.Minutes()))) // sbatch knows no units
			}
			f.slurm.Args = append(f.slurm.Args, "--"+name+"="+value)
			return nil
		})
	}
	f.addCarried(set, "sbatch", "pass one `OPTION` to sbatch, as in --sbatch=--qos=long (may be repeated)", func(option string) error {
		if !strings.HasPrefix(option, "-") {
			return errors.New("give an option with its value, as in --sbatch=--qos=long")
		}
		f.slurm.Args = append(f.slurm.Args, option)
		return nil
	})
	set.BoolVar(&f.slurm.NoMem, "slurm-no-mem", false, "pass no --mem to sbatch, for a site that forbids it")
	group(set, "Slurm")
}

func (f *runFlags) addMethod(set *pflag.FlagSet) {
	set.Func("modulus", "count modulo `M`, from 2 to 2^64: 1000000007, 2^32 or 2^31-1", func(text string) (err error) {
		f.Modulus, err = parseModulus(text)
		return err
	})
	set.BoolVar(&f.CRT, "crt", false, "get the exact count from runs modulo primes, on the disk of one")
	f.addOrder(set)
}

func (f *runFlags) addOrder(set *pflag.FlagSet) {
	set.StringVar(&f.Order, "order", "", "sweep in this `ORDER`: layers, ramp, diagonal or diagonal-back, with axes slowest first if you like (layers:3,1,-2); search; or given; and then :folded if you like; or search depth-first in place of a sweep (default: the cheapest)")
	set.BoolVar(&f.Whole, "whole", false, "use no symmetry and drop no vertex: sweep all of the graph, and keep every state")
	offer(set, "order", "layers", "ramp", "diagonal", "diagonal-back", "search", "given", "depth-first")
	group(set, "The method")
}

func (f *runFlags) addDir(set *pflag.FlagSet) {
	set.StringVar(&f.Dir, "dir", "", "keep snapshots and the result in `DIR` (default: a folder made here if one is needed, and removed on success)")
	set.BoolVar(&f.Force, "force", false, "start even if the forecast is hopeless")
}

var power = regexp.MustCompile(`^(\d{1,30})(?:\^(\d{1,3})([+-]\d{1,30})?)?$`)

func parseModulus(text string) (*big.Int, error) {
	parts := power.FindStringSubmatch(strings.ReplaceAll(text, " ", ""))
	if parts == nil {
		return nil, errors.New("give a number from 2 to 2^64, as in 1000000007, 2^32 or 2^31-1")
	}
	m, _ := new(big.Int).SetString(parts[1], 10)
	if exponent, ok := new(big.Int).SetString(parts[2], 10); ok {
		m.Exp(m, exponent, nil)
	}
	if offset, ok := new(big.Int).SetString(parts[3], 10); ok {
		m.Add(m, offset)
	}
	return m, nil
}

// options returns what the flags ask for.
func (f *runFlags) options() (sweep.Options, error) {
	o := f.Options
	o.OwnProcess = true
	if f.slurm.Tasks == 0 {
		if f.slurm.Args != nil || f.slurm.Above != 0 || f.slurm.NoMem {
			return o, usage("options for Slurm need --slurm N")
		}
		return o, nil
	}
	program, err := os.Executable()
	o.Slurm, f.slurm.Command = &f.slurm, []string{program, taskCommand.name, "--"}
	return o, err
}

// holdProcess has the collector keep to the cap from now on, and returns the cap.
func (f *runFlags) holdProcess(c *console) int64 {
	limit := cmp.Or(f.Memory, ram.Default())
	if f.slurm.Tasks > 0 {
		limit = cmp.Or(f.Memory, ram.OnCluster)
	}
	limit = min(limit, ram.Most)
	if c.hold != nil {
		c.hold(limit)
	}
	return limit
}

// setAside notes memory that the command keeps during its runs. Every floor has room for a little.
func (f *runFlags) setAside(bytes int64) { f.Held += max(0, bytes-1<<20) }
