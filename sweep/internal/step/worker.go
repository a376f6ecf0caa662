package step

import (
	"context"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/glue"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A worker feeds one thread's kernel with groups.
type worker struct {
	kernel  *kernel.Kernel
	gluer   *glue.Gluer // if the sweep is halved
	groups  runs.Groups
	records []codec.Record
}

// A round is the sweep of some states in memory through a leg.
type round struct {
	*passage
	leg *leg
	in  *runs.States
	// grain is the work of a group that would keep the other threads waiting.
	grain uint64
}

func (r round) isLarge(work uint64) bool { return work >= min(r.grain, r.leg.tooLarge.Load()) }

// findings are the totals of the groups that have been swept, and those that have been set aside.
type findings struct {
	read  runs.Totals
	large []runs.Part
}

// Groups are gathered until they have this much work, since a union of groups
// is swept like one.
const batchWork = 16 << 10

// A batch is the groups whose records a worker holds.
type batch struct {
	runs.Part
	groups int
	totals runs.Totals
}

// sweepRange sweeps the groups in a range, or sets them aside.
func (w *worker) sweepRange(ctx context.Context, r round, within runs.Range) (found findings, _ error) {
	for limit := uint64(batchWork); ; {
		failed, err := w.sweepBatches(ctx, r, within, limit, &found)
		if failed == nil {
			return found, err
		}
		within.First, limit = failed.First, failed.Work/4
	}
}

// sweepBatches stops at a batch of several groups that does not fit, and returns it.
func (w *worker) sweepBatches(ctx context.Context, r round, within runs.Range, limit uint64, f *findings) (failed *batch, err error) {
	var b batch
	l := r.leg
	w.groups.Reset(r.in, within, l.shift)
	for w.records = w.records[:0]; ; {
		g, found := w.groups.Next()
		if found && l.only != nil && !l.only(g.First) {
			continue
		}
		aside := found && (r.isLarge(g.Work) || g.Records > cap(w.records))
		if b.groups > 0 && (!found || aside || b.Work+g.Work > limit || len(w.records)+g.Records > cap(w.records)) {
			switch err := l.stage.groups(ctx, w); {
			case err == kernel.ErrTooBig && b.groups > 1:
				return new(b), nil
			case err == kernel.ErrTooBig:
				// The try was wasted, and would be on any group that is much larger.
				f.large = append(f.large, b.Part)
				l.tooLarge.Store(min(l.tooLarge.Load(), b.Work+b.Work/4))
			case err != nil:
				return nil, err
			default:
				f.read.Merge(b.totals)
				r.credit(l, b.Work)
			}
			b, w.records = batch{}, w.records[:0]
		}
		if err := ctx.Err(); err != nil || !found {
			return nil, err
		}
		if aside {
			f.large = append(f.large, g.Part)
			continue
		}
		b.groups++
		if b.groups == 1 {
			b.First = g.First
		}
		b.Last, b.Work, b.Room = g.Last, b.Work+g.Work, b.Room+g.Room
		if w.records, err = w.groups.Append(w.records, &b.totals); err != nil {
			return nil, err
		}
	}
}
