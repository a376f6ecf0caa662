package forecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A Stretch is a part of a sweep that swells between two narrow cuts, and can be made a [cuts.Slice] at a time.
//
// A digit of the last cut is final once all its neighbours in the stretch are swept. States that differ in
// a final digit never meet again, so only the work before the digits are final is done for every slice.
type Stretch struct {
	// Whole is the slice that has all the codes.
	Whole cuts.Slice

	problem *cuts.Problem
	order   *cuts.Order
	// degrees has the chance of each degree at each digit.
	degrees [][3]float64
	// shared has, for each cut from Whole.From on, the part of the states that neighbouring slices have in common.
	shared []float64
}

const (
	// mostDigits give 59,049 codes, of which the commonest has about a fiftieth of the states.
	mostDigits = 10
	// A narrow cut has at most the part narrowShare of the bytes at the peak beside it, and two have at most bothShare. One with the part slightShare need be no valley.
	narrowShare, bothShare, slightShare = 0.6, 0.75, 0.02
)

// Stretches returns the stretches of the sweep that are worth slicing. They may overlap, and do not depend on what a run
// observes.
func (s Sweep) Stretches() []*Stretch {
	if s.Problem.Series() || s.stride > 1 {
		return nil
	}
	s = s.unseen()
	if s.stretches != nil {
		return s.stretches
	}
	v := valleys{Sweep: s, cut: cuts.NewCut(s.Problem, s.Order), least: slightShare * s.PeakBytes()}
	for cut := 0; cut <= s.last; cut++ {
		v.cut.MoveTo(cut)
		v.bytes = append(v.bytes, s.At(cut).DiskBytes(0))
		v.mayEnd = append(v.mayEnd, s.Mirror == nil || v.cut.Folds())
	}
	s.stretches = append(append([]*Stretch{}, v.between(0, s.last)...), v.toTheSeam()...)
	return s.stretches
}

// valleys finds the narrow cuts of a sweep.
type valleys struct {
	Sweep
	cut *cuts.Cut
	// For each cut: its bytes on the disk, and whether a slice may end there. A peak below least is left whole.
	bytes  []float64
	mayEnd []bool
	least  float64
}

// between returns the stretch round the highest peak between two cuts, and the stretches on either side of it.
func (v valleys) between(first, last int) []*Stretch {
	peak := first + slices.Index(v.bytes[first:last+1], slices.Max(v.bytes[first:last+1]))
	if last-first < 2 || v.bytes[peak] < v.least {
		return nil
	}
	// The states grow from one valley to the next, so a valley before the peak is soon undercut by earlier cuts.
	from, end := v.descend(peak, first, 3), v.descend(peak, last, max(3, v.Frontier/3))
	if from == peak || end == peak || v.bytes[from]+v.bytes[end] > bothShare*v.bytes[peak] {
		return nil
	}
	return slices.Concat(v.between(first, from), v.stretch(cuts.Slice{From: from, End: end}), v.between(end, last))
}

// toTheSeam returns a few stretches whose slices are glued at once, so that the seam is never stored whole. Each begins at a smaller cut than the last.
func (v valleys) toTheSeam() (stretches []*Stretch) {
	const smaller, most = 0.72, 4
	if v.Problem.Half == nil {
		return nil
	}
	below := smaller * v.bytes[v.last]
	for cut := v.last - 1; cut >= max(0, v.last-2*v.Frontier) && len(stretches) < most; cut-- {
		if v.mayEnd[cut] && v.bytes[cut] <= below {
			stretches = append(stretches, v.stretch(cuts.Slice{From: cut, End: v.last, Glued: true})...)
			below = smaller * v.bytes[cut]
		}
	}
	return stretches
}

// stretch returns that between the cuts of a slice, or none if it has no digits to be sliced by.
func (v valleys) stretch(slice cuts.Slice) []*Stretch {
	v.cut.MoveTo(slice.End)
	if slice.Digits = earliestFinal(v.cut, slice); slice.Digits == nil || !v.mayEnd[slice.End] {
		return nil
	}
	return []*Stretch{v.NewStretch(slice)}
}

// descend returns the first narrow cut on the way from a peak to a limit, or else that limit. A valley is lower than the cuts within its reach.
func (v valleys) descend(peak, limit, reach int) int {
	for cut := peak; cut != limit; cut += cmp.Compare(limit, peak) {
		around := v.bytes[max(0, cut-reach):min(len(v.bytes), cut+reach+1)]
		isValley := v.bytes[cut] <= narrowShare*v.bytes[peak] && v.bytes[cut] <= 1.01*slices.Min(around)
		if v.mayEnd[cut] && (isValley || v.bytes[cut] <= slightShare*v.bytes[peak]) {
			return cut
		}
	}
	return limit
}

// finalAt returns the cut from which a frontier vertex has had the degree that it has now.
func finalAt(c *cuts.Cut, v int) (cut int) {
	for _, u := range c.Behind(v) {
		cut = max(cut, 1+slices.Index(c.Order.Vertices, u))
	}
	return cut
}

// earliestFinal returns the digits by which to slice a cut, each beside its images.
func earliestFinal(c *cuts.Cut, slice cuts.Slice) (digits []int) {
	final := map[int]int{}
	for _, v := range c.Frontier {
		for _, w := range slice.Orbit(c.Problem, c.Order, v) {
			final[v] = max(final[v], finalAt(c, w))
		}
	}
	for _, v := range slices.SortedFunc(slices.Values(c.Frontier), func(a, b int) int { return cmp.Or(final[a]-final[b], a-b) }) {
		orbit, chances := slice.Orbit(c.Problem, c.Order, v), degreeChances(c, v)
		if isSettled := slices.Max(chances[:]) == 1; !isSettled && !slices.Contains(digits, v) && len(digits)+len(orbit) <= mostDigits {
			digits = append(digits, orbit...)
		}
	}
	return digits
}

// NewStretch returns the stretch of which a slice is a part.
func (s Sweep) NewStretch(slice cuts.Slice) *Stretch {
	slice.First, slice.Limit = 0, slice.Codes()
	t := &Stretch{Whole: slice, problem: s.Problem, order: s.Order, shared: slices.Repeat([]float64{1}, 1+slice.End-slice.From)}
	c := cuts.NewCut(s.Problem, s.Order)
	c.MoveTo(slice.End)
	// A slice's range ends within the codes that share some leading digits. Its neighbour has those digits too, until further
	// digits are final.
	alike, final := 1.0, slice.From
	for i, v := range slice.Digits {
		chances := degreeChances(c, v)
		t.degrees = append(t.degrees, chances)
		alike *= chances[0]*chances[0] + chances[1]*chances[1] + chances[2]*chances[2]
		final = max(final, finalAt(c, v))
		if slices.ContainsFunc(slice.Orbit(s.Problem, s.Order, v), func(w int) bool { return slices.Index(slice.Digits, w) > i }) {
			continue
		}
		for cut := max(final, slice.From+1); cut <= slice.End; cut++ {
			t.shared[cut-slice.From] = alike
		}
	}
	t.shared[slice.End-slice.From] = 0
	return t
}

// Alive returns the part of the states at a cut that lead to a slice with the given share of the last cut's.
func (t *Stretch) Alive(cut int, share float64) float64 {
	if cut <= t.Whole.From || cut > t.Whole.End {
		return 1
	}
	return min(1, share+t.shared[cut-t.Whole.From])
}

// Sliced returns the sweep with the sizes of one slice of a stretch.
func (s Sweep) Sliced(t *Stretch, share float64) Sweep {
	f := s.resized(func(cut int, size Size) Size { return size.scaled(t.Alive(cut, share)) })
	f.Peak, s.Forecast = s.Peak, f
	return s
}

// Shares returns, for each code and then for the end of all, the forecast part of the states that lie in lesser codes.
func (t *Stretch) Shares() []float64 {
	chances := []float64{1}
	for _, degree := range t.degrees {
		longer := make([]float64, 0, 3*len(chances))
		for _, chance := range chances {
			longer = append(longer, chance*degree[0], chance*degree[1], chance*degree[2])
		}
		chances = longer
	}
	below := make([]float64, 1+len(chances))
	for code, deciding := range t.Whole.Deciding(t.problem, t.order) {
		below[deciding+1] += chances[code]
	}
	for code := range chances {
		below[code+1] += below[code]
	}
	return below
}

// A batch is a number of slices of one size, each of which takes the same steps.
type batch struct {
	slices float64
	Schedule
}

// cost returns the time of a batch, with the penalty for passing the ceiling.
func (m Machine) cost(b batch) float64 {
	return b.slices*b.Wall(m.Threads) + m.penalty(Step{Need: b.Frugal})
}

// bestBatch returns the cheapest way to make a part of a stretch in slices of one of the given shares, which fall.
// The part done has been made before the batch.
func (m Machine) bestBatch(s Sweep, t *Stretch, done, part float64, shares []float64) (best batch, index int) {
	least := math.Inf(1)
	for i, share := range shares {
		b := batch{slices: part / share}
		b.Schedule, _ = m.SliceSteps(s, t, max(0, done+part-share), share, Start{At: t.Whole.From})
		if cost := m.cost(b); cost > 1.3*least {
			break
		} else if cost < 0.98*least {
			best, index, least = b, i, cost
		}
	}
	return best, index
}

// sliceShares are the fractions of a stretch's last cut that are tried as the size of a slice.
var sliceShares = []float64{1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6, 1. / 8, 1. / 10, 1. / 12, 1. / 16, 1. / 20, 1. / 25, 1. / 32, 1. / 48, 1. / 64}

// sliced returns the step that makes a stretch in slices, under the ceiling if it can. The last cut grows beside
// them, so each quarter of the stretch may take smaller ones than the one before.
func (m Machine) sliced(s Sweep, t *Stretch) Step {
	batches := 4.0
	whole, shares := Step{End: t.Whole.End, Linger: LeastLinger, Stretch: t, spills: true}, sliceShares
	if t.Whole.Glued {
		whole.End, batches = len(s.Vertices), 1
	}
	for done := 0.0; done < 1; done += 1 / batches {
		b, index := m.bestBatch(s, t, done, 1/batches, shares)
		shares = shares[index:]
		whole.batches = append(whole.batches, b)
		whole.Slices, whole.Need = whole.Slices+b.slices, max(whole.Need, b.Frugal)
		whole.Nanos, whole.Written = whole.Nanos+b.slices*b.Work(), whole.Written+b.slices*b.Written
	}
	return whole
}

// NextShare returns the best share of a stretch for the next slice, once the given part is done.
func (m Machine) NextShare(s Sweep, t *Stretch, done float64) float64 {
	const most = 256
	left, least, best := max(1e-9, 1-done), math.Inf(1), 0.0
	for n := 1; n <= most; n += 1 + n/5 {
		b, share := batch{slices: float64(n)}, left/float64(n)
		b.Schedule, _ = m.SliceSteps(s, t, done, share, Start{At: t.Whole.From})
		if cost := m.cost(b); cost > 1.3*least {
			break
		} else if cost < 0.98*least {
			best, least = share, cost
		}
	}
	return best
}

// SliceSteps returns the steps that are left of a slice with some share of a stretch, and the forecast of its sizes.
// The part done has been made before it.
func (m Machine) SliceSteps(s Sweep, t *Stretch, done, share float64, start Start) (slice Schedule, _ Sweep) {
	made := (done + share) * s.At(t.Whole.End).DiskBytes(m.WordBits)
	if t.Whole.Glued {
		made = 0
	}
	m.stretch, m.beside = t, s.At(t.Whole.From).DiskBytes(m.WordBits)+made
	m.share, s = share, s.Sliced(t, share)
	c := cuts.NewCut(s.Problem, s.Order)
	c.MoveTo(start.At)
	if start.At < t.Whole.End {
		slice.Steps = m.finishBegun(c, s, start)
		slice.Steps = append(slice.Steps, m.cutSpan(c, s, t.Whole.End, nil)...)
	}
	if t.Whole.Glued && start.At <= t.Whole.End {
		slice.Steps = append(slice.Steps, m.glue(s, share))
	}
	for i, step := range slice.Steps {
		slice.Steps[i].Linger = LeastLinger
		slice.Frugal, slice.Written = max(slice.Frugal, step.Need), slice.Written+step.Written
		slice.Spills = slice.Spills || step.spills && !m.piles(step.End)
	}
	return slice, s
}

// repeated returns the states that a step sweeps again because it is sliced.
func (step Step) repeated(s Sweep) (states float64) {
	if step.Stretch == nil {
		return 0
	}
	for cut := step.Stretch.Whole.From + 1; cut <= step.Stretch.Whole.End; cut++ {
		states += s.At(cut).States * (step.Slices*step.Stretch.Alive(cut, 1/step.Slices) - 1)
	}
	return states
}

// mayHelp reports whether a stretch comes near the ceiling if it is whole, and its narrow cuts leave room for slices.
func (m Machine) mayHelp(s Sweep, t *Stretch) bool {
	const near = 0.7
	peak, beside := 0.0, s.At(t.Whole.From).DiskBytes(m.WordBits)
	for cut := t.Whole.From; cut <= t.Whole.End; cut++ {
		peak = max(peak, s.At(cut).DiskBytes(m.WordBits))
	}
	if !t.Whole.Glued {
		beside += s.At(t.Whole.End).DiskBytes(m.WordBits)
	}
	return peak > near*m.Ceiling && beside*s.margin() < m.Ceiling
}

// piles reports whether the states at a cut join those of earlier slices on the disk.
func (m Machine) piles(cut int) bool {
	return m.stretch != nil && cut == m.stretch.Whole.End && !m.stretch.Whole.Glued
}
