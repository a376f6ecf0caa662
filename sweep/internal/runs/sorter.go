package runs

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2/vfs"
	"golang.org/x/sync/errgroup"

	"github.com/hamsweep/hamsweep/sweep/internal/direct"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

var errNoRoom = errors.New("a state does not fit the memory: raise --memory")

// A Sorter owns the chunks, and writes in the background to free them. After an
// error it is good only for Wait.
type Sorter struct {
	// Meter counts what goes through the disk.
	Meter Meter

	budget           Budget
	files            vfs.FS
	readers, writers chan *lane
	scratch          chan []ref // for each thread, to sort a chunk
	serial           atomic.Uint64

	mu       sync.Mutex
	changed  sync.Cond
	idle     []*chunk
	unused   []ref // the room of the chunks that are yet to be made
	reserved int   // chunks, for states that are being read
	sinks    []*Sink
	jobs     int           // in the background, which run in turn
	lastJob  chan struct{} // closed when it ends
	commits  sync.WaitGroup
	err      error

	openRuns, openBytes atomic.Int64
}

// NewSorter returns a sorter, unless the space reports an error.
func NewSorter(files vfs.FS, space *mem.Space, b Budget) *Sorter {
	s := &Sorter{budget: b, files: files, readers: make(chan *lane, b.lanes), writers: make(chan *lane, b.lanes)}
	s.changed.L = &s.mu
	refs := b.chunkBytes / refBytes
	s.unused = mem.Make[ref](space, b.chunks*refs)
	scratch := mem.Make[ref](space, (b.Threads+b.lanes)*(refs/refShare))
	buffers := mem.Make[byte](space, 3*b.lanes*b.bufferBytes+direct.Align)
	if space.Err() != nil {
		return nil
	}
	buffers, zstd := direct.Aligned(buffers), newCompressors(b.Threads)
	s.scratch = make(chan []ref, b.Threads)
	for range b.Threads {
		s.scratch <- cutOff(&scratch, refs/refShare)
	}
	for range b.lanes {
		s.readers <- &lane{coder: coder{zstd: zstd}, buffer: cutOff(&buffers, b.bufferBytes), scratch: cutOff(&scratch, refs/refShare)}
		s.writers <- &lane{coder: coder{zstd: zstd}, buffer: cutOff(&buffers, b.bufferBytes), inputs: cutOff(&buffers, b.bufferBytes)}
	}
	return s
}

func cutOff[T any](from *[]T, n int) []T {
	front := (*from)[:n:n]
	*from = (*from)[n:]
	return front
}

// take returns an empty chunk. If there is none, it has a sink spill and waits.
func (s *Sorter) take() (*chunk, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.spillAhead(); s.err == nil; s.changed.Wait() {
		if n := len(s.idle) - 1; n >= 0 {
			c := s.idle[n]
			s.idle, *c = s.idle[:n], chunk{room: c.room, data: c.data[:0], samples: c.samples[:0]}
			return c, nil
		}
		if len(s.unused) > 0 {
			room := cutOff(&s.unused, s.budget.chunkBytes/refBytes)
			return &chunk{room: room, data: mem.View[byte](room)[:0]}, nil
		}
		if s.jobs == 0 && !s.spillNow() {
			return nil, errNoRoom
		}
	}
	return nil, s.err
}

// idleChunks returns how many chunks can be taken with no spill.
func (s *Sorter) idleChunks() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.idle) + len(s.unused)/(s.budget.chunkBytes/refBytes)
}

// forget keeps a sink from being spilled for the sake of room.
func (s *Sorter) forget(k *Sink) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sinks = slices.DeleteFunc(s.sinks, func(other *Sink) bool { return other == k })
}

func (s *Sorter) free(chunks []*chunk) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, chunks...)
	s.changed.Broadcast()
}

// spillAhead starts the spill of a sink that will be on disk anyway, while there are
// still chunks to fill.
func (s *Sorter) spillAhead() {
	left := s.budget.chunks - s.reserved
	for _, k := range s.sinks {
		left -= len(k.chunks)
	}
	for _, k := range s.sinks {
		pressing := left <= s.budget.share(headroomShare) && len(k.chunks) >= s.budget.share(leastSpillShare)
		// It has outgrown its forecast, and will not be left in memory when the step ends.
		crowds := !k.out.Scratch && k.out.Room > 0 && len(k.chunks) > s.budget.share(residentShare)
		if s.jobs == 0 && (k.spilled || k.outgrows || crowds) && (pressing || len(k.chunks) >= k.stride) {
			k.spill()
		}
	}
}

// spillNow starts the spill of the fullest sink, if any has chunks. Scratch
// counts for half, since it is about to be used and might never have to be written.
func (s *Sorter) spillNow() bool {
	var fullest *Sink
	most := 0
	for _, k := range s.sinks {
		n := 2 * len(k.chunks)
		if k.out.Scratch {
			n /= 2
		}
		if n > most {
			fullest, most = k, n
		}
	}
	if fullest != nil {
		fullest.spill()
	}
	return fullest != nil
}

// background does a job after the earlier ones. The caller holds the lock.
func (s *Sorter) background(job func() error) {
	before, done := s.lastJob, make(chan struct{})
	s.jobs, s.lastJob = s.jobs+1, done
	go func() {
		defer close(done)
		if before != nil {
			<-before
		}
		s.try(job)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.jobs--
		s.changed.Broadcast()
	}()
}

// try does a job unless one has failed, and keeps its error.
func (s *Sorter) try(job func() error) {
	if s.failure() != nil {
		return
	}
	if err := guarded(job); err != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.err == nil {
			s.err = err
		}
		s.changed.Broadcast()
	}
}

func (s *Sorter) failure() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

func guarded(job func() error) (err error) {
	defer mem.Guard(&err)
	return job()
}

// Wait waits until nothing goes on in the background, and returns any error
// that was met there.
func (s *Sorter) Wait() error {
	_ = s.waitForJobs() // which start the commits
	s.commits.Wait()
	return s.waitForJobs()
}

func (s *Sorter) waitForJobs() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.jobs > 0 {
		s.changed.Wait()
	}
	return s.err
}

// Release gives back the memory of states.
func (s *Sorter) Release(states *States) {
	s.reserve(-len(states.chunks))
	s.free(states.chunks)
	states.chunks = nil
}

// Discard gives back the memory of states, and deletes their runs that no
// snapshot holds.
func (s *Sorter) Discard(states *States) error {
	s.Release(states)
	return s.remove(states.Runs)
}

func (s *Sorter) remove(list []*Run) error {
	for _, run := range list {
		if run.Committed {
			continue
		}
		if err := s.files.Remove(run.Path); err != nil {
			return err
		}
		s.Meter.Add(-run.Size)
	}
	return nil
}

func (s *Sorter) reserve(chunks int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.reserved += chunks
}

// unreserved returns how many more chunks may hold states that are being read, or are about to be.
func (s *Sorter) unreserved() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	chunks := s.budget.share(reservedShare) - s.reserved
	for _, k := range s.sinks {
		if k.out.Scratch && !k.spilled {
			chunks -= max(len(k.chunks), s.budget.chunksFor(k.out.Room))
		}
	}
	return chunks
}

// HasRoomForTwo reports whether a batch of scratch states would leave room for those of another.
func (s *Sorter) HasRoomForTwo() bool { return s.unreserved() >= s.budget.share(batchShare) }

// Crowds reports whether states in memory leave too little for the next step.
func (s *Sorter) Crowds(states *States) bool {
	return len(states.chunks) > s.budget.share(residentShare)
}

// Spares reports whether the states in memory are so few that no step would miss their room.
func (s *Sorter) Spares() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reserved <= s.budget.share(spareShare)
}

// BatchRoom returns the room of scratch states that would now stay in memory
// with some to spare.
func (s *Sorter) BatchRoom() float64 {
	return float64(max(1, min(s.budget.share(batchShare), s.unreserved()/2))) * float64(s.budget.chunkBytes)
}

// inParallel does n tasks on the given number of goroutines, which it tells apart by number.
func inParallel(ctx context.Context, goroutines, n int, task func(ctx context.Context, goroutine, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for g := range min(goroutines, n) {
		group.Go(func() (err error) {
			defer mem.Guard(&err)
			for i := int(taken.Add(1)) - 1; i < n && err == nil; i = int(taken.Add(1)) - 1 {
				if err = ctx.Err(); err == nil {
					err = task(ctx, g, i)
				}
			}
			return err
		})
	}
	return group.Wait()
}
