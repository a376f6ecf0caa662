// Bench measures the tables of docs/benchmarks.md. Run it on an idle machine. A
// peer whose path is not given is skipped.
//
//	go run ./scripts/bench --work DIR [--ggcount PATH] [--ddpaths PATH] [--ddnumlin PATH]
//		[--fgpc-paths PATH] [--fgpc-cycles PATH] [--icgca DIR] [--only REGEXP] [TABLE...]
//
// The tables are peers, rules, numberlink, files, icgca, scaling, caps, disk, forecasts, threads, sampling, growth and limits.
package main

import (
	"fmt"
	"log"
	"maps"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

var (
	work       = pflag.String("work", "", "a directory on the disk to be measured")
	ggcount    = pflag.String("ggcount", "", "the path of GGCount's ggcount_multi")
	ddpaths    = pflag.String("ddpaths", "", "the path of TdZdd's ddpaths")
	ddnumlin   = pflag.String("ddnumlin", "", "the path of TdZdd's ddnumlin")
	fgpcPaths  = pflag.String("fgpc-paths", "", "the path of a FastGridPathCounter for the paths of 19x19, with 64 bits and as many threads")
	fgpcCycles = pflag.String("fgpc-cycles", "", "the same for its cycles")
	icgca      = pflag.String("icgca", "", "a checkout of raki123/TL-DC, with the instances of the ICGCA and their answers")
	limit      = pflag.Duration("limit", time.Minute, "the time for each of those")
	only       = pflag.String("only", "", "measure only rows whose names match this expression")
	runs       = pflag.Int("runs", 3, "take the median of this many runs")
	threads    = pflag.Int("threads", runtime.GOMAXPROCS(0), "the threads of every program")
	large      = pflag.Bool("large", false, "also measure 4x5x5 circuits, which need 20 GB of disk")

	hamsweep string
	wanted   *regexp.Regexp
)

var tables = map[string]func(){
	"peers": peers, "rules": rules, "numberlink": numberlink, "files": files, "icgca": competition, "scaling": scaling,
	"caps": caps, "disk": diskCaps, "forecasts": forecasts, "threads": manyThreads, "sampling": sampling, "limits": limits, "growth": growth,
}

func main() {
	pflag.Parse()
	if *work == "" || *runs < 1 {
		log.Fatal("give --work DIR, and --runs from 1")
	}
	names := pflag.Args()
	if len(names) == 0 {
		names = slices.Sorted(maps.Keys(tables))
	}
	for _, name := range names {
		if tables[name] == nil {
			log.Fatalf("there is no table %q: give one of %s", name, slices.Sorted(maps.Keys(tables)))
		}
	}
	hamsweep, wanted = tool.Build(*work), tool.Must(regexp.Compile(*only))
	for _, name := range names {
		tables[name]()
		fmt.Println()
	}
}

func header(columns ...string) {
	fmt.Printf("| %s |\n%s|\n", strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}
