package bound

import "github.com/hamsweep/hamsweep/internal/rule"

// A way is where an edge may lead, seen from one of its ends.
type way int

const (
	eitherWay way = iota
	inward
	outward
	ways
)

func (p Problem) way(v, w int) way {
	switch {
	case p.Rule.Barred[[2]int{v, w}]:
		return inward
	case p.Rule.Barred[[2]int{w, v}]:
		return outward
	}
	return eitherWay
}

// A load counts some edges of a vertex by their ways.
type load [ways]int

func (l load) degree() int { return l[eitherWay] + l[inward] + l[outward] }

func (l load) plus(other load) load {
	for w, edges := range other {
		l[w] += edges
	}
	return l
}

func (l load) possible() bool { return l.degree() <= 2 && l[inward] <= 1 && l[outward] <= 1 }

// An offer is a load, and the number of sets of edges that have it.
type offer struct {
	load
	sets float64
}

// offers returns the possible loads that are a part of this one.
func (l load) offers() (offers []offer) {
	for either := range min(2, l[eitherWay]) + 1 {
		for in := range min(1, l[inward]) + 1 {
			for out := range min(1, l[outward]) + 1 {
				part, sets := load{either, in, out}, 1.0
				for w, taken := range part {
					sets *= rule.Choose(float64(l[w]), taken)
				}
				if part.possible() {
					offers = append(offers, offer{part, sets})
				}
			}
		}
	}
	return offers
}

// A vertex has the degrees that it may end with, and its edges to other lanes. The earlier
// ones are given, and it is free to choose among the later.
type vertex struct {
	degrees     rule.Degrees
	mayEnd      bool
	given, free load
}

func (p Problem) vertex(v int) vertex {
	return vertex{degrees: p.Rule.DegreesAt(v), mayEnd: p.Rule.Allows(v, 1)}
}

// completions returns the priced sum of the ways in which its free edges complete a load.
func (x vertex) completions(so load, each prices) (sum float64) {
	for _, free := range x.free.offers() {
		sum += free.sets * each.ofEdges(free.degree()) * x.price(so.plus(free.load), each)
	}
	return sum
}

// price returns the price of ending with a load, which is 0 if it may not.
func (x vertex) price(final load, each prices) float64 {
	switch degree := final.degree(); {
	case !final.possible():
		return 0
	case degree == 0 && x.degrees.Has(0):
		return each[perVacancy]
	case x.degrees.Has(degree):
		return 1
	case degree == 1 && x.mayEnd:
		return each[perEnd]
	}
	return 0
}

// ofEdges returns the price of up to two.
func (each prices) ofEdges(n int) float64 {
	return [...]float64{1, each[perEdge], each[perEdge] * each[perEdge]}[n]
}
