package rundir

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A Slicing is how far a stretch has been made in slices. Its snapshot keeps the states at the first
// cut, and those that the finished slices have made at the last.
type Slicing struct {
	// Slice is the one under way.
	Slice cuts.Slice  `json:"slice"`
	Done  []DoneSlice `json:"done,omitempty"`
}

// A DoneSlice is a range of codes, and the totals of the records that were made for it.
type DoneSlice struct {
	First int         `json:"first"`
	Limit int         `json:"limit"`
	Made  runs.Totals `json:"made"`
}

// After returns the slicing once its slice has made some records. The next slice is still empty.
func (s Slicing) After(made runs.Totals) *Slicing {
	s.Done = append(slices.Clip(s.Done), DoneSlice{s.Slice.First, s.Slice.Limit, made})
	s.Slice.First = s.Slice.Limit
	return &s
}

// Accounts reports whether the finished slices cover each code before the present one just once, and, unless they were glued, made just the given records.
func (s *Slicing) Accounts(made runs.Totals) bool {
	var sum runs.Totals
	next := 0
	for _, done := range s.Done {
		if done.First != next {
			return false
		}
		sum.Merge(done.Made)
		next = done.Limit
	}
	return next == s.Slice.First && (s.Slice.Glued || sum == made)
}

// NarrowCuts returns the states that a snapshot within a slice keeps: those of the first cut, and those made at the last.
func (s *Snapshot) NarrowCuts() (base, made *runs.States) {
	if len(s.Kept) > 1 {
		return s.Kept[1].States, s.Kept[0].States
	}
	return s.States, s.Kept[0].States
}

// Kept returns what a snapshot at a cut keeps beside its states, as [Snapshot.NarrowCuts] takes it.
func (s *Slicing) Kept(cut int, base, made *runs.States) []runs.Kept {
	kept := []runs.Kept{{At: s.Slice.End, States: made}}
	if cut > s.Slice.From {
		kept = append(kept, runs.Kept{At: s.Slice.From, States: base})
	}
	return kept
}
