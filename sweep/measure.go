package sweep

import (
	"context"

	"github.com/hamsweep/hamsweep/sweep/internal/step"
	"github.com/hamsweep/hamsweep/sweep/internal/trial"
)

// worthMeasuring is the time by the formula, in ns, from which a trial sweep is made.
const worthMeasuring = 5e8

// measure corrects the forecast by a trial sweep, where the formula is unsure. The trial has the memory of the
// floor, so that it does not depend on the cap.
func (r *run) measure(ctx context.Context) (err error) {
	const outOfReach = 1e16 // states, whatever a trial may find
	if r.problem == nil || !r.sweep.Unsure() || r.sweep.Nanos < worthMeasuring || r.sweep.Peak > outOfReach || r.Memory < r.floor() {
		return nil
	}
	memory := step.LeastEngine(r.problem, r.sweep, r.manifest.WordBits())
	if r.manifest.Readings, err = trial.Read(ctx, r.sweep, min(memory, 1<<33)); err != nil {
		return err
	}
	r.sweep = r.sweep.Corrected(r.manifest.Readings)
	return nil
}
