package method

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// Pick returns the index of the fastest method that fits some room, or -1 if none does.
func Pick(methods []Method, room float64) int {
	return slices.IndexFunc(methods, func(m Method) bool { return m.LeastDisk <= room })
}

// Usual returns the method that the goal asks for along each sweep that is worth a thought, the fastest by the formula first.
func (r Request) Usual(ctx context.Context) ([]Method, error) {
	const brief = 3e8 // ns, by the formula, of a run that does not repay pricing other sweeps
	if r.Problem.Swept == nil {
		moduli, err := r.usualModuli(1)
		return []Method{{Moduli: moduli, BoundBits: 1}}, err
	}
	sweeps, err := r.sweeps(ctx, !r.Goal.Counted.Halved)
	if err != nil {
		return nil, err
	}
	usual := Method{BoundBits: r.Problem.BoundBits(sweeps[0].Whole.Vertices, r.boundWorth(sweeps[0]))}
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
	return append(methods, others...), err
}

// Candidates returns the fastest of some priced methods and their variants, and then by their times those that need less disk than
// any faster one. The variants keep under the room by leaner steps, by slices, or by narrower moduli. It may leave
// out those that are slower than one which fits.
func (r Request) Candidates(ctx context.Context, ways []Method) ([]Method, error) {
	if ways[0].Sweep.Problem == nil || r.Goal.Kind == problem.KeptSteps {
		return ways, nil
	}
	list := r.newShortlist(ways)
	if err := list.addLean(ctx, ways); err != nil {
		return nil, err
	}
	// More passes can be faster only than one that waits for the disk.
	ranked := r.ranked(list.methods)
	if best := Pick(ranked, r.Room); best >= 0 && !ranked[best].Schedule.Spills {
		return ranked, nil
	}
	narrower, err := list.addNarrower(ctx, ways)
	if err == nil {
		err = list.addLean(ctx, narrower)
	}
	return r.ranked(list.methods), err
}

// A shortlist gathers priced methods. toBeat is the time of the fastest so far that fits.
type shortlist struct {
	Request
	methods []Method
	toBeat  float64
}

func (r Request) newShortlist(methods []Method) *shortlist {
	l := &shortlist{Request: r, toBeat: math.Inf(1)}
	for _, m := range methods {
		l.add(m)
	}
	return l
}

func (l *shortlist) add(m Method) {
	l.methods = append(l.methods, m)
	if m.LeastDisk <= l.Room && l.HasMemoryFor(m) {
		l.toBeat = min(l.toBeat, m.Seconds)
	}
}

// addLean adds each of some methods that does not fit with its steps cut to the room, unless that cannot be the fastest or cannot fit.
func (l *shortlist) addLean(ctx context.Context, methods []Method) error {
	const mostSpared = 0.6 // by the ends of the steps alone
	for _, m := range bySeconds(methods) {
		if m.LeastDisk <= l.Room || m.Seconds >= l.toBeat {
			continue
		} else if mayFit := len(m.Sweep.Stretches()) > 0 || (1-mostSpared)*m.LeastDisk < l.Room; !mayFit {
			continue
		}
		lean := m
		lean.Ceiling = l.Room
		lean, err := l.Priced(ctx, lean)
		if err != nil {
			return err
		}
		lean.Seconds = max(lean.Seconds, math.Nextafter(m.Seconds, math.Inf(1)))
		l.add(lean)
	}
	return nil
}

func bySeconds(methods []Method) []Method {
	return slices.SortedStableFunc(slices.Values(methods), func(a, b Method) int { return cmp.Compare(a.Seconds, b.Seconds) })
}

// addNarrower adds and returns some methods in passes modulo primes of each whole number of bytes, which is how weights are stored.
// Exact states can be carried on modulo a prime, whereas a pass modulo another prime must begin again.
func (l *shortlist) addNarrower(ctx context.Context, wide []Method) (narrower []Method, _ error) {
	for _, m := range wide {
		if l.Goal.Modulus != nil || m.Moduli != nil && m.Start != (forecast.Start{}) {
			continue
		}
		finished := slices.Clip(m.Moduli[:m.Finished])
		m.Moduli = append(finished, big.NewInt(251), big.NewInt(241))[:max(2, m.Finished+1)]
		if fastest, err := l.Priced(ctx, m); err != nil || fastest.Seconds >= l.toBeat { // no passes are fewer or narrower
			continue
		}
		m.BoundBits = min(m.BoundBits, l.Problem.BoundBits(m.Sweep.Whole.Vertices, passesWorth(m.Sweep)))
		for width := widestModulus; width > 0; width -= 8 {
			var err error
			if m.Moduli, err = l.primes(finished, width, m.BoundBits); err == nil && len(m.Moduli) > 1 {
				m, err = l.Priced(ctx, m)
				narrower = append(narrower, m)
				l.add(m)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return narrower, ctx.Err()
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

// measure has a trial sweep made where the formula may be far off. It counts the states of a plane graph well, and the states of
// a box of short edges that does not wrap, in which paths soon find every way to cross.
func (r Request) measure(ctx context.Context, m Method) ([]forecast.Reading, error) {
	const outOfReach = 1e16 // states, whatever a trial may find
	const leastMemory, mostMemory = 8 << 20, 1 << 30
	p, spec := m.Sweep.Problem, r.Problem.Job.Graph
	compact := spec.Traits().Reach == 1 && spec.Periodic == nil && p.Anchors == nil
	worth, isBounded := 5e8, p.MostEdges() < p.Vertices() // ns by the formula
	if isBounded {                                        // the formula may then be five times too low
		worth /= 5
	}
	unsure := p.Directed || isBounded || p.Paired() && !m.Sweep.Layout(p).Planar && !compact
	if r.Measure == nil || !unsure || p.Series() || m.Sweep.Nanos < worth || m.Sweep.Peak > outOfReach || r.Memory < r.floor(m) {
		return nil, nil
	}
	free := r.Memory - r.floor(m) + step.LeastEngine(m.Sweep, m.WordBits())
	return r.Measure(ctx, m.Sweep, min(max(leastMemory, free/2), mostMemory)) // half is left for the lists of its groups
}

// ranked returns methods by their times, without those that are no leaner than a faster one or are above the memory. If all are, it returns the first.
func (r Request) ranked(methods []Method) (kept []Method) {
	isLeaner := func(m, than Method) bool {
		const worthWhile = 0.98
		return m.LeastDisk-FixedFiles < worthWhile*(than.LeastDisk-FixedFiles) || m.LeastDisk <= r.Room && than.LeastDisk > r.Room
	}
	for _, m := range bySeconds(methods) {
		if r.HasMemoryFor(m) && (kept == nil || isLeaner(m, kept[len(kept)-1])) {
			kept = append(kept, m)
		}
	}
	if kept == nil {
		return methods[:1]
	}
	return kept
}
