package recurrence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A Forecast is what a recurrence is expected to cost. It is rough: the order is guessed from the
// number of states, and the time grows as the order's cube.
type Forecast struct {
	// Job is as in a [Recurrence].
	Job           result.Job
	Order, Primes float64
	// Seconds is the time on this computer, and Bytes the memory for the answer.
	Seconds, Bytes float64
	// Disk is the bytes of the series, if they are kept, and LeastMemory the floor of a short one.
	Disk        float64
	LeastMemory int64
}

func (f Forecast) String() string {
	return fmt.Sprintf("an order of roughly %.2g, %.2g primes, %s of memory for the answer, and %s", f.Order, f.Primes, units.Bytes(f.Bytes), units.Time(f.Seconds))
}

// Plan forecasts what [Find] would do. It runs nothing.
func Plan(ctx context.Context, job result.Job, o Options) (Forecast, error) {
	s, err := newSearch(ctx, job, o)
	if err != nil {
		return Forecast{}, err
	}
	return s.forecast(), nil
}

// quickSeconds is the time that is spent unasked.
const quickSeconds = 2

func (s *search) planSeries(ctx context.Context, terms int) (sweep.Forecast, error) {
	o := s.Sweep
	o.Modulus = big.NewInt(math.MaxInt64)
	return sweep.Plan(ctx, s.series(terms), o)
}

func (s *search) threads() int { return cmp.Or(s.Sweep.Threads, runtime.GOMAXPROCS(0)) }

// forSeries returns the memory that is not set aside for the answer.
func (s *search) forSeries() int64 {
	spare := s.Sweep.Memory - s.sample.LeastMemory
	return s.Sweep.Memory - int64(min(s.forecast().Bytes, float64(spare/2)))
}

// floorOf returns the least memory for a series, or 0 if it cannot be planned.
func floorOf(ctx context.Context, series result.Job, o sweep.Options) int64 {
	f, err := sweep.Plan(ctx, series, o)
	if err != nil {
		return 0
	}
	return f.LeastMemory
}

// needsMemory refuses a series. The cap that it names has room for the longest that is expected, for the series of a proof, and
// for the answer.
func (s *search) needsMemory(ctx context.Context, series result.Job, o sweep.Options) error {
	const longestOverOrder = 4
	answer := s.forecast()
	longest := s.series(longestOverOrder * int(min(answer.Order+8, 1<<13)))
	floor := max(floorOf(ctx, series, o), floorOf(ctx, longest, o))
	if terms := 2*int(min(answer.Order, 1<<13)) + s.states; s.provesOn(terms) {
		o.Modulus = nil
		floor = max(floor, floorOf(ctx, s.series(terms), o))
	}
	return refusal{ram.TooLittle(s.Sweep.Memory, s.job, floor+int64(min(answer.Bytes, 1<<60)))}
}

// atOnce returns how many series to sweep side by side. One has too few states to keep many threads busy.
func (s *search) atOnce(ctx context.Context, terms int) int {
	f, err := s.planSeries(ctx, terms)
	if err != nil {
		return 1 // whose count reports it
	}
	return max(1, min(s.Sweep.Threads, int(s.forSeries()/(2*f.LeastMemory))))
}

// seconds is the core time of a series modulo a prime. Blocks are small, and cost about twice what the planner expects.
func (s *search) seconds(terms float64) float64 {
	return 2 * s.sample.CPUSeconds * terms / float64(s.first+s.firstTerms())
}

// termBits is the length of the last term of a series, at a little over half a bit for each vertex.
func (s *search) termBits(terms float64) float64 { return 0.6 * float64(s.width) * terms }

func (s *search) exactSeconds(terms int) float64 {
	const wordSeconds = 2e-9
	n := float64(terms)
	return s.seconds(n) + wordSeconds*s.termBits(n)/2/64*s.sample.TotalStates*n/float64(s.first+s.firstTerms())
}

// provesOn reports whether an exact series of the given number of terms is asked for, or quick.
func (s *search) provesOn(terms int) bool { return s.Prove || s.exactSeconds(terms) <= quickSeconds }

func (s *search) forecast() Forecast {
	f := Forecast{Job: s.job, Order: s.sample.PeakStates / 4, LeastMemory: s.sample.LeastMemory}
	for axis, length := range s.job.Graph.Shape[:len(s.job.Graph.Shape)-1] {
		if s.job.Graph.Wraps(axis) { // states that differ by a turn add nothing to the order
			f.Order /= float64(length)
		}
	}
	f.Order = math.Ceil(f.Order)
	const searchAndCheck = 4 // series that are swept alone
	f.Primes = math.Ceil(s.termBits(f.Order) / 4 / 64)
	f.Seconds = s.seconds(2*f.Order) * (searchAndCheck + math.Ceil(f.Primes/float64(min(s.Sweep.Threads, runtime.NumCPU()))))
	f.Bytes = 2 * f.Order * s.termBits(f.Order)
	const termBytes = 600 // each is a result of its own
	f.Disk = s.sample.Disk + (searchAndCheck+f.Primes)*2*f.Order*termBytes
	if s.Prove { // as numbers and as text
		terms := 2*int(min(f.Order, 1<<50)) + s.states
		f.Seconds += s.exactSeconds(terms)
		f.Bytes += float64(terms) * s.termBits(float64(terms))
		f.Disk += math.Round(float64(terms) * (termBytes + s.termBits(float64(terms))/2*math.Log10(2)))
	}
	return f
}

const hopelessSeconds = 365 * 24 * 3600

// admit refuses a search that is hopeless, or whose far term could not be held.
func (s *search) admit(ctx context.Context) error {
	f := s.forecast()
	if s.Sweep.Memory < s.sample.LeastMemory {
		o := s.Sweep
		o.Modulus = big.NewInt(math.MaxInt64)
		return s.needsMemory(ctx, s.series(s.firstTerms()), o)
	}
	if !s.Sweep.Force {
		_, tooLong := s.series(2 * int(min(f.Order, 1<<30))).Graph.Vertices()
		if tooLong != nil || f.Seconds > hopelessSeconds || f.Bytes > float64(s.Sweep.Memory) {
			return refuse("%s is out of reach: the forecast is %s; choose a narrower strip, or give --force", s.job, f)
		}
	}
	if s.At == nil || s.Modulus != nil || f.Seconds < quickSeconds { // it is then refused soon enough by its true growth
		return nil
	}
	growth, err := s.roughGrowth(ctx)
	return cmp.Or(err, s.holds(growth, f.Order))
}
