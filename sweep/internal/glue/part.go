package glue

import (
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A Part is a share of the sum of a group, which is glued from records that are
// read as they come. Parts are independent of each other.
type Part struct {
	key uint64
	// tags bounds the tags of each side.
	tags [2]struct{ least, most cuts.Tag }
	// path is the pairs that the pairings of side 0 begin with. They are linked on
	// side 1, which leaves a sum over fewer ends.
	path [][2]int
}

// Whole returns the part that is all of a key's group.
func Whole(key uint64) (p Part) {
	p.key, p.tags[0].most, p.tags[1].most = key, ^cuts.Tag(0), ^cuts.Tag(0)
	return p
}

// Keys returns the first and the last of the part's group.
func (p Part) Keys() (first, last uint64) { return p.key &^ 1, p.key | 1 }

// follow gives each vector the ops of a path, and drops those that have no pairing
// that begins with it.
func (g *Gluer) follow(path [][2]int) {
	for side := range g.sides {
		for i := range g.sides[side].vectors {
			v := &g.sides[side].vectors[i]
			v.span = v.stored
		}
	}
	for _, pair := range path {
		ends := [2][2]int{pair, {slices.Index(g.meets, int8(pair[0])), slices.Index(g.meets, int8(pair[1]))}}
		for side, verb := range []pairing.Verb{pairing.Pick, pairing.Link} {
			s := &g.sides[side]
			for i := range s.vectors {
				v := &s.vectors[i]
				v.ops = append(v.ops, pairing.NewOp(verb, v.span, ends[side][0], ends[side][1]))
				v.span = v.ops[len(v.ops)-1].To()
			}
			s.vectors = slices.DeleteFunc(s.vectors, func(v vector) bool { return v.span.Free < 0 })
		}
		for _, gone := range slices.Compact([]int8{int8(pair[1]), int8(pair[0])}) {
			g.meets = slices.DeleteFunc(g.meets, func(end int8) bool { return end == gone })
			for i, end := range g.meets {
				if end > gone {
					g.meets[i]--
				}
			}
		}
	}
}

// need returns the words that glueDense takes for all the vectors, or for the
// largest of each side.
func (g *Gluer) need(largestOnly bool) float64 {
	var all, largest float64
	var free [2]int
	for side := range g.sides {
		for _, v := range g.sides[side].vectors {
			size := float64(v.span.Size() + 1)
			all, largest, free[side] = all+size, max(largest, size), max(free[side], v.span.Free)
		}
	}
	if largest >= 1<<31 {
		return math.Inf(1)
	} else if largestOnly {
		all = 2 * largest
	}
	// One more vector, and the vectors on the way down a tree.
	all += largest
	for ends := range len(g.meets) {
		all += float64(pairing.NewSpan(ends, min(free[0]+free[1], len(g.meets)-ends+max(free[0], free[1])), g.layout.Planar).Size() + 1)
	}
	return all * float64(g.ring.Words)
}

// divide splits a part by its tags if that can do, since nothing is then read
// in vain, and else by the next pair of side 0.
func (g *Gluer) divide(p Part) (parts []Part, _ error) {
	n, side := len(g.meets), 0
	if len(g.sides[1].vectors) > len(g.sides[0].vectors) {
		side = 1
	}
	vectors := g.sides[side].vectors
	if len(vectors) > 1 && (n <= 2 || 2*g.need(true) <= float64(len(g.kernel.Room()))) {
		middle := vectors[len(vectors)/2].tag
		low, high := p, p
		low.tags[side].most, high.tags[side].least = middle-1, middle
		return []Part{low, high}, nil
	} else if n <= 2 {
		return nil, kernel.ErrNoRoom
	}
	branch := func(i, j int) {
		part := p
		part.path = append(slices.Clip(p.path), [2]int{i, j})
		parts = append(parts, part)
	}
	if !g.layout.Planar {
		for j := range n {
			branch(0, j)
		}
		return parts, nil
	}
	// The ends before the last pair taken are all still open.
	first := 0
	if p.path != nil {
		first = max(0, p.path[len(p.path)-1][0]-1)
	}
	for i := first; 2*i < n; i++ {
		branch(i, i)
		if 2*i+2 <= n {
			branch(i, i+1)
		}
	}
	return parts, nil
}
