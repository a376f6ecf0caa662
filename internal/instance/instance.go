// Package instance checks a job and resolves its labels to vertices. It is
// where the engine and its checks both start.
package instance

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/weighing"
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
	// Straights has, for each vertex, the pairs of neighbours between which a path goes straight. It is set if the job counts
	// bends.
	Straights [][][2]int
	// Starts and Finishes are the Ends that are named first and second.
	Starts, Finishes []int
	// Sides is as in a rule: it is set if From or To is a set. Visits are the vertices, in order, that may not be left out.
	Sides  [2][]int
	Visits []int
	// TwoCycles lists, for each vertex that has any, the neighbours with which it makes a loop of length 2 that the job may count.
	TwoCycles map[int][]int
	// Weighing is nil unless the job has Boltzmann weights.
	Weighing *weighing.Weighing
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
	if err := cmp.Or(in.findEdges(), in.findVisits()); err != nil {
		return nil, err
	}
	if in.Weighing, err = weighing.Of(job); err != nil {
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
	for v := 0; in.Job.Measures(result.ByBends) && v < in.Graph.Len(); v++ {
		in.Straights = append(in.Straights, in.Graph.Straights(v))
	}
}

// Constrained reports whether the job names any vertex or edge.
func Constrained(job result.Job) bool {
	return job.From != "" || job.To != "" || len(job.Require)+len(job.Forbid)+len(job.Pairs)+len(job.Visit) > 0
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
