package cuts

import (
	"cmp"
	"slices"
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

func (o *Order) FoldsAt(p *Problem, cut int) bool {
	c := NewCut(p, o)
	c.MoveTo(cut)
	return c.Folds()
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
