package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hamsweep/hamsweep/internal/geometry"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A ruler measures the configurations of one box.
type ruler struct {
	box      lattice.Spec
	graph    *lattice.Graph
	vertexOf map[string]int
}

// The measures of a configuration, of which any may be NaN if it has none.
const (
	bends = iota
	endToEnd
	contactOrder
	endsAdjacent
	measures
)

var measureNames = [measures]string{"bends", "squared end-to-end distance", "contact order", "ends adjacent"}

// A site is the place of a vertex in a configuration.
type site struct{ chain, along int }

// locate returns the vertices of each path, and the site of each vertex.
func (r *ruler) locate(c result.Configuration) (paths [][]int, sites map[int]site, err error) {
	sites = map[int]site{}
	for chain, labels := range c.Paths {
		var path []int
		for along, label := range labels {
			v, known := r.vertexOf[label]
			if !known {
				if v, err = r.graph.Find(label); err != nil {
					return nil, nil, err
				}
				r.vertexOf[label] = v
			}
			if _, twice := sites[v]; twice || along > 0 && !r.adjacent(path[along-1], v) {
				return nil, nil, fmt.Errorf("no path on %s goes on to %s there", c.Graph, label)
			}
			path, sites[v] = append(path, v), site{chain, along}
		}
		paths = append(paths, path)
		if len(path) < 2 || chain >= c.Chains && !r.adjacent(path[0], path[len(path)-1]) {
			return nil, nil, fmt.Errorf("path %d is too short, or an open circuit", chain+1)
		}
	}
	if c.Chains < 0 || len(paths) < max(1, c.Chains) {
		return nil, nil, fmt.Errorf("its paths are fewer than its chains, %d", c.Chains)
	}
	return paths, sites, nil
}

func (r *ruler) adjacent(v, w int) bool { return slices.Contains(r.graph.Neighbours(v), w) }

// contacts calls a function with the places, from 1, of each two neighbours that a configuration does not join.
func (r *ruler) contacts(paths [][]int, sites map[int]site, chains int, visit func(i, j int)) {
	firsts := []int{1}
	for chain, path := range paths {
		firsts = append(firsts, firsts[chain]+len(path))
	}
	for v, own := range sites {
		for _, w := range r.graph.Neighbours(v) {
			other, covered := sites[w]
			apart := other.along - own.along
			joined := other.chain == own.chain && (apart == 1 || own.chain >= chains && apart == len(paths[own.chain])-1)
			if i, j := firsts[own.chain]+own.along, firsts[other.chain]+other.along; covered && i < j && !joined {
				visit(i, j)
			}
		}
	}
}

func (r *ruler) measure(c result.Configuration, paths [][]int, sites map[int]site) (m [measures]float64) {
	var separation, contacts float64
	for chain, path := range paths {
		closed := chain >= c.Chains
		for along, v := range path {
			for _, w := range r.graph.Neighbours(v) {
				other, covered := sites[w]
				apart := other.along - along
				if closed {
					apart = min(apart, len(path)-apart)
				}
				if covered && other.chain == chain && apart > 1 {
					separation, contacts = separation+float64(apart)/float64(len(path)), contacts+1
				}
			}
		}
		if closed { // round to the start and past it, to see whether it bends there
			path = append(path, path[0], path[1])
		}
		turns, reach := r.follow(path)
		m[bends] += turns
		if !closed {
			m[endToEnd] += reach / float64(c.Chains)
		}
	}
	m[contactOrder] = separation / contacts
	if c.Chains == 0 {
		m[endToEnd] = math.NaN()
	}
	if c.Chains != 1 {
		m[endsAdjacent] = math.NaN()
	} else if r.adjacent(paths[0][0], paths[0][len(paths[0])-1]) {
		m[endsAdjacent] = 1
	}
	return m
}

// follow returns a path's bends and the square of the distance between its ends, with periodic axes unrolled.
func (r *ruler) follow(path []int) (bends, reach float64) {
	at := r.graph.Coordinates(path[0])
	start := geometry.Position(r.box, at)
	here, heading := start, []float64(nil)
	for _, v := range path[1:] {
		at = geometry.Nearest(r.box, at, r.graph.Coordinates(v))
		next := geometry.Position(r.box, at)
		step := floats.SubTo(make([]float64, len(next)), next, here)
		if heading != nil && !floats.EqualApprox(step, heading, 1e-6) {
			bends++
		}
		here, heading = next, step
	}
	floats.Sub(here, start)
	return bends, floats.Dot(here, here)
}
