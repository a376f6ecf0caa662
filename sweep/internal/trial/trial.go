// Package trial measures a sweep at a small part of its cost.
//
// It runs the real sweep, in memory and on one thread. Whenever the states grow too many it keeps a sample of whole
// groups, told apart by digits that no vertex touches before some later cut, the horizon. Up to there those groups
// meet no others, so they have just the states that they would have in the run, and stand for the rest. The horizon is
// as far off as leaves enough groups to choose from.
//
// A sweep of bounded length has most of its states long after any horizon. It is measured by whole sweeps to smaller lengths instead,
// unless it must keep close to the shortest way between two ends.
package trial

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

const (
	// share is the part of the run's states that a trial may make, unless that is below leastWork. Each costs it a few times as much.
	share, leastWork = 0.01, 1e6
	// leastReadings show a trend, if they come to a cut that has leastOfPeak of the most states. One that is
	// taken from further back may be a hundred times too low.
	leastReadings, leastOfPeak = 4, 0.02
	// mostReadings end the trial of a long, thin graph, whose states have settled long before.
	mostReadings = 128
	// longestStep is the vertices from one reading to the next, unless that multiplies the states by more than mostGrowth.
	longestStep, mostGrowth = 2, 4
	// leastGroups is the fewest that a sample may have.
	leastGroups = 8
	// roomShare is the part of the memory that the records which a step makes are to fill.
	roomShare = 0.16
)

var errNoRoom = errors.New("the sample has outgrown the memory")

type trial struct {
	sweep  forecast.Sweep // by the formula, and unfolded
	engine *step.Engine
	cut    *cuts.Cut
	// Each of the states at the cut stands for scale of the run's, until the horizon.
	states  *runs.States
	scale   float64
	horizon int
	// folded is the fraction of the states that the run has, if it is folded. room is the most memory that the records of a
	// sample may take.
	folded, room float64
	// work is the states so far, and widest the formula's at the largest cut that has been read.
	work, widest float64
	readings     []forecast.Reading
}

// Read returns what a trial finds within the given bytes of memory. It is deterministic, and returns nothing if it could not get
// far enough.
func Read(ctx context.Context, s forecast.Sweep, memory int64) (_ []forecast.Reading, err error) {
	t := &trial{scale: 1, horizon: s.Problem.LastCut(), room: roomShare * float64(memory)}
	if t.sweep, err = s.Unfolded(); err != nil {
		return nil, err
	}
	if p := s.Problem; p.MostEdges() < p.Vertices() && p.MostEdges() > 2*shortest(p) {
		return readShorter(ctx, t.sweep, memory)
	}
	t.folded = s.States / t.sweep.States
	t.cut = cuts.NewCut(s.Problem, t.sweep.Order)
	if t.engine, err = step.New(nil, step.NewBudget(t.sweep, 0, memory, 1), t.sweep, nil); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, t.engine.Close()) }()
	t.states, err = t.engine.Start(ctx)
	for err == nil && t.cut.At < t.horizon && t.states.Totals.States > 0 && t.work < t.budget() && len(t.readings) < mostReadings {
		err = t.step(ctx)
	}
	if errors.Is(err, errNoRoom) || errors.Is(err, kernel.ErrNoRoom) {
		err = nil
	}
	if len(t.readings) < leastReadings || t.widest < leastOfPeak*t.sweep.Peak {
		return nil, err
	}
	return t.readings, err
}

// budget returns the states that the trial may make, as a share of what the run now seems to have.
func (t *trial) budget() float64 {
	reached := 1.0
	if len(t.readings) > 0 {
		reached = t.readings[len(t.readings)-1].States
	}
	// A trend that is too low must not cut the trial short.
	states := max(reached*t.sweep.States, t.sweep.Corrected(t.readings).States)
	return max(leastWork, share*states*t.folded)
}

func (t *trial) step(ctx context.Context) error {
	from := t.cut.At
	end := min(from+longestStep, t.horizon)
	if t.growthTo(end) > mostGrowth {
		end = from + 1
	}
	only, err := t.sample(ctx, end)
	if err != nil {
		return err
	}
	var work float64
	if t.states, work, err = inMemory(ctx, t.engine, step.Step{From: from, End: end, In: t.states, Only: only}); err != nil {
		return err
	}
	t.cut.MoveTo(end)
	t.work += work
	t.read()
	return nil
}

// inMemory does a step that may not use the disk, and frees its input. It returns the states that it makes, and its work.
func inMemory(ctx context.Context, engine *step.Engine, s step.Step) (_ *runs.States, work float64, _ error) {
	s.Folder = runs.Folder{Place: func(uint64, float64) (string, error) { return "", errNoRoom }}
	s.Within, s.Out = []runs.Range{runs.Everything}, engine.Sorter.NewSink(ctx, engine.Output(s.Folder, s.End, 1), nil)
	outcome, err := engine.Do(ctx, s)
	if err != nil {
		return nil, 0, err
	}
	engine.Sorter.Release(s.In)
	made, err := s.Out.Finish()
	return made, float64(outcome.Work), err
}

func (t *trial) growthTo(end int) float64 {
	return t.sweep.At(end).States / t.sweep.At(t.cut.At).States
}

// sample chooses the groups that go on to the end of a step, or returns nil if all do.
func (t *trial) sample(ctx context.Context, end int) (only func(pattern uint64) bool, _ error) {
	const cuts = 24 // that are likely to be sampled
	states := float64(t.states.Totals.States)
	excess := max(1, t.growthTo(end)) * max(t.states.Totals.Room()/t.room, states/(t.budget()/cuts))
	each := int(min(excess, states) + 1)
	if each < 2 {
		return nil, nil
	}
	groups, err := t.patterns(ctx)
	if err != nil {
		return nil, err
	}
	for t.horizon > end && len(merged(groups, kernel.GroupShift(t.cut, t.horizon))) < each*leastGroups {
		t.horizon--
	}
	shift := kernel.GroupShift(t.cut, t.horizon)
	groups = merged(groups, shift)
	slices.SortStableFunc(groups, func(a, b group) int { return a.states - b.states })
	chosen, kept := map[uint64]bool{}, 0
	for i := min(each, len(groups)) / 2; i < len(groups); i += each { // some of every size
		chosen[groups[i].key] = true
		kept += groups[i].states
	}
	t.scale *= states / float64(kept)
	return func(pattern uint64) bool { return chosen[pattern>>shift] }, nil
}

type group struct {
	key    uint64
	states int
}

// patterns returns a group for each record, in order.
func (t *trial) patterns(ctx context.Context) (all []group, _ error) {
	err := t.engine.Sorter.Scan(ctx, t.states, runs.Everything, func(r *codec.Record) error {
		all = append(all, group{r.Pattern, r.Live})
		return nil
	})
	slices.SortFunc(all, func(a, b group) int { return cmp.Compare(a.key, b.key) })
	return all, err
}

// merged puts together the patterns that agree from a bit on.
func merged(patterns []group, shift uint) (groups []group) {
	for _, p := range patterns {
		if last := len(groups) - 1; last >= 0 && groups[last].key == p.key>>shift {
			groups[last].states += p.states
		} else {
			groups = append(groups, group{p.key >> shift, p.states})
		}
	}
	return groups
}

// read notes the states at the cut.
func (t *trial) read() {
	found, formula := t.states.Totals, t.sweep.At(t.cut.At)
	t.widest = max(t.widest, formula.States)
	t.readings = append(t.readings, forecast.Reading{
		Cut: t.cut.At, States: float64(max(1, found.States)) * t.scale / formula.States, Blocks: float64(max(1, found.Records)) * t.scale / formula.Blocks,
	})
}
