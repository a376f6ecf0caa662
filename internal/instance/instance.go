// Package instance checks a job and resolves its labels to vertices. It is
// where the engine and its checks both start.
package instance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// An Instance is a job on numbered vertices.
type Instance struct {
	Job   result.Job
	Graph *lattice.Graph
	// Adj is the graph without the forbidden edges.
	Adj                 [][]int
	Lo, Hi              int
	Ends                []int
	Required, Forbidden [][2]int
	// Pairs are the Ends that one path must join, the lesser first.
	Pairs [][2]int
	Terms
	// Straights has those of each vertex, if the job counts bends.
	Straights [][][2]int
	// Starts and Finishes are the Ends that are named first and second.
	Starts, Finishes []int
	// Far is set in a series that names its far side.
	Far *FarSide
	// UnitCell is set on an infinite lattice, of which Graph is a ball round these vertices. The first is the origin.
	UnitCell []int

	routes [][2][]int
	barred map[[2]int]bool // the directions that the job rules out, of edges that are left
}

// New resolves a job.
func New(job result.Job) (*Instance, error) {
	vertices, err := job.Graph.Vertices()
	if err != nil {
		return nil, err
	}
	in := &Instance{Job: job}
	if in.Lo, in.Hi, err = job.Orders(vertices); err != nil {
		return nil, err
	}
	if in.Terms, err = TermsOf(job); err != nil {
		return nil, err
	}
	if spec := job.Graph; job.Series && (spec.Shape == nil || spec.Holes != nil) {
		return nil, errors.New("a series needs a shape, such as 6x20")
	} else if job.Series && spec.Wraps(len(spec.Shape)-1) {
		return nil, errWrapsLast
	}
	if _, far := Depths(job); job.Series && far > 0 {
		return newTrunk(job)
	}
	if job.Graph.Directed() && !job.Directed {
		return nil, fmt.Errorf("%s is directed: give --directed", job.Graph)
	}
	if err := in.buildGraph(); err != nil {
		return nil, err
	}
	if err := in.findEnds(); err != nil {
		return nil, err
	}
	if err := in.findEdges(); err != nil {
		return nil, err
	}
	in.Adj = make([][]int, in.Graph.Len())
	for v := range in.Adj {
		in.Adj[v] = in.Graph.Neighbours(v)
	}
	in.findStraights()
	for _, e := range in.Forbidden {
		for i, v := range e {
			in.Adj[v] = slices.DeleteFunc(slices.Clone(in.Adj[v]), func(w int) bool { return w == e[1-i] })
		}
	}
	return in, nil
}

func (in *Instance) buildGraph() (err error) {
	spec, radius := in.Job.Graph, in.Length.Most
	if spec.Infinite == 0 {
		in.Graph, err = spec.Build()
		return err
	} else if in.Hi == 0 { // a circuit must come back
		radius /= 2
	}
	in.Graph, in.UnitCell, err = spec.Ball(radius)
	return err
}

func (in *Instance) findStraights() {
	in.Straights = nil
	for v := 0; in.Job.By == result.ByBends && v < in.Graph.Len(); v++ {
		in.Straights = append(in.Straights, in.Graph.Straights(v))
	}
}

// findEnds resolves the fixed ends and the pairs.
func (in *Instance) findEnds() error {
	for _, pair := range in.Job.Pairs {
		if pair[0] == "" || pair[1] == "" {
			return fmt.Errorf("the pair %s:%s lacks an end: name two vertices", pair[0], pair[1])
		}
	}
	for _, labels := range append([][2]string{{in.Job.From, in.Job.To}}, in.Job.Pairs...) {
		var ends []int
		var route [2][]int
		for i, list := range []*[]int{&in.Starts, &in.Finishes} {
			if labels[i] == "" {
				continue
			}
			v, err := in.find(labels[i])
			switch {
			case err != nil:
				return err
			case slices.Contains(ends, v):
				return fmt.Errorf("a walk cannot have both ends at %s: count circuits, or name two vertices", labels[i])
			case slices.Contains(in.Ends, v):
				return fmt.Errorf("two paths cannot both end at %s, since they are disjoint: name each vertex once", labels[i])
			}
			ends, *list = append(ends, v), append(*list, v)
			route[i] = []int{v}
		}
		if ends != nil {
			in.routes = append(in.routes, route)
		}
		in.Ends = append(in.Ends, ends...)
		if len(ends) == 2 {
			in.Pairs = append(in.Pairs, [2]int{slices.Min(ends), slices.Max(ends)})
		}
	}
	slices.Sort(in.Ends)
	slices.SortFunc(in.Pairs, func(a, b [2]int) int { return a[0] - b[0] })
	return nil
}

// Routes returns, for each path that the job names, the vertices at which it may start and those at which it may finish. A free end has nil.
func (in *Instance) Routes() [][2][]int { return in.routes }

// MustVisit returns the ends of the required edges.
func (in *Instance) MustVisit() (vertices []int) {
	for _, e := range in.Required {
		vertices = append(vertices, e[:]...)
	}
	return vertices
}

func (in *Instance) find(label string) (int, error) { return in.Graph.Find(textfile.Compose(label)) }

// Constrained reports whether the job fixes any end or edge.
func Constrained(job result.Job) bool {
	return job.From != "" || job.To != "" || len(job.Require)+len(job.Forbid)+len(job.Pairs) > 0
}

// Colours returns +1 or -1 for each vertex, different across every edge, or
// nil if the graph is not bipartite. It also numbers the components from 0.
func (in *Instance) Colours() (colour []int8, component []int) {
	colour, component = make([]int8, len(in.Adj)), make([]int, len(in.Adj))
	bipartite, components := true, 0
	for start := range in.Adj {
		if colour[start] != 0 {
			continue
		}
		colour[start] = 1
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			component[v] = components
			for _, w := range in.Adj[v] {
				if colour[w] == 0 {
					colour[w], queue = -colour[v], append(queue, w)
				}
				bipartite = bipartite && colour[w] != colour[v]
			}
		}
		components++
	}
	if !bipartite {
		return nil, component
	}
	return colour, component
}
