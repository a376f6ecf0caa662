package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A graph is all the exact counts given for one graph.
type graph struct {
	name     string
	vertices int
	job      result.Job
	counts   result.Counts
	// splits has the counts that are split, by their statistic.
	splits map[string]result.Split
	// denominator is shared by all the counts. It is 1 unless they are weighed.
	denominator *big.Int
}

// collect puts the results for each graph together. A wrong one is an error, and not left out.
func (s *study) collect(results []result.Result) error {
	var questions instance.Questions
	byQuestion := map[int]*graph{}
	for _, r := range results {
		if r.Job.Only == "" && r.By != result.ByWeight { // two files may weigh one graph differently
			r.Job.By = "" // the totals are those of the plain job
		}
		question, err := questions.Number(r.Job)
		if err != nil {
			return inputError{err}
		}
		g := cmp.Or(byQuestion[question], &graph{r.Job.Name(), r.Vertices, r.Job, result.Counts{}, map[string]result.Split{}, cmp.Or(r.Denominator.Big(), big.NewInt(1))})
		if r.Altered {
			return fmt.Errorf("the result for %s does not match its checksum: count it again", g.name)
		}
		if r.Modulus != nil {
			s.leaves(fmt.Errorf("a result for %s has only residues: use hamsweep combine, or count it with no modulus", g.name))
			continue
		}
		if byQuestion[question] == nil {
			byQuestion[question], s.graphs = g, append(s.graphs, g)
		}
		if err := g.add(r); err != nil {
			return err
		}
	}
	return nil
}

func (g *graph) add(r result.Result) error {
	for k, count := range r.Counts {
		known, parts := g.counts[k], g.splits[r.By][k]
		if known != nil && known.Cmp(count) != 0 || parts != nil && !maps.EqualFunc(parts, r.Split[k], equal) {
			return fmt.Errorf("two results for %s differ on C_%d: run hamsweep verify on them", g.name, k)
		}
		g.counts[k] = count
	}
	if r.By != "" && g.splits[r.By] == nil {
		g.splits[r.By] = result.Split{}
	}
	maps.Copy(g.splits[r.By], r.Split)
	return nil
}

func equal(a, b *big.Int) bool { return a.Cmp(b) == 0 }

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
	return plain.Command(slices.Concat(args, flags, []string{"--json"})...)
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

// oneSequence refuses graphs, in order of size, that cannot share a fit. Each has its n, unless n is nil.
func oneSequence(graphs []*graph, n []int) error {
	var terms []family.Term
	for i, g := range graphs {
		job := g.job
		job.Chains, job.Index = "", nil // a graph has the counts of several jobs
		if n != nil {
			job.Index = result.NewNumber(big.NewInt(int64(n[i])))
		}
		terms = append(terms, family.Term{Job: job})
	}
	sequence, err := family.SequenceOf(slices.Values(terms))
	if sequence.IsOfFiles {
		return errors.New("boards and graph files are not one sequence with a size to fit against: give boxes of one family")
	}
	return err
}

// covers checks that the graph has all its Hamiltonian circuits, walks or chains, free of fixed ends and required edges.
func (g *graph) covers(chains string) error {
	if !g.job.Hamiltonian() || len(g.job.Pairs) > 0 {
		return fmt.Errorf("the result for %s is not of all the Hamiltonian circuits, walks or chains, which this analysis is about", g.name)
	} else if g.job.From != "" || g.job.To != "" || len(g.job.Require) > 0 {
		return fmt.Errorf("the result for %s has fixed ends or edges: run %s", g.name, g.command("--chains", chains))
	}
	return nil
}

// need checks that the graph has the undirected counts for k from lo to hi. A count that is 0 for a simple cause need not be
// given.
func (g *graph) need(lo, hi int, chains string) error {
	if g.job.Directed {
		return fmt.Errorf("%s is directed, and this analysis is of undirected counts: count it without --directed", g.job.Graph)
	} else if err := g.covers(chains); err != nil {
		return err
	}
	for k := lo; k <= hi; k++ {
		if g.counts[k] == nil && g.plainlyLacks(k) {
			g.counts[k] = new(big.Int)
		} else if g.counts[k] == nil {
			return unsuitable("C_%d of %s is missing: run %s", k, g.name, g.command("--chains", chains))
		}
	}
	return nil
}

func (g *graph) plainlyLacks(k int) bool {
	job := g.job
	job.Chains = strconv.Itoa(k)
	in, err := instance.New(job)
	if err != nil {
		return false
	}
	scope, _ := preset.ScopeOf(in)
	return scope.Lo > scope.Hi
}
