package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// FoldedSuffix ends the name of an order that has a mirror.
const FoldedSuffix = ":folded"

// foldingWorth is the forecast time in ns above which mirrors are tried.
const foldingWorth = 3e8

// folded returns the order with each vertex followed at once by its image, or nil if
// the mirror does not about keep the order.
func folded(o *cuts.Order, p *cuts.Problem, mirror []int) *cuts.Order {
	if slices.Equal(o.Mirror, mirror) {
		return o
	} else if o.Mirror != nil {
		return nil
	}
	position, moved := perm.Inverse(o.Vertices), false
	var vertices []int
	for at, v := range o.Vertices {
		switch gap := position[mirror[v]] - at; {
		case gap > cuts.MaxFrontier:
			return nil
		case gap > 0:
			vertices, moved = append(vertices, v, mirror[v]), true
		case gap == 0:
			vertices = append(vertices, v)
		}
	}
	if !moved {
		return nil
	}
	f := &cuts.Order{Name: o.Name + FoldedSuffix, Vertices: vertices, Place: o.Place, Planar: true, Rim: o.Rim, Mirror: mirror}
	if o.Planar && f.NeverCrosses(p) {
		middle := slices.Index(vertices, mirror[vertices[len(vertices)/2]])
		if !f.FoldsAt(p, 1+max(middle, len(vertices)/2)) {
			return nil
		}
		return f
	}
	// The two sides of the mirror stand apart, so that most moves still shift no end, and
	// each in the same order, so that they trade places in few shifts.
	place := newOrder(p, "", vertices).Place
	f.Planar, f.Rim = false, false
	f.Place = perm.Inverse(perm.SortedBy(len(vertices), func(v int) (int, int) {
		return cmp.Compare(position[v], position[mirror[v]]), place[o.Vertices[min(position[v], position[mirror[v]])]]
	}))
	return f
}

// tryFolds tries the orders with the mirrors that keep them, and leaves the best
// few first among those to be halved.
func (c *chooser) tryFolds(symmetries [][]int, always bool) {
	const kept = 3
	folds := chooser{problem: c.problem, model: c.model, keepAll: true}
	limit := math.Inf(1)
	if !always && len(c.found) > 0 {
		limit = 1.5 * c.best().Nanos
	}
	for orders := range slices.Chunk(c.orders, c.abreast()) {
		for _, s := range c.forecasts(c.foldsOf(orders, symmetries), func() float64 { return limit }) {
			if s.Nanos <= limit {
				folds.keep(s)
			}
		}
	}
	if always && len(folds.found) > 0 {
		c.found, c.orders = nil, nil
	}
	for i, s := range folds.found[:min(kept, len(folds.found))] {
		c.keep(s)
		c.orders = slices.Insert(c.orders, i, s.Order)
	}
}

// foldsOf returns the folded orders that are not to be avoided.
func (c *chooser) foldsOf(orders []*cuts.Order, mirrors [][]int) (folds []candidate) {
	for _, o := range orders {
		for _, mirror := range mirrors {
			f := folded(o, c.problem, mirror)
			if f != nil && (c.avoid == nil || !c.avoid(f)) {
				folds = append(folds, candidate{order: f})
			}
		}
	}
	return folds
}
