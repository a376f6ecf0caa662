// Package reduce finds the edges of a job that some configuration may use. Each of its tests drops only edges that none can.
package reduce

import (
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
)

// A route is one path of a configuration: from any of its starts to any of its finishes. A nil list stands for every vertex.
type route struct{ starts, finishes []int }

type reducer struct {
	*instance.Instance
	// routes has a route for each path that the job names. If allRouted is set, no configuration has any other path.
	routes    []route
	allRouted bool
	// adj is what is left of the graph.
	adj [][]int
}

// Usable returns the neighbours of each vertex by the edges that pass every test, and by the required edges.
func Usable(in *instance.Instance) [][]int {
	const mostRounds = 8 // one test may leave more for another
	r := reducer{Instance: in, adj: in.Adj}
	for _, ends := range in.Routes() {
		r.routes = append(r.routes, route{ends[0], ends[1]})
	}
	r.allRouted = len(r.routes) == in.Hi && !in.Job.Dimers()
	for round, before := 0, -1; round < mostRounds && r.edgeEnds() != before; round++ {
		before = r.edgeEnds()
		r.dropBeyondReach()
		r.dropFarFromRequired()
		if r.allRouted && !slices.ContainsFunc(r.routes, route.hasFreeEnd) {
			r.dropIdleBlocks()
			r.dropBetweenStrongComponents()
		}
	}
	return r.adj
}

func (r route) hasFreeEnd() bool { return r.starts == nil || r.finishes == nil }

func (r *reducer) edgeEnds() (ends int) {
	for _, neighbours := range r.adj {
		ends += len(neighbours)
	}
	return ends
}

// keep leaves the edges that are required, or that pass a test in a direction in which they lead.
func (r *reducer) keep(isUsable func(from, to int) bool) {
	required := map[[2]int]bool{}
	for _, e := range r.Required {
		required[e] = true
	}
	kept := make([][]int, len(r.adj))
	for u, neighbours := range r.adj {
		for _, v := range neighbours {
			if isUsable(u, v) && r.Leads(u, v) || isUsable(v, u) && r.Leads(v, u) || required[[2]int{min(u, v), max(u, v)}] {
				kept[u] = append(kept[u], v)
			}
		}
	}
	r.adj = kept
}

// unreached is the distance of a vertex to which no path leads. It is above any length.
const unreached = interval.Unbounded + 1

// distances returns the fewest edges from any of the sources to each vertex, by the steps that pass a test. Nil sources are all the vertices.
func (r *reducer) distances(sources []int, mayStep func(from, to int) bool) []int {
	if sources == nil {
		return make([]int, len(r.adj))
	}
	distance := slices.Repeat([]int{unreached}, len(r.adj))
	for _, v := range sources {
		distance[v] = 0
	}
	for queue := slices.Clone(sources); len(queue) > 0; queue = queue[1:] {
		for _, w := range r.adj[queue[0]] {
			if distance[w] == unreached && mayStep(queue[0], w) {
				distance[w] = distance[queue[0]] + 1
				queue = append(queue, w)
			}
		}
	}
	return distance
}

// dropBeyondReach drops the edges that lie on no route within the greatest length.
func (r *reducer) dropBeyondReach() {
	const mostRoutes = 64
	if !r.allRouted || r.Job.Loops || len(r.routes) == 0 || len(r.routes) > mostRoutes {
		return
	}
	var fromStart, toFinish [][]int
	for _, path := range r.routes {
		fromStart = append(fromStart, r.distances(path.starts, r.Leads))
		toFinish = append(toFinish, r.distances(path.finishes, func(from, to int) bool { return r.Leads(to, from) }))
	}
	r.keep(func(from, to int) bool {
		for i := range r.routes {
			if fromStart[i][from]+1+toFinish[i][to] <= r.Length.Most {
				return true
			}
		}
		return false
	})
}

// dropFarFromRequired drops the edges that a single path or circuit cannot reach from the first and the last vertex that it must visit.
func (r *reducer) dropFarFromRequired() {
	visits := r.MustVisit()
	if len(visits) == 0 || !instance.IsOnePiece(r.Job) {
		return
	}
	for _, v := range []int{visits[0], visits[len(visits)-1]} {
		distance := r.distances([]int{v}, func(int, int) bool { return true })
		r.keep(func(from, to int) bool {
			if r.Hi == 0 {
				return distance[from]+1+distance[to] <= r.Length.Most
			}
			return min(distance[from], distance[to])+1 <= r.Length.Most
		})
	}
}

// dropBetweenStrongComponents drops the arcs that lie on no directed cycle, once each route is closed by a way back from its finishes to its starts.
func (r *reducer) dropBetweenStrongComponents() {
	if !r.Job.Directed {
		return
	}
	g := simple.NewDirectedGraph()
	addArc := func(from, to int) { g.SetEdge(simple.Edge{F: simple.Node(from), T: simple.Node(to)}) }
	for u, neighbours := range r.adj {
		for _, v := range neighbours {
			if r.Leads(u, v) {
				addArc(u, v)
			}
		}
	}
	for i, path := range r.routes {
		wayBack := len(r.adj) + i
		for _, v := range path.finishes {
			addArc(v, wayBack)
		}
		for _, v := range path.starts {
			addArc(wayBack, v)
		}
	}
	component := make([]int, len(r.adj)+len(r.routes))
	for i, nodes := range topo.TarjanSCC(g) {
		for _, node := range nodes {
			component[node.ID()] = i
		}
	}
	r.keep(func(from, to int) bool { return component[from] == component[to] })
}
