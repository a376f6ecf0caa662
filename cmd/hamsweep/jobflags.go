package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/graphfile"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/jobs"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// jobFlags say what to count.
type jobFlags struct {
	set                     *pflag.FlagSet
	names                   []string // of these flags, among those of the set
	chains                  string
	circuits, walks, dimers bool
	maps, graphs            []string
	jobs.Maker
}

func addJobFlags(all *pflag.FlagSet) *jobFlags {
	f, set := &jobFlags{set: all}, &pflag.FlagSet{}
	set.StringVar(&f.Lattice, "lattice", "", "the lattice's `NAME`: square or cubic (the default), triangular, honeycomb, king, knight or manhattan")
	set.StringVar(&f.Periodic, "periodic", "", "wrap these `AXES`, counted from 1: 1,2 or all")
	set.Func("sizes", "give L in a shape such as LxL or 2Lx(L+1) these `SIZES`: 2..16, 2..16:2 or 4,6,10", func(text string) (err error) {
		f.Sizes, err = family.ParseSizes(text)
		return err
	})
	set.BoolVar(&f.Base.Series, "series", false, "count for every length of the last axis, in one sweep")
	set.StringArrayVar(&f.maps, "map", nil, "read a drawn board from `FILE`, or - for stdin (may be repeated)")
	set.StringVar(&f.Cells, "cell", "", "take these `CHARS` in a drawn board for its vertices (default: .)")
	set.StringArrayVar(&f.graphs, "graph", nil, "read a graph from `FILE`, or - for stdin (may be repeated)")
	set.StringVar(&f.Format, "format", "", "the graph file's `FORMAT`: "+strings.Join(graphfile.Formats(), ", ")+" (default: detected)")
	offer(set, "lattice", latticeNames...)
	set.StringSliceVar(&f.Columns, "columns", nil, "read a table's edges from the columns `FROM,TO` or FROM,TO,WEIGHT, by heading or number (default: as its header says)")
	offer(set, "format", graphfile.Formats()...)
	group(set, "The graph")

	set.BoolVar(&f.circuits, "circuits", false, "count Hamiltonian circuits (--chains 0)")
	set.BoolVar(&f.walks, "walks", false, "count Hamiltonian walks (--chains 1)")
	set.BoolVar(&f.dimers, "dimers", false, "count dimer coverings (--chains V/2)")
	set.StringVar(&f.chains, "chains", "", "count covers by `K` paths: K, A-B or all (default 0-1)")
	set.StringVar(&f.Base.From, "from", "", "count walks that end at vertex `A`: coordinates such as 1,1, or a label")
	set.StringVar(&f.Base.To, "to", "", "count walks that end at vertex `B`: L,L in a family, 5,N at the far side, or any of a set such as 5,1..6")
	set.StringArrayVar(&f.Require, "require", nil, "use the edge `A:B`, or visit the vertex A (may be repeated)")
	set.StringArrayVar(&f.Forbid, "forbid", nil, "do not use the edge `A:B` (may be repeated)")
	offer(set, "chains", "all")
	group(set, "What to count")

	set.StringVar(&f.Base.Vacancies, "vacancies", "", "leave out `N` vertices, summed over N, A-B or any")
	set.Func("max-length", "take at most `N` edges, and by default any vacancies", positive(&f.Base.MaxLength))
	set.Func("length", "take exactly `N` edges, or from A to B as A-B", f.setLength)
	set.StringArrayVar(&f.Pairs, "pair", nil, "join the vertices `A:B` by one of the paths (may be repeated)")
	set.BoolVar(&f.Base.Loops, "loops", false, "allow any number of closed loops: alone, or beside the paths that are asked for")
	set.StringVar(&f.Base.By, "by", "", "split each count by a `STATISTIC`: "+english.WordSeries(result.Statistics(), "or"))
	set.StringVar(&f.Base.Only, "only", "", "keep just the values `A-B` of that statistic")
	set.StringSliceVar(&f.Weigh, "weigh", nil, "give each unit of a statistic a Boltzmann weight, as `NAME=VALUE` such as bends=3/7 or length=0.24, or with edges take a file's weights (may be repeated)")
	set.BoolVar(&f.Base.Directed, "directed", false, "give each path and loop a direction, and read a file's edges as arcs")
	set.BoolVar(&f.Base.UpToSymmetry, "up-to-symmetry", false, "take circuits or walks as one if they are rotations or reflections of each other")
	offer(set, "weigh", "edges", "length=", "bends=", "loops=", "contacts=", "weight=")
	offer(set, "vacancies", "any")
	offer(set, "by", result.Statistics()...)
	group(set, "Other rules")
	set.VisitAll(func(flag *pflag.Flag) { f.names = append(f.names, flag.Name) })
	all.AddFlagSet(set)
	return f
}

// Of latticeNames, the first three all mean the default, in any dimension.
var latticeNames = slices.Insert(lattice.Lattices(), 1, "cubic", "hypercubic")

func (f *jobFlags) setLength(text string) error {
	lengths, err := interval.Parse(text)
	if err != nil || lengths.Most == 0 || lengths.Most == interval.Unbounded {
		return errors.New("give a number of edges from 1, or a range such as 10-20")
	}
	f.Base.MinLength, f.Base.MaxLength = lengths.Least, lengths.Most
	return nil
}

// given reports whether any flag of a job is given.
func (f *jobFlags) given() bool {
	return slices.ContainsFunc(f.names, func(name string) bool { return f.set.Changed(name) })
}

// check refuses flags that do not go together, or with the shapes.
func (f *jobFlags) check(shapes []string) error {
	for _, name := range []string{"chains", "lattice", "periodic", "from", "to", "format", "cell", "vacancies", "by", "only"} {
		if flag := f.set.Lookup(name); flag.Changed && flag.Value.String() == "" {
			return usage("--%s is empty: give it a value or leave it out", name)
		}
	}
	switch name := strings.ToLower(f.Lattice); {
	case name != "" && !slices.Contains(latticeNames, name):
		return usage("unknown lattice %q%s: use %s", f.Lattice, didYouMean("", name, latticeNames), english.WordSeries(latticeNames, "or"))
	case len(shapes)+len(f.maps)+len(f.graphs) == 0:
		return usage("nothing to count: give a shape such as 4x4, --map FILE or --graph FILE")
	case f.set.Changed("weigh") && len(f.Weigh) == 0 || slices.Contains(f.Require, ""):
		return usage("--weigh or --require is empty: give it a value or leave it out")
	case f.set.Changed("length") && f.set.Changed("max-length"):
		return usage("--length bounds the length already: leave out --max-length")
	case len(f.graphs) > 0 && (f.Lattice != "" || f.Periodic != ""):
		return usage("--lattice and --periodic do not apply to --graph: leave them out")
	case len(f.graphs) == 0 && f.Format != "":
		return usage("--format applies to --graph: leave it out")
	case len(f.graphs) == 0 && f.Columns != nil:
		return usage("--columns applies to --graph: leave it out")
	case len(f.maps) == 0 && f.Cells != "":
		return usage("--cell applies to --map: leave it out")
	case f.Sizes != nil && !slices.ContainsFunc(shapes, family.HasL):
		return usage("--sizes applies to a shape with L in it, such as LxL or 4xL")
	}
	return nil
}

// maker checks the flags, and returns what makes their jobs.
func (f *jobFlags) maker(c *console, shapes []string, how *runFlags) (m jobs.Maker, err error) {
	m = f.Maker
	m.Note, m.Memory, m.Took = c.remark, how.holdProcess(c), &how.reading
	m.Base.Vacancies, m.Base.By = strings.ToLower(m.Base.Vacancies), strings.ToLower(m.Base.By)
	m.Base.Chains, err = f.orders()
	return m, cmp.Or(f.check(shapes), err)
}

func (f *jobFlags) orders() (string, error) {
	var chosen []string
	for _, flag := range []struct {
		on     bool
		orders string
	}{{f.circuits, "0"}, {f.walks, "1"}, {f.dimers, "dimers"}, {f.chains != "", strings.ToLower(f.chains)}} {
		if flag.on && !slices.Contains(chosen, flag.orders) {
			chosen = append(chosen, flag.orders)
		}
	}
	if len(chosen) > 1 && !slices.Equal(chosen, []string{"0", "1"}) {
		return "", usage("a run counts one range of k: give one of --chains, --circuits, --walks and --dimers")
	}
	return strings.Join(chosen, "-"), nil
}
