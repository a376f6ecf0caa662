package runs

import (
	"errors"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/codec"
)

// finishEarly returns states with a head start for groups of a shift.
func finishEarly(t *testing.T, s *Sorter, shift uint) (_ *States, send func(func(*States) error), sum uint64) {
	sink, sum := fillSink(t, s, "", 600<<10)
	if err := sink.Checkpoint(func(*States) error { return nil }); err != nil { // so that the last spill is of a known size
		t.Fatal(err)
	}
	last := codec.Record{Pattern: 5, Count: 1, Live: 1, Width: 1}
	if err := sink.Port(0).Put(&last, nil, []uint64{1}, 1); err != nil {
		t.Fatal(err)
	}
	states, send, err := sink.FinishEarly(shift)
	if states == nil {
		t.Fatalf("there is no head start: %v", err)
	}
	return states, send, sum + last.Pattern
}

func TestTheFirstSlabComesBeforeTheCommitAndTheRestAfterIt(t *testing.T) {
	s := newSorter(t, vfs.NewMem(), NewBudget(256<<10, 100, 3))
	states, send, _ := finishEarly(t, s, groupShift)
	mayCommit, failure := make(chan struct{}), errors.New("the commit failed")
	send(func(*States) error {
		<-mayCommit
		return failure
	})
	var slabs int
	var last error
	for slab, err := range s.Slabs(t.Context(), states, []Range{Everything}, groupShift, 1) {
		if last = err; err == nil {
			slabs++
			if !states.IsComing() || states.Size() < 300<<10 || slab.States.Totals.Records == 0 {
				t.Errorf("slab %v has %+v, of %d bytes in all", slab.Within, slab.States.Totals, states.Size())
			}
			close(mayCommit)
		}
	}
	if slabs != 1 || last != failure {
		t.Errorf("got %d slabs and %v", slabs, last)
	}
}

func TestAHeadStartGivesEachRecordOnceWhateverTheGroups(t *testing.T) {
	for _, shift := range []uint{groupShift, groupShift - 2} {
		s := newSorter(t, vfs.NewMem(), NewBudget(256<<10, 100, 3))
		idle := s.idleChunks()
		states, send, want := finishEarly(t, s, shift)
		var committed Totals
		send(func(whole *States) error {
			committed = TotalsOf(whole.Runs)
			return nil
		})
		if got := drain(t, s, states); got != want || committed != states.Totals || s.idleChunks() != idle {
			t.Errorf("shift %d: the sum is %d, want %d; %+v was committed; %d chunks are lost", shift, got, want, committed, idle-s.idleChunks())
		}
	}
}
