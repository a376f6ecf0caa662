// Package glue is the mathematics of the last step of a halved sweep. Like the
// kernel, it knows nothing of files or runs.
//
// A symmetry takes the swept half of the graph to the other, so the states at the
// seam stand for both. The count is the sum of v M w over the patterns, where v
// has the weights of a pattern, w those of its partner, and M is 1 where two
// pairings together make one circuit or, for chains, no loop. A pattern and its
// partner are a group, and give the same sum.
//
// M is never built. Dense blocks go down a [pairing.Tree], and sparse ones are
// tested pair by pair.
package glue

import (
	"context"
	"math/big"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// A Gluer is one thread's work on the gluing. It borrows the room and the tables of
// that thread's kernel.
type Gluer struct {
	kernel      *kernel.Kernel
	seam        *kernel.Seam
	layout      *cuts.Layout
	joint       cuts.Joint
	ring        weight.Ring
	totals      map[totalKey]*weight.Total
	trees       map[treeKey]*pairing.Tree
	window      []uint32
	partnerRoom []partner
	tiledLists  [][weight.MostTiledWords]tiledLists // by the number of the tree
	fault       func(*Gluer)                        // tests flip bits here

	// The group being glued.
	ctx   context.Context
	sides [2]side
	// meets gives the end of side 0 that each end of side 1 meets.
	meets []int8
	own   bool // the pattern is its own partner
	times int  // what its sum is multiplied by
	// cutFactors is how many of the edges that it joins are yet to be weighed.
	cutFactors int
	sound      bool
}

// New returns a gluer that counts modulo the modulus, or exactly if that is nil.
func New(k *kernel.Kernel, seam *kernel.Seam, s forecast.Sweep, modulus *big.Int) *Gluer {
	return &Gluer{
		kernel: k, seam: seam, layout: s.Layout(s.Problem), joint: cuts.Joint{Vertices: s.Problem.Vertices()}, ring: weight.NewRing(modulus),
		totals: map[totalKey]*weight.Total{}, trees: map[treeKey]*pairing.Tree{}, window: make([]uint32, 1<<13),
	}
}

// A Source shows every record of a group, in the same order each time.
type Source func(visit func(*codec.Record) error) error

// Groups glues whole groups, whose records lie together.
func (g *Gluer) Groups(ctx context.Context, records []codec.Record) error {
	var group []codec.Record
	from := func(visit func(*codec.Record) error) error {
		for i := range group {
			if err := visit(&group[i]); err != nil {
				return err
			}
		}
		return nil
	}
	var todo []Part
	for len(records) > 0 {
		n := 1
		for n < len(records) && records[n].Pattern>>kernel.SeamShift == records[0].Pattern>>kernel.SeamShift {
			n++
		}
		group, records = records[:n], records[n:]
		for todo = append(todo, Whole(group[0].Pattern)); len(todo) > 0; {
			parts, err := g.Glue(ctx, todo[len(todo)-1], from)
			if err != nil {
				return err
			}
			todo = append(todo[:len(todo)-1], parts...)
		}
	}
	return nil
}

// Glue adds what a part of a group counts. If that does not fit it adds nothing,
// and returns parts that are to be glued instead.
func (g *Gluer) Glue(ctx context.Context, p Part, from Source) (parts []Part, err error) {
	defer mem.Guard(&err)
	g.ctx, g.sound = ctx, true
	if err := g.survey(p, from); err != nil || len(g.sides[0].vectors) == 0 || len(g.sides[1].vectors) == 0 {
		return nil, err
	}
	g.follow(p.path)
	switch {
	case p.path == nil && g.sparse():
		err = g.gluePairs(from)
	case len(g.sides[0].vectors) == 0:
		return nil, nil
	case g.need(false) > float64(len(g.kernel.Room())):
		return g.divide(p)
	default:
		err = g.glueDense(from)
	}
	if err == nil && !g.sound {
		err = mem.ErrFault
	}
	return nil, err
}
