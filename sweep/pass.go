package sweep

import (
	"cmp"
	"context"
	"errors"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/glue"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A pass sweeps the graph once, exactly or modulo one number. This file has its
// steps; snapshots.go has what it commits, and tasks.go what it hands to Slurm.
type pass struct {
	*run
	problem *cuts.Problem
	engine  *step.Engine
	states  *runs.States
	// linger is that with which the states were made, and begun what the current
	// step has done, if anything.
	linger float64
	begun  *rundir.Begun
	// frugal is as [method.Price.Frugal]. Only if timed is set are states stored because a snapshot is due.
	frugal, timed bool
	// stepFrom is the cut at which the current step began.
	stepFrom int
	kept     []runs.Kept
	// unfiled is the memory of the counts that are in no page.
	unfiled int64
	// cleared waits until the runs are deleted that the last snapshot between steps has replaced.
	cleared func() error
}

// doPass does what is left of a run's current pass. If use is not nil, it is called once the steps are done.
func doPass(ctx context.Context, r *run, use func(*pass) error) (err error) {
	p := &pass{run: r, problem: r.by.Sweep.Problem, linger: forecast.LeastLinger, stepFrom: r.At, unfiled: r.Unfiled()}
	p.cleared = func() error { return nil }
	p.frugal = r.by.Frugal(r.ask.Room)
	p.timed = !p.frugal || r.by.Stores
	if p.engine, err = step.New(r.fs, r.by.Shares, r.by.Sweep, r.manifest.Modulus(r.Pass)); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer func() {
		stop()
		clearErr := p.cleared()
		err = errors.Join(cmp.Or(err, clearErr), p.engine.Close())
		r.Cost = p.cost()
	}()
	if err = p.takeStates(ctx); err == nil {
		err = p.takeSteps(ctx)
	}
	if err == nil && use != nil {
		err = use(p)
	}
	if half := p.problem.Half; err == nil && half != nil {
		r.Counts[r.Pass], err = glue.Finish(half, r.Counts[r.Pass], r.manifest.Modulus(r.Pass))
	}
	if err != nil {
		return err
	}
	r.Pass, r.At, r.Step, r.Branched = r.Pass+1, 0, 0, 0
	if r.Pass < r.manifest.Passes() && (r.dir.Stored() > 0 || p.due()) {
		return p.commit(ctx, p.position(), nil, nil) // so that the next modulus has the whole disk
	}
	return nil
}

// takeStates starts from the snapshot and any tasks that follow it, or else from the empty configuration.
func (p *pass) takeStates(ctx context.Context) (err error) {
	p.engine.Sorter.Meter.Add(p.dir.Stored())
	if last := p.dir.Snapshot; last.States != nil && last.Pass == p.Pass {
		p.states, p.begun, p.kept = last.States, last.Begun, last.Kept
	} else if p.states, err = p.engine.Start(ctx); err != nil {
		return err
	}
	for len(p.Counts) <= p.Pass {
		p.Counts = append(p.Counts, nil)
	}
	if err := p.branch(ctx); err != nil { // before any tasks take the states further
		return err
	}
	return clustered{p}.finish(ctx)
}

func (p *pass) takeSteps(ctx context.Context) error {
	steps, err := p.ask.StepsFrom(ctx, p.by, p.At, p.begun.EndOr(p.At))
	if err != nil {
		return err
	}
	p.watch.beginPass(p, steps)
	for i, s := range steps {
		p.stepFrom = p.At
		p.watch.beginStep(p, i)
		if err := p.branch(ctx); err != nil {
			return err
		}
		if err := p.step(ctx, s); err != nil {
			return err
		}
		if err := p.fileCounts(ctx); err != nil {
			return err
		}
	}
	if p.keepsSteps() && !p.temporary && p.dir.Snapshot.At < p.At { // for later processes
		return p.save(ctx, true)
	}
	return nil
}

// step sweeps up to the end of a step, here or on the cluster.
func (p *pass) step(ctx context.Context, s forecast.Step) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if tasks := (clustered{p}); p.Slurm != nil && p.At > 0 && s.Nanos > tasks.largeStep() {
		return tasks.step(ctx, s)
	}
	p.begin(s.End)
	folder := p.folder(ctx)
	output := p.engine.Output(folder, s.End, s.Linger)
	output.Frugal, output.Room = p.frugal, p.states.Totals.Room()*p.engine.Growth(p.At, s.End)
	out := p.engine.Sorter.NewSink(ctx, output, p.begun.Made)
	checkpoints := p.checkpoints(ctx, folder, out)
	outcome, err := p.engine.Do(ctx, step.Step{
		From: p.At, End: s.End, In: p.states, Within: []runs.Range{p.unread()}, Out: out, Folder: folder,
		Pauses: p.pauses(s), Due: checkpoints.due, Pause: checkpoints.commit,
	})
	if err != nil {
		return err
	}
	p.record(outcome)
	if p.begun.Made, err = out.Finish(); err != nil {
		return err
	}
	if err := p.advance(s.Linger); err != nil {
		return err
	}
	if err := p.shelve(ctx); err != nil || p.At == len(p.problem.Adj) {
		return err
	}
	must := len(p.states.Runs) > 0 && !p.states.InMemory() || p.engine.Sorter.Crowds(p.states)
	// An older snapshot would lie beside all that the next step makes, where this one is given back as it is read.
	makesRoom := p.frugal && p.linger < 1 && p.dir.Stored() > 0
	if must || makesRoom || p.timed && p.due() {
		return p.save(ctx, must)
	}
	return nil
}

// begin starts a step unless it is begun. The snapshot keeps its own copy.
func (p *pass) begin(end int) {
	p.begun = new(*cmp.Or(p.begun, &rundir.Begun{End: end, Made: new(runs.States)}))
}

func (p *pass) unread() runs.Range {
	return runs.Range{First: p.begun.Next, Last: runs.Everything.Last}
}

// record takes in what a part of the begun step has found.
func (p *pass) record(o step.Outcome) {
	p.begun.Read.Merge(o.Read)
	p.addCounts(o)
}

func (p *pass) addCounts(o step.Outcome) {
	p.Counts[p.Pass] = append(p.Counts[p.Pass], o.Counts...)
	if p.problem.Half != nil {
		p.Counts[p.Pass] = kernel.SumCounts(p.Counts[p.Pass]) // every part of the gluing adds to them
	}
	for _, c := range o.Counts {
		p.unfiled += kernel.CountBytes(c.Value.BitLen())
	}
	p.Cost.States += o.Work
}

// advance takes the states that the begun step made, if it read just what it should.
func (p *pass) advance(linger float64) error {
	if p.begun.Read != p.states.Totals {
		return mem.ErrFault
	}
	if p.keepsSteps() {
		p.kept = append(p.kept, runs.Kept{At: p.At, States: p.states})
	} else {
		p.engine.Sorter.Release(p.states)
	}
	p.At, p.states, p.linger, p.begun = p.begun.End, p.begun.Made, linger, nil
	p.Step++
	p.Cost.PeakStates = max(p.Cost.PeakStates, p.states.Totals.States)
	p.Cost.PeakBytes = max(p.Cost.PeakBytes, p.states.Totals.Bytes)
	return nil
}
