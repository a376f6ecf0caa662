package runs

import (
	"cmp"
	"context"
	"slices"
)

// This file lets a step begin while the last spill of the step before is being written and committed:
//
//	the step before   ... sweep | read the first slab | write the last spill, commit |
//	this step                                         | sweep the first slab ........ | the other slabs ...
//
// The first slab is put together beforehand, from the earlier spills and from the chunks of the last. So no run is read while
// the commit moves it.

// A headStart is the first slab of some states that are still on their way to the disk.
type headStart struct {
	// chunks hold the slab until it is taken. It is the groups, of the given shift, up to a last pattern.
	chunks []*chunk
	shift  uint
	last   uint64
	// size is an estimate of what the states will take on the disk.
	size int64
	// arrived is closed once the states are committed, or have failed with err.
	arrived chan struct{}
	err     error
}

// FinishEarly is Finish for states that are on the disk, and will next be read in groups of the given shift. They can be read
// with [Sorter.Slabs] once send has been called. That has the last spill written, and then calls commit, both in the background.
// FinishEarly returns no states if a head start would gain nothing or has no room. The caller must then use Finish.
func (k *Sink) FinishEarly(shift uint) (_ *States, send func(commit func(*States) error), _ error) {
	s := k.sorter
	if err := k.sealPorts(); err != nil || !k.hasSpilled() {
		return nil, nil, err
	}
	if err := s.Wait(); err != nil || len(k.chunks) == 0 {
		return nil, nil, err
	}
	head, err := k.readHead(shift)
	if head == nil {
		return nil, nil, err
	}
	states := &States{Totals: k.written.Totals, head: head}
	for _, c := range k.chunks {
		states.Totals.Merge(c.totals)
	}
	head.size = int64(float64(k.written.Size()) * float64(states.Totals.Bytes) / float64(max(1, k.written.Totals.Bytes)))
	return states, func(commit func(*States) error) { k.send(states, commit) }, nil
}

func (k *Sink) hasSpilled() bool {
	k.sorter.mu.Lock()
	defer k.sorter.mu.Unlock()
	return k.spilled
}

// readHead returns nil if the first groups do not fit a part of the idle memory, or if they are all that there is.
func (k *Sink) readHead(shift uint) (*headStart, error) {
	const idleEach = 3 // chunks for each of the slab's, which leaves room for what it leads to
	s := k.sorter
	l := s.newLoader(&k.written, shift)
	l.setLimit(min(l.limit, s.idleChunks()/idleEach))
	if l.limit < 2 {
		return nil, nil
	}
	samples := sorted(slices.Concat(k.written.samples([]Range{Everything}, 0), samplesOf(k.chunks, Everything, s.budget.spillSamples)))
	first := split(samples, []Range{Everything}, shift, func(p Part) bool { return p.Room <= l.room() })[0]
	if first.Room > l.room() || first.Last == Everything.Last {
		return nil, nil
	}
	s.forget(k) // or taking a chunk might have it spill those that are being read
	l.unwritten = k.chunks
	l.listSources()
	chunks, _, err := l.load(k.ctx, first.Range)
	if err = cmp.Or(err, l.closeSources()); err == errOverflow {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return &headStart{chunks: chunks, shift: shift, last: first.Last, arrived: make(chan struct{})}, nil
}

// send completes the states in the background.
func (k *Sink) send(states *States, commit func(*States) error) {
	s, head := k.sorter, states.head
	s.mu.Lock()
	defer s.mu.Unlock()
	k.spill()
	written := s.lastJob
	s.commits.Go(func() {
		defer close(head.arrived)
		<-written
		s.try(func() error {
			states.Runs, states.Samples = k.written.Runs, k.written.Samples
			return commit(states.From(0))
		})
		head.err = s.failure()
	})
}

// IsComing reports whether the states are still on their way to the disk. Only their Totals and Size may be used meanwhile.
func (s *States) IsComing() bool {
	if s.head == nil {
		return false
	}
	select {
	case <-s.head.arrived:
		return false
	default:
		return true
	}
}

// Await waits until the states are no longer coming, and returns any error that was met on the way.
func (s *States) Await() error {
	if s.head == nil {
		return nil
	}
	<-s.head.arrived
	return s.head.err
}

// takeHeadStart hands over the first slab, if it has been read and suits the ranges and groups that are asked for. It returns the ranges
// that are left, once their runs can be read.
func (l *loader) takeHeadStart(ctx context.Context, within []Range, loaded chan<- Slab) (left []Range, _ error) {
	head := l.states.head
	if head == nil || head.chunks == nil {
		return within, l.states.Await()
	}
	chunks := head.chunks
	head.chunks = nil
	if head.shift != l.shift || within[0] != Everything || l.awaitRoom(ctx) != nil {
		l.sorter.free(chunks)
		return within, l.states.Await()
	}
	slab := Slab{Within: []Range{{0, head.last}}, Loaded: true}
	l.lendChunks(&slab, chunks)
	loaded <- slab
	return []Range{{head.last + 1, Everything.Last}}, l.states.Await()
}
