// Package preset turns a job into its rule, and finds the counts that are plainly zero.
package preset

import (
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/result"
)

// A Scope is the numbers of chains that a sweep counts. It decides how states are stored, so a
// run keeps it and does not rely on [ScopeOf] to repeat itself.
type Scope struct {
	Lo     int
	Hi     int
	Dimers bool
	// Oriented is as [instance.Instance.Oriented].
	Oriented bool
}

// ScopeOf leaves out the counts of a job that are plainly zero, and says why. If none is left,
// Lo is above Hi.
func ScopeOf(in *instance.Instance) (s Scope, zeros string) {
	n := len(in.Adj)
	s = Scope{Lo: in.Lo, Hi: min(in.Hi, max(1, n/2)), Dimers: in.Job.Dimers(), Oriented: in.Oriented()}
	if !in.Job.Series && in.UnitCell == nil {
		s.Lo, zeros = fewestChains(in)
		s.Dimers = s.Dimers || len(in.Ends) == 0 && 2*s.Lo == n && n > 2 && in.Job.Hamiltonian()
	}
	return s, zeros
}

// New returns the rule of a job.
func New(in *instance.Instance, s Scope) rule.Rule { return newRule(in, s, len(in.Adj)) }

// newRule returns the rule for graphs of up to the given number of vertices.
func newRule(in *instance.Instance, s Scope, vertices int) rule.Rule {
	r := rule.Chains(s.Lo, s.Hi)
	if s.Dimers {
		r = rule.Dimers()
	}
	if in.Vacancies.Most > 0 {
		r.Degrees |= rule.Vacant
	}
	r.Loops, r.Counters = in.Job.Loops, counters(in, vertices)
	r.Ends, r.Sides, r.Visits, r.Required = in.Ends, in.Sides, in.Visits, map[int][]int{}
	r.TwoCycles, r.Factors = in.TwoCycles, in.Weighing.On(in.Graph, in.Adj)
	if !s.Oriented {
		r.Counters = append(r.Counters, sideCounters(in)...)
	}
	if s.Hi > 1 {
		for _, pair := range in.Pairs {
			r.Anchors = append(r.Anchors, pair[:]...)
		}
	}
	if !s.Dimers {
		r.Straights = in.Straights
	}
	if s.Oriented {
		r.Directed, r.Barred = true, barred(in)
	}
	for _, e := range in.Required {
		r.Required[e[0]] = append(r.Required[e[0]], e[1])
		r.Required[e[1]] = append(r.Required[e[1]], e[0])
	}
	return r
}

// barred returns the directions that the edges of a job may not have.
func barred(in *instance.Instance) map[[2]int]bool {
	arcs := map[[2]int]bool{}
	for u, neighbours := range in.Adj {
		for _, v := range neighbours {
			if !in.Leads(u, v) || slices.Contains(in.Finishes, u) || slices.Contains(in.Starts, v) {
				arcs[[2]int{u, v}] = true
			}
		}
	}
	return arcs
}

// AtEveryLength returns the rule of a series, with nothing left out for its length.
func AtEveryLength(in *instance.Instance) rule.Rule {
	return newRule(in, Scope{Lo: in.Lo, Hi: in.Hi, Dimers: in.Job.Dimers(), Oriented: in.Oriented()}, interval.Unbounded)
}

// counters returns the counters that limit or split a job. Their order is part of the stored format.
func counters(in *instance.Instance, vertices int) (list []rule.Counter) {
	vacancies := rule.Counter{Interval: in.Vacancies, Vacancy: 1}
	length := rule.Counter{Interval: in.Length, Edge: 1}
	statistic := rule.Counter{Interval: in.Only, Splits: in.Job.By != "" && in.Job.By != result.ByLength}
	switch in.Job.By {
	case result.ByLength:
		length.Interval, length.Splits = in.Length.Meet(in.Only), true
	case result.ByBends:
		statistic.Bend = 1
	case result.ByWeight:
		weigh(&statistic, in)
	case result.ByLoops:
		statistic.Loop = 1
	case result.ByContacts:
		statistic.Contact = 1
	}
	for _, c := range []rule.Counter{vacancies, length, statistic} {
		greatest := vertices * c.PerVertex()
		if c.Contact > 0 {
			greatest = interval.Unbounded
		}
		limits := c.Least > 0 || c.Most < greatest
		if (limits && c.PerVertex() > 0 || c.Splits) && !(c.CountsVacancies() && c.Most == 0) {
			c.Most = min(c.Most, greatest)
			list = append(list, c)
		}
	}
	return list
}

// sideCounters has a path with no direction end on each side that is a set, unless its other end is fixed. The rule lets it end on no other vertex.
func sideCounters(in *instance.Instance) (list []rule.Counter) {
	for side, set := range in.Sides {
		if len(set) > 1 && len(in.Ends) == 0 {
			c := rule.Counter{Interval: interval.Interval{Least: 1, Most: 2}}
			c.OnSide[side] = 1
			list = append(list, c)
		}
	}
	return list
}

// weigh has a counter add the weights of a graph's edges.
func weigh(c *rule.Counter, in *instance.Instance) {
	c.Weights = map[[2]int]int{}
	for v, neighbours := range in.Adj {
		for _, w := range neighbours {
			c.Weights[[2]int{v, w}] = in.Graph.Weight(v, w)
			c.Heaviest = max(c.Heaviest, in.Graph.Weight(v, w))
		}
	}
}
