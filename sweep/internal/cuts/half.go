package cuts

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// A Turn is a symmetry that turns a sweep round, so that only half of it need be
// made. With the problem and the order it fixes the meaning of every stored state.
type Turn struct {
	// Image is an automorphism of the whole problem that is its own inverse.
	Image []int
	// AtEdges says that the halves meet in the middle of edges wherever they can.
	// Otherwise they meet at vertices wherever they can.
	AtEdges bool
}

// A Half says how a problem's edges fall into two halves that a turn exchanges.
// They meet only at the seam, which is the frontier once one half is swept:
//
//	x--x--x--S      x  swept         S  the seam
//	|  |  |  :      :  a bridge      M  a midpoint
//	x--S..S--y      y  the image of some x
//
// The graph gains vertices for this, which have roles of their own.
type Half struct {
	// Seam is the cut at which the sweep ends, and Vertices the graph's own number.
	Seam, Vertices int
	// Image gives the image of each vertex of the seam.
	Image map[int]int

	// Excess is the power of 2 by which the gluing finds too much: 2 for each shared
	// bridge and each stub that may leave its vertex out, and 2 if the sweep is folded.
	Excess int

	// Of each added vertex: its role, and the ends of the graph's edge that it is on, or
	// twice the vertex that it hangs on.
	roles   []Role
	origins [][2]int
	added   []int // the positions of those that are swept
}

// A Role says what a vertex stands for.
type Role uint8

const (
	Real Role = iota
	// A Midpoint lies on an edge in which the halves meet. Both use it, or neither.
	Midpoint
	// A Bridge lies on an edge between two vertices of the seam, which are never
	// swept. Sweeping it takes that edge or leaves it.
	Bridge
	// A SharedBridge is on an edge that the turn leaves in place, and so is in both
	// halves. Leaving it has the weight 2, and taking it twice makes a loop. Taken once
	// or not at all, it then multiplies the count by 4.
	SharedBridge
	// A Stub hangs on a vertex of the seam, after the last edge that this half has
	// there. If just one was taken, it may end a chain and fill the vertex. So the
	// degrees that the halves give to a vertex always add up to 2. Where there are
	// vacancies it may also fill a vertex that has no edge. Either half can do that, so all
	// else has the weight 2, and the stub multiplies the count by 4.
	Stub
	// A FixedStub is the stub of a fixed end, which no path passes through.
	FixedStub
)

// Role returns the role of a vertex.
func (p *Problem) Role(v int) Role {
	if p.Half == nil || v < p.Half.Vertices {
		return Real
	}
	return p.Half.roles[v-p.Half.Vertices]
}

// Origin returns the ends of the graph's edge that an added vertex is on.
func (h *Half) Origin(v int) [2]int { return h.origins[v-h.Vertices] }

// StandsFor returns the vertex of the graph to which an edge leads that ends at v, which is real or a midpoint.
func (p *Problem) StandsFor(v int) int {
	if p.Role(v) == Midpoint {
		return p.Half.Origin(v)[1]
	}
	return v
}

// Vertices returns the number of the graph's own.
func (p *Problem) Vertices() int {
	if p.Half != nil {
		return p.Half.Vertices
	}
	return len(p.Adj)
}

// LastCut returns the cut at which sweeping ends.
func (p *Problem) LastCut() int {
	if p.Half != nil {
		return p.Half.Seam
	}
	return len(p.Adj)
}

// Glues reports whether the step from a cut is the gluing, which ends the pass.
func (p *Problem) Glues(from int) bool { return p.Half != nil && from == p.Half.Seam }

// Swept returns how many of the graph's own vertices lie before a cut.
func (p *Problem) Swept(cut int) int {
	if p.Half == nil {
		return cut
	} else if cut > p.Half.Seam {
		return p.Half.Vertices
	}
	added, _ := slices.BinarySearch(p.Half.added, cut)
	return cut - added
}

// IsSymmetry reports whether a map of the vertices is its own inverse and keeps the
// edges and the rule.
func (p *Problem) IsSymmetry(image []int) bool {
	return perm.IsInvolution(p.Adj, image) && p.Keeps(image)
}

// PartnerDegree returns the degree that the other half must give a vertex of the seam, to which this half gives some degree.
func (p *Problem) PartnerDegree(v, degree int) int {
	if p.Role(v) == Real {
		return p.Full(v) - degree
	}
	return degree
}
