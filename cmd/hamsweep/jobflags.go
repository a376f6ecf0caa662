package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/graphfile"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// jobFlags say what to count.
type jobFlags struct {
	set                     *pflag.FlagSet
	names                   []string // of these flags, among those of the set
	chains                  string
	circuits, walks, dimers bool
	lattice, periodic       string
	maps, graphs            []string
	format                  string
	cells                   string
	columns                 []string
	from, to                string
	require, forbid, pairs  []string
	series                  bool
	sizes                   []int
	rule                    result.Job // with just the members that change the rule
}

func addJobFlags(all *pflag.FlagSet) *jobFlags {
	f, set := &jobFlags{set: all}, &pflag.FlagSet{}
	set.StringVar(&f.lattice, "lattice", "", "the lattice's `NAME`: square or cubic (the default), triangular, honeycomb, king, knight or manhattan")
	set.StringVar(&f.periodic, "periodic", "", "wrap these `AXES`, counted from 1: 1,2 or all")
	set.Func("sizes", "give L in a shape such as LxL or 2Lx(L+1) these `SIZES`: 2..16, 2..16:2 or 4,6,10", func(text string) (err error) {
		f.sizes, err = family.ParseSizes(text)
		return err
	})
	set.BoolVar(&f.series, "series", false, "count for every length of the last axis, in one sweep")
	set.StringArrayVar(&f.maps, "map", nil, "read a drawn board from `FILE`, or - for stdin (may be repeated)")
	set.StringVar(&f.cells, "cell", "", "take these `CHARS` in a drawn board for its vertices (default: .)")
	set.StringArrayVar(&f.graphs, "graph", nil, "read a graph from `FILE`, or - for stdin (may be repeated)")
	set.StringVar(&f.format, "format", "", "the graph file's `FORMAT`: "+strings.Join(graphfile.Formats(), ", ")+" (default: detected)")
	offer(set, "lattice", latticeNames...)
	set.StringSliceVar(&f.columns, "columns", nil, "read a table's edges from the columns `FROM,TO` or FROM,TO,WEIGHT, by heading or number (default: as its header says)")
	offer(set, "format", graphfile.Formats()...)
	group(set, "The graph")

	set.BoolVar(&f.circuits, "circuits", false, "count Hamiltonian circuits (--chains 0)")
	set.BoolVar(&f.walks, "walks", false, "count Hamiltonian walks (--chains 1)")
	set.BoolVar(&f.dimers, "dimers", false, "count dimer coverings (--chains V/2)")
	set.StringVar(&f.chains, "chains", "", "count covers by `K` paths: K, A-B or all (default 0-1)")
	set.StringVar(&f.from, "from", "", "count walks that end at vertex `A`: coordinates such as 1,1, or a label")
	set.StringVar(&f.to, "to", "", "count walks that end at vertex `B`: L,L in a family, or 5,N at the far side")
	set.StringArrayVar(&f.require, "require", nil, "use the edge `A:B` (may be repeated)")
	set.StringArrayVar(&f.forbid, "forbid", nil, "do not use the edge `A:B` (may be repeated)")
	offer(set, "chains", "all")
	group(set, "What to count")

	set.StringVar(&f.rule.Vacancies, "vacancies", "", "leave out `N` vertices, summed over N, A-B or any")
	set.Func("max-length", "take at most `N` edges, and by default any vacancies", positive(&f.rule.MaxLength))
	set.StringArrayVar(&f.pairs, "pair", nil, "join the vertices `A:B` by one of the paths (may be repeated)")
	set.BoolVar(&f.rule.Loops, "loops", false, "allow any number of closed loops: alone, or beside the paths that are asked for")
	set.StringVar(&f.rule.By, "by", "", "split each count by a `STATISTIC`: "+english.WordSeries(result.Statistics(), "or"))
	set.StringVar(&f.rule.Only, "only", "", "keep just the values `A-B` of that statistic")
	set.BoolVar(&f.rule.Directed, "directed", false, "give each path and loop a direction, and read a file's edges as arcs")
	set.BoolVar(&f.rule.UpToSymmetry, "up-to-symmetry", false, "take circuits or walks as one if they are rotations or reflections of each other")
	offer(set, "vacancies", "any")
	offer(set, "by", result.Statistics()...)
	group(set, "Other rules")
	set.VisitAll(func(flag *pflag.Flag) { f.names = append(f.names, flag.Name) })
	all.AddFlagSet(set)
	return f
}

// Of latticeNames, the first three all mean the default, in any dimension.
var latticeNames = slices.Insert(lattice.Lattices(), 1, "cubic", "hypercubic")

// given reports whether any of them is.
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
	switch {
	case len(shapes)+len(f.maps)+len(f.graphs) == 0:
		return usage("nothing to count: give a shape such as 4x4, --map FILE or --graph FILE")
	case len(f.graphs) > 0 && (f.lattice != "" || f.periodic != ""):
		return usage("--lattice and --periodic do not apply to --graph: leave them out")
	case len(f.graphs) == 0 && f.format != "":
		return usage("--format applies to --graph: leave it out")
	case len(f.graphs) == 0 && f.columns != nil:
		return usage("--columns applies to --graph: leave it out")
	case len(f.maps) == 0 && f.cells != "":
		return usage("--cell applies to --map: leave it out")
	case f.sizes != nil && !slices.ContainsFunc(shapes, family.HasL):
		return usage("--sizes applies to a shape with L in it, such as LxL or 4xL")
	}
	return nil
}

// baseJob returns what all the jobs have in common.
func (f *jobFlags) baseJob() (job result.Job, err error) {
	job = f.rule
	job.From, job.To, job.Series = f.from, f.to, f.series
	job.Vacancies, job.By = strings.ToLower(job.Vacancies), strings.ToLower(job.By)
	job.Chains, err = f.orders()
	return job, err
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
		return "", usage("a run counts one range of orders: give one of --chains, --circuits, --walks and --dimers")
	}
	return strings.Join(chosen, "-"), nil
}

func (f *jobFlags) applyLattice(spec *lattice.Spec, note func(string)) error {
	switch name := strings.ToLower(f.lattice); {
	case name != "" && !slices.Contains(latticeNames, name):
		return fmt.Errorf("unknown lattice %q%s: use %s", f.lattice, didYouMean("", name, latticeNames), english.WordSeries(latticeNames, "or"))
	case !strings.HasSuffix(name, "cubic") && name != "square":
		spec.Lattice = name
	}
	if strings.EqualFold(f.periodic, "all") {
		for axis := range spec.Shape {
			spec.Periodic = append(spec.Periodic, axis+1)
		}
	} else if f.periodic != "" {
		for part := range strings.SplitSeq(f.periodic, ",") {
			axis, err := strconv.Atoi(strings.TrimSpace(part))
			if err != nil {
				return fmt.Errorf("--periodic %q is not a list of axes: give numbers from 1, as in 1,2, or all", f.periodic)
			}
			spec.Periodic = append(spec.Periodic, axis)
		}
	}
	spec.Periodic = slices.Compact(slices.Sorted(slices.Values(spec.Periodic)))
	if _, err := spec.Vertices(); err != nil {
		return err
	}
	for _, axis := range spec.Periodic {
		if !spec.Wraps(axis - 1) {
			note(fmt.Sprintf("%s: axis %d has length %d, so wrapping it adds no edge: loops and repeats are dropped", spec, axis, spec.Shape[axis-1]))
		}
	}
	return nil
}

// splitEdges cuts each A:B at its colon. If labels have colons of their own,
// it is the one with a label on both sides.
func splitEdges(texts []string, spec lattice.Spec) (edges [][2]string, err error) {
	for _, text := range texts {
		var cuts [][2]string
		for i, r := range text {
			if a, b := text[:i], text[i+1:]; r == ':' &&
				(strings.Count(text, ":") == 1 || slices.Contains(spec.Labels, a) && slices.Contains(spec.Labels, b)) {
				cuts = append(cuts, [2]string{a, b})
			}
		}
		if len(cuts) != 1 {
			return nil, fmt.Errorf("%q does not name one edge or pair: give its two ends with a colon between, as in 1,1:1,2", text)
		}
		edges = append(edges, cuts[0])
	}
	return edges, nil
}
