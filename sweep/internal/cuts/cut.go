package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// A Cut moves through the graph one vertex at a time. Its frontier is the
// unswept vertices that have a swept neighbour:
//
//	x x x x x x     x  swept
//	x x x F F F     F  frontier
//	F F F . . .
type Cut struct {
	Problem *Problem
	Order   *Order
	// At is the number of vertices swept.
	At       int
	Frontier []int
	// Pending is the number of fixed ends not yet swept.
	Pending int
	// Demand is the sum of colour times degree over the unswept vertices.
	Demand int
	// Filter is set while only a slice is being made.
	Filter *Filter

	position []int
	behind   []int         // the number of swept neighbours of each vertex
	headings *Headings     // once they are needed
	senses   *Senses       // likewise
	visits   map[int][]int // likewise
	lopsided int           // the swept vertices whose mirror images are not
}

// NewCut returns the cut before the first vertex.
func NewCut(p *Problem, o *Order) *Cut {
	c := &Cut{Problem: p, Order: o, Pending: len(p.Ends), position: perm.Inverse(o.Vertices), behind: make([]int, len(p.Adj))}
	c.visits = map[int][]int{}
	for v := range p.Colour {
		c.Demand += p.demand(v)
	}
	return c
}

// Advance sweeps the next vertex.
func (c *Cut) Advance() {
	p, v := c.Problem, c.Order.Vertices[c.At]
	c.At++
	if i := slices.Index(c.Frontier, v); i >= 0 {
		c.Frontier = slices.Delete(c.Frontier, i, i+1)
	}
	for _, w := range p.Adj[v] {
		c.behind[w]++
		if c.behind[w] == 1 && c.position[w] >= c.At {
			c.Frontier = append(c.Frontier, w)
		}
	}
	if slices.Contains(p.Ends, v) {
		c.Pending--
	}
	c.Demand -= p.demand(v)
	c.lopsided += c.lead(v)
}

// retreat undoes Advance, but for the order of the frontier.
func (c *Cut) retreat() {
	c.At--
	p, v := c.Problem, c.Order.Vertices[c.At]
	for _, w := range p.Adj[v] {
		c.behind[w]--
		if c.behind[w] == 0 && c.position[w] > c.At {
			i := slices.Index(c.Frontier, w)
			c.Frontier = slices.Delete(c.Frontier, i, i+1)
		}
	}
	if c.behind[v] > 0 {
		c.Frontier = append(c.Frontier, v)
	}
	if slices.Contains(p.Ends, v) {
		c.Pending++
	}
	c.Demand += p.demand(v)
	c.lopsided -= c.lead(v)
}

// MoveTo puts the cut after the given number of vertices.
func (c *Cut) MoveTo(at int) {
	for c.At > at {
		c.retreat()
	}
	for c.At < at {
		c.Advance()
	}
}

// Ahead returns the unswept neighbours of v.
func (c *Cut) Ahead(v int) []int { return c.unswept(c.Problem.Adj[v]) }

// Behind returns the swept neighbours of v.
func (c *Cut) Behind(v int) []int {
	return slices.DeleteFunc(slices.Clone(c.Problem.Adj[v]), func(w int) bool { return c.position[w] >= c.At })
}

// RequiredAhead returns the unswept vertices to which v must be joined.
func (c *Cut) RequiredAhead(v int) []int { return c.unswept(c.Problem.Required[v]) }

func (c *Cut) unswept(vertices []int) (ahead []int) {
	for _, w := range vertices {
		if c.position[w] >= c.At {
			ahead = append(ahead, w)
		}
	}
	return ahead
}

// Fates returns the fate of frontier vertex w at degree 0, 1 and 2.
func (c *Cut) Fates(w int) (fates [3]rule.Fate) {
	p := c.Problem
	if p.Role(w) == Midpoint {
		fates[1] = rule.Alive
		if p.Required[w] == nil {
			fates[0] = rule.Alive
		}
		return fates
	}
	required := len(c.RequiredAhead(w))
	fates = p.Fates(w, c.Edges(w), rule.Edges{Behind: len(p.Required[w]) - required, Ahead: required})
	if p.Directed && len(p.Adj[w]) <= MaxFrontier { // a hub would take long, and is seldom short of ways
		fates = p.DirectedFates(w, fates, p.WaysOf(w, c.Behind(w)), p.WaysOf(w, c.Ahead(w)))
	}
	if p.Series() && c.position[w] >= (c.At+p.Period-1)/p.Period*p.Period {
		fates[0] = rule.Alive // w lies beyond the next graph of the series
	}
	return fates
}

// Edges counts the edges of an unswept vertex.
func (c *Cut) Edges(v int) rule.Edges {
	edges := rule.Edges{Behind: c.behind[v], Ahead: len(c.Problem.Adj[v]) - c.behind[v]}
	for _, w := range c.Problem.TwoCycles[v] { // whose second arc is one more edge
		if c.position[w] < c.At {
			edges.Behind++
		} else {
			edges.Ahead++
		}
	}
	return edges
}

// Touch returns the position of the next vertex whose sweep can change the
// degree of frontier vertex w or remove it.
func (c *Cut) Touch(w int) int {
	first := c.position[w]
	if len(c.Problem.Adj[w]) > MaxFrontier {
		visits := c.visitsOf(w)
		if next, _ := slices.BinarySearch(visits, c.At); next < len(visits) {
			return min(first, visits[next])
		}
		return first
	}
	for _, u := range c.Problem.Adj[w] {
		if at := c.position[u]; at >= c.At {
			first = min(first, at)
		}
	}
	return first
}

// visitsOf returns the positions of a hub's neighbours, in order. To search them at every cut would take quadratic time.
func (c *Cut) visitsOf(hub int) []int {
	if c.visits[hub] == nil {
		for _, u := range c.Problem.Adj[hub] {
			c.visits[hub] = append(c.visits[hub], c.position[u])
		}
		slices.Sort(c.visits[hub])
	}
	return c.visits[hub]
}

// Digits returns the frontier in the order of a stored pattern's digits, least
// significant first: the vertices that will be touched soonest. However many
// vertices the next step sweeps, the patterns that can meet in it then share
// their leading digits, and so are neighbours in a sorted run.
func (c *Cut) Digits() []int {
	digits := slices.Clone(c.Frontier)
	slices.SortFunc(digits, func(a, b int) int {
		return cmp.Or(c.Touch(a)-c.Touch(b), c.position[a]-c.position[b])
	})
	return digits
}

// Row returns the frontier in order of place.
func (c *Cut) Row() []int {
	return slices.SortedFunc(slices.Values(c.Frontier), func(a, b int) int { return c.Order.Place[a] - c.Order.Place[b] })
}

// choices bounds the ways to sweep the next vertex from any one state, without
// a loose end there and with one.
func (c *Cut) choices() (through, ending float64) {
	v := c.Order.Vertices[c.At]
	switch c.Problem.Role(v) {
	case Real:
		through, ending = c.Problem.Choices(v, c.Edges(v))
		if c.Problem.Directed && slices.ContainsFunc(c.Ahead(v), func(w int) bool { return c.Problem.isTwoWay(v, w) }) {
			return 2 * through, 2 * ending
		}
		return through, ending
	case SharedBridge:
		return 3, 0
	}
	if c.Problem.Vacates(v) {
		return 4, 0
	}
	return 2, 0
}

// Growth bounds the bits by which sweeping the next vertex multiplies the
// total weight.
func (c *Cut) Growth() float64 {
	through, ending := c.choices()
	return math.Log2(max(1, through+ending))
}

// Anchors returns the anchors that are swept, by their positions among the rule's anchors.
func (c *Cut) Anchors() (swept []int) {
	for i, v := range c.Problem.Anchors {
		if c.position[v] < c.At {
			swept = append(swept, i)
		}
	}
	return swept
}

// SweptNeighbours returns how many neighbours of v are swept.
func (c *Cut) SweptNeighbours(v int) int { return c.behind[v] }
