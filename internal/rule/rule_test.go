package rule

import (
	"slices"
	"testing"
)

func TestAVertexShortOfEdgesDiesOrEndsAChain(t *testing.T) {
	circuits, walks, dimers := Chains(0, 0), Chains(1, 1), Dimers()
	for r, want := range map[*Rule][3]Fate{&circuits: {Dead, Alive, Alive}, &walks: {EndsChain, Alive, Alive}, &dimers: {Alive, Alive, Dead}} {
		if got := r.Fates(0, Edges{Behind: 2, Ahead: 1}, Edges{}); got != want {
			t.Errorf("%+v: got %v", r, got)
		}
	}
}

func TestPairingsAreCatalanNumbersOrDoubleFactorials(t *testing.T) {
	if got := []float64{Pairings(8, 0, true), Pairings(8, 0, false), Pairings(5, 1, false)}; !slices.Equal(got, []float64{14, 105, 15}) {
		t.Errorf("got %v", got)
	}
}
