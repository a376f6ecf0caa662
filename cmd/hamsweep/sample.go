package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

var sampleCommand = command{
	name: "sample", arguments: "SHAPE...", summary: "draw circuits, walks or chains exactly uniformly, as pictures or JSON",
	help: `Draw configurations, each uniformly from all that count would count for one k (by default, walks).
The same seed and job give the same samples, whatever the memory and threads. With --dir the steps
of the sweep are kept, so that more samples need no new one.

Examples:
  hamsweep sample 8x8
  hamsweep sample 4x4x4 --walks -n 1000 --seed 1 --memory 256MiB --json
  hamsweep sample 16x16 --circuits -n 6 --plot six.svg`,
	define: func(set *pflag.FlagSet) action {
		what, which := addJobFlags(set), new(selectionFlags)
		which.addSample(set)
		how := addDrawFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			tell := func() {}
			if !set.Changed("seed") {
				which.seed = uint64(rand.Uint32())
				c.args = slices.Insert(slices.Clone(c.args), 2, fmt.Sprint("--seed=", which.seed))
				// It is said even under --quiet, since nothing else would tell it.
				tell = sync.OnceFunc(func() { c.note(fmt.Sprintf("the seed is %d: give --seed %[1]d to draw these again", which.seed)) })
			}
			return how.draw(ctx, c, what, args, source{most: which.samples, needed: true, of: func(job result.Job, o sweep.Options) iter.Seq2[result.Configuration, error] {
				log := o.Begin
				o.Begin = func(s sweep.Start) {
					tell()
					if log != nil {
						log(s)
					}
				}
				return sweep.Sample(ctx, job, which.samples, which.seed, o)
			}})
		}
	},
}

var listCommand = command{
	name: "list", arguments: "SHAPE...", summary: "list the circuits, walks or chains in order",
	help: `List the configurations that count would count for one k (by default, walks), in order of their
numbers from 0. With --dir the steps of the sweep are kept, so that more need no new one.

Examples:
  hamsweep list 4x4 --circuits
  hamsweep list --map board.map --limit 10
  hamsweep list 3x3x3 --skip 1000000 --limit 5 --json`,
	define: func(set *pflag.FlagSet) action {
		what, which := addJobFlags(set), new(selectionFlags)
		which.addList(set)
		how := addDrawFlags(set)
		return func(ctx context.Context, c *console, args []string) error {
			return how.draw(ctx, c, what, args, source{most: which.limit, of: func(job result.Job, o sweep.Options) iter.Seq2[result.Configuration, error] {
				return sweep.List(ctx, job, &which.skip, which.limit, o)
			}})
		}
	},
}

// selectionFlags say which configurations are wanted.
type selectionFlags struct {
	samples, limit int
	seed           uint64
	skip           big.Int
}

func (f *selectionFlags) addSample(set *pflag.FlagSet) {
	f.samples = 1
	set.FuncP("samples", "n", "draw `N` of them, with replacement (default 1)", positive(&f.samples))
	set.Func("seed", "draw them by the whole number `S` (default: one that is chosen, and printed)", func(text string) (err error) {
		if f.seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("give a whole number from 0 to 2^64-1")
		}
		return nil
	})
	group(set, "Which")
}

func (f *selectionFlags) addList(set *pflag.FlagSet) {
	f.limit = math.MaxInt
	set.Func("skip", "leave out the first `N`, which may have any length", func(text string) error {
		if _, ok := f.skip.SetString(text, 10); !ok || f.skip.Sign() < 0 {
			return errors.New("give a whole number from 0")
		}
		return nil
	})
	set.Func("limit", "stop after `N` (default: all)", positive(&f.limit))
	group(set, "Which")
}
