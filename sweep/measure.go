package sweep

import (
	"context"

	"github.com/hamsweep/hamsweep/sweep/internal/step"
	"github.com/hamsweep/hamsweep/sweep/internal/trial"
)

// worthMeasuring is the time by the formula, in ns, from which a trial sweep is made.
const worthMeasuring = 5e8

// measure corrects the forecast by a trial sweep, where the formula is unsure. With more memory it gets further.
func (r *run) measure(ctx context.Context) (err error) {
	const outOfReach = 1e16 // states, whatever a trial may find
	if r.problem == nil || !r.formulaIsUnsure() || r.sweep.Nanos < worthMeasuring || r.sweep.Peak > outOfReach || r.Memory < r.floor() {
		return nil
	}
	free := r.Memory - r.floor() + step.LeastEngine(r.problem, r.sweep, r.manifest.WordBits())
	// Half is left for the lists of its groups, where they are long.
	const least, most = 8 << 20, 1 << 30
	memory := min(max(least, free/2), most)
	if r.manifest.Readings, err = trial.Read(ctx, r.sweep, memory); err != nil {
		return err
	}
	r.sweep = r.sweep.Corrected(r.manifest.Readings)
	return nil
}

// formulaIsUnsure reports whether it may be far off. It counts the states of a plane graph well, and those of a box
// of short edges that does not wrap, in which paths soon find every way to cross.
func (r *run) formulaIsUnsure() bool {
	p, spec := r.problem, r.manifest.Job.Graph
	compact := spec.Traits().Reach == 1 && spec.Periodic == nil && p.Anchors == nil
	switch {
	case p.Series():
		return false
	case p.Directed || p.MostEdges() < p.Vertices():
		return true
	}
	return p.Paired() && !r.sweep.Layout(p).Planar && !compact
}
