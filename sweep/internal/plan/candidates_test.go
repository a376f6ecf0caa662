package plan

import (
	"context"
	"reflect"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
)

func TestThreadsChangeNoSweepOfTheShortlist(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		shape   []int
		request Request
	}{
		{[]int{3, 4, 5}, Request{}},
		{[]int{16, 16}, Request{}},
		{[]int{4, 4, 4}, Request{Name: searched}},
		{[]int{3, 4, 4}, Request{Halving: Always, Folding: Always, EvenModulus: true}},
	} {
		g, _ := lattice.Spec{Shape: c.shape}.Build()
		p := &Problem{Rule: rule.Chains(1, 1), Period: g.Len()}
		c.request.Box = &Box{Shape: c.shape, Alike: c.shape}
		for v := range g.Len() {
			p.Adj = append(p.Adj, g.Neighbours(v))
			c.request.Box.Coords = append(c.request.Box.Coords, g.Coordinates(v))
		}
		alone, err := Shortlist(context.Background(), p, c.request)
		if err != nil {
			t.Fatal(err)
		}
		c.request.Threads = 16
		abreast, err := Shortlist(context.Background(), p, c.request)
		if err != nil || !reflect.DeepEqual(alone, abreast) {
			t.Errorf("%v: one thread finds %s, and 16 find other sweeps or forecasts (%v)", c.shape, alone[0].Name, err)
		}
	}
}

func TestAForecastCutShortIsTheOneMadeWithThatLimit(t *testing.T) {
	p, s := onBox(t, searched, 0, 1, 3, 3, 4)
	for _, share := range []float64{0.01, 0.5, 2} {
		want, err := newModel(p).forecast(s.Order, share*s.Nanos)
		if got := s.upTo(share * s.Nanos); err != nil || !reflect.DeepEqual(got, want) || got.partial != (share < 1) {
			t.Errorf("at %g of its time it has %g ns, and not %g (%v)", share, got.Nanos, want.Nanos, err)
		}
	}
}
