package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/structure"
)

// An explorer shares out the time of a search among beams and annealing, with a drawing and symmetries
// if the graph has them. It counts that time by a formula, so the same job always gets the same order.
type explorer struct {
	*chooser
	*search
	Request
	// share is the most of the run's time that it takes.
	share, spent float64
	// rotation is a plane drawing with the problem's labels, if there is one.
	rotation [][]int
	leads    []lead
}

// A lead is a guide, with the best order that has come of it.
type lead struct {
	guide
	nanos    float64
	vertices []int
}

// budget returns the ns that the search may take in all: a second or two for a run of minutes, and a minute for a night.
func (e *explorer) budget() float64 {
	const quick, longest, outOfReach = 1.5e9, 6e10, 3e18
	most := math.Inf(1)
	if e.Rival > 0 {
		most = e.share * e.Rival
	}
	if len(e.found) == 0 || e.best().Nanos > outOfReach || e.Hopeless > 0 && e.best().Peak > e.Hopeless {
		return min(quick, most)
	}
	run := e.best().Nanos
	return min(e.share*run, quick+run/500, longest, most)
}

// afford takes `nanos` ns from the fraction `part` of the budget, if they are left.
func (e *explorer) afford(nanos, part float64) bool {
	if e.ctx.Err() != nil || e.spent+nanos > part*e.budget() {
		return false
	}
	e.spent += nanos
	return true
}

// explore tries the orders that a search finds. With thin set it also tries those that suit a long, thin graph.
func (c *chooser) explore(r Request, thin bool) {
	e := &explorer{chooser: c, search: newSearch(c.problem, thin, r.Threads), Request: r, share: 1.0 / 16}
	if !thin { // it has good orders already
		e.share /= 2
	}
	plain := e.plainGuide()
	if plain.rotation != nil {
		e.follow(1, plain)
	}
	if thin && e.wantsMore() {
		e.tryFirstGuesses(plain)
	}
	if insists := r.Halving == Always || r.Folding == Always; insists || e.afford(e.beamNanos(4), 1) {
		e.followSymmetries(plain, insists)
	}
	e.widen(plain)
	e.polish(plain, thin)
}

// wantsMore reports whether any more orders are worth trying. A run of a fraction of a millisecond repays none.
func (e *explorer) wantsMore() bool {
	const trifling = 3e5
	return len(e.found) == 0 || e.best().Nanos > trifling || e.keepAll
}

// plainGuide returns a guide that has a drawing, if that is of use, but no symmetry.
func (e *explorer) plainGuide() guide {
	g := guide{openEnd: 3, level: e.level, ahead: len(e.adj)}
	if !e.search.problem.Paired() {
		g.openEnd = 1
		return g
	}
	// A larger graph is within reach only if it is thin, and its drawing would take more memory than its sweep.
	const mostDrawn = 1 << 15
	if len(e.adj) <= mostDrawn {
		g.rotation = structure.Embed(e.adj)
	}
	if g.rotation == nil {
		return g
	}
	g.openEnd, e.rotation = 2, make([][]int, len(e.adj))
	for v, round := range g.rotation {
		e.rotation[e.vertex[v]] = e.ofProblem(round)
	}
	return g
}

// tryFirstGuesses tries the orders that take next to no time to find.
func (e *explorer) tryFirstGuesses(plain guide) {
	if plain.rotation != nil {
		plain.ahead = 0
		e.follow(1, plain)
	}
	if e.Strategy != searched {
		e.tryBothWays(given, perm.Identity(len(e.adj)))
	}
	e.tryBothWays(searched, e.breadthFirst())
	if e.wantsMore() {
		e.tryPlain(1)
	}
}

func (e *explorer) tryPlain(width int) {
	for _, vertices := range e.plainOrders(width) {
		e.tryBothWays(searched, vertices)
	}
}

// beamNanos is roughly the time of one beam, and of judging its order.
func (e *explorer) beamNanos(width int) float64 { return e.nanos(width)/4 + 3e4*float64(len(e.adj)) }

func (e *explorer) followSymmetries(plain guide, insists bool) {
	const least = 2e7
	each := e.budget() / 16
	if insists {
		each = max(each, least)
	}
	var mirrors [][]int
	found := e.search.symmetries(each) // a turn gives good levels even to a whole sweep
	if e.Folding == Always || e.Folding == IfCheaper && e.Strategy != searched {
		mirrors = slices.DeleteFunc(slices.Clone(found), func(image []int) bool { return plain.rotation != nil && !e.reflects(image) })
	}
	if found == nil {
		return
	}
	e.spent += each
	for _, image := range found[:min(len(found), 24)] {
		e.chooser.symmetries = append(e.chooser.symmetries, e.mapOfProblem(image))
	}
	var guides []guide
	for _, g := range e.symmetricGuides(plain, found, mirrors, each) {
		for _, g.ahead = range []int{0, band} {
			guides = append(guides, g)
		}
	}
	// What they find lowers the budget, so only a few are afforded at a time.
	const abreast = 6
	for some := range slices.Chunk(guides, abreast) {
		e.follow(4, slices.DeleteFunc(some, func(guide) bool { return !e.afford(e.beamNanos(4), 0.6) && !insists })...)
	}
}

// follow tries the orders that beams find, side by side.
func (e *explorer) follow(width int, guides ...guide) {
	var leads []lead
	for i, vertices := range e.beams(guides, width) {
		leads = append(leads, lead{guide: guides[i], vertices: vertices})
	}
	e.tryLeads(leads...)
}

// tryLeads tries their orders with the drawing and the symmetries of their guides.
func (e *explorer) tryLeads(leads ...lead) {
	each := make([][]candidate, len(leads))
	for i, l := range leads {
		each[i] = e.candidatesOf(l)
	}
	nanos := e.try(slices.Concat(each...)...)
	for i, l := range leads {
		if n := len(each[i]); n > 0 {
			l.nanos, nanos = slices.Min(nanos[:n]), nanos[n:]
			e.leads = append(e.leads, l)
		}
	}
	slices.SortStableFunc(e.leads, func(a, b lead) int { return cmp.Compare(a.nanos, b.nanos) })
}

func (e *explorer) candidatesOf(l lead) []candidate {
	o := e.orderOf(l.guide, l.vertices)
	if o == nil {
		return nil
	}
	candidates := []candidate{{order: o}}
	// A recount is halved later, once the orders that are like the count's are dropped.
	if l.turn != nil && e.Halving != Never && e.avoid == nil {
		candidates = append(candidates, bothHalves(o, e.mapOfProblem(l.turn))...)
	}
	return candidates
}

// orderOf gives vertices their places, or returns nil if they do not do what the guide was for.
func (e *explorer) orderOf(g guide, vertices []int) *cuts.Order {
	p := e.search.problem
	if vertices == nil {
		return nil
	}
	withMirror := func(o *cuts.Order) *cuts.Order {
		if o == nil || g.mirror == nil {
			return o
		}
		return folded(o, p, e.mapOfProblem(g.mirror))
	}
	if g.rotation == nil {
		return withMirror(newOrder(p, searched, vertices))
	}
	// It matters where the ring is cut open: a mirror must turn the row round, and a hub stands at its end.
	var best *cuts.Order
	for first := range max(1, len(p.Adj[vertices[0]])) {
		o := ringOrder(p, vertices, e.rotation, first)
		if o == nil {
			return nil
		}
		if o = withMirror(withRim(o, p)); o != nil && o.Planar && (best == nil || o.Rim) {
			best = o
		}
		if best != nil && (best.Rim || len(p.Ends) != 2) {
			break
		}
	}
	return best
}

// widen runs ever wider beams: plain beams, and beams from the best leads. It leaves the rest of the time for annealing.
func (e *explorer) widen(plain guide) {
	const part = 0.3
	for width := 4; width <= e.widest(); width *= 4 {
		if plain.rotation == nil && e.afford(e.nanos(width), part) {
			e.tryPlain(width)
		}
		guides := e.bestGuides(3)
		if plain.rotation != nil {
			guides = append(guides, plain)
			if free := (guide{openEnd: plain.openEnd, level: plain.level, ahead: plain.ahead}); e.afford(e.beamNanos(width), part) {
				e.followInPlane(plain, e.beam(free, width))
			}
		}
		e.follow(width, slices.DeleteFunc(guides, func(guide) bool { return !e.afford(e.beamNanos(width), part) })...)
	}
}

// bestGuides returns up to `most` different guides, from the leads that come near the best order.
func (e *explorer) bestGuides(most int) (guides []guide) {
	for _, l := range e.leads {
		same := func(g guide) bool { return g.ahead == l.ahead && &g.level[0] == &l.level[0] }
		isPlain := l.ahead == len(e.adj)
		if len(guides) < most && !isPlain && !slices.ContainsFunc(guides, same) && (len(e.found) == 0 || l.nanos < 4*e.best().Nanos) {
			guides = append(guides, l.guide)
		}
	}
	return guides
}

// polish anneals the best order and a lead side by side, with seeds of their own, and then does so again with the rest of the
// time. A box that has good orders already gets the second round only if the first has bettered them.
func (e *explorer) polish(plain guide, thin bool) {
	const leastPasses, rounds, abreast = 50, 2, 2
	for round := range rounds {
		passes := int((e.budget() - e.spent) / float64((rounds-round)*abreast) / e.annealNanos())
		if passes < leastPasses || !e.afford(abreast*float64(passes)*e.annealNanos(), 1) {
			continue
		}
		before, first := e.bestNanos(), round*abreast
		leads := []lead{e.toPolish(plain, first), e.toPolish(plain, first+1)}
		crew.Each(e.Threads, abreast, func(i int) {
			leads[i].vertices = e.anneal(e.ctx, leads[i].guide, leads[i].vertices, passes, uint64(first+i))
		})
		for _, l := range leads {
			if l.rotation == nil {
				e.tryLeads(l)
			} else {
				e.followInPlane(l.guide, l.vertices)
			}
		}
		if !thin && e.bestNanos() == before {
			return
		}
	}
}

func (e *explorer) bestNanos() float64 {
	if len(e.found) == 0 {
		return math.Inf(1)
	}
	return e.best().Nanos
}

// followInPlane has beams keep close to an order that knows nothing of the drawing, from either end.
func (e *explorer) followInPlane(g guide, vertices []int) {
	const width, ahead = 4, 8
	if vertices == nil {
		return
	}
	position := perm.Inverse(vertices)
	for _, backwards := range []bool{false, true} {
		g.level, g.ahead = make([]int, len(vertices)), ahead
		for v, original := range e.vertex {
			g.level[v] = position[original]
			if backwards {
				g.level[v] = len(vertices) - 1 - position[original]
			}
		}
		e.spent += e.beamNanos(width)
		e.follow(width, g)
	}
}

// toPolish returns the best order for the even tries, and the best leads in turn for the odd.
func (e *explorer) toPolish(plain guide, try int) lead {
	l := lead{guide: plain}
	switch {
	case try%2 == 1 && try/2 < len(e.leads):
		return e.leads[try/2]
	case len(e.found) == 0:
		l.vertices = e.breadthFirst()
		return l
	}
	best := e.best()
	l.vertices = best.Whole.Vertices
	if best.Whole.Mirror != nil {
		l.mirror = e.mapOfSearch(best.Whole.Mirror)
	}
	if best.Turn != nil {
		l.turn = e.mapOfSearch(best.Turn.Image)
	}
	return l
}
