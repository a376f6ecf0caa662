package glue

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A side is what one pattern of a group has.
type side struct {
	vectors []vector // in order of tag
	live    float64
}

// A vector is the weights of a pattern whose tags differ only in their free ends.
type vector struct {
	tag cuts.Tag // with none free
	// The records are of the first span, and the ops take them to the second.
	stored, span pairing.Span
	ops          []pairing.Op
	weights      []uint64
	words        int // of the longest
	sum          uint64
}

// search returns the position that the vector of a block's tag has, or would have.
func (s *side) search(tag cuts.Tag) (position int, found bool) {
	tag &^= cuts.FreeEnds
	position = sort.Search(len(s.vectors), func(i int) bool { return s.vectors[i].tag >= tag })
	return position, position < len(s.vectors) && s.vectors[position].tag == tag
}

func (s *side) find(tag cuts.Tag) *vector {
	if i, found := s.search(tag); found {
		return &s.vectors[i]
	}
	return nil
}

// each visits the records of a group with the sides that they are on.
func (g *Gluer) each(from Source, visit func(r *codec.Record, side int, tag cuts.Tag) error) error {
	return from(func(r *codec.Record) error {
		err := visit(r, int(r.Pattern&1), kernel.TagOf(r))
		if g.own && err == nil {
			err = visit(r, 1, kernel.TagOf(r))
		}
		return err
	})
}

// survey finds the vectors of a part, and a width of weights that holds any sum of them.
func (g *Gluer) survey(p Part, from Source) error {
	g.meets, g.own = g.seam.Match(p.key, g.meets[:0])
	g.joint.Shared = g.seam.Shared(p.key)
	g.weigh(p.key)
	if g.layout.Hub && len(g.meets)%2 == 1 {
		g.meets = append(g.meets, int8(len(g.meets)))
	}
	for i := range g.sides {
		g.sides[i] = side{vectors: g.sides[i].vectors[:0]}
	}
	width, count := 0, 0
	err := g.each(from, func(r *codec.Record, side int, tag cuts.Tag) error {
		s := &g.sides[side]
		if tag < p.tags[side].least || tag > p.tags[side].most {
			return nil
		}
		i, found := s.search(tag)
		if !found {
			span := pairing.Span{Ends: len(g.meets), Planar: g.layout.Planar}
			s.vectors = slices.Insert(s.vectors, i, vector{tag: tag &^ cuts.FreeEnds, stored: span})
		}
		v := &s.vectors[i]
		v.stored.Free = max(v.stored.Free, tag.Free())
		s.live += float64(r.Live)
		width, count = max(width, r.Width), count+r.Count
		return nil
	})
	if g.ring.Exact() {
		g.ring.Words = (8*width + bits.Len(uint(count)) + 63) / 64
	}
	return err
}
