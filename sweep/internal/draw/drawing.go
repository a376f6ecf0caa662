package draw

import (
	"fmt"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/symmetry"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// A drawing turns the numbers that a selection asks for into configurations.
type drawing struct {
	steps    Steps
	contacts bool
	yield    func(result.Configuration) bool
	// stopped is set once no more are wanted.
	stopped bool

	tracer *trace.Tracer
	finals trace.Finals
	room   int64 // for what the tracer finds

	*instance.Instance
	blank  result.Configuration
	order  []int
	ahead  [][]int // of each vertex in that order
	labels []string
	// edges are the edges that are taken, from the last vertex back. edgesFrom[v] is the number of them that belong to v and the
	// vertices after it.
	edges     [][2]int
	edgesFrom []int
	// oriented is set if the sweep gives the edges their directions. Otherwise a number's lowest bits, one for each path, say
	// which paths are turned round.
	oriented bool
	turns    uint
	// sieve is set if just one configuration of each class is wanted. symmetries is then the order of the group.
	sieve      *symmetry.Sieve
	symmetries int
}

// newDrawing prepares to give yield the configurations of the job that was asked for, with their contacts if those are wanted.
func newDrawing(p *problem.Problem, asked result.Job, contacts bool, yield func(result.Configuration) bool) (*drawing, error) {
	d := &drawing{Instance: p.Instance, contacts: contacts, yield: yield, symmetries: 1}
	d.blank = result.Configuration{Graph: asked.Graph.String(), Directed: asked.Directed, Counted: asked.Counted(d.Lo), Box: d.Graph.Box()}
	d.oriented, d.turns = p.Scope.Oriented, problem.FreeDirections(p.Job, p.Scope, d.Lo)
	for v := range d.Graph.Len() {
		d.labels = append(d.labels, d.Graph.Label(v))
	}
	if asked.UpToSymmetry {
		group, err := symmetry.Of(d.Graph)
		if err != nil {
			return nil, refusal.Of(err)
		}
		d.sieve, d.symmetries = symmetry.NewSieve(group), len(group)
	}
	return d, nil
}

// undirected returns the number that the sweep gives to a configuration.
func (d *drawing) undirected(number *big.Int) *big.Int {
	if d.turns == 0 {
		return number
	}
	return new(big.Int).Rsh(number, d.turns)
}

// paths strings the edges of a configuration together.
func (d *drawing) paths(number *big.Int) (instance.Configuration, error) {
	if d.oriented {
		return d.Directed(d.edges)
	}
	c, err := d.Configuration(d.edges)
	if err == nil && d.turns > 0 {
		d.Turn(c, number)
	}
	return c, err
}

func (d *drawing) give(c result.Configuration) { d.stopped = !d.yield(c) }

// take notes the edges of the first vertices of a configuration, which at any others is as the one before. It reports
// whether that may be wanted.
func (d *drawing) take(taken []kernel.Edges) bool {
	edges := d.edges[:d.edgesFrom[len(taken)]]
	for at := len(taken) - 1; at >= 0; at-- {
		v, ahead := d.order[at], d.ahead[at]
		for _, e := range taken[at] {
			if e > kernel.Inward {
				edges = append(edges, [2]int{ahead[e-kernel.Inward-1], v})
			} else if e > 0 {
				edges = append(edges, [2]int{v, ahead[e-1]})
			}
		}
		d.edgesFrom[at] = len(edges)
	}
	return d.takeEdges(edges)
}

// takeEdges notes all the edges of a configuration, and reports whether it may be wanted.
func (d *drawing) takeEdges(edges [][2]int) bool {
	d.edges = edges
	return d.sieve == nil || d.sieve.Passes(edges)
}

// configuration returns the configuration of the edges which are taken, unless its class is shown by their other direction.
func (d *drawing) configuration(number *big.Int) (_ result.Configuration, wanted bool, _ error) {
	c := d.blank
	found, err := d.paths(number)
	if err != nil {
		return c, false, fmt.Errorf("configuration %s fails its check, which is a fault of the program or the memory: %w", number, err)
	}
	turned := d.turns > 0 && number.Bit(0) == 1
	if turned && d.sieve != nil && d.sieve.Reversible(found.Paths[0], found.Chains == 0) {
		return c, false, nil
	}
	c.Chains = found.Chains
	if !d.Job.IsWeighed() {
		c.Number = result.NewNumber(number)
	}
	if d.Job.By != "" {
		c.By, c.Value = d.Job.By, new(found.Value)
	}
	if d.contacts {
		c.Contacts = d.Contacts(found)
	}
	labels := make([]string, 0, len(d.edges)+len(found.Paths))
	for _, path := range found.Paths {
		for _, v := range path {
			labels = append(labels, d.labels[v])
		}
		c.Paths = append(c.Paths, labels[len(labels)-len(path):len(labels):len(labels)])
	}
	return c, true, nil
}
