package sweep

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/hamsweep/hamsweep/sweep/internal/glue"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A pass sweeps the graph once, exactly or modulo one number. This file has its
// steps; snapshots.go has what it commits, and tasks.go what it hands to Slurm.
type pass struct {
	*run
	engine *step.Engine
	states *runs.States
	// linger is that with which the states were made, and begun what the current
	// step has done, if anything.
	linger float64
	begun  *rundir.Begun
	// frugal is as [run.isFrugal]. Only if timed is set are states stored because a snapshot is due.
	frugal, timed bool
	// stepFrom is the cut at which the current step began.
	stepFrom int
	kept     []rundir.Kept
	// unfiled is the memory of the counts that are in no page, and page the most that it may be.
	unfiled int64
	page    func() int64
	// cleared waits until the runs are deleted that the last snapshot between steps has replaced.
	cleared func() error
}

// pass does what is left of the current pass.
func (r *run) pass(ctx context.Context) (err error) {
	p := &pass{run: r, linger: plan.LeastLinger, stepFrom: r.At, unfiled: r.Unfiled(), page: sync.OnceValue(r.pageRoom)}
	p.cleared = func() error { return nil }
	p.frugal = r.isFrugal()
	p.timed = !p.frugal || r.needsSnapshots()
	if p.engine, err = step.New(r.fs, r.shares, r.problem, r.sweep, r.manifest.Modulus(r.Pass)); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer func() {
		stop()
		clearErr := p.cleared()
		err = errors.Join(cmp.Or(err, clearErr), p.engine.Close())
		r.Cost = p.cost()
	}()
	p.engine.Sorter.Meter.Add(r.dir.Stored())
	if last := r.dir.Snapshot; last.States != nil && last.Pass == r.Pass {
		p.states, p.begun, p.kept = last.States, last.Begun, last.Kept
	} else if p.states, err = p.engine.Start(ctx); err != nil {
		return err
	}
	for len(r.Counts) <= r.Pass {
		r.Counts = append(r.Counts, nil)
	}
	if err := p.branch(ctx); err != nil { // before any tasks take the states further
		return err
	}
	if err := p.finishTasks(ctx); err != nil {
		return err
	}
	steps, err := p.stepsLeft(ctx, p.begun)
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
	if r.KeepSteps {
		if err := p.finishKeeping(ctx); err != nil {
			return err
		}
	}
	if half := r.problem.Half; half != nil {
		if r.Counts[r.Pass], err = glue.Finish(half, r.Counts[r.Pass], r.manifest.Modulus(r.Pass)); err != nil {
			return err
		}
	}
	r.Pass, r.At, r.Step, r.Branched = r.Pass+1, 0, 0, 0
	if r.Pass < r.manifest.Passes() && (r.dir.Stored() > 0 || p.due()) {
		return p.commit(ctx, p.position(), nil, nil) // so that the next modulus has the whole disk
	}
	return nil
}

// stepsLeft begins with the step that is begun, if one is.
// They are those of the whole pass, unless it was cut for another machine.
func (r *run) stepsLeft(ctx context.Context, begun *rundir.Begun) ([]plan.Step, error) {
	steps, end := r.schedule.Steps, r.At
	if begun != nil {
		end = begun.End
	}
	for from := 0; len(steps) > 0; from, steps = steps[0].End, steps[1:] {
		if from == r.At && (begun == nil || steps[0].End == end) {
			return steps, nil
		}
	}
	left, err := plan.NewSchedule(ctx, r.problem, r.sweep, r.machine(), r.At, end)
	return left.Steps, err
}

// step sweeps up to the end of a step, here or on the cluster.
func (p *pass) step(ctx context.Context, s plan.Step) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if p.Slurm != nil && p.At > 0 && s.Nanos > p.largeStep() {
		return p.asTasks(ctx, s)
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
		p.unfiled += rundir.CountBytes(c.Value.BitLen())
	}
	p.Cost.States += o.Work
}

// advance takes the states that the begun step made, if it read just what it should.
func (p *pass) advance(linger float64) error {
	if p.begun.Read != p.states.Totals {
		return mem.ErrFault
	}
	if p.KeepSteps {
		p.kept = append(p.kept, rundir.Kept{At: p.At, States: p.states})
	} else {
		p.engine.Sorter.Release(p.states)
	}
	p.At, p.states, p.linger, p.begun = p.begun.End, p.begun.Made, linger, nil
	p.Step++
	p.Cost.PeakStates = max(p.Cost.PeakStates, p.states.Totals.States)
	p.Cost.PeakBytes = max(p.Cost.PeakBytes, p.states.Totals.Bytes)
	return nil
}
