package symmetry

import (
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// The number of classes is the mean, over the group, of the configurations that each map fixes. The identity
// fixes all. Any other moves a path along itself, in one of these ways:
//
//	path     the map        the quotient by the map is
//	walk     reverses it    half of it, from the vertex or edge in the middle
//	circuit  reflects it    a path between two places, each a fixed vertex or a reversed edge
//	circuit  turns it       a circuit whose lift closes only after all the map's powers
//
// Only the last keeps a direction.

// A Term is a part of Burnside's sum beside the part of the identity.
type Term struct {
	// Chains is 0 for circuits and 1 for walks.
	Chains int
	// Job is on a quotient. It is nil if that is too small to need one.
	Job *result.Job

	times int
	lifts lifts
}

// Value returns the term, given the result of its job. If that has residues, it is right modulo the same number.
func (t Term) Value(r result.Result) *big.Int {
	times := big.NewInt(int64(t.times))
	if t.Job == nil {
		return times
	}
	return times.Mul(times, t.lifts.count(r))
}

// Terms returns the terms of Burnside's sum for the circuits or the walks of a graph.
func (g Group) Terms(graph *lattice.Graph, chains int, directed bool) (terms []Term, _ error) {
	for _, f := range g.families() {
		o := newOrbits(graph, f.Map)
		var found []Term
		if o.order == 2 && !directed {
			found = o.reversed(chains, f.size)
		}
		if chains == 0 && o.free && directed {
			found = append(found, o.turned(2*f.size)...)
		} else if chains == 0 && o.free {
			found = append(found, o.turned(f.size)...)
		}
		for _, t := range found {
			t.Chains = chains
			terms = append(terms, t)
		}
	}
	if slices.ContainsFunc(terms, func(t Term) bool { return t.lifts.tooMany }) {
		return nil, errTooManyLifts
	}
	return terms, nil
}

// reversed returns the term of the paths that an involution takes end for end. A vertex that is added, the axis,
// stands for every edge that it reverses.
func (o *orbits) reversed(chains, times int) []Term {
	places := 2 - chains
	if len(o.fixed) > places {
		return nil
	}
	q := o.quotient(1)
	ends := slices.Clone(o.fixed)
	if len(ends) < places {
		ends = append(ends, q.addAxis(o))
	}
	job, lifts := q.job(false)
	switch {
	case chains == 1:
		job.From = q.labels[ends[0]]
	case len(ends) == 2:
		job.From, job.To = q.labels[ends[0]], q.labels[ends[1]]
	default: // both places are edges
		job.Chains = "0"
	}
	return []Term{{Job: job, times: times, lifts: lifts}}
}

// turned returns the term of the circuits that a map without short orbits moves along themselves. An edge of the quotient has a
// voltage, the power of the map by which it leads on, and the voltages of a circuit must add up to a generator.
func (o *orbits) turned(times int) []Term {
	if len(o.first) <= 2 {
		return []Term{{times: times * o.shortCircuits()}}
	}
	// Only the primes of the order matter. A voltage modulo 2 is the same both ways.
	q := o.quotient(radical(o.order))
	directed := q.modulus > 2
	if directed { // the family has each map's inverse, so it is even
		times /= 2
	}
	job, lifts := q.job(directed)
	job.Chains = "0"
	return []Term{{Job: job, times: times, lifts: lifts}}
}

// shortCircuits counts the circuits of one or two orbits, whose quotient is a loop or a pair of edges.
func (o *orbits) shortCircuits() int {
	if o.graph.Len() < 3 {
		return 0
	}
	var voltages []int
	for _, w := range o.graph.Neighbours(o.first[0]) {
		if o.orbit[w] == len(o.first)-1 {
			voltages = append(voltages, o.power[w])
		}
	}
	back := voltages
	if len(o.first) == 1 {
		back = []int{0}
	}
	bothWays := 0
	for _, a := range voltages {
		for _, b := range back {
			if generates(a+o.order-b, o.order) {
				bothWays++
			}
		}
	}
	return bothWays / 2
}

func generates(x, modulus int) bool {
	for modulus != 0 {
		x, modulus = modulus, x%modulus
	}
	return x == 1
}

// radical returns the product of the primes that divide a number.
func radical(n int) int {
	product := 1
	for p := 2; p <= n; p++ {
		if n%p == 0 && generates(p, product) {
			product *= p
		}
	}
	return product
}
