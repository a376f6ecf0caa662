package recurrence

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A strip is a job at every length of its last axis.
type strip struct {
	job result.Job
	// first is the least length that holds the vertices which it names. From there on, every
	// layer is added in the same way.
	first int
	width int // the vertices in a layer
	rule  rule.Rule
}

func newStrip(job result.Job) (s strip, err error) {
	spec := job.Graph
	if spec.Shape == nil || spec.Holes != nil {
		return s, refuse("a recurrence needs a shape whose last axis is N, such as 6xN")
	} else if slices.Contains(spec.Periodic, len(spec.Shape)) {
		return s, refuse("a strip grows along its last axis, which cannot be periodic")
	}
	job.Series = false
	job, one, err := instance.ForOneOrder(job)
	switch {
	case err != nil:
		return s, refusal{err}
	case !one:
		return s, refuse("a recurrence is for one k: give --circuits, --walks, --dimers or --chains K")
	case job.By != "":
		return s, refuse("a recurrence is of whole counts: leave out --by, or use count --series")
	}
	s = strip{job: job, first: 1, width: 1}
	s.job.Graph.Name = ""
	for _, n := range spec.Shape[:len(spec.Shape)-1] {
		s.job.Graph.Name, s.width = s.job.Graph.Name+strconv.Itoa(n)+"x", s.width*n
	}
	s.job.Graph.Name += "N"
	for _, pair := range slices.Concat(job.Require, job.Forbid, job.Pairs, [][2]string{{job.From, job.To}}) {
		for _, label := range pair {
			layer, _ := strconv.ParseInt(strings.TrimSpace(label[strings.LastIndex(label, ",")+1:]), 10, 32)
			s.first = max(s.first, int(layer))
		}
	}
	named := s.series(1)
	named.Graph.Name = s.job.Graph.Name
	in, err := instance.New(named)
	if err != nil {
		return s, refusal{err}
	}
	s.rule = rule.AtEveryLength(in)
	return s, nil
}

// series returns the job that gives the first terms.
func (s strip) series(terms int) result.Job {
	job := s.job
	job.Series, job.Graph.Name, job.Graph.Shape = true, "", slices.Clone(job.Graph.Shape)
	job.Graph.Shape[len(job.Graph.Shape)-1] = s.first + terms - 1
	return job
}

// chains returns k, which for dimers is that on two vertices.
func (s strip) chains() int {
	k, _, _ := s.job.Orders(2)
	return k
}

// firstTerms is how many to try first. They reach past the lengths that are too short for k chains, or
// for a bound on the vacancies or the length to show.
func (s strip) firstTerms() int {
	terms := 64 + 4*s.chains()/s.width
	for _, c := range s.rule.Counters {
		most := min(c.Most, 1<<24) // far past the longest series
		if c.CountsEdges() {       // a path may run straight along the strip
			terms += 4 * most * s.job.Graph.Traits().Reach
		} else {
			terms += 4 * most / s.width
		}
	}
	return terms
}

// countStates returns the size of a transfer matrix that adds one layer, or a number too large to sweep. It
// counts every state that the cut between two layers could have, whether or not it is reached.
func (s strip) countStates(planar bool) (int, error) {
	traits := s.job.Graph.Traits()
	spec := s.series(1).Graph
	spec.Shape[len(spec.Shape)-1] = 2*traits.Reach + traits.Period
	g, err := spec.Build()
	if err != nil {
		return 0, refusal{err}
	}
	states := 0.0
	for cut := traits.Reach; cut < traits.Reach+traits.Period; cut++ {
		for ends, patterns := range s.patterns(g, cut) {
			states += patterns * s.rule.MostStates(ends, planar)
		}
	}
	return int(min(math.Round(states), 1<<50)), nil
}

// patterns returns how many there are after so many layers, by their number of open ends.
func (s strip) patterns(g *lattice.Graph, layers int) []float64 {
	swept := func(v int) bool { at := g.Coordinates(v); return at[len(at)-1] < layers }
	counts := []float64{1}
	for v := range g.Len() {
		behind := len(slices.DeleteFunc(slices.Clone(g.Neighbours(v)), func(w int) bool { return !swept(w) }))
		if swept(v) || behind == 0 {
			continue
		}
		evenDegrees := 1.0
		if behind > 1 && s.rule.Degrees.Has(2) {
			evenDegrees = 2
		}
		next := make([]float64, len(counts)+1)
		for ends, n := range counts {
			next[ends], next[ends+1] = next[ends]+evenDegrees*n, n
		}
		counts = next
	}
	return counts
}
