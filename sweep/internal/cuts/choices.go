package cuts

import "slices"

// A Choice is one way to sweep a vertex.
type Choice struct {
	// Before is the degree that the vertex has so far, and Edges the neighbours ahead that it takes.
	Before int
	Edges  []int
	// Inward says of each of those whether it leads to the vertex, if the sweep is directed.
	Inward [2]bool
	// EndsChain is set if that makes it a chain's end, and Vacancy if it leaves out a vertex of the graph.
	EndsChain, Vacancy bool
	// Counted are the edges of the graph that it stands for.
	Counted [][2]int
	// Change is set for some choices of a stub, and for a loop of length 2. TwoCycle tells that loop, whose arcs are not in Edges.
	Change   *Change
	TwoCycle bool
	// Starts or Finishes is set if a path whose edge lies behind may end here only by starting, or only by finishing.
	Starts, Finishes bool
}

// A Change is open to a vertex only if a neighbour has the degree From. It raises that to To.
type Change struct{ Vertex, From, To int }

// Choices lists the choices of edges for the next vertex. A choice that is there twice has the weight 2. Their order is part of
// the numbering of configurations.
func (c *Cut) Choices() (choices []Choice) {
	p, v := c.Problem, c.Order.Vertices[c.At]
	if p.Role(v) >= Stub {
		return p.stubChoices(v)
	}
	ahead, required := c.Ahead(v), c.RequiredAhead(v)
	ahead = slices.DeleteFunc(ahead, func(w int) bool { return p.bars([2]int{v, w}) && p.bars([2]int{w, v}) })
	offer := func(edges ...int) {
		if slices.ContainsFunc(required, func(w int) bool { return !slices.Contains(edges, w) }) {
			return
		}
		for before := range 3 - len(edges) {
			degree := before + len(edges)
			if !p.allows(v, degree) {
				continue
			}
			choice := Choice{Before: before, Edges: edges, EndsChain: p.EndsChain(degree), Vacancy: degree == 0 && p.Role(v) == Real}
			for _, choice.Inward = range p.directions(v, edges) {
				choice.Counted = p.counted(v, edges, choice.Inward)
				if p.fitsSides(v, &choice) {
					choices = append(choices, choice)
				}
			}
		}
	}
	offer()
	if p.Role(v) == SharedBridge {
		offer()
	}
	for i, a := range ahead {
		offer(a)
		for _, b := range ahead[:i] {
			offer(b, a)
		}
	}
	for _, w := range c.unswept(p.TwoCycles[v]) {
		lacksRequired := slices.ContainsFunc(required, func(other int) bool { return other != w })
		if p.Full(v) == 2 && p.Full(w) == 2 && !lacksRequired {
			choices = append(choices, Choice{TwoCycle: true, Change: &Change{w, 0, 2}, Counted: [][2]int{{v, w}, {w, v}}})
		}
	}
	return choices
}

// fitsSides reports whether a choice of v suits the sides of a directed path. If that depends on an edge behind, it notes so in the choice.
func (p *Problem) fitsSides(v int, choice *Choice) bool {
	if !p.Directed || !choice.EndsChain || p.Full(v) < 2 {
		return true
	}
	mayStart, mayFinish := p.IsOnSide(0, v), p.IsOnSide(1, v)
	switch {
	case choice.Edges == nil:
		choice.Starts, choice.Finishes = !mayFinish, !mayStart
		return true
	case choice.Inward[0]:
		return mayFinish
	}
	return mayStart
}

// allows reports whether sweeping v, which is no stub, may leave it with a degree.
func (p *Problem) allows(v, degree int) bool {
	if p.Role(v) == Real {
		return p.Allows(v, degree)
	}
	return degree != 1
}

// counted returns the edges of the graph for which those from v to some neighbours stand.
func (p *Problem) counted(v int, neighbours []int, inward [2]bool) [][2]int {
	if p.Role(v) != Real && neighbours != nil {
		return [][2]int{p.Half.Origin(v)}
	}
	var real []int
	for _, w := range neighbours {
		real = append(real, p.StandsFor(w))
	}
	return arcsOf(v, real, inward)
}

func (p *Problem) stubChoices(stub int) (choices []Choice) {
	w := p.Adj[stub][0]
	idle := Choice{}
	if p.Role(stub) == FixedStub {
		idle.Change = &Change{w, 0, 0}
	}
	choices = append(choices, idle)
	if p.LooseEnds() > 0 {
		choices = append(choices, Choice{Edges: []int{w}, EndsChain: true, Change: &Change{w, 1, 2}})
	}
	if p.Vacates(stub) {
		choices = append(choices, choices...)
		choices = append(choices, Choice{Vacancy: true, Change: &Change{w, 0, p.Full(w)}})
	}
	return choices
}

// Vacates reports whether a stub may leave its vertex out.
func (p *Problem) Vacates(stub int) bool {
	return p.Role(stub) == Stub && p.DegreesAt(p.Adj[stub][0]).Has(0)
}
