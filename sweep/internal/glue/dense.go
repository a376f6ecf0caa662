package glue

import (
	"math/bits"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// glueDense takes each vector v to M v, and multiplies that by the vectors of the other side. Free ends make a tree large, so
// the tree is made for the side with fewer.
func (g *Gluer) glueDense(from Source) error {
	room, err := g.load(from)
	if err != nil {
		return err
	}
	g.lineUp(room)
	for side := range g.sides {
		for i := range g.sides[side].vectors {
			v := &g.sides[side].vectors[i]
			v.words = g.longest(v.weights)
		}
	}
	for side := range g.sides {
		for i := range g.sides[side].vectors {
			g.multiply(&g.sides[side].vectors[i], side, room)
			if g.ctx.Err() != nil {
				return g.ctx.Err()
			}
		}
	}
	for side := range g.sides {
		for _, v := range g.sides[side].vectors {
			g.sound = g.sound && g.ring.Sum(v.weights) == v.sum
		}
	}
	return nil
}

func (g *Gluer) multiply(v *vector, side int, room []uint64) {
	words, others := g.ring.Words, g.sides[1-side].vectors
	d := descent{Gluer: g, loop: v.span.Free == 0 && v.span.Ends > 0, leaves: pairing.Span{Free: -1}, partners: g.partnerRoom[:0]}
	for i := range others {
		w := &others[i]
		if w.span.Free+side > v.span.Free {
			continue
		}
		total := g.total(v.tag, w.tag, d.loop)
		if total == nil {
			continue
		}
		d.partners = append(d.partners, partner{g.asVector(w.weights[:len(w.weights)-words], w.words), total})
		if w.span.Free > d.leaves.Free {
			d.leaves = w.span
		}
	}
	g.partnerRoom = d.partners
	if d.leaves.Free < 0 {
		return
	}
	d.product, room = room[:int(d.leaves.Size())*words], room[int(d.leaves.Size())*words:]
	bin := len(v.weights) - words
	d.freeEnds(v.span, v.weights[:bin], g.ring.Minus(v.sum, g.ring.SumFew(v.weights[bin:])), 0, room)
	if g.fault != nil {
		g.fault(g)
	}
	product := g.asVector(d.product, g.longest(d.product))
	for _, p := range d.partners {
		p.total.AddProducts(p.Vector, product, g.times)
	}
	g.sound = g.sound && g.ring.Sum(d.product) == d.sum
}

// longest returns the words of the longest weight.
func (g *Gluer) longest(weights []uint64) int {
	if g.ring.Words == 1 {
		return 1
	}
	return (g.ring.Survey(weights).Bytes + 7) / 8
}

// A descent finds M v: for each pairing of the other side, the sum of the weights
// that meet it. Every op is linear, so the check sum of what is left is known all
// the way down.
type descent struct {
	*Gluer
	loop     bool
	leaves   pairing.Span
	product  []uint64
	partners []partner // that the product will be multiplied by
	sum      uint64    // of the product
}

// A partner is a vector of the other side, without its bin, and the total that its product adds to.
type partner struct {
	weight.Vector
	total *weight.Total
}

// A treeKey has four bytes, which a map hashes fastest.
type treeKey struct {
	ends uint16
	free uint8
	loop bool
}

// freeEnds goes through the sets of ends that are free on the other side, from the
// last end down. Those in the given set are gone from the weights already.
func (d *descent) freeEnds(s pairing.Span, weights []uint64, sum, set uint64, room []uint64) {
	words, free := d.ring.Words, bits.OnesCount64(set)
	if s.Ends%2 == 0 {
		key := treeKey{uint16(s.Ends), uint8(s.Free), d.loop}
		tree := d.trees[key]
		if tree == nil {
			tree = pairing.NewTree(s, d.loop)
			d.trees[key] = tree
		}
		d.pairs(tree, weights, sum, int(d.leaves.SetOffset(set, free)), room)
	}
	for end := 0; free < d.leaves.Free && end < min(s.Ends, bits.TrailingZeros64(set)); end++ {
		op := pairing.NewOp(pairing.Link, s, end, end)
		after := room[:int(op.To().Size())*words]
		clear(after)
		d.apply(op, after, weights, int(op.To().Size()))
		d.freeEnds(op.To(), after, sum, set|1<<end, room[len(after):])
	}
}

// pairs goes through the ways in which the other side pairs the ends that are left. They are its
// pairings from the first on.
func (d *descent) pairs(t *pairing.Tree, weights []uint64, sum uint64, first int, room []uint64) {
	words := d.ring.Words
	if t.Branches == nil {
		product := d.product[first*words:][:t.Leaves*words]
		d.gather(product, weights, t)
		d.sum = d.ring.Plus(d.sum, d.ring.Sum(product))
		d.sound = d.sound && d.ring.Sum(weights) == sum
		return
	}
	for i := 0; i < len(t.Branches) && (t.Size < 1<<14 || d.ctx.Err() == nil); i++ {
		b := &t.Branches[i]
		if from, end := (first+b.First)*words, (first+b.First+b.Leaves)*words; !d.isMet(from, end) {
			clear(d.product[from:end])
			continue
		}
		after := room[:(b.Size+1)*words]
		clear(after)
		left := d.ring.Minus(sum, d.apply(b.Op, after, weights, b.Size))
		d.pairs(b.Tree, after[:b.Size*words], left, first+b.First, room[len(after):])
	}
}

// isMet reports whether any partner has weight in a stretch of the product. Where paths cross, many pairings are never reached.
func (d *descent) isMet(from, end int) bool {
	return slices.ContainsFunc(d.partners, func(p partner) bool {
		return from < len(p.Weights) && !weight.IsZero(p.Weights[from:min(end, len(p.Weights))])
	})
}

// apply adds weights to where an op takes them. dst has `targets` weights, and then a bin if the op may reject any. It returns the check sum
// of those that are rejected.
func (g *Gluer) apply(op pairing.Op, dst, src []uint64, targets int) (rejected uint64) {
	if rejected, done := g.kernel.ApplyOp(&g.ring, op, dst, src, targets); done {
		return rejected
	}
	words := g.ring.Words
	for first, size := 0, len(src)/words; first < size; first += len(g.window) {
		index := g.window[:min(len(g.window), size-first)]
		op.Fill(index, uint64(first))
		rejected = g.ring.Plus(rejected, g.ring.ScatterWithBins(dst, src[first*words:], index, targets))
	}
	return rejected
}

func (g *Gluer) asVector(weights []uint64, words int) weight.Vector {
	return weight.Vector{Weights: weights, Stride: g.ring.Words, Words: words}
}
