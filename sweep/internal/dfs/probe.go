package dfs

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The time of looking at one edge, in ns: where the last steps are counted in bulk, in the other plain loop, and in the general one.
const bulkNanos, plainNanos, generalNanos = 1.8, 3, 35

const (
	// endless stands for the size of any search that is far out of reach.
	endless = 1e40
	// A forecast looks at leastProbeWork edges, and then at up to probeShare of the search's, but at most mostProbeWork.
	leastProbeWork, probeShare, mostProbeWork = 1e5, 0.004, 5e6
	// A task should take about taskNanos, unless there would be more than mostTasks.
	taskNanos, mostTasks = 2e5, 4e6
)

// Forecast returns the cheaper plan of a search, with or without looking ahead. It stops refining the forecast once that is far above the
// given ns, which another method would take. The same problem always gets the same plan.
func Forecast(p Problem, back bool, rival float64) Plan {
	const worthLooking = 2e8 // ns
	s := New(p, Plan{Back: back})
	s.forecast(rival)
	hasFinish := slices.ContainsFunc(s.trees, func(t *tree) bool { return t.isClosed() || t.finishes != nil })
	if s.Nanos < worthLooking || !hasFinish {
		return s.Plan
	}
	wary := *s
	wary.LookAhead, wary.isPlain = true, false
	if wary.forecast(min(rival, s.Nanos)); wary.Nanos < s.Nanos/2 {
		return wary.Plan
	}
	return s.Plan
}

// forecast fills in the plan's work, time and split.
func (s *Search) forecast(rival float64) {
	s.Work, s.Nanos, s.Split = 0, 0, 0
	var nodes []float64 // at each depth
	for _, t := range s.trees {
		p := probe{walker: *s.newWalker(), random: rand.New(rand.NewPCG(1, 2))}
		each := s.nanosEach(t)
		p.run(t, 100*rival/each)
		s.Symmetries = max(s.Symmetries, t.symmetries)
		s.Work += p.estimate()
		s.Nanos += p.estimate() * each
		for depth, weight := range p.reached {
			if depth == len(nodes) {
				nodes = append(nodes, 0)
			}
			nodes[depth] += weight / p.tours
		}
	}
	wanted := min(mostTasks, s.Nanos/taskNanos)
	for top := 0.0; s.Split < len(nodes)-2; s.Split++ {
		if top += nodes[s.Split]; top >= wanted || top+nodes[s.Split+1] > 8*wanted+1000 && s.Split > 0 {
			break
		}
	}
}

// DrawingNanos returns the time of going through every configuration twice, with no symmetry, as drawing samples does.
func (p Plan) DrawingNanos() float64 { return 2 * generalNanos * p.Work * float64(p.Symmetries) }

func (s *Search) nanosEach(t *tree) float64 {
	switch {
	case s.countsInBulk(t):
		return bulkNanos
	case s.isPlain || s.LookAhead:
		return plainNanos
	}
	return generalNanos
}

// A probe estimates the size of a tree from random tours (Knuth, Math. Comp. 29, 1975). A node's weight is the number that it stands for. Tours
// are pruned and enriched (Grassberger, Phys. Rev. E 56, 1997), so that about one reaches each depth, however many paths are trapped before it.
type probe struct {
	walker
	random *rand.Rand
	// reached has the weights of the nodes at each depth, and weighed the work of all, summed over the tours.
	reached        []float64
	weighed, tours float64
}

func (p *probe) estimate() float64 { return min(endless, p.weighed/max(1, p.tours)) }

// run takes tours until they have had their share of the work, or show that it is above enough.
func (p *probe) run(t *tree, enough float64) {
	const leastTours = 8
	for len(t.starts) > 0 && p.estimate() < endless {
		allowed := min(mostProbeWork, max(leastProbeWork, probeShare*p.estimate()))
		if p.estimate() > enough {
			allowed = leastProbeWork
		}
		isSmall := p.tours > 100 && float64(p.work) > 4*p.estimate()
		if p.tours >= leastTours && float64(p.work) > allowed || isSmall {
			return
		}
		at, weight := p.pickStart(len(t.starts))
		p.tours++
		before := p.work
		p.begin(t, t.starts[at])
		if t.isClosed() {
			p.weighed += weight * float64(p.work-before)
		}
		p.reach(0, weight)
		p.tour(weight)
		p.leave()
		p.work++
	}
}

// pickStart returns one of n starts, and the inverse of its chance. Half of the time it favours the first, which as hubs may
// hold most of the search.
func (p *probe) pickStart(n int) (at int, weight float64) {
	span := math.Log(float64(n + 1))
	at = p.random.IntN(n)
	if p.random.IntN(2) == 0 {
		at = min(n-1, int(math.Exp(p.random.Float64()*span))-1)
	}
	return at, 2 / (1/float64(n) + math.Log1p(1/float64(at+1))/span)
}

func (p *probe) reach(depth int, weight float64) {
	if depth == len(p.reached) {
		p.reached = append(p.reached, 0)
	}
	p.reached[depth] += weight
}

// tour goes on from the path by a random choice of its steps: more of them if it is heavy for its depth, and perhaps none if it is light.
func (p *probe) tour(weight float64) {
	before, depth := p.work, len(p.path)
	first := p.listSteps()
	choices := len(p.steps) - first
	p.weighed += weight * float64(p.work-before)
	if weight *= float64(choices); choices > 0 && weight < endless && p.work < 4*mostProbeWork {
		p.reach(depth, weight)
		wanted := min(float64(choices), weight*p.tours/p.reached[depth])
		for i := range int(wanted + p.random.Float64()) {
			pick := first + i + p.random.IntN(choices-i)
			p.steps[first+i], p.steps[pick] = p.steps[pick], p.steps[first+i]
			if p.take(p.steps[first+i]) {
				p.tour(weight / wanted)
				p.leave()
			}
		}
	} else if weight >= endless {
		p.weighed = endless * p.tours
	}
	p.steps = p.steps[:first]
}
