package rule

import (
	"maps"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/result"
)

// A Scope is the numbers of chains that a sweep counts. It decides how states are stored, so a
// run keeps it and does not rely on [ScopeOf] to repeat itself.
type Scope struct {
	Lo     int  `json:"lo"`
	Hi     int  `json:"hi"`
	Dimers bool `json:"dimers,omitempty"`
	// Oriented is as [instance.Instance.Oriented].
	Oriented bool `json:"oriented,omitempty"`
}

// ScopeOf leaves out the counts of a job that are plainly zero, and says why. If none is left,
// Lo is above Hi.
func ScopeOf(in *instance.Instance) (s Scope, zeros string) {
	n := len(in.Adj)
	s = Scope{Lo: in.Lo, Hi: min(in.Hi, max(1, n/2)), Dimers: in.Job.Chains == "dimers", Oriented: in.Oriented()}
	if !in.Job.Series {
		s.Lo, zeros = fewestChains(in)
		s.Dimers = s.Dimers || len(in.Ends) == 0 && 2*s.Lo == n && in.Job.Hamiltonian()
	}
	return s, zeros
}

// New returns the rule of a job.
func New(in *instance.Instance, s Scope) Rule { return newRule(in, s, len(in.Adj)) }

// newRule returns that for graphs of up to so many vertices.
func newRule(in *instance.Instance, s Scope, vertices int) Rule {
	r := Chains(s.Lo, s.Hi)
	if s.Dimers {
		r = Dimers()
	}
	if in.Vacancies.Most > 0 {
		r.Degrees |= Vacant
	}
	r.Loops, r.Counters = in.Job.Loops, counters(in, vertices)
	r.Ends, r.Required = in.Ends, map[int][]int{}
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
func AtEveryLength(in *instance.Instance) Rule {
	return newRule(in, Scope{Lo: in.Lo, Hi: in.Hi, Dimers: in.Job.Chains == "dimers", Oriented: in.Oriented()}, interval.Unbounded)
}

// counters returns those that limit or split a job. Their order is part of the stored format.
func counters(in *instance.Instance, vertices int) (list []Counter) {
	sizeSpread := 0.0
	if in.Vacancies.Most > 0 {
		sizeSpread = 0.6
	}
	vacancies := Counter{Interval: in.Vacancies, Vacancy: 1, Spread: sizeSpread}
	length := Counter{Interval: in.Length, Edge: 1, Spread: sizeSpread}
	statistic := Counter{Interval: in.Only, Splits: in.Job.By != "" && in.Job.By != result.ByLength}
	switch in.Job.By {
	case result.ByLength:
		length.Interval, length.Splits = in.Length.Meet(in.Only), true
	case result.ByBends:
		statistic.Bend, statistic.Spread = 1, 0.3
	case result.ByWeight:
		statistic.weigh(in)
	case result.ByLoops:
		statistic.Loop, statistic.Spread = 1, 0.2
	}
	for _, c := range []Counter{vacancies, length, statistic} {
		greatest := vertices * c.PerVertex()
		limits := c.Least > 0 || c.Most < greatest
		if (limits && c.PerVertex() > 0 || c.Splits) && !(c.CountsVacancies() && c.Most == 0) {
			c.Most = min(c.Most, greatest)
			list = append(list, c)
		}
	}
	return list
}

// weigh has a counter add the weights of a graph's edges.
func (c *Counter) weigh(in *instance.Instance) {
	c.Weights = map[[2]int]int{}
	arcs := map[int]int{} // of each weight
	for v, neighbours := range in.Adj {
		for _, w := range neighbours {
			weight := in.Graph.Weight(v, w)
			c.Weights[[2]int{v, w}] = weight
			arcs[weight]++
			c.Heaviest = max(c.Heaviest, weight)
		}
	}
	// Sums of a few weights are few, however large those are.
	kinds := float64(len(arcs))
	c.Spread = min(float64(c.Heaviest), kinds*kinds*kinds) / 3
	if fewHaveWeight := 4*arcs[0] > 3*len(c.Weights); fewHaveWeight {
		c.Spread = min(c.Spread, (likelySums(arcs)-1)/float64(len(in.Adj)))
	}
}

// likelySums returns about how many sums a state has at the end, given the arcs of each weight.
func likelySums(arcs map[int]int) float64 {
	const arcsPerSum = 6
	sums := 1.0
	for _, weight := range slices.Sorted(maps.Keys(arcs))[1:] {
		sums *= 1 + float64(arcs[weight])/arcsPerSum
	}
	return sums
}
