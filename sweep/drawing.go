package sweep

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// A drawing turns numbers into configurations, a batch at a time.
type drawing struct {
	numbers selection
	yield   func(result.Configuration) bool
	// stopped is set once no more are wanted, and none says why there were none.
	stopped bool
	none    error

	*instance.Instance
	blank  result.Configuration
	order  []int
	ahead  [][]int // of each vertex in that order
	labels []string
	edges  [][2]int
	// oriented is set if the sweep gives the edges their directions. Otherwise so many of a number's
	// lowest bits say which paths are turned round.
	oriented bool
	turns    uint
}

func (d *drawing) run(ctx context.Context, job result.Job, o Options) error {
	job, err := toDraw(job)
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
	if _, err := r.finish(r.count(ctx, job)); err != nil {
		return err
	}
	return d.none
}

// all draws from a finished sweep.
func (d *drawing) all(ctx context.Context, p *pass) error {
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
	next, err := d.numbers(new(big.Int).Lsh(total, d.turns))
	d.none = err
	if err != nil {
		return nil
	}
	d.order = p.sweep.Vertices
	for c := plan.NewCut(p.problem, p.sweep.Order); c.At < len(d.order); c.Advance() {
		d.ahead, d.labels = append(d.ahead, c.Ahead(d.order[c.At])), append(d.labels, d.Graph.Label(c.At))
	}
	room := p.trailRoom()
	tracer := trace.New(p.engine, p.folder(ctx), p.problem, p.sweep.Order, p.shares.Threads, room/lookupShare)
	finals, err := tracer.Finals(ctx, p.states)
	if err != nil {
		return err
	} else if finals.Total.Cmp(total) != 0 {
		return mem.ErrFault
	}
	most := min(p.trails, int(max(1, room/trailShare/trace.TrailBytes(len(d.order), total.BitLen()))))
	for batch := make([]*big.Int, 0, most); !d.stopped; batch = batch[:0] {
		for len(batch) < most {
			number := next()
			if number == nil {
				break
			}
			batch = append(batch, number)
		}
		if len(batch) == 0 {
			break
		}
		trails, err := tracer.Trace(ctx, p.kept, finals, d.undirected(batch), p.watch.goBack)
		if err == nil {
			err = p.watch.aside(func() error { return d.give(ctx, batch, trails) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// undirected returns the numbers that the sweep gives to some configurations.
func (d *drawing) undirected(batch []*big.Int) (numbers []*big.Int) {
	if d.turns == 0 {
		return batch
	}
	for _, number := range batch {
		numbers = append(numbers, new(big.Int).Rsh(number, d.turns))
	}
	return numbers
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

func (d *drawing) give(ctx context.Context, batch []*big.Int, trails *trace.Trails) error {
	for i := 0; i < len(batch) && !d.stopped && ctx.Err() == nil; i++ {
		c, err := d.configuration(trails.Edges(i), batch[i])
		if err != nil {
			return fmt.Errorf("configuration %s fails its check, which is a fault of the program or the memory: %w", batch[i], err)
		}
		c.Number = result.NewNumber(batch[i])
		d.stopped = !d.yield(c)
	}
	return ctx.Err()
}

func (d *drawing) configuration(taken []kernel.Edges, number *big.Int) (result.Configuration, error) {
	d.edges = d.edges[:0]
	for at, edges := range taken {
		for _, e := range edges {
			if e > kernel.Inward {
				d.edges = append(d.edges, [2]int{d.ahead[at][e-kernel.Inward-1], d.order[at]})
			} else if e > 0 {
				d.edges = append(d.edges, [2]int{d.order[at], d.ahead[at][e-1]})
			}
		}
	}
	found, err := d.paths(number)
	c := d.blank
	c.Chains = found.Chains
	if d.Job.By != "" {
		c.By, c.Value = d.Job.By, &found.Value
	}
	labels := make([]string, 0, len(d.labels))
	for _, path := range found.Paths {
		for _, v := range path {
			labels = append(labels, d.labels[v])
		}
		c.Paths = append(c.Paths, labels[len(labels)-len(path):len(labels):len(labels)])
	}
	return c, err
}
