package plan

import (
	"cmp"
	"math"
	"slices"
)

// FoldedSuffix ends the name of an order that has a mirror.
const FoldedSuffix = ":folded"

const (
	// foldedShare is the part of the states that folding leaves. It is over a half, since
	// some groups are their own image.
	foldedShare = 0.55
	// foldingWorth is the forecast time in ns above which mirrors are tried.
	foldingWorth = 3e8
)

// Folds reports whether the order's mirror keeps the swept part in place and, if
// paths cannot cross, turns the row round. Each state then has an image.
func (c *Cut) Folds() bool {
	mirror := c.Order.Mirror
	if mirror == nil || c.lopsided != 0 {
		return false
	}
	row := c.Row()
	for i := 0; c.Order.Planar && i < len(row); i++ {
		if mirror[row[i]] != row[len(row)-1-i] {
			return false
		}
	}
	return true
}

// lead is 1 if a vertex is swept before its mirror image, and -1 if after.
func (c *Cut) lead(v int) int {
	if c.Order.Mirror == nil {
		return 0
	}
	return cmp.Compare(c.position[c.Order.Mirror[v]], c.position[v])
}

func (o *Order) foldsAt(p *Problem, cut int) bool {
	c := NewCut(p, o)
	c.MoveTo(cut)
	return c.Folds()
}

// folded returns the order with each vertex followed at once by its image, or nil if
// the mirror does not about keep the order.
func (o *Order) folded(p *Problem, mirror []int) *Order {
	if slices.Equal(o.Mirror, mirror) {
		return o
	} else if o.Mirror != nil {
		return nil
	}
	position, moved := inverse(o.Vertices), false
	var vertices []int
	for at, v := range o.Vertices {
		switch gap := position[mirror[v]] - at; {
		case gap > MaxFrontier:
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
	f := &Order{Name: o.Name + FoldedSuffix, Vertices: vertices, Place: o.Place, Planar: true, Rim: o.Rim, Mirror: mirror}
	if o.Planar && f.neverCrosses(p) {
		middle := slices.Index(vertices, mirror[vertices[len(vertices)/2]])
		if !f.foldsAt(p, 1+max(middle, len(vertices)/2)) {
			return nil
		}
		return f
	}
	// The two sides of the mirror stand apart, so that most moves still shift no end, and
	// each in the same order, so that they trade places in few shifts.
	place := newOrder(p, "", vertices).Place
	f.Planar, f.Rim = false, false
	f.Place = inverse(sortedBy(len(vertices), func(v int) (int, int) {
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

// foldsOf returns those that are not to be avoided.
func (c *chooser) foldsOf(orders []*Order, mirrors [][]int) (folds []candidate) {
	for _, o := range orders {
		for _, mirror := range mirrors {
			f := o.folded(c.problem, mirror)
			if f != nil && (c.avoid == nil || !c.avoid(f)) {
				folds = append(folds, candidate{order: f})
			}
		}
	}
	return folds
}

// extendMirror returns the mirror of the whole problem as one of its half, or nil if
// it is not one or does not commute with the turn.
func (p *Problem) extendMirror(mirror, turn []int) []int {
	for v, image := range mirror {
		if turn[image] != mirror[turn[v]] {
			return nil
		}
	}
	// An added vertex is known by its role and by the ends of the edge that it is on.
	type key struct {
		role Role
		ends [2]int
	}
	keyOf := func(x int, image func(v int) int) key {
		k := key{p.Role(x), p.Half.Origin(x)}
		if k.ends = [2]int{image(k.ends[0]), image(k.ends[1])}; k.role != Midpoint && k.ends[0] > k.ends[1] {
			slices.Reverse(k.ends[:])
		}
		return k
	}
	added := map[key]int{}
	for x := len(mirror); x < len(p.Adj); x++ {
		added[keyOf(x, func(v int) int { return v })] = x
	}
	extended := slices.Clone(mirror)
	for x := len(mirror); x < len(p.Adj); x++ {
		image, found := added[keyOf(x, func(v int) int { return mirror[v] })]
		if !found {
			return nil
		}
		extended = append(extended, image)
	}
	if !p.IsSymmetry(extended) {
		return nil
	}
	return extended
}
