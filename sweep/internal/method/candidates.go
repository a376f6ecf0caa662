package method

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// Pick returns the index of the fastest method that fits some room, or -1 if none does.
func Pick(methods []Method, room float64) int {
	return slices.IndexFunc(methods, func(m Method) bool { return m.LeastDisk <= room })
}

// Candidates returns the fastest method, and then by their times those that need less disk than any faster one. It may
// leave out those that are slower than one which fits the machine.
func (r Request) Candidates(ctx context.Context) ([]Method, error) {
	const brief = 3e8 // ns, by the formula, of a run that does not repay pricing other sweeps
	if r.Problem.Swept == nil {
		moduli, err := r.usualModuli(1)
		return []Method{{Moduli: moduli, BoundBits: 1}}, err
	}
	sweeps, err := r.sweeps(ctx, !r.Goal.Counted.Halved)
	if err != nil {
		return nil, err
	}
	usual := Method{BoundBits: r.Problem.BoundBits(sweeps[0].Whole, r.boundWorth(sweeps[0]))}
	if usual.Moduli, err = r.usualModuli(usual.BoundBits); err != nil {
		return nil, err
	}
	methods, err := r.along(ctx, usual, sweeps[:1])
	// The numbers of configurations depend on the sweep, so kept steps have no choice.
	if err != nil || r.Goal.Kind == problem.KeptSteps || sweeps[0].Nanos < brief && Pick(methods, r.Room) == 0 {
		return methods, err
	}
	if r.Goal.Counted.Halved && !r.Whole && Pick(methods, r.Room) < 0 { // the recount is whole if it can be, and else halved along other cuts
		halves, _ := r.sweeps(ctx, true)
		sweeps = append(sweeps, halves...)
	}
	others, err := r.along(ctx, usual, sweeps[1:])
	if err != nil {
		return nil, err
	}
	methods = append(methods, others...)
	narrower, err := r.narrower(ctx, methods)
	return r.ranked(append(methods, narrower...)), err
}

// along returns a method along each of some sweeps, measured if need be, and priced.
func (r Request) along(ctx context.Context, m Method, sweeps []forecast.Sweep) (methods []Method, err error) {
	for _, m.Sweep = range sweeps {
		if m.Readings, err = r.measure(ctx, m); err != nil {
			return nil, err
		}
		m.Sweep = m.Sweep.Corrected(m.Readings)
		priced, err := r.Priced(ctx, m)
		if err != nil {
			return nil, err
		}
		methods = append(methods, priced)
	}
	return methods, nil
}

// measure has a trial sweep made where the formula may be far off. It counts the states of a plane graph well, and those
// of a box of short edges that does not wrap, in which paths soon find every way to cross.
func (r Request) measure(ctx context.Context, m Method) ([]forecast.Reading, error) {
	const worth, outOfReach = 5e8, 1e16 // ns by the formula; states, whatever a trial may find
	const leastMemory, mostMemory = 8 << 20, 1 << 30
	p, spec := m.Sweep.Problem, r.Problem.Job.Graph
	compact := spec.Traits().Reach == 1 && spec.Periodic == nil && p.Anchors == nil
	unsure := p.Directed || p.MostEdges() < p.Vertices() || p.Paired() && !m.Sweep.Layout(p).Planar && !compact
	if r.Measure == nil || !unsure || p.Series() || m.Sweep.Nanos < worth || m.Sweep.Peak > outOfReach || r.Memory < r.floor(m) {
		return nil, nil
	}
	free := r.Memory - r.floor(m) + step.LeastEngine(m.Sweep, m.WordBits())
	return r.Measure(ctx, m.Sweep, min(max(leastMemory, free/2), mostMemory)) // half is left for the lists of its groups
}

// narrower returns some methods in passes modulo primes of each whole number of bytes, which is how weights
// are stored. More passes can be faster only than one that waits for the disk.
func (r Request) narrower(ctx context.Context, wide []Method) (methods []Method, _ error) {
	ranked, toBeat := r.ranked(wide), math.Inf(1)
	if best := Pick(ranked, r.Room); r.Goal.Modulus != nil || best >= 0 && !ranked[best].Schedule.Spills {
		return nil, nil
	} else if best >= 0 {
		toBeat = ranked[best].Seconds
	}
	tightBound := sync.OnceValue(func() int { return r.Problem.BoundBits(wide[0].Sweep.Whole, passesWorth(wide[0].Sweep)) })
	for _, m := range wide {
		m.Moduli = []*big.Int{big.NewInt(251), big.NewInt(241)}
		if fastest, err := r.Priced(ctx, m); err != nil || fastest.Seconds >= toBeat { // no passes are fewer or narrower
			continue
		}
		m.BoundBits = tightBound()
		for width := widestModulus; width > 0; width -= 8 {
			var err error
			if m.Moduli, err = r.primes(width, m.BoundBits); err == nil && len(m.Moduli) > 1 {
				m, err = r.Priced(ctx, m)
				methods = append(methods, m)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return methods, ctx.Err()
}

// ranked returns methods by their times, without those that are no leaner than a faster one or are above the memory. If all are, it returns the first.
func (r Request) ranked(methods []Method) (kept []Method) {
	const leaner = 0.98
	for _, m := range slices.SortedStableFunc(slices.Values(methods), func(a, b Method) int { return cmp.Compare(a.Seconds, b.Seconds) }) {
		if r.HasMemoryFor(m) && (kept == nil || m.LeastDisk-FixedFiles < leaner*(kept[len(kept)-1].LeastDisk-FixedFiles)) {
			kept = append(kept, m)
		}
	}
	if kept == nil {
		return methods[:1]
	}
	return kept
}
