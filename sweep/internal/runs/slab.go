package runs

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/codec"
)

// A Slab is some whole groups of states.
type Slab struct {
	Within []Range
	// States holds the slab's states in memory, unless they are one group that is too large. That group is then on disk, and
	// Room and Work are guesses at that group's.
	States     *States
	Room, Work uint64
	// Loaded is set if States was read from the disk, and so holds nothing else.
	Loaded bool

	loan *loan
}

// A loan is the memory of a slab that was read.
type loan struct {
	giveBack func()
	kept     bool
}

// Keep makes a slab valid past its turn of the loop, until the function it returns is first called. Two slabs
// share the memory, so the one after the next is not read before that.
func (s Slab) Keep() (release func()) {
	if s.loan == nil {
		return func() {}
	}
	s.loan.kept = true
	return s.loan.giveBack
}

// drop ends its turn.
func (s Slab) drop() {
	if s.loan != nil && !s.loan.kept {
		s.loan.giveBack()
	}
}

// slabFill is how full a slab is planned to be, since samples are not exact.
const slabFill = 0.8

// Slabs yields the states within some ranges, in order and in at least about `least` slabs. Each is valid for one turn of the
// loop, while the next is read.
func (s *Sorter) Slabs(ctx context.Context, states *States, within []Range, shift uint, least int) iter.Seq2[Slab, error] {
	return func(yield func(Slab, error) bool) {
		if states.InMemory() && least == 1 {
			yield(Slab{Within: within, States: states}, nil)
			return
		}
		if states.InMemory() {
			for _, p := range states.Split(within, shift, least, 0) {
				if !yield(Slab{Within: []Range{p.Range}, States: states}, nil) {
					return
				}
			}
			return
		}
		l := s.newLoader(states, shift)
		s.reserve(2 * l.limit)
		defer s.reserve(-2 * l.limit)
		ctx, stop := context.WithCancel(ctx)
		loaded := make(chan Slab)
		var err error
		go func() {
			defer close(loaded)
			err = guarded(func() error { return l.run(ctx, within, least, loaded) })
		}()
		defer func() {
			stop()
			for slab := range loaded {
				slab.drop()
			}
		}()
		for slab := range loaded {
			more := yield(slab, nil)
			slab.drop()
			if !more {
				return
			}
		}
		if err != nil {
			yield(Slab{}, err)
		}
	}
}

// A loader reads slabs from the disk, in order of pattern.
type loader struct {
	sorter  *Sorter
	states  *States
	shift   uint
	limit   int // chunks in a slab
	lanes   int
	sources []source
	// unwritten are chunks that hold a part of the states which no run does.
	unwritten []*chunk
	// lent has an element for each slab in memory.
	lent chan struct{}
}

// A source is a run that a loader reads.
type source struct {
	*Run
	table *table // if it is kept open
	// unread is the range of patterns that is still to be read.
	unread Range
}

func (s *Sorter) newLoader(states *States, shift uint) *loader {
	b := s.budget
	l := &loader{sorter: s, states: states, shift: shift, lent: make(chan struct{}, 2)}
	l.setLimit(max(b.share(leastSlabShare), min(b.share(slabShare), s.unreserved()/3)))
	return l
}

func (l *loader) setLimit(chunks int) {
	l.limit, l.lanes = chunks, min(l.sorter.budget.lanes, 1+chunks/5)
}

// room returns the bytes for which a slab is planned.
func (l *loader) room() uint64 {
	return uint64(slabFill * float64(l.limit-l.lanes/2) * float64(l.sorter.budget.chunkBytes))
}

func (l *loader) listSources() {
	for _, run := range l.states.Runs {
		l.sources = append(l.sources, source{Run: run, unread: run.keys()})
	}
}

func (l *loader) closeSources() (err error) {
	for i := range l.sources {
		err = cmp.Or(err, l.close(&l.sources[i]))
	}
	return err
}

func (l *loader) run(ctx context.Context, within []Range, least int, loaded chan<- Slab) (err error) {
	if within, err = l.takeHeadStart(ctx, within, loaded); err != nil {
		return err
	}
	l.listSources()
	defer func() { err = cmp.Or(err, l.closeSources()) }()
	samples, room := l.states.samples(within, 0), l.room()
	work := workIn(samples, within)/uint64(least)*9/8 + 1
	parts := l.cutUp(samples, within, room, work)
	for len(parts) > 0 {
		p := parts[0]
		slab := Slab{Within: []Range{p.Range}, States: l.states, Room: max(p.Room, 2*room), Work: max(p.Work, room)}
		oneGroup := groupOf(p.First, l.shift).holds(p.Range)
		parts = parts[1:]
		if !oneGroup || p.samples < 3 || p.Room < room*4/3 {
			seen, err := l.lend(ctx, &slab)
			if err == nil {
				slab.Loaded = true
			} else if err != errOverflow {
				return err
			} else if !oneGroup {
				parts = append(l.divide(p.Range, seen), parts...)
				continue
			}
		}
		if !slab.Loaded {
			if err := l.lendRoom(ctx, &slab); err != nil {
				return err
			}
		}
		loaded <- slab
	}
	return nil
}

// cutUp returns parts of up to the given room and work. Nothing is swept while the first is read, so they begin small, unless
// that leaves too little to read from each run.
func (l *loader) cutUp(samples []Sample, within []Range, room, work uint64) (parts []Part) {
	fitting := func(share uint64) []Part {
		return split(samples, within, l.shift, func(p Part) bool { return p.Room <= room/share && p.Work <= work })
	}
	for share := uint64(8); share > 1 && len(within) == 1; share /= 2 {
		if room/share < leastRead*uint64(len(l.sources)) {
			continue
		}
		first := fitting(share)[0]
		if first.Last == within[0].Last {
			break
		}
		parts, within = append(parts, first), []Range{{first.Last + 1, within[0].Last}}
	}
	return append(parts, fitting(1)...)
}

// lend reads a slab, once there is memory for it. It fails as load does.
func (l *loader) lend(ctx context.Context, slab *Slab) (seen []Sample, _ error) {
	if err := l.awaitRoom(ctx); err != nil {
		return nil, err
	}
	chunks, seen, err := l.load(ctx, slab.Within[0])
	if err != nil {
		<-l.lent
		return seen, err
	}
	l.lendChunks(slab, chunks)
	return nil, nil
}

// lendChunks gives a slab the chunks into which it has been read.
func (l *loader) lendChunks(slab *Slab, chunks []*chunk) {
	slab.States = &States{chunks: chunks}
	for _, c := range chunks {
		slab.States.Totals.Merge(c.totals)
	}
	slab.loan = &loan{giveBack: sync.OnceFunc(func() {
		l.sorter.free(chunks)
		<-l.lent
	})}
}

// lendRoom gives a slab that stays on the disk the memory which it would have had, for the slabs of its shorter steps.
func (l *loader) lendRoom(ctx context.Context, slab *Slab) error {
	if err := l.awaitRoom(ctx); err != nil {
		return err
	}
	l.sorter.reserve(-l.limit)
	slab.loan = &loan{giveBack: sync.OnceFunc(func() {
		l.sorter.reserve(l.limit)
		<-l.lent
	})}
	return nil
}

func (l *loader) awaitRoom(ctx context.Context) error {
	select {
	case l.lent <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// divide cuts up a range that was too large, by the samples of what was read of it.
func (l *loader) divide(r Range, seen []Sample) []Part {
	third := workIn(seen, []Range{r}) / 3
	return split(seen, []Range{r}, l.shift, func(p Part) bool { return p.Work <= third })
}

var errOverflow = errors.New("the slab is full")

// load reads a range into chunks. If it does not fit, load returns errOverflow
// with at least one sample of it.
func (l *loader) load(ctx context.Context, within Range) (_ []*chunk, seen []Sample, _ error) {
	s := l.sorter
	var wanted []*source
	for i := range l.sources {
		if from := &l.sources[i]; from.unread.meets(within) {
			wanted = append(wanted, from)
		} else if from.unread.Last < within.First {
			if err := l.close(from); err != nil { // or deleting it would free nothing
				return nil, nil, err
			}
		}
	}
	fillers, following := make([]filler, l.lanes), make([]uint64, len(wanted))
	var taken atomic.Int64
	err := inParallel(ctx, l.lanes, len(wanted)+len(l.unwritten), func(ctx context.Context, goroutine, i int) (err error) {
		lane, f := <-s.readers, &fillers[goroutine]
		defer func() { s.readers <- lane }()
		add := func(c *cursor) error {
			if n := len(f.chunks); n == 0 || !f.chunks[n-1].fits(len(c.bytes)+codec.Slack) {
				f.seal(s, lane)
				if taken.Add(1) > int64(l.limit) {
					return f.overflow(c)
				}
				if err := f.begin(s); err != nil {
					return err
				}
			}
			return f.add(c)
		}
		if i >= len(wanted) {
			return l.unwritten[i-len(wanted)].visit(within, add)
		}
		following[i], err = l.read(ctx, wanted[i], lane, within, add)
		return err
	})
	if err == nil || err == errOverflow {
		err = cmp.Or(inParallel(ctx, l.lanes, l.lanes, func(_ context.Context, _, i int) error {
			lane := <-s.readers
			defer func() { s.readers <- lane }()
			fillers[i].seal(s, lane)
			return nil
		}), err)
	}
	var chunks []*chunk
	for _, f := range fillers {
		chunks, seen = append(chunks, f.chunks...), append(seen, f.refused...)
	}
	if err != nil {
		seen = sorted(slices.Concat(seen, samplesOf(chunks, within, 64)))
		s.free(chunks)
		return nil, seen, err
	}
	for i, from := range wanted {
		from.unread.First = following[i]
	}
	return chunks, nil, nil
}

// read visits a source's records, and keeps it open if the budget allows.
func (l *loader) read(ctx context.Context, from *source, lane *lane, within Range, visit func(*cursor) error) (following uint64, err error) {
	s, keep := l.sorter, true
	if from.table == nil {
		if from.table, err = open(s.files, from.Run, lane.buffer); err != nil {
			return 0, err
		}
		files, bytes := s.openRuns.Add(1), s.openBytes.Add(int64(from.tail()+runBytes))
		keep = files <= int64(s.budget.openRuns) && bytes <= int64(s.budget.openBytes)
	}
	following, err = lane.visit(ctx, from.table, within, visit)
	if !keep {
		err = cmp.Or(l.close(from), err)
	}
	return following, err
}

func (l *loader) close(from *source) error {
	t := from.table
	from.table = nil
	if t == nil {
		return nil
	}
	l.sorter.openRuns.Add(-1)
	l.sorter.openBytes.Add(-int64(from.tail() + runBytes))
	return t.reader.Close()
}

// A filler is one goroutine's chunks of a slab.
type filler struct {
	chunks  []*chunk
	open    bool // the last is not sealed
	refused []Sample
}

func (f *filler) begin(s *Sorter) error {
	c, err := s.take()
	if err == nil {
		f.chunks, f.open = append(f.chunks, c), true
	}
	return err
}

func (f *filler) add(from *cursor) error {
	c := f.chunks[len(f.chunks)-1]
	if !c.fits(len(from.bytes) + codec.Slack) { // it was written with more memory
		return f.overflow(from)
	}
	c.data = append(c.data, from.bytes...)
	c.file(from.Pattern, from.totals)
	return nil
}

func (f *filler) overflow(at *cursor) error {
	f.refused = append(f.refused, Sample{at.Pattern, at.totals.Work()})
	return errOverflow
}

func (f *filler) seal(s *Sorter, lane *lane) {
	if f.open {
		f.chunks[len(f.chunks)-1].seal(lane.scratch, s.budget.chunkSamples)
		f.open = false
	}
}
