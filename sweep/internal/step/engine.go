// Package step makes the states at one cut from those at an earlier one. It
// owns the memory, and gives groups to threads.
//
// The states come a slab at a time. Threads take ranges of a slab and sweep
// each group through all the step's vertices while it is in the cache. Groups
// that are too large for a thread's room, or for its share of the time, are set
// aside and swept by many threads together:
//
//   - over several vertices, in two shorter steps of their own, in which they
//     fall into smaller groups;
//   - over one vertex, in portions of the result;
//   - in the gluing of a halved sweep, in parts of their sum.
//
// Each of those ends with a few threads still at work. The others meanwhile take the small
// groups of the same slab, and then those of the next.
package step

import (
	"context"
	"errors"
	"math/big"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/glue"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// An Engine runs the steps of a sweep within a budget, one at a time. After an
// error it is good only for Close.
type Engine struct {
	// Sorter holds the states between steps.
	Sorter *runs.Sorter

	budget  Budget
	sweep   forecast.Sweep
	cut     *cuts.Cut
	space   mem.Space
	tables  *kernel.Tables
	workers []*worker
	crew    *crew.Crew
	untune  func()
	read    atomic.Uint64 // the work of what the current step is done with
}

// The numbers of states from which huge pages repay zeroing, and the memory repays freeing by all the threads.
const hugePagesAbove, emptiedAbove = 1e5, 1e7

// New returns an engine that counts modulo the modulus, or exactly if it is nil.
func New(files vfs.FS, b Budget, s forecast.Sweep, modulus *big.Int) (*Engine, error) {
	p := s.Problem
	e := &Engine{budget: b, sweep: s, cut: cuts.NewCut(p, s.Order), space: mem.Space{Huge: s.Peak > hugePagesAbove}}
	e.crew = crew.New(b.Threads)
	if b.heap > 0 {
		e.untune = tune(b)
	}
	e.Sorter, e.tables = runs.NewSorter(files, &e.space, b.Budget), kernel.NewTables(&e.space, b.tables)
	for range b.Threads {
		e.workers = append(e.workers, &worker{
			kernel:  kernel.New(&e.space, b.blocks, b.weights, e.tables, modulus),
			records: mem.Make[codec.Record](&e.space, b.blocks)[:0],
		})
	}
	e.SetModulus(modulus)
	if err := e.space.Err(); err != nil {
		return nil, errors.Join(err, e.free())
	}
	return e, nil
}

// SetModulus has the steps from now on count modulo a number, or exactly if it is nil. Exact states may be carried on modulo any.
func (e *Engine) SetModulus(modulus *big.Int) {
	var seam *kernel.Seam
	if half := e.cut.Problem.Half; half != nil {
		e.cut.MoveTo(half.Seam)
		seam = kernel.NewSeam(e.cut)
	}
	for _, w := range e.workers {
		w.kernel.SetModulus(modulus)
		if seam != nil {
			w.gluer = glue.New(w.kernel, seam, e.sweep, modulus)
		}
	}
}

// Follow gives the steps from now on another forecast of the same sweep. They make only a slice, unless that is nil.
func (e *Engine) Follow(s forecast.Sweep, slice *cuts.Slice) {
	e.sweep, e.cut.Filter = s, nil
	if slice != nil {
		e.cut.Filter = cuts.NewFilter(s.Problem, s.Order, *slice)
	}
}

// Close waits for the background, which cancelling the steps' context cuts
// short, and frees the engine's memory with all states in it.
func (e *Engine) Close() error {
	_ = e.Sorter.Wait() // whoever needed that work has had its error
	return e.free()
}

func (e *Engine) free() error {
	e.crew.Disband()
	if e.untune != nil {
		e.untune()
	}
	if e.sweep.Peak > emptiedAbove {
		e.space.Empty(e.budget.Threads)
	}
	return e.space.Close()
}

// Start returns the states before the first vertex: one empty configuration.
func (e *Engine) Start(ctx context.Context) (*runs.States, error) {
	sink := e.Sorter.NewSink(ctx, runs.Output{}, nil)
	if err := sink.Port(0).Put(&codec.Record{Count: 1, Live: 1, Width: 1}, nil, []uint64{1}, 1); err != nil {
		return nil, err
	}
	return sink.Finish()
}

// Read returns the work of the records that the current step is done with. It
// may be called from any goroutine.
func (e *Engine) Read() uint64 { return e.read.Load() }

// ResetRead forgets what the last step read.
func (e *Engine) ResetRead() { e.read.Store(0) }

// Output returns how the states at a cut are written.
func (e *Engine) Output(folder runs.Folder, cut int, linger float64) runs.Output {
	e.cut.MoveTo(cut)
	out := runs.Output{Folder: folder, Cut: cut, KeyBits: 2 * len(e.cut.Frontier), Linger: linger}
	if e.cut.Problem.Glues(cut) {
		out.KeyBits += kernel.SeamShift
	}
	return out
}

// Detour has the steps follow a branch from a fork, until the function it returns is called.
func (e *Engine) Detour(branch *cuts.Problem, fork int) (back func()) {
	return e.cut.Detour(branch, fork)
}

// GroupShift returns the bit from which the patterns of a step's groups agree.
func (e *Engine) GroupShift(from, end int) uint {
	e.cut.MoveTo(from)
	return kernel.GroupShift(e.cut, end)
}

// An Outcome is what a step, or a part of one, found on the way.
type Outcome struct {
	Read   runs.Totals    `json:"read"`
	Counts []kernel.Count `json:"counts,omitempty"`
	// Work is the number of states at the cuts that it reached.
	Work uint64 `json:"work"`
}

// Merge adds the outcome of another part of the step.
func (o *Outcome) Merge(other Outcome) {
	o.Read.Merge(other.Read)
	o.Counts = append(o.Counts, other.Counts...)
	o.Work += other.Work
}
