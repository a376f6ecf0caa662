package sweep

import (
	"cmp"
	"context"
	"errors"
	"slices"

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
	// linger is the fraction of this step's input that may stay on disk after it is read. begun is what the current step has
	// done, if anything.
	linger float64
	begun  *rundir.Begun
	// frugal is as [method.Price.Frugal]. Only if timed is set are states stored because a snapshot is due.
	frugal, timed bool
	// stepFrom is the cut at which the current step began.
	stepFrom int
	kept     []runs.Kept
	// In a stretch that is sliced, base is the states at its first cut, and made those of the finished slices at its last.
	base, made *runs.States
	// unfiled is the memory of the counts that are in no page.
	unfiled int64
	// cleared waits until the runs are deleted that the last snapshot between steps has replaced.
	cleared func() error
}

// doPass does what is left of a run's current pass. If use is not nil, it is called once the steps are done.
func doPass(ctx context.Context, r *run, use func(*pass) error) (err error) {
	p := &pass{run: r, problem: r.by.Sweep.Problem, linger: forecast.LeastLinger, stepFrom: r.At, unfiled: r.Unfiled()}
	p.cleared = func() error { return nil }
	if p.engine, err = step.New(r.fs, r.by.Shares, r.by.Sweep, r.manifest.Modulus(r.Pass)); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer func() {
		stop()
		clearErr := p.cleared()
		err = errors.Join(cmp.Or(err, clearErr), p.engine.Close())
		r.Cost, r.Written = p.cost(), p.written()
	}()
	if err = p.takeStates(ctx); err == nil {
		err = p.takeSteps(ctx)
	}
	if rundir.IsFull(err) {
		return noRoom{err}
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
	p.Counts = slices.Clone(p.Counts) // the snapshot keeps its own
	for len(p.Counts) <= p.Pass {
		p.Counts = append(p.Counts, nil)
	}
	if s := p.Slicing; s != nil {
		p.kept = nil
		p.base, p.made = p.dir.Snapshot.NarrowCuts()
		if isGivenUp := s.Slice.Limit == s.Slice.First; isGivenUp {
			return nil
		}
		p.engine.Follow(p.by.Sweep, &s.Slice)
	}
	if err := p.branch(ctx); err != nil { // before any tasks take the states further
		return err
	}
	return clustered{p}.finish(ctx)
}

func (p *pass) takeSteps(ctx context.Context) error {
	if start := p.start(p.begun); p.Slicing == nil && start != p.by.Start { // tasks have taken the states further
		var err error
		p.by.Start = start
		if p.by, err = p.ask.Priced(ctx, p.by); err != nil {
			return err
		}
	}
	for steps := p.follow(); len(steps) > 0; steps = steps[1:] {
		changed, err := p.steer.beforeStep(ctx, p, steps[0])
		if err != nil {
			return err
		} else if changed {
			p.engine.SetModulus(p.manifest.Modulus(p.Pass))
			p.engine.Follow(p.by.Sweep, nil)
			steps = p.follow()
		}
		if err := p.takeStep(ctx, steps[0]); err != nil {
			return err
		}
	}
	if p.keepsSteps() && !p.temporary && p.dir.Snapshot.At < p.At { // for later processes
		return p.save(ctx, true)
	}
	return nil
}

// follow readies the pass for the run's method, and returns the steps that are left.
func (p *pass) follow() []forecast.Step {
	p.frugal = p.steer.isFrugal()
	p.timed = !p.frugal || p.by.Stores
	p.watch.expect(p.run, p.engine)
	return p.by.Schedule.Steps
}

// takeStep does one step of the schedule, whole or in slices.
func (p *pass) takeStep(ctx context.Context, s forecast.Step) error {
	p.stepFrom, p.steer.need = p.At, s.Need
	p.watch.beginStep(p, s)
	if s.Stretch != nil {
		return sliceStep(ctx, p, s)
	}
	if err := p.branch(ctx); err != nil {
		return err
	}
	if err := p.step(ctx, s); err != nil {
		return err
	}
	p.observe(1)
	return p.fileCounts(ctx)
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
	output := p.output(ctx, s.End, s.Linger)
	folder := output.Folder
	output.Room = p.states.Totals.Room() * p.engine.Growth(p.At, s.End)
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
	if handed, err := p.handOver(ctx, out, s); handed || err != nil {
		return err
	}
	if p.begun.Made, err = out.Finish(); err != nil {
		return err
	}
	if err := p.advance(s.Linger); err != nil {
		return err
	}
	if err := p.shelve(ctx); err != nil || p.At == len(p.problem.Adj) || p.Slicing != nil && p.At == p.Slicing.Slice.End && !p.Slicing.Slice.Glued {
		return err
	}
	must := len(p.states.Runs) > 0 && !p.states.InMemory() || p.engine.Sorter.Crowds(p.states)
	// An older snapshot would lie beside all that the next step makes, where this one is given back as it is read.
	makesRoom := p.frugal && p.linger < 1 && p.dir.Stored() > 0 && (p.Slicing == nil || p.dir.Snapshot.At > p.Slicing.Slice.From)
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
	if p.Slicing == nil {
		p.Step++
	}
	return nil
}

// observe notes the size of the states, which are the given share of their cut's.
func (p *pass) observe(share float64) {
	const slight = 1e-3
	totals, disk := p.states.Totals, 0.0
	p.Cost.PeakStates, p.Cost.PeakBytes = max(p.Cost.PeakStates, totals.States), max(p.Cost.PeakBytes, totals.Bytes)
	if !p.states.InMemory() {
		disk = float64(p.states.Size())
	}
	if totals.Room() > slight*min(p.ask.Room, p.by.Disk) && p.At <= p.problem.LastCut() {
		p.Seen = p.by.Sweep.Observe(p.Seen, p.At, p.by.WordBits(), share, totals.Room(), disk)
	}
}
