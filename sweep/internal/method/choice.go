package method

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/problem"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
)

// A Choice is what the planner tells a run. Forecasts of the disk can be far too high, and nearly all of a sweep's cost lies near
// its peak, so a run may take a method that is not forecast to fit, and change it on the way up.
type Choice struct {
	// Taken is the method to go on by. Expected is the fastest that is forecast to fit, or else the leanest.
	Taken, Expected Method
	// Fastest is the fastest, whatever the disk.
	Fastest Method
	// Fits is set if Expected does, and Hopeless if no method could.
	Fits, Hopeless bool
}

// worthHoping is the factor by which a method must be faster than a safe one, to be worth the risk of beginning a pass again.
const worthHoping = 1.4

// Hope returns the least part of a method's forecast of the disk that it may need.
func (r Request) Hope(m Method) float64 {
	if r.Wary || m.Sweep.Problem == nil {
		return 1
	}
	return m.Sweep.Hope()
}

// Choose chooses among some priced methods and their variants.
func (r Request) Choose(ctx context.Context, ways []Method) (Choice, error) {
	safe, err := r.Candidates(ctx, ways)
	if err != nil {
		return Choice{}, err
	}
	c := Choice{Fastest: safe[0], Expected: safe[len(safe)-1]}
	if at := Pick(safe, r.Room); at >= 0 {
		c.Expected, c.Fits = safe[at], true
	}
	c.Taken = c.Expected
	if c.Fits && c.Expected.Seconds <= worthHoping*c.Fastest.Seconds {
		return c, nil
	}
	hopeful := safe
	if hope := r.Hope(ways[0]); hope < 1 {
		r.Room /= hope
		hopeful, err = r.Candidates(ctx, ways)
	}
	at := Pick(hopeful, r.Room)
	if c.Hopeless = at < 0 && !c.Fits; at >= 0 && (!c.Fits || c.Expected.Seconds > worthHoping*hopeful[at].Seconds) {
		c.Taken = hopeful[at]
	}
	return c, err
}

// Reconsider chooses again for a run that goes on by a method from its Start. If others is not nil, it gives the usual methods along other sweeps.
func (r Request) Reconsider(ctx context.Context, now Method, others func() ([]Method, error)) (Choice, error) {
	now.Ceiling = 0
	now, err := r.Priced(ctx, now)
	if err != nil || now.LeastDisk <= r.Room {
		return Choice{Taken: now, Expected: now, Fastest: now, Fits: true}, err
	}
	ways := []Method{now}
	if now.Start != (forecast.Start{}) {
		if ways, err = r.withAfresh(ctx, ways, now, now.Sweep, now.Readings); err != nil {
			return Choice{}, err
		}
	}
	c, err := r.Choose(ctx, ways)
	if isCostly := !c.Fits || c.Taken.Seconds > 2*now.Seconds; err == nil && isCostly && others != nil && !r.canWait(now) {
		if ways, err = r.withOthers(ctx, ways, others); err == nil {
			c, err = r.Choose(ctx, ways)
		}
	}
	if c.Hopeless || r.canWait(now) && !c.Taken.Continues(now) {
		c.Taken = now
	}
	return c, err
}

// Persist is Reconsider for a run that may not begin its pass again.
func (r Request) Persist(ctx context.Context, now Method) (Choice, error) {
	now.Ceiling = 0
	now, err := r.Priced(ctx, now)
	if err != nil {
		return Choice{}, err
	}
	c, err := r.Choose(ctx, []Method{now})
	if c.Hopeless || c.Taken.Restarts(now) {
		c.Taken = now
	}
	return c, err
}

// canWait reports whether a method may try its next step, and turn to residues later. If that step fails, part of one pass is lost, whereas
// residues take several, so it is tried on a slender hope. A stretch that is passed cannot be sliced any more.
func (r Request) canWait(now Method) bool {
	if len(now.Schedule.Steps) == 0 {
		return true
	}
	next := now.Schedule.Steps[0]
	return now.Moduli == nil && r.Goal.Modulus == nil && !r.Wary && math.Pow(r.Hope(now), 2)*next.Need <= r.Room && r.Stored <= r.Room && !Enters(now.Sweep.Stretches(), now.Start.At, next.End)
}

// Enters reports whether a step from one cut to another begins or passes the start of any stretch.
func Enters(stretches []*forecast.Stretch, from, end int) bool {
	return slices.ContainsFunc(stretches, func(t *forecast.Stretch) bool { return from <= t.Whole.From && t.Whole.From < end })
}

// withAfresh appends a method that begins the present pass again, along a sweep.
func (r Request) withAfresh(ctx context.Context, ways []Method, m Method, s forecast.Sweep, readings []forecast.Reading) ([]Method, error) {
	m.Start, m.Sweep, m.Readings = forecast.Start{}, s, readings
	m, err := r.Priced(ctx, m)
	return append(ways, m), err
}

// withOthers appends the first of some methods along each other sweep, whose forecast is taken to be as far off.
func (r Request) withOthers(ctx context.Context, ways []Method, others func() ([]Method, error)) ([]Method, error) {
	now := ways[0]
	usual, err := others()
	for i := 0; i < len(usual) && err == nil; i++ {
		if other := usual[i]; !other.SweepsAs(now) {
			ways, err = r.withAfresh(ctx, ways, now, other.Sweep.Like(now.Sweep), other.Readings)
		}
	}
	return ways, err
}

// SweepsAs reports whether two methods make the same states.
func (m Method) SweepsAs(other Method) bool {
	a, b := m.Sweep, other.Sweep
	return slices.Equal(a.Vertices, b.Vertices) && slices.Equal(a.Place, b.Place) && slices.Equal(a.Mirror, b.Mirror) && a.Planar == b.Planar
}

// HasModuliOf reports whether two methods have the same passes.
func (m Method) HasModuliOf(other Method) bool {
	return slices.EqualFunc(m.Moduli, other.Moduli, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// Restarts reports whether a method cannot go on from the states of another.
func (m Method) Restarts(other Method) bool {
	return m.Start != other.Start || !m.SweepsAs(other) || other.Moduli != nil && !m.HasModuliOf(other)
}

// Continues reports whether a method differs from another in no more than its steps.
func (m Method) Continues(other Method) bool {
	return !m.Restarts(other) && m.HasModuliOf(other)
}

// Ladder returns the fastest of some methods and their variants, and then those that are taken in ever less room.
func (r Request) Ladder(ctx context.Context, ways []Method) (ladder []Method, _ error) {
	const rung = 0.8
	if r.Room = 0; r.Goal.Kind == problem.KeptSteps {
		return ways, nil
	}
	narrower, err := r.newShortlist(ways).addNarrower(ctx, ways)
	plain := r.ranked(slices.Concat(ways, narrower))
	for r.Room = math.Inf(1); err == nil; {
		list := r.newShortlist(plain)
		err = list.addLean(ctx, plain)
		methods := r.ranked(list.methods)
		at := Pick(methods, r.Room)
		if at < 0 {
			return r.ranked(append(ladder, plain[len(plain)-1])), err
		}
		ladder, r.Room = append(ladder, methods[at]), FixedFiles+rung*(methods[at].LeastDisk-FixedFiles)-1
	}
	return nil, err
}

// Merged returns a ladder with one more method in its place.
func (r Request) Merged(ladder []Method, m Method) []Method {
	return r.ranked(append([]Method{m}, ladder...))
}
