// Package trace finds configurations by their numbers, from the kept steps of a whole sweep.
//
// The w partial configurations of a state are numbered from 0: first those that come from its
// first source over the last vertex swept, then those from its second, and so on. A number thus
// picks one source, and a number within it. That depends on the order of the vertices alone, and not
// on the steps. Under Boltzmann weights, a configuration has as many numbers as its weight.
//
// Weights within a step are not kept. A step is halved instead: the groups that hold a trail are swept
// again to its middle, the trails go back to there, and then through the first half.
package trace

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// followers are configurations that go back through a sweep in parties, each of which is at one state.
type followers interface {
	// words is the length of their numbers.
	words() int
	stateOf(party int32) kernel.State
	// part divides a party among the states before a vertex, in proportion to their weights, and appends the new
	// parties. The weights must add up to the party's own. It may be called for several parties at once.
	part(parties []party, of int32, vertex int, from sources) ([]party, error)
}

// A party has the group of some step that it came from.
type party struct {
	group uint64
	id    int32
}

// A Tracer takes batches of numbers back through a sweep.
type Tracer struct {
	engine *step.Engine
	folder runs.Folder // for states within a step that outgrow the memory
	cut    *cuts.Cut
	trails Trails
	spans  Spans
	// going is whichever of those is on its way back.
	going   followers
	pickers []*picker
}

// New returns a tracer whose threads together take about the given bytes to look up weights.
func New(engine *step.Engine, folder runs.Folder, p *cuts.Problem, o *cuts.Order, threads int, bytes int64) *Tracer {
	t := &Tracer{engine: engine, folder: folder, cut: cuts.NewCut(p, o), trails: Trails{vertices: len(p.Adj)}, spans: Spans{vertices: len(p.Adj)}}
	for range max(1, min(int64(threads), bytes/leastPickerBytes)) {
		t.pickers = append(t.pickers, &picker{bytes: min(bytes/int64(threads), mostPickerBytes)})
	}
	return t
}

// Trace finds the configurations of some numbers below the total, and calls begin before each of
// the steps. What it returns is valid until the next call.
func (t *Tracer) Trace(ctx context.Context, steps []runs.Kept, finals Finals, wanted []*big.Int, begin func(step int)) (*Trails, error) {
	t.going = &t.trails
	return &t.trails, t.backToStart(ctx, steps, t.trails.reset(wanted, finals), begin)
}

// Span is Trace for `count` consecutive numbers from `first`. If there are several, it gives up once they take more than the
// given bytes.
func (t *Tracer) Span(ctx context.Context, steps []runs.Kept, finals Finals, first *big.Int, count, bytes int64, begin func(step int)) (*Spans, error) {
	t.going = &t.spans
	return &t.spans, t.backToStart(ctx, steps, t.spans.reset(first, count, bytes, finals), begin)
}

func (t *Tracer) backToStart(ctx context.Context, steps []runs.Kept, parties []party, begin func(step int)) (err error) {
	end := t.trails.vertices
	for i, kept := range slices.Backward(steps) {
		begin(i)
		if parties, err = t.back(ctx, kept.At, end, kept.States, parties); err != nil {
			return err
		}
		end = kept.At
	}
	return nil
}

// back takes parties from the cut end to an earlier one, whose states it reads in one pass.
func (t *Tracer) back(ctx context.Context, from, end int, states *runs.States, parties []party) (arrived []party, _ error) {
	if len(parties) == 0 {
		return nil, nil
	}
	shift := t.findGroups(from, end, parties)
	if !states.InMemory() || end == from+1 {
		slices.SortFunc(parties, func(a, b party) int { return cmp.Compare(a.group, b.group) })
	}
	for slab, err := range t.engine.Sorter.Slabs(ctx, states, rangesOf(parties, shift, states), shift, 1) {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		n, last := 0, slab.Within[len(slab.Within)-1].Last
		for n < len(parties) && parties[n].group <= last {
			n++
		}
		within := parties[:n]
		parties = parties[n:]
		if n == 0 {
			continue
		} else if end == from+1 {
			within, err = t.pick(ctx, from, slab.States, within, shift)
		} else {
			within, err = t.backInTwo(ctx, from, end, slab, within, shift)
		}
		if err != nil {
			return nil, err
		} else if arrived == nil {
			arrived = within
		} else {
			arrived = append(arrived, within...)
		}
	}
	return arrived, nil
}

// findGroups gives parties at the cut end the groups that they came from, and returns the shift of those.
func (t *Tracer) findGroups(from, end int, parties []party) (shift uint) {
	t.cut.MoveTo(from)
	shift = kernel.GroupShift(t.cut, end)
	origins := kernel.NewOrigins(t.cut, end)
	for i, p := range parties {
		parties[i].group = origins.Group(t.going.stateOf(p.id).Pattern)
	}
	return shift
}

// seekBytes is about what it costs to start reading a run somewhere else.
const seekBytes = 256 << 10

// rangesOf returns the groups of parties in order, or one range of all if that is the less to read.
func rangesOf(parties []party, shift uint, states *runs.States) (ranges []runs.Range) {
	if states.InMemory() {
		return []runs.Range{runs.Everything}
	}
	low, most := uint64(1)<<shift-1, max(1, states.Size()/seekBytes/int64(max(1, len(states.Runs))))
	for i, p := range parties {
		if i > 0 && p.group == parties[i-1].group {
			continue
		} else if int64(len(ranges)) == most {
			return []runs.Range{{First: parties[0].group, Last: parties[len(parties)-1].group | low}}
		}
		ranges = append(ranges, runs.Range{First: p.group, Last: p.group | low})
	}
	return ranges
}

func (t *Tracer) backInTwo(ctx context.Context, from, end int, slab runs.Slab, parties []party, shift uint) ([]party, error) {
	middle, sorter, sources := (from+end)/2, t.engine.Sorter, groupFilter(parties, shift)
	sink := sorter.NewSink(ctx, runs.Output{Folder: t.folder, Cut: middle, Linger: 1, Scratch: true, Only: groupFilter(parties, t.findGroups(middle, end, parties))}, nil)
	if _, err := t.engine.Do(ctx, step.Step{From: from, End: middle, In: slab.States, Within: slab.Within, Only: sources, Out: sink, Folder: t.folder}); err != nil {
		return nil, err
	}
	between, err := sink.Finish()
	if err != nil {
		return nil, err
	}
	if parties, err = t.back(ctx, middle, end, between, parties); err != nil {
		return nil, err
	}
	if err := sorter.Discard(between); err != nil {
		return nil, err
	}
	return t.back(ctx, from, middle, slab.States, parties)
}

// groupFilter returns a test that the patterns of the parties' groups pass, and few others.
func groupFilter(parties []party, shift uint) func(pattern uint64) bool {
	size := 10 + bits.Len(uint(len(parties))/32) // of the set, as a power of 2
	set := make([]uint64, 1<<size/64)
	slot := func(pattern uint64) uint64 { return pattern >> shift * 0x9e3779b97f4a7c15 >> (64 - size) }
	for _, p := range parties {
		set[slot(p.group)/64] |= 1 << (slot(p.group) % 64)
	}
	return func(pattern uint64) bool { return set[slot(pattern)/64]>>(slot(pattern)%64)&1 == 1 }
}

// Of the room for drawing, one part in TrailShare is for the trails and one in LookupShare for
// looking up weights. The rest is for garbage.
const TrailShare, LookupShare = 2, 8
