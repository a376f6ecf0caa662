// Package runs is the external sort. It knows nothing of paths or pairings.
//
// Records go into a [Sink], which sorts them in chunks of memory and, when
// those run out, spills them as runs on disk. The [States] that result are read
// back one range of keys at a time, as a slab that fits the memory:
//
//	Port.Put -> chunks -> spill -> runs on disk -> slab -> Groups
//	              |                                  ^
//	              +------------ if they fit ---------+
//
// A spill is cut by key into several runs, so that reading in order of key gets
// past whole files, which can then be deleted.
package runs

import (
	"math"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/store"
)

// States are the states at one cut: sorted runs of records, whose sum is the
// vector of weights. They are all in memory, where Runs may be a copy of some,
// or else all on disk.
type States struct {
	Runs   []*Run `json:"runs"`
	Totals Totals `json:"totals"`
	// Samples are of the runs.
	Samples []Sample `json:"samples,omitempty"`

	chunks []*chunk
	head   *headStart
}

// InMemory reports whether the states are read from memory.
func (s *States) InMemory() bool { return len(s.chunks) > 0 }

// Add adds other states on disk to these.
func (s *States) Add(other *States) {
	s.Runs = append(s.Runs, other.Runs...)
	s.Totals.Merge(other.Totals)
	s.Samples = append(s.Samples, other.Samples...)
}

// From returns the states less the runs that lie wholly before a pattern. The
// totals stay those of all.
func (s *States) From(pattern uint64) *States {
	return &States{
		Runs:    slices.DeleteFunc(slices.Clone(s.Runs), func(run *Run) bool { return run.keys().Last < pattern }),
		Samples: slices.DeleteFunc(slices.Clone(s.Samples), func(s Sample) bool { return s.pattern() < pattern }),
		Totals:  s.Totals,
	}
}

// WithPaths returns a copy of what is on disk, with each path changed.
func (s *States) WithPaths(change func(string) string) *States {
	changed := &States{Runs: make([]*Run, len(s.Runs)), Totals: s.Totals, Samples: s.Samples}
	for i, run := range s.Runs {
		changed.Runs[i] = new(*run)
		changed.Runs[i].Path = change(run.Path)
	}
	return changed
}

// Size returns the length of the runs' files, or an estimate while the states are coming.
func (s *States) Size() int64 {
	if s.IsComing() {
		return s.head.size
	}
	return s.SizeFrom(0)
}

// SizeFrom returns the Size of the states From a pattern.
func (s *States) SizeFrom(pattern uint64) (bytes int64) {
	for _, run := range s.Runs {
		if run.keys().Last >= pattern {
			bytes += run.Size
		}
	}
	return bytes
}

// A Run is a sorted run on disk.
type Run struct {
	store.Run
	Totals Totals `json:"totals"`
	// Keys are its least and greatest pattern, and Frames the number of its
	// frames. Format 1 has neither, and has Samples here and not in the States.
	Keys    *Range   `json:"keys,omitempty"`
	Frames  int      `json:"frames,omitempty"`
	Samples []Sample `json:"samples,omitempty"`
	// Spill is the ID of the first of the runs that were written together. Level
	// is how many times their records have been merged on disk.
	Spill uint64 `json:"spill,omitempty"`
	Level int    `json:"level,omitempty"`

	// Committed is set if the file is a snapshot's, and only a commit may delete it.
	Committed bool `json:"-"`
}

func (r *Run) keys() Range {
	if r.Keys == nil {
		return Everything
	}
	return *r.Keys
}

// TotalsOf returns the totals of the records in some runs.
func TotalsOf(list []*Run) (t Totals) {
	for _, run := range list {
		t.Merge(run.Totals)
	}
	return t
}

// Totals describe a set of records, whatever their order. What a step reads
// must have the totals of what the step before wrote, which catches a record
// that was changed, lost or read twice anywhere in between.
type Totals struct {
	Records uint64 `json:"records"`
	States  uint64 `json:"states"`
	Bytes   uint64 `json:"bytes"`
	// Digest is the sum of the records' XXH3 hashes.
	Digest uint64 `json:"digest"`
}

func totalsOf(r *codec.Record, bytes []byte) Totals {
	return Totals{1, uint64(r.Live), uint64(len(bytes)), xxh3.Hash(bytes)}
}

// recordWork is the work of a record beyond its bytes.
const recordWork = 100

// Work measures what sweeping the records takes, in bytes.
func (t Totals) Work() uint64 { return t.Bytes + recordWork*t.Records }

// Room returns about the memory that the records take.
func (t Totals) Room() float64 {
	return float64(max(t.Bytes+refBytes*t.Records, refShare*refBytes*t.Records))
}

// Merge adds the totals of other records.
func (t *Totals) Merge(other Totals) {
	t.Records += other.Records
	t.States += other.States
	t.Bytes += other.Bytes
	t.Digest += other.Digest
}

// A Range is the patterns from First to Last inclusive.
type Range struct {
	First uint64 `json:"first"`
	Last  uint64 `json:"last"`
}

// Everything is the range of all patterns.
var Everything = Range{0, math.MaxUint64}

// groupOf returns the patterns that agree with one from a bit on.
func groupOf(pattern uint64, shift uint) Range {
	low := uint64(1)<<shift - 1
	return Range{pattern &^ low, pattern | low}
}

func (r Range) meets(other Range) bool { return r.First <= other.Last && other.First <= r.Last }

func (r Range) holds(other Range) bool { return r.First <= other.First && other.Last <= r.Last }

// Kept is the states at a cut, from which a step began.
type Kept struct {
	At     int     `json:"at"`
	States *States `json:"states"`
}
