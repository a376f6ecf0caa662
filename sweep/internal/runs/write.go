package runs

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/direct"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

const (
	// leastRun is the length below which a run costs more as a file than as bytes.
	leastRun = 512 << 10
	// laneRun is the length of a run that is worth a goroutine. Beyond mostParts runs, it takes mostParts times that.
	laneRun = 4 << 20
)

// write merges chunks into a spill.
func (k *Sink) write(chunks []*chunk) error {
	if len(chunks) == 0 {
		return nil
	}
	if k.out.Frugal {
		k.awaitCommit()
	}
	var want Totals
	for _, c := range chunks {
		want.Merge(c.totals)
	}
	b := k.sorter.budget
	samples := samplesOf(chunks, Everything, 4*b.spillSamples)
	spill, err := k.writeSpill(samples, want, b.lanes, func(within Range, _ *lane) (streams []stream) {
		for _, c := range chunks {
			streams = append(streams, new(c.span(within)))
		}
		return streams
	})
	k.written.Add(&States{Runs: spill, Totals: want, Samples: thin(samples, b.spillSamples)})
	if len(k.written.Samples) > b.samples {
		k.written.Samples = thin(sorted(k.written.Samples), b.samples/2)
	}
	return err
}

// writeSpill writes records that must have the given totals. Samples cut them
// into ranges, each of which a goroutine merges from its streams.
func (k *Sink) writeSpill(samples []Sample, want Totals, lanes int, streams func(Range, *lane) []stream) ([]*Run, error) {
	s, bytes := k.sorter, float64(want.Bytes)
	// On average, half of a run is left over from each spill.
	parts := min(mostParts, 1/k.out.Linger, bytes/min(leastRun, s.budget.SpillBytes()/3))
	parts = max(1, parts, min(float64(lanes), mostParts, bytes/laneRun), min(float64(lanes), bytes/laneRun/mostParts))
	ranges := quantiles(samples, int(parts))
	made := make([][]*Run, len(ranges))
	each := min(bytes/float64(len(ranges)), float64(s.budget.runFrames)*float64(s.budget.frameBytes))
	// Drives take runs in turn. If each spill began with its first keys, a slab would find all its own on one drive.
	first := rand.IntN(len(ranges))
	err := inParallel(k.ctx, lanes, len(ranges), func(ctx context.Context, _, turn int) error {
		i := (first + turn) % len(ranges)
		l := <-s.writers
		defer func() { s.writers <- l }()
		w := writer{sink: k, ctx: ctx, lane: l, last: ranges[i].Last, bytes: each}
		l.records = l.records[:0]
		err := w.finish(merge(streams(ranges[i], l), w.add))
		made[i] = w.made
		return err
	})
	spill := slices.Concat(made...)
	if err == nil && TotalsOf(spill) != want {
		err = mem.ErrFault
	}
	for _, run := range spill {
		run.Spill = spill[0].ID
	}
	return spill, err
}

// quantiles cuts all patterns into at most n ranges of equal room.
func quantiles(samples []Sample, n int) (ranges []Range) {
	var total, done, first uint64
	for _, s := range samples {
		total += s.room()
	}
	for _, s := range samples[:max(1, len(samples))-1] {
		done += s.room()
		if len(ranges) < n-1 && done >= total/uint64(n)*uint64(len(ranges)+1) && first <= s.pattern() {
			ranges, first = append(ranges, Range{first, s.pattern()}), s.pattern()+1
		}
	}
	return append(ranges, Range{first, Everything.Last})
}

// A writer makes runs of records that come in order, none after a last pattern.
type writer struct {
	sink *Sink
	ctx  context.Context
	lane *lane
	last uint64
	// bytes is about the length of a run.
	bytes float64
	made  []*Run

	file *store.Writer // of the last run, if that is open
	// Of the frame being filled.
	keys   Range
	totals Totals
	record codec.Record
}

func (w *writer) add(pattern uint64, record []byte) error {
	l, start := w.lane, len(w.lane.records)
	// The copy is what is counted, since it is what will be stored.
	l.records = append(l.records, record...)
	if err := parse(&w.record, pattern, l.records[start:]); err != nil {
		return err
	}
	w.keys.Last = pattern
	if start == 0 {
		w.keys.First = pattern
	}
	w.totals.Merge(totalsOf(&w.record, l.records[start:]))
	if len(l.records) < w.sink.sorter.budget.frameBytes {
		return nil
	}
	return w.endFrame()
}

func (w *writer) endFrame() error {
	l, s := w.lane, w.sink.sorter
	if w.file == nil {
		id := w.sink.ids.next(w.last)
		path, err := w.sink.out.Place(id, w.bytes)
		if err != nil {
			return err
		}
		files := direct.Output{FS: s.files, Buffer: l.buffer, Scratch: w.sink.out.Scratch}
		if w.file, err = store.Create(files, path, id); err != nil {
			return err
		}
		w.made = append(w.made, &Run{Keys: &Range{First: w.keys.First}})
	}
	frame, err := l.encode(l.records, w.totals.Digest, w.sink.out.Frugal)
	if err == nil {
		err = w.file.Append(w.keys.Last, frame)
	}
	run := w.made[len(w.made)-1]
	run.Totals.Merge(w.totals)
	run.Keys.Last, run.Frames, l.records, w.totals = w.keys.Last, run.Frames+1, l.records[:0], Totals{}
	if err == nil && run.Frames == s.budget.runFrames {
		err = w.endRun()
	}
	return cmp.Or(err, w.ctx.Err())
}

func (w *writer) endRun() (err error) {
	run, file := w.made[len(w.made)-1], w.file
	w.file = nil
	run.Run, err = file.Close()
	w.sink.sorter.Meter.add(run.Size, run.Size)
	return err
}

// finish ends the last run, or only closes it after an error.
func (w *writer) finish(err error) error {
	if err == nil && len(w.lane.records) > 0 {
		err = w.endFrame()
	}
	if w.file != nil {
		err = cmp.Or(err, w.endRun())
	}
	return err
}
