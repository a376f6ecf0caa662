package sweep

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/symmetry"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// A drawing turns the numbers that a selection asks for into configurations.
type drawing struct {
	which    selection
	contacts bool
	yield    func(result.Configuration) bool
	// stopped is set once no more are wanted, and none says why there were none.
	stopped bool
	none    error

	pass   *pass
	tracer *trace.Tracer
	finals trace.Finals
	room   int64 // for what the tracer finds

	*instance.Instance
	blank  result.Configuration
	order  []int
	ahead  [][]int // of each vertex in that order
	labels []string
	// edges are those that are taken, from the last vertex back. Each vertex and those after it have edgesFrom of them.
	edges     [][2]int
	edgesFrom []int
	// oriented is set if the sweep gives the edges their directions. Otherwise so many of a number's
	// lowest bits say which paths are turned round.
	oriented bool
	turns    uint
	// sieve is set if just one of each class is wanted, under so many symmetries.
	sieve      *symmetry.Sieve
	symmetries int
}

func (d *drawing) run(ctx context.Context, asked result.Job, o Options) error {
	job, err := toDraw(asked)
	if err != nil {
		return err
	}
	r, err := newRun(o)
	if err != nil {
		return err
	}
	if err := r.roomToPlan(job); err != nil {
		return err
	}
	q, err := pose(job)
	if err != nil {
		return err
	} else if q.problem == nil {
		return fmt.Errorf("%w on %s: %s", ErrNone, job.Graph, q.zeros)
	}
	d.Instance, r.draw, d.blank = q.Instance, d.all, result.Configuration{Graph: job.Graph.String(), Directed: job.Directed}
	if g := job.Graph; g.Shape != nil {
		d.blank.Box = &lattice.Spec{Lattice: g.Lattice, Shape: g.Shape, Periodic: g.Periodic}
	}
	d.blank.Counted = asked.Counted(q.Lo)
	d.symmetries = 1
	if asked.UpToSymmetry {
		group, err := symmetry.Of(q.Graph)
		if err != nil {
			return refusal.Of(err)
		}
		d.sieve, d.symmetries = symmetry.NewSieve(group), len(group)
	}
	if _, err := r.finish(r.count(ctx, job)); err != nil {
		return err
	}
	return d.none
}

// all draws from a finished sweep.
func (d *drawing) all(ctx context.Context, p *pass) (err error) {
	total := new(big.Int)
	for _, c := range p.Counts[0] {
		if c.Chains == d.Lo || p.manifest.Scope.Dimers { // a run of format 2 also has counts that were not asked for
			total.Add(total, c.Value)
		}
	}
	if total.Sign() == 0 {
		d.none = fmt.Errorf("%w on %s: the sweep finds no %s", ErrNone, d.Job.Graph, d.Job.Counted(d.Lo))
		return nil
	}
	d.oriented, d.turns = p.problem.Directed, p.manifest.FreeDirections(d.Lo)
	d.order, d.edgesFrom = p.sweep.Vertices, make([]int, len(p.sweep.Vertices)+1)
	for c := plan.NewCut(p.problem, p.sweep.Order); c.At < len(d.order); c.Advance() {
		d.ahead, d.labels = append(d.ahead, c.Ahead(d.order[c.At])), append(d.labels, d.Graph.Label(c.At))
	}
	room := p.trailRoom()
	d.pass, d.room = p, room/trailShare
	d.tracer = trace.New(p.engine, p.folder(ctx), p.problem, p.sweep.Order, p.shares.Threads, room/lookupShare)
	if d.finals, err = d.tracer.Finals(ctx, p.states); err != nil {
		return err
	} else if d.finals.Total.Cmp(total) != 0 {
		return mem.ErrFault
	}
	return d.which(ctx, d)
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
	d.edges = edges
	return d.sieve == nil || d.sieve.Passes(edges)
}

// configuration returns that of the edges which are taken, unless its class is shown by their other direction.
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
	c.Chains, c.Number = found.Chains, result.NewNumber(number)
	if d.Job.By != "" {
		c.By, c.Value = d.Job.By, new(found.Value)
	}
	if d.contacts {
		c.Contacts = d.Contacts(found)
	}
	labels := make([]string, 0, len(d.labels))
	for _, path := range found.Paths {
		for _, v := range path {
			labels = append(labels, d.labels[v])
		}
		c.Paths = append(c.Paths, labels[len(labels)-len(path):len(labels):len(labels)])
	}
	return c, true, nil
}
