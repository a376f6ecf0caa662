package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"al.essio.dev/pkg/shellescape"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A graph is all the exact counts given for one graph.
type graph struct {
	name     string
	vertices int
	job      result.Job
	counts   result.Counts
}

func collect(results []result.Result) (graphs []*graph, err error) {
	byIdentity := map[string]*graph{}
	for _, r := range results {
		if r.Job.Directed {
			return nil, unsuitable("%s is directed, and the analyses are of undirected counts: count it without --directed", r.Graph)
		}
		if !r.Job.Hamiltonian() || len(r.Job.Pairs) > 0 {
			return nil, unsuitable("the result for %s is not of all the Hamiltonian circuits, walks or chains, which these analyses are about", r.Job.Name())
		}
		r.Job.By = "" // the totals will do
		identity, err := instance.Identity(r.Job, false)
		if err != nil {
			return nil, inputError{err}
		}
		if byIdentity[identity] == nil {
			byIdentity[identity] = &graph{r.Job.Name(), r.Vertices, r.Job, result.Counts{}}
			graphs = append(graphs, byIdentity[identity])
		}
		g := byIdentity[identity]
		if r.Altered {
			return nil, fmt.Errorf("the result for %s does not match its checksum: run %s", g.name, g.command("--chains", cmp.Or(r.Job.Chains, "0-1")))
		}
		if r.Modulus != nil {
			return nil, unsuitable("the result for %s has only residues: use hamsweep combine, or run %s", g.name, g.command("--chains", cmp.Or(r.Job.Chains, "0-1")))
		}
		for k, count := range r.Counts {
			if known := g.counts[k]; known != nil && known.Cmp(count) != 0 {
				return nil, fmt.Errorf("two results for %s differ on C_%d: run hamsweep verify on them", g.name, k)
			}
			g.counts[k] = count
		}
	}
	if graphs == nil {
		return nil, unsuitable("there are no results")
	}
	return graphs, nil
}

// command returns the command that counts on the graph with the given flags.
func (g *graph) command(flags ...string) string {
	spec := g.job.Graph
	args := []string{"hamsweep", "count"}
	switch {
	case spec.Shape == nil:
		args = append(args, "--graph", spec.Name)
	case spec.Name != "":
		args = append(args, "--map", spec.Name)
	default:
		args = append(args, lattice.Spec{Shape: spec.Shape}.String())
	}
	args = append(args, familyFlags(spec)...)
	for _, edge := range g.job.Forbid {
		args = append(args, "--forbid", edge[0]+":"+edge[1])
	}
	return shellescape.QuoteCommand(slices.Concat(args, flags, []string{"--json"}))
}

func familyFlags(spec lattice.Spec) (flags []string) {
	if spec.Lattice != "" && spec.Lattice != "square" {
		flags = append(flags, "--lattice", spec.Lattice)
	}
	if len(spec.Periodic) > 0 {
		flags = append(flags, "--periodic", strings.ReplaceAll(strings.Trim(fmt.Sprint(spec.Periodic), "[]"), " ", ","))
	}
	return flags
}

// family is the same for graphs that differ only in size.
func (g *graph) family() string {
	return fmt.Sprint(len(g.job.Graph.Shape), familyFlags(g.job.Graph), g.job.Graph.Holes != nil, instance.Constrained(g.job))
}

// need checks that the graph has the orders from lo to hi, free of fixed ends
// and required edges.
func (g *graph) need(lo, hi int, chains string) error {
	if g.job.From != "" || g.job.To != "" || len(g.job.Require) > 0 {
		return unsuitable("the result for %s has fixed ends or edges: run %s", g.name, g.command("--chains", chains))
	}
	for k := lo; k <= hi; k++ {
		if g.counts[k] == nil {
			return unsuitable("C_%d of %s is missing: run %s", k, g.name, g.command("--chains", chains))
		}
	}
	return nil
}
