package recurrence

import (
	"math"
	"slices"
	"strconv"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A strip is a job at the lengths of its last axis that some form in n gives.
type strip struct {
	job    result.Job
	length affine.Form
	// named is the job with its far side written as a series has it.
	named result.Job
	// first is the least n whose length holds the vertices that the job names. uneven is the number of terms after it in which
	// the named vertices of the two sides may meet. From then on, every layer is added in the same way.
	first, uneven int
	width         int // the vertices that each n adds
	rule          rule.Rule
}

func newStrip(job result.Job, length affine.Form) (s strip, err error) {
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
	case job.IsWeighed():
		return s, refuse("a recurrence is of whole counts: leave out --weigh, or use count --series and analyze growth")
	}
	s = strip{job: job, length: length, width: length.Slope}
	s.job.Graph.Name = ""
	for _, n := range spec.Shape[:len(spec.Shape)-1] {
		s.job.Graph.Name, s.width = s.job.Graph.Name+strconv.Itoa(n)+"x", s.width*n
	}
	s.job.Graph.Name += length.Axis(affine.N)
	if s.named, err = family.FromFarSide(s.job, length); err != nil {
		return s, refusal{err}
	}
	near, far := instance.Depths(s.named)
	apart := s.upTo(max(1, near+far))
	apart.Graph.Name = s.job.Graph.Name
	in, err := instance.New(apart)
	if err != nil {
		return s, refusal{err}
	}
	s.rule, s.first = preset.AtEveryLength(in), length.Reaches(instance.FirstLength(apart))
	if far > 0 {
		s.uneven = length.Reaches(near+far+spec.Traits().Reach) - s.first
	}
	return s, nil
}

// upTo returns the series up to a length.
func (s strip) upTo(length int) result.Job {
	job := s.named
	job.Series, job.Graph.Name, job.Graph.Shape = true, "", slices.Clone(job.Graph.Shape)
	job.Graph.Shape[len(job.Graph.Shape)-1] = length
	return job
}

// series returns the job that gives the first terms, among others.
func (s strip) series(terms int) result.Job { return s.upTo(s.length.At(s.first + terms - 1)) }

// chains returns k. For dimers, that is the k of a graph of two vertices.
func (s strip) chains() int {
	k, _, _ := s.job.Orders(2)
	return k
}

// firstTerms is how many to try first. They reach past the lengths that are too short for k chains, or
// for a bound on the vacancies or the length to show.
func (s strip) firstTerms() int {
	terms := 64 + s.uneven + 4*s.chains()/s.width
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

// countStates returns the size of a transfer matrix that adds one layer, with a state for each uneven term, or a number too large to sweep. It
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
	return int(min(math.Round(states), 1<<50)) + s.uneven, nil
}

// patterns counts the patterns of the cut after the given number of layers, by their number of open ends.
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
