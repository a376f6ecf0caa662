package kernel

import (
	"math/big"
	"math/bits"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A Seam is the frontier at which the halves of a sweep meet. Each pattern there
// has one partner, whose image completes the degree of every vertex. The two are
// stored side by side: the key of each is the lesser, and then a bit that is set
// for the greater.
type Seam struct {
	partners digitMap
	row      rowMap
	mirror   *mirror // if the sweep is folded
	// cutEdges has what the edge of each midpoint adds to a tag, by its digit.
	cutEdges [cuts.MaxFrontier]cuts.Tag
	// midpoints has the low bits of their digits. CutFactor is the factor of any of their edges, or nil if the sweep is not
	// weighed.
	midpoints uint64
	CutFactor *big.Int
}

// SeamShift drops the bit that tells a pattern from its partner.
const SeamShift = 1

// NewSeam describes the frontier of a cut that is at the seam.
func NewSeam(c *cuts.Cut) *Seam {
	p, digits, layout := c.Problem, storedDigits(c), c.Order.Layout(c.Problem)
	s := &Seam{row: newRowMap(c, func(v int) int { return p.Half.Image[v] }), mirror: newMirror(c)}
	for v, shift := range digits {
		becomes := sameDegree
		for degree := range becomes {
			becomes[degree] = uint64(p.PartnerDegree(v, degree)) & 3
		}
		if p.Role(v) == cuts.Midpoint {
			edge := p.Half.Origin(v)
			s.cutEdges[shift/2] = layout.Edge(edge[0], edge[1])
			s.midpoints |= 1 << shift
			if p.Factors != nil {
				s.CutFactor = p.EdgeFactor(edge[0], edge[1])
			}
		}
		s.partners.send(shift, digits[p.Half.Image[v]], becomes)
	}
	return s
}

func (s *Seam) key(pattern uint64) uint64 {
	if partner := s.partners.apply(pattern); partner < pattern {
		return partner<<SeamShift | 1
	}
	return pattern << SeamShift
}

// Match appends, for each open end of the greater pattern of a group, the position
// of the end that it meets in the lesser. It also reports whether the two are one.
func (s *Seam) Match(key uint64, to []int8) (_ []int8, own bool) {
	pattern := key >> SeamShift
	return s.row.match(pattern, to), s.partners.apply(pattern) == pattern
}

// HoldsMirror reports whether another group has been folded onto the group of a key.
func (s *Seam) HoldsMirror(key uint64) bool {
	return s.mirror != nil && s.key(s.mirror.digits.apply(key>>SeamShift))>>SeamShift != key>>SeamShift
}

// Shared returns what the edges that both halves of a group have add to a tag.
func (s *Seam) Shared(key uint64) (tag cuts.Tag) {
	for taken := key >> SeamShift & lowBits; taken != 0; taken &= taken - 1 {
		tag += s.cutEdges[bits.TrailingZeros64(taken)/2]
	}
	return tag
}

// CutFactors returns how many times the weights of a group lack the CutFactor.
func (s *Seam) CutFactors(key uint64) int {
	if s.CutFactor == nil {
		return 0
	}
	return bits.OnesCount64(key >> SeamShift & s.midpoints)
}
