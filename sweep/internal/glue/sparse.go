package glue

import (
	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// sparse reports whether testing every pair of states costs less than the trees.
func (g *Gluer) sparse() bool {
	const unrankNanos = 100
	n, a, b := len(g.meets), g.sides[0].live, g.sides[1].live
	if n <= 4 {
		return false
	}
	var tree float64
	for _, v := range g.sides[0].vectors {
		tree += float64(v.stored.Size()) * pairing.TreeAdditions(n, g.layout.Planar, v.stored.Free > 0)
	}
	return a*b*pairing.PairNanos(n)+(a+b)*unrankNanos < tree
}

// A state is a state of side 1, with its ends in the order of the ends of side 0.
type state struct {
	row pairing.Row
	tag cuts.Tag
}

const stateWords = 5

// gluePairs holds as many states of side 1 as fit, and lets those of side 0 pass.
func (g *Gluer) gluePairs(from Source) error {
	room, words := g.kernel.Room(), g.ring.Words
	most := (len(room) - words) / (stateWords + words)
	if most < 1 {
		return kernel.ErrNoRoom
	}
	one, held, weights := room[:words], room[words:][:most*stateWords], room[words+most*stateWords:]
	for done, all := 0, 1; done < all; done += most {
		states := mem.View[state](held)[:0]
		all = 0
		err := g.eachState(from, 1, one, func(row *pairing.Row, tag cuts.Tag) {
			all++
			if all > done && len(states) < most {
				copy(weights[len(states)*words:], one)
				states = append(states, state{row.Moved(g.meets), tag})
			}
		})
		if err != nil {
			return err
		}
		digest := func() uint64 {
			return xxh3.Hash(mem.View[byte](states)) + xxh3.Hash(mem.View[byte](weights[:len(states)*words]))
		}
		before := digest()
		if g.fault != nil {
			g.fault(g)
		}
		err = g.eachState(from, 0, one, func(row *pairing.Row, tag cuts.Tag) {
			for i := range states {
				s := &states[i]
				loop := g.layout.OneCircuit(tag, s.tag)
				if row.Meets(&s.row, loop) {
					if total := g.total(tag, s.tag, loop); total != nil {
						total.AddProducts(g.asVector(one, words), g.asVector(weights[i*words:], words), g.times)
					}
				}
			}
		})
		g.sound = g.sound && digest() == before
		if err != nil {
			return err
		}
	}
	return nil
}

// eachState visits the states of a side, with the weight of each in one.
func (g *Gluer) eachState(from Source, side int, one []uint64, visit func(row *pairing.Row, tag cuts.Tag)) error {
	return g.each(from, func(r *codec.Record, on int, tag cuts.Tag) error {
		if v := g.sides[side].find(tag); v != nil && on == side {
			return g.visitStates(*r, v, v.stored.Offset(tag.Free()), one, visit)
		}
		return nil
	})
}

func (g *Gluer) visitStates(r codec.Record, v *vector, offset uint64, one []uint64, visit func(*pairing.Row, cuts.Tag)) error {
	if r.Count > 1 {
		low, high := r.Split()
		if err := g.visitStates(low, v, offset, one, visit); err != nil {
			return err
		}
		return g.visitStates(high, v, offset, one, visit)
	}
	rank := [1]uint64{r.First}
	if r.RankWidth > 0 {
		r.Ranks(rank[:])
	}
	g.ring.Unpack(one, &r)
	if !weight.IsZero(one) {
		visit(new(v.stored.Row(offset+rank[0])), v.tag)
	}
	return g.ctx.Err()
}
