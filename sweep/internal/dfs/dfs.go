// Package dfs counts single paths and circuits by depth-first search. It takes a time in proportion to their number, whatever the
// width of the graph, and so serves where a sweep cannot: short paths in wide graphs, the infinite lattice, and contacts.
//
// A path grows from a root, a vertex at a time. A circuit is a path from its first vertex, in a fixed ranking, to a neighbour of that vertex.
// Of the steps that a symmetry of the path so far exchanges, only one is taken, and it counts for all.
//
// The nodes of the search down to some depth are numbered in order, and each is a task. Snapshots store that number, so
// the order of roots and of steps may not be changed.
package dfs

import (
	"slices"

	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
)

// A Problem is a rule of one path or circuit, on a graph.
type Problem struct {
	Adj [][]int
	*rule.Rule
	// Graph has the coordinates, and the edges that may be contacts.
	Graph *lattice.Graph
	// UnitCell is set if the graph is a ball of an infinite lattice, on which configurations are counted up to translation.
	UnitCell []int
	// Sites and MostContacts bound the units of the rule's Factors, if it has any.
	Sites, MostContacts int
}

// MostEdges is the length of the longest path that a search follows.
const MostEdges = 1 << 15

// Suits reports whether a search can count the problem.
func (p Problem) Suits() bool {
	return p.IsOnePiece() && min(len(p.Adj), p.Rule.MostEdges()) < MostEdges
}

// A Plan says how to search. It decides what the tasks are.
type Plan struct {
	// Back takes the vertices in the opposite order, and counts the last steps one by one. A recount does so.
	Back bool
	// LookAhead takes a step only if the path can still reach its end from there.
	LookAhead bool
	// Split is the depth of the deepest tasks.
	Split int
	// Work is the forecast number of edges to look at, and Nanos the time of one thread for them.
	Work, Nanos float64
	// Symmetries is the order of the group that a count uses.
	Symmetries int
}

// The names of the method, as results give them.
const (
	Name     = "depth-first"
	backName = Name + "-back"
)

// Name names the order of the search.
func (p Plan) Name() string {
	if p.Back {
		return backName
	}
	return Name
}

// IsNamed reports whether the name of an order names a depth-first search.
func IsNamed(order string) bool { return order == Name || order == backName }

// A Search is a problem made ready for its walkers, which share it.
type Search struct {
	Problem
	Plan
	// out has the vertices to which a path may go on from each vertex, and `in` the vertices from which it may come.
	out, in [][]int32
	// trees has the tree of the circuits and the tree of the paths, where those are asked for.
	trees []*tree
	// statistic is the counter of bends, contacts or weights, or else one that adds nothing.
	statistic rule.Counter
	// requiredEdges is the number that a configuration must use, and required that with the vertices which it must visit.
	requiredEdges, required int
	// isPlain is set if no more than the length of a path matters, so that the loops of plain.go serve.
	isPlain bool
}

// A tree is the search for the configurations of one number of chains.
type tree struct {
	chains int
	// lengths are the numbers of edges that the rule allows.
	lengths interval.Interval
	starts  []start
	// rank orders the vertices for circuits, each of which is found from its vertex of least rank.
	rank []int32
	// finishes are the vertices at which a path may end, or nil for all.
	finishes []int32
	// symmetries is the order of the group that the search uses.
	symmetries int
	// The count is what the search finds, times timesFound and over overFound. oneWay keeps just one direction of each undirected configuration.
	timesFound, overFound int64
	oneWay                bool
}

// A start is a root, with the symmetries that fix it.
type start struct {
	root  int32
	group group
}

func (t *tree) isClosed() bool { return t.chains == 0 }

// longestPath returns the most edges of a path in the search. A circuit has one more, which closes it.
func (t *tree) longestPath() int { return t.lengths.Most - 1 + t.chains }

// New prepares a search that counts.
func New(p Problem, plan Plan) *Search { return newSearch(p, plan, true) }

// newSearch finds each configuration exactly once unless isCount is set, in which case it may use symmetries.
func newSearch(p Problem, plan Plan, isCount bool) *Search {
	s := &Search{Problem: p, Plan: plan, statistic: rule.Counter{Interval: interval.Any}}
	s.findSteps()
	for _, c := range p.Counters {
		if !c.CountsEdges() && !c.CountsVacancies() && !c.CountsEnds() {
			s.statistic = c
		}
	}
	for _, neighbours := range p.Required {
		s.requiredEdges += len(neighbours)
	}
	s.requiredEdges /= 2
	s.required = s.requiredEdges + len(p.Visits)
	weighsEachEdge := p.Factors != nil && p.Factors.Edges != nil
	s.isPlain = s.required == 0 && !s.statistic.Splits && !plan.LookAhead && p.Straights == nil && !p.CountsContacts() && !weighsEachEdge && !s.sidesOverlap()
	for chains := p.Lo; chains <= p.Hi; chains++ {
		t := &tree{chains: chains, lengths: s.allowedLengths(chains), symmetries: 1, timesFound: 1, overFound: 1}
		if t.lengths.Least > t.lengths.Most {
			continue
		} else if t.isClosed() {
			s.plantCircuits(t)
		} else {
			s.plantPaths(t, isCount)
		}
		s.trees = append(s.trees, t)
	}
	return s
}

func (s *Search) findSteps() {
	s.out, s.in = make([][]int32, len(s.Adj)), make([][]int32, len(s.Adj))
	for _, v := range s.inOrder() {
		for _, u := range s.Adj[v] {
			if s.MayTake(u, int(v)) {
				s.out[u] = append(s.out[u], v)
				s.in[v] = append(s.in[v], int32(u))
			}
		}
	}
}

// inOrder returns all the vertices, in the order in which the search tries them.
func (s *Search) inOrder() []int32 {
	vertices := make([]int32, len(s.Adj))
	for v := range vertices {
		vertices[v] = int32(v)
	}
	if s.Back {
		slices.Reverse(vertices)
	}
	return vertices
}

// allowedLengths returns the lengths that the rule's counters allow to one path, or for 0 chains to a circuit.
func (s *Search) allowedLengths(chains int) interval.Interval {
	covering := len(s.Adj) - chains
	lengths := interval.Interval{Least: 3 - 2*chains, Most: covering}
	if s.TwoCycles != nil {
		lengths.Least = min(lengths.Least, 2)
	}
	if !s.Degrees.Has(0) {
		lengths.Least = max(lengths.Least, covering)
	}
	for _, c := range s.Counters {
		if c.CountsEdges() {
			lengths = lengths.Meet(c.Interval)
		} else if c.CountsVacancies() {
			lengths = lengths.Meet(interval.Interval{Least: covering - c.Most, Most: covering - c.Least})
		}
	}
	return lengths
}

// Memory returns the bytes that a search takes on the given number of threads, beside its graph.
func (p Problem) Memory(threads int) int64 {
	const perVertex, perDepth, fixed = 24, 400, 256 << 10
	vertices := int64(len(p.Adj))
	walker := fixed + perVertex*vertices + perDepth*min(vertices, int64(p.Rule.MostEdges()))
	if p.Graph.Box() == nil {
		return int64(threads) * walker
	}
	const likelyGroup = 4096
	return int64(threads)*walker + 4*min(mostImages, likelyGroup*vertices)
}
