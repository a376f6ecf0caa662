package runs

import (
	"context"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// A Sink makes states of the records that threads put into its ports.
type Sink struct {
	sorter *Sorter
	ctx    context.Context
	out    Output
	ids    namer
	ports  []Port
	// outgrows is set if the states are not expected to stay in memory. They are then spilled whenever
	// the disk is idle and there are stride chunks.
	outgrows bool
	stride   int

	// Guarded by the sorter.
	chunks  []*chunk // sealed
	spilled bool     // some records are only on disk
	gone    int      // chunks that have been spilled

	// The background's, one job at a time.
	written    States
	committing chan struct{} // closed once the last checkpoint's commit has ended
}

// NewSink returns a sink whose states are to include those given, which may be
// nil and else are on disk.
func (s *Sorter) NewSink(ctx context.Context, out Output, begun *States) *Sink {
	k := &Sink{sorter: s, ctx: ctx, out: out, ids: newNamer(out, &s.serial), ports: make([]Port, s.budget.Threads)}
	for i := range k.ports {
		k.ports[i] = Port{sink: k}
	}
	if begun != nil {
		k.written.Add(begun)
		k.spilled, k.gone = len(begun.Runs) > 0, s.budget.chunksFor(begun.Totals.Room())
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sinks, k.stride = append(s.sinks, k), s.budget.chunks
	if !out.Scratch {
		const doubt = 0.9
		k.outgrows = s.budget.chunksFor(doubt*out.Room) > min(s.budget.share(residentShare), s.budget.chunks-s.reserved)
		k.stride = s.budget.stride(out.Room)
	}
	return k
}

// A Port is one thread's way into a sink.
type Port struct {
	sink    *Sink
	filling *chunk
}

// Port returns the port of a thread.
func (k *Sink) Port(thread int) *Port { return &k.ports[thread] }

// Put adds a record, in the terms of [codec.Record.Append].
func (p *Port) Put(r *codec.Record, ranks, weights []uint64, words int) (err error) {
	if only := p.sink.out.Only; only != nil && !only(r.Pattern) {
		return nil
	}
	if size := codec.MaxHeader + r.Count*(r.Width+r.RankWidth) + codec.Slack; p.filling == nil || !p.filling.fits(size) {
		p.seal()
		if p.filling, err = p.sink.sorter.take(); err != nil {
			return err
		}
		if !p.filling.fits(size) {
			return errNoRoom
		}
	}
	c, start := p.filling, len(p.filling.data)
	c.data = r.Append(c.data, ranks, weights, words)
	c.prefetchAfter(start)
	c.file(r.Pattern, totalsOf(r, c.data[start:]))
	return nil
}

func (p *Port) seal() {
	if p.filling == nil {
		return
	}
	s := p.sink.sorter
	s.sort(p.filling)
	s.mu.Lock()
	defer s.mu.Unlock()
	p.sink.chunks, p.filling = append(p.sink.chunks, p.filling), nil
}

func (s *Sorter) sort(c *chunk) {
	scratch := <-s.scratch
	defer func() { s.scratch <- scratch }()
	c.seal(scratch, s.budget.chunkSamples)
}

func (k *Sink) sealPorts() error {
	open := slices.DeleteFunc(perm.Identity(len(k.ports)), func(i int) bool { return k.ports[i].filling == nil })
	if len(open) == 1 {
		return guarded(func() error {
			k.ports[open[0]].seal()
			return nil
		})
	}
	return inParallel(k.ctx, len(open), len(open), func(_ context.Context, _, i int) error {
		k.ports[open[i]].seal()
		return nil
	})
}

// save has the chunks written that are not yet. The caller holds the lock.
func (k *Sink) save(then func() error) {
	unsaved := slices.DeleteFunc(slices.Clone(k.chunks), func(c *chunk) bool { return c.saved })
	for _, c := range unsaved {
		c.saved = true
	}
	k.sorter.background(func() error {
		if err := k.write(unsaved); err != nil {
			return err
		}
		return then()
	})
}

// spill has the chunks written and freed. The caller holds the lock.
func (k *Sink) spill() {
	chunks := k.chunks
	k.save(func() error {
		k.sorter.free(chunks)
		return k.mergeSpills()
	})
	k.chunks, k.spilled, k.gone = nil, true, k.gone+len(chunks)
}

// Checkpoint has every record so far written to the disk, and then calls commit
// with just those. Both happen in the background, after the commit before has
// ended; Wait and Finish return any error. No port may be in use.
func (k *Sink) Checkpoint(commit func(*States) error) error {
	s := k.sorter
	if err := k.sealPorts(); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if k.spilled {
		k.spill()
	}
	k.save(func() error {
		k.awaitCommit()
		made, done := k.written.From(0), make(chan struct{})
		k.committing = done
		s.commits.Go(func() {
			defer close(done)
			s.try(func() error { return commit(made) })
		})
		return nil
	})
	return s.err
}

// Overflowed reports whether the sink has put more on the disk than the memory would have held back.
func (k *Sink) Overflowed() bool {
	b := k.sorter.budget
	k.sorter.mu.Lock()
	defer k.sorter.mu.Unlock()
	return k.spilled && k.gone+len(k.chunks) >= b.chunksFor(b.SpillBytes())
}

func (k *Sink) awaitCommit() {
	if k.committing != nil {
		<-k.committing
	}
}

// Finish returns the states, in memory if they fit. No port may be in use.
func (k *Sink) Finish() (*States, error) {
	s := k.sorter
	if err := k.sealPorts(); err != nil {
		return nil, err
	}
	s.mu.Lock()
	if k.spilled || k.out.Scratch && s.reserved+len(k.chunks) > s.budget.share(reservedShare) {
		k.spill()
	}
	chunks, inBackground := k.chunks, k.spilled || slices.ContainsFunc(k.chunks, func(c *chunk) bool { return c.saved })
	s.sinks, s.reserved = slices.DeleteFunc(s.sinks, func(other *Sink) bool { return other == k }), s.reserved+len(chunks)
	s.mu.Unlock()
	var err error
	if !k.out.Scratch {
		err = s.Wait()
	} else if inBackground {
		err = s.waitForJobs()
	}
	if err != nil {
		return nil, err
	}
	states := k.written
	states.chunks = chunks
	for _, c := range chunks {
		if !c.saved {
			states.Totals.Merge(c.totals)
		}
	}
	return &states, nil
}

// Join returns two sets of states on disk as one, with their spills merged if those crowd.
func (s *Sorter) Join(ctx context.Context, a, b *States, out Output) (*States, error) {
	both := a.From(0)
	both.Add(b)
	both.Samples = thin(sorted(both.Samples), s.budget.samples)
	return s.NewSink(ctx, out, both).Finish()
}

// Save gives states in memory a copy on the disk, complete from a pattern on.
func (s *Sorter) Save(ctx context.Context, states *States, from uint64, out Output) error {
	if !slices.ContainsFunc(states.chunks, func(c *chunk) bool { return !c.saved }) {
		return nil
	}
	k := &Sink{sorter: s, ctx: ctx, out: out, ids: newNamer(out, &s.serial), chunks: states.chunks}
	s.mu.Lock()
	k.save(func() error {
		kept := k.written.From(from)
		states.Runs, states.Samples = append(states.Runs, kept.Runs...), append(states.Samples, kept.Samples...)
		return s.remove(slices.DeleteFunc(k.written.Runs, func(run *Run) bool { return run.keys().Last >= from }))
	})
	s.mu.Unlock()
	return s.waitForJobs()
}
