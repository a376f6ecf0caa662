package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// An annealing improves an order by moving one vertex at a time, or one with its mirror image. A beam judges an order
// by its start; this judges it whole. Each move takes a unit to a place nearby, the cheaper the likelier.
type annealing struct {
	*search
	guide
	costs [][]float64
	rng   *rand.Rand
	// units are in order. With a turn they are the first half, and the rest follows from them.
	units [][]int
	// states has the states after each unit, and total their sum.
	states []float64
	total  float64

	// The cut that is moved about.
	isSwept []bool
	behind  []int32
	size    float64
	width   int // of its frontier
	// penalty is added to the states for each vertex by which a frontier is too wide.
	penalty float64
}

// reach is the most units that one is moved past.
const reach = 24

// annealNanos is roughly the time of one pass, in which each unit is moved once.
func (s *search) annealNanos() float64 { return reach * (25*float64(s.edges) + 80*float64(len(s.adj))) }

// anneal returns an order of the problem's vertices after the given number of passes.
func (s *search) anneal(ctx context.Context, g guide, vertices []int, passes int, seed uint64) []int {
	const hottest, coldest = 0.03, 0.0005 // the share of the total that a move is likely to add
	n := len(s.adj)
	a := &annealing{search: s, guide: g, costs: s.costs(g.openEnd), rng: rand.New(rand.NewPCG(seed, 0)), isSwept: make([]bool, n), behind: make([]int32, n)}
	middle := a.divide(vertices)
	a.penalty = a.measure() / 8
	best, least := slices.Clone(a.units), a.measure()
	for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
		heat := hottest * math.Pow(coldest/hottest, float64(pass)/float64(passes))
		a.pass(heat)
		if a.measure() < least {
			best, least = slices.Clone(a.units), a.total
		}
	}
	order := slices.Concat(best...)
	if g.turn == nil {
		return s.ofProblem(order)
	}
	near := len(order)
	order = append(order, middle...)
	for _, v := range slices.Backward(order[:near]) {
		order = append(order, g.turn[v])
	}
	return s.ofProblem(order)
}

// divide makes the units, and returns the vertices that a turn leaves in the middle.
func (a *annealing) divide(vertices []int) (middle []int) {
	label, taken := perm.Inverse(a.vertex), make([]bool, len(vertices))
	for _, original := range vertices {
		v := label[original]
		if taken[v] {
			continue
		}
		unit := a.orbit(v)
		for _, w := range unit {
			taken[w] = true
			if a.turn != nil {
				taken[a.turn[w]] = true
			}
		}
		if a.turn != nil && slices.Contains(unit, a.turn[v]) {
			middle = append(middle, unit...)
		} else {
			a.units = append(a.units, unit)
		}
	}
	return middle
}

// toggle sweeps a unit, or takes that back.
func (a *annealing) toggle(unit []int) {
	for _, v := range unit {
		step := int32(1)
		if a.isSwept[v] {
			step = -1
		}
		a.isSwept[v] = step > 0
		a.size -= float64(step) * a.costs[v][a.behind[v]]
		a.width -= int(step * min(1, a.behind[v]))
		for _, w := range a.adj[v] {
			before := a.behind[w]
			a.behind[w] += step
			if !a.isSwept[w] {
				a.size += a.costs[w][before+step] - a.costs[w][before]
				a.width += int(min(1, before+step) - min(1, before))
			}
		}
	}
}

// statesNow returns the states of the cut, which is after the i-th unit.
func (a *annealing) statesNow(i int) float64 {
	const gluingCuts, eachVertex = 4, 0.02 // so that none waits on the frontier for nothing
	states := math.Exp(min(a.size+eachVertex*float64(a.width), 300)) + a.penalty*float64(max(0, a.width+2-cuts.MaxFrontier))
	if a.turn != nil && i == len(a.units)-1 {
		return gluingCuts * states
	}
	return states
}

func (a *annealing) rewind() {
	clear(a.isSwept)
	clear(a.behind)
	a.size, a.width = 0, 0
}

// measure sets the states afresh, and returns their total.
func (a *annealing) measure() float64 {
	a.rewind()
	a.states, a.total = a.states[:0], 0
	for i, unit := range a.units {
		a.toggle(unit)
		a.states = append(a.states, a.statesNow(i))
		a.total += a.states[i]
	}
	return a.total
}

func (a *annealing) pass(heat float64) {
	a.rewind()
	for i := range a.units {
		a.move(i, heat*a.total)
	}
	if a.turn != nil && len(a.units) > 0 {
		a.flipLast(heat * a.total)
	}
}

// chance returns what a move may add to the total, and still be preferred.
func (a *annealing) chance(heat float64) float64 { return heat * a.rng.ExpFloat64() }

// move finds a place for the i-th unit. It takes the cut from before the i-th place to after it.
func (a *annealing) move(i int, heat float64) {
	// The states after each place that it passes: before it, with the unit swept early, and after it without.
	var changed [2*reach + 1]float64
	first, last := max(0, i-reach), min(len(a.units)-1, i+reach)
	to, best, bestGain := i, a.chance(heat), 0.0
	consider := func(place int, gain float64) {
		if luck := gain + a.chance(heat); luck > best {
			to, best, bestGain = place, luck, gain
		}
	}
	gain := 0.0
	for j := i + 1; j <= last; j++ {
		a.toggle(a.units[j])
		changed[reach+j-i] = a.statesNow(j - 1)
		gain += a.states[j-1] - changed[reach+j-i]
		consider(j, gain)
	}
	a.toggleAll(i+1, last+1)
	a.toggle(a.units[i])
	gain = 0
	for j := i - 1; j >= first; j-- {
		a.toggle(a.units[j])
		changed[reach+j-i] = a.statesNow(j)
		gain += a.states[j] - changed[reach+j-i]
		consider(j, gain)
	}
	a.toggleAll(first, i)
	unit := a.units[i]
	if to > i {
		a.toggle(unit)
		a.toggle(a.units[i+1])
		copy(a.states[i:to], changed[reach+1:])
	} else {
		copy(a.states[to:i], changed[reach+to-i:])
	}
	a.units = slices.Insert(slices.Delete(a.units, i, i+1), to, unit)
	a.total -= bestGain
}

func (a *annealing) toggleAll(first, end int) {
	for _, unit := range a.units[first:end] {
		a.toggle(unit)
	}
}

// flipLast may exchange the last unit of the half for its image, which moves the seam.
func (a *annealing) flipLast(heat float64) {
	last := len(a.units) - 1
	var image []int
	for _, v := range a.units[last] {
		image = append(image, a.turn[v])
	}
	a.toggle(a.units[last])
	a.toggle(image)
	if a.statesNow(last) < a.states[last]+a.chance(heat) {
		a.units[last] = image
	}
}
