package sweep

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A steering keeps a run within the disk. Between steps it asks the planner again, with the sizes that the run has found, and
// after a write that found no room it goes back to the snapshot and asks once more.
type steering struct {
	*run
	// trust is the part of the room that is planned on. It falls whenever a method that was to fit does not.
	trust float64
	// need is the forecast of the step under way, and failures counts the writes that found no room.
	need     float64
	failures int
	// mostShare bounds the next slice, after one has proved too large.
	mostShare float64
	// pricedRoom is the room when the planner was last asked, and planning the time that it has taken.
	pricedRoom float64
	planning   time.Duration
	stretches  []*forecast.Stretch
	// restarted is set if a pass has begun again since the last failure. Forecasts alone may not make it do so twice, or it might never end.
	restarted bool
}

// errAfresh ends a pass that is to begin again by another method.
var errAfresh = errors.New("the pass begins again")

// A noRoom is the failure of a step's write, after which the run may go on in another way.
type noRoom struct{ error }

func (n noRoom) Unwrap() error { return n.error }

// measureRoom finds the room of a run that holds some bytes.
func (s *steering) measureRoom(stored int64) {
	s.findRoom(s.dir, s.diskCap(), stored)
	s.ask.Room *= s.trust
}

// isFrugal is as [method.Price.Frugal], and also holds once the room has proved short.
func (s *steering) isFrugal() bool { return s.by.Frugal(s.ask.Room) || s.ask.Wary || s.by.Ceiling > 0 }

// isNear reports whether the disk may decide the method, if the states are `surprise` times their forecast.
func (s *steering) isNear(surprise float64) bool {
	return !s.keepsSteps() && (s.by.Ceiling > 0 || 2*max(1, surprise)*s.by.Disk > s.ask.Room)
}

// beforePass prices the method from where the run stands, and may change it.
func (s *steering) beforePass(ctx context.Context) (err error) {
	s.measureRoom(s.dir.Stored())
	isPriced := s.by.Finished == s.Pass && s.Seen == nil && s.failures == 0
	if s.by.Finished < s.Pass {
		s.by.Finished, s.by.Start, s.by.Schedule = s.Pass, forecast.Start{}, s.by.Pass
		s.choice.Expected = s.by
	}
	if s.isNear(1) && (!isPriced || s.At > 0) {
		err = s.reconsider(ctx, s.by.Start)
	}
	if errors.Is(err, errAfresh) {
		return nil
	}
	return err
}

// beforeStep reconsiders if the next step of a pass may not fit or is the last chance to slice. It also does so if the states or the
// room are not as they were priced, unless planning has had its share of the time.
func (s *steering) beforeStep(ctx context.Context, p *pass, next forecast.Step) (changed bool, _ error) {
	const slight, tolerance, planningShare = 0.004, 0.1, 50
	size, room := s.by.Sweep.At(s.At), p.states.Totals.Room()
	surprise := room / size.Room(s.by.WordBits())
	if stored := p.states.Size(); !p.states.InMemory() {
		surprise = float64(stored) / size.DiskBytes(s.by.WordBits())
		s.measureRoom(p.engine.Sorter.Meter.Read().Stored)
	}
	if s.Slicing != nil || s.At == 0 || !s.isNear(surprise) {
		return false, nil
	}
	if s.stretches == nil {
		s.stretches = append([]*forecast.Stretch{}, s.by.Sweep.Stretches()...)
	}
	mayOverflow := s.by.Stores && s.ask.Hope(s.by)*surprise*next.Need > s.ask.Room
	isOff := math.Abs(math.Log(surprise)) > tolerance || math.Abs(math.Log(s.ask.Room/s.pricedRoom)) > tolerance
	isWorthIt := isOff && room > slight*s.ask.Room && planningShare*s.planning < time.Since(s.started)
	if start := p.start(p.begun); start != s.by.Start && (mayOverflow || isWorthIt || method.Enters(s.stretches, s.At, next.End)) {
		if err := p.cleared(); err != nil {
			return false, err
		}
		s.ask.Stored = 0 // the forecast of the next step covers what it reads
		return true, s.reconsider(ctx, start)
	}
	return false, nil
}

// reconsider has the run take the planner's choice from a start. It returns errAfresh if the pass is to begin again.
func (s *steering) reconsider(ctx context.Context, start forecast.Start) error {
	c, now, err := s.consult(ctx, start)
	if err != nil {
		return err
	}
	if s.restarted && c.Taken.Restarts(now) {
		if c, err = s.ask.Persist(ctx, now); err != nil {
			return err
		}
	}
	return s.take(c, now)
}

// consult returns the planner's choice, and the present method as it was asked about.
func (s *steering) consult(ctx context.Context, start forecast.Start) (c method.Choice, now method.Method, err error) {
	defer func(began time.Time) { s.planning += time.Since(began) }(time.Now())
	now, s.pricedRoom = s.by, s.ask.Room
	now.Start, now.Sweep = start, now.Sweep.Informed(s.Seen)
	others := func() (_ []method.Method, err error) {
		if s.usual == nil {
			s.usual, err = s.ask.Usual(ctx)
		}
		return s.usual, err
	}
	if s.manifest.Pinned && !s.knowsOrder {
		others = nil
	}
	c, err = s.ask.Reconsider(ctx, now, others)
	return c, now, err
}

// take makes a choice the run's, in place of the method now. Other moduli or another sweep are committed before any state is made by them.
func (s *steering) take(c method.Choice, now method.Method) error {
	next, snapshot := c.Taken, s.dir.Snapshot
	isAfresh := next.Restarts(now)
	if !next.Continues(now) || next.Ceiling > 0 && now.Ceiling == 0 && s.Slicing == nil {
		how := "goes on in"
		if isAfresh && s.At > 0 {
			how = "begins the pass again, for"
		}
		s.note("at vertex %d the rest is forecast to need %s of disk and there is room for %s, so the run %s %s",
			s.by.Sweep.Problem.Swept(s.At), units.Bytes(max(c.Fastest.LeastDisk, s.ask.Stored)), units.Bytes(s.ask.Room), how, describe(next, now))
	}
	s.by, s.choice = next, c
	if next.Continues(now) {
		return nil
	}
	s.manifest = s.manifest.Revised(next)
	if !next.SweepsAs(now) {
		s.Seen, s.stretches = nil, nil
	}
	if isAfresh {
		s.Position, s.restarted = s.Position.Afresh(), true
		snapshot = rundir.Snapshot{Position: s.Position}
	}
	if s.holdsJob {
		if err := s.dir.Revise(s.manifest, snapshot); err != nil {
			return err
		}
	}
	if isAfresh {
		return errAfresh
	}
	return nil
}

// afterNoRoom goes back to the snapshot and finds a way on, or else returns the failure and leaves the snapshot as it is.
func (s *steering) afterNoRoom(ctx context.Context, failure error) error {
	const mostFailures = 100
	if s.failures++; s.failures > mostFailures || !s.watch.opened.Load() {
		return failure
	}
	roomBefore, wasFrugal := s.ask.Room/s.trust, s.isFrugal()
	if !errors.Is(failure, quota.ErrReached) {
		s.dir.NoteFull(failure)
	}
	space, _ := s.dir.Space()
	hasOtherDrives := len(s.dir.Folders()) > 1 && space.Free() > roomBefore/10 && !errors.Is(failure, quota.ErrReached)
	if s.keepsSteps() && !hasOtherDrives || s.goBack(ctx) != nil {
		return failure
	}
	if s.measureRoom(s.dir.Stored()); hasOtherDrives {
		s.note("%v; the other drives take its share", failure)
		return nil
	} else if s.halveSlice() {
		return nil
	}
	// If the step was to fit, the forecasts are too low by what it had to spare. One more failure costs less than many needless passes.
	const mostKept, leastKept = 0.95, 0.85
	if s.ask.Wary = true; wasFrugal {
		s.trust *= min(mostKept, max(leastKept, s.need/s.ask.Room))
	}
	s.measureRoom(s.dir.Stored())
	c, now, err := s.consult(ctx, s.by.Start)
	if err != nil || !c.Fits && wasFrugal {
		return errors.Join(failure, ctx.Err())
	} else if !c.Fits {
		c.Taken = now
	}
	s.note("a write found no room, so the run goes back to its snapshot at %s", s.dir.Snapshot.Describe(s.by))
	if err := s.take(c, now); !errors.Is(err, errAfresh) {
		return err
	}
	return nil
}

// goBack puts the run at its snapshot, but for what it has learnt and spent since.
func (s *steering) goBack(ctx context.Context) error {
	since := s.Position
	if err := s.dir.Reopen(); err != nil {
		return err
	}
	err := s.restore(ctx)
	s.Seen, s.Cost, s.Written = since.Seen, since.Cost, since.Written
	return err
}

// halveSlice gives up the slice under way for one of half its share, and reports whether that may help.
func (s *steering) halveSlice() bool {
	const least, leastRoom = 1.0 / 300, 0.03
	if s.Slicing == nil || s.At >= s.Slicing.Slice.End { // a slice that is made is kept, and one that is being glued has counted already
		return false
	}
	slicing, shares := *s.Slicing, s.by.Start.Stretch.Shares()
	share := shares[slicing.Slice.Limit] - shares[slicing.Slice.First]
	base, made := s.dir.Snapshot.NarrowCuts()
	if share < least || share > 1.5*s.mostShare || float64(base.Size()+made.Size()) > (1-leastRoom)*s.ask.Room {
		return false
	}
	s.note("slice %d found no room, and is cut in two", len(slicing.Done)+1)
	slicing.Slice.Limit = slicing.Slice.First
	s.Slicing, s.mostShare = &slicing, share/2
	return true
}
