package search

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
)

func TestThreadsChangeNoSweepOfTheShortlist(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		shape   []int
		request Request
	}{
		{[]int{3, 4, 5}, Request{}},
		{[]int{16, 16}, Request{}},
		{[]int{4, 4, 4}, Request{Wanted: ParseOrder(searched)}},
		{[]int{3, 4, 4}, Request{Halving: Always, Folding: Always, EvenModulus: true}},
	} {
		g, _ := lattice.Spec{Shape: c.shape}.Build()
		p := &cuts.Problem{Rule: rule.Chains(1, 1), Period: g.Len()}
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

func onBox(t *testing.T, name string, lo, hi int, shape ...int) (*cuts.Problem, forecast.Sweep) {
	g, _ := lattice.Spec{Shape: shape}.Build()
	p := &cuts.Problem{Rule: rule.Chains(lo, hi), Period: g.Len()}
	for v := range g.Len() {
		p.Adj = append(p.Adj, g.Neighbours(v))
	}
	s, err := choose(p, Request{Wanted: ParseOrder(name), Halving: Never})
	if err != nil {
		t.Fatal(err)
	}
	return p, s
}

func TestSearchFindsTheNarrowWayAndTheSameEachTime(t *testing.T) {
	_, wide := onBox(t, "given", 0, 0, 20, 6)
	_, found := onBox(t, "search", 0, 0, 20, 6)
	_, again := onBox(t, "search", 0, 0, 20, 6)
	if wide.Frontier != 20 || found.Frontier > 10 || found.Nanos > wide.Nanos/100 || !slices.Equal(found.Vertices, again.Vertices) {
		t.Errorf("frontiers of %d and %d, at %g and %g ns", wide.Frontier, found.Frontier, wide.Nanos, found.Nanos)
	}
}

func choose(p *cuts.Problem, r Request) (forecast.Sweep, error) {
	sweeps, err := Shortlist(context.Background(), p, r)
	if err != nil {
		return forecast.Sweep{}, err
	}
	return sweeps[0], nil
}
