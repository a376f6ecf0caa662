package glue

import (
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// load sums the records into their vectors, each of which has a bin behind it. It
// returns the room that is left.
func (g *Gluer) load(from Source) (room []uint64, _ error) {
	room, words := g.kernel.Room(), g.ring.Words
	for side := range g.sides {
		for i := range g.sides[side].vectors {
			v := &g.sides[side].vectors[i]
			length := int(v.span.Size()+1) * words
			v.weights, room = room[:length], room[length:]
			clear(v.weights)
		}
	}
	return room, g.each(from, func(r *codec.Record, side int, tag cuts.Tag) error {
		if v := g.sides[side].find(tag); v != nil {
			g.addRecord(v, r, v.stored.Offset(tag.Free()), room)
		}
		return g.ctx.Err()
	})
}

// addRecord adds a record whose ranks start at an offset in the vector's stored span.
func (g *Gluer) addRecord(v *vector, r *codec.Record, offset uint64, room []uint64) {
	words := g.ring.Words
	if r.Count*(words+1) > len(room) || r.Count > len(g.window) {
		low, high := r.Split()
		g.addRecord(v, &low, offset, room)
		g.addRecord(v, &high, offset, room)
		return
	}
	weights := room[:r.Count*words]
	if r.RankWidth == 0 && v.ops == nil {
		g.ring.Unpack(weights, r)
		g.ring.Add(v.weights[int(offset+r.First)*words:], weights)
	} else if index := g.destinations(v, r, offset, room[len(weights):][:r.Count]); index != nil {
		g.ring.Unpack(weights, r)
		g.ring.Scatter(v.weights, weights, index)
	} else {
		return
	}
	v.sum = g.ring.Plus(v.sum, g.ring.Sum(weights))
}

// rejected stands for the number of a pairing to which an op did not apply.
const rejected = math.MaxUint64

// destinations returns where the ops take the weights of a record, or nil if they
// take them all to the bin.
func (g *Gluer) destinations(v *vector, r *codec.Record, offset uint64, numbers []uint64) []uint32 {
	index, ops, bin := g.window[:r.Count], v.ops, uint32(v.span.Size())
	if r.RankWidth > 0 {
		r.Ranks(numbers)
		for i := range numbers {
			numbers[i] += offset
		}
	} else if after := ops[0].To().Size(); after < 1<<31 {
		if table := g.kernel.Table(ops[0], v.stored.Size(), after); table != nil {
			index = table[offset+r.First:][:r.Count]
		} else {
			ops[0].Fill(index, offset+r.First)
		}
		if !slices.ContainsFunc(index, func(to uint32) bool { return uint64(to) != after }) {
			return nil
		} else if ops = ops[1:]; len(ops) == 0 {
			return index
		}
		for i, to := range index {
			numbers[i] = orRejected(uint64(to), uint64(to) < after)
		}
	} else {
		for i := range numbers {
			numbers[i] = offset + r.First + uint64(i)
		}
	}
	for _, op := range ops {
		g.mapAll(op, numbers)
	}
	index = g.window[:r.Count]
	for i, number := range numbers {
		index[i] = uint32(min(number, uint64(bin)))
	}
	return index
}

func orRejected(number uint64, applies bool) uint64 {
	if applies {
		return number
	}
	return rejected
}

func (g *Gluer) mapAll(op pairing.Op, numbers []uint64) {
	after := op.To().Size()
	table := g.kernel.Table(op, op.From().Size(), after)
	for i, number := range numbers {
		switch {
		case number == rejected:
		case table != nil:
			numbers[i] = orRejected(uint64(table[number]), uint64(table[number]) < after)
		default:
			numbers[i] = orRejected(op.Map(number))
		}
	}
}
