package cuts

import (
	"slices"
)

// Branches finish the members of a series that names its far side. The sweep itself is their trunk, in which the
// far side lies beyond every member. Before it comes within reach of a member's last layers, a branch
// forks off: the same states are swept through those layers by that member's rule, and dropped once its count is read.
//
//	trunk   1---2---3---4---5---6---...
//	        |   |   `---4---5   the count at length 5
//	        |   `---3---4       at length 4
//	        `---2---3           at length 3
//
// A branch has the trunk's graph and order, so its states mean the same.
type Branches struct {
	// First and Last are the lengths of the members, and Lead the layers of a branch.
	First, Last, Lead int
	// Starts and Finishes are the ends at which a directed path must do so. Barred has the directions that the
	// edges of the far side may not have.
	Starts, Finishes []int
	Barred           [][2]int

	// In a branch: the vertices of its member, and what is barred there.
	vertices int
	shut     map[[2]int]bool
}

// Fork returns the cut at which the branch of a length leaves the trunk.
func (p *Problem) Fork(length int) int { return max(0, length-p.Branches.Lead) * p.Period }

// Branch returns the problem with the far side at a length.
func (p *Problem) Branch(length int) *Problem {
	shift := func(v int) int {
		if v < p.Branches.Last*p.Period {
			return v
		}
		return v - len(p.Adj) + length*p.Period
	}
	shiftAll := func(vertices []int) (shifted []int) {
		for _, v := range vertices {
			shifted = append(shifted, shift(v))
		}
		return shifted
	}
	branch, b := *p, *p.Branches
	branch.Branches, branch.Ends, branch.Anchors = &b, shiftAll(p.Ends), shiftAll(p.Anchors)
	inOrder := func(vertices []int) []int { return slices.Compact(slices.Sorted(slices.Values(shiftAll(vertices)))) }
	branch.Sides, branch.Visits = [2][]int{inOrder(p.Sides[0]), inOrder(p.Sides[1])}, inOrder(p.Visits)
	branch.Required = map[int][]int{}
	for v, neighbours := range p.Required {
		both := slices.Concat(branch.Required[shift(v)], shiftAll(neighbours)) // in a short member, the sides may overlap
		branch.Required[shift(v)] = slices.Compact(slices.Sorted(slices.Values(both)))
	}
	b.vertices, b.shut = length*p.Period, map[[2]int]bool{}
	for _, arc := range b.Barred {
		b.shut[[2]int{shift(arc[0]), shift(arc[1])}] = true
	}
	if p.Directed {
		b.shutEnds(p.Adj, shiftAll(b.Starts), shiftAll(b.Finishes))
	}
	return &branch
}

func (b *Branches) shutEnds(adj [][]int, starts, finishes []int) {
	for _, v := range starts {
		for _, w := range adj[v] {
			b.shut[[2]int{w, v}] = true
		}
	}
	for _, v := range finishes {
		for _, w := range adj[v] {
			b.shut[[2]int{v, w}] = true
		}
	}
}

// bars reports whether an edge may not be taken in a direction.
func (p *Problem) bars(arc [2]int) bool {
	b := p.Branches
	if b == nil || b.vertices == 0 {
		return p.Barred[arc]
	}
	return p.Barred[arc] || b.shut[arc] || max(arc[0], arc[1]) >= b.vertices
}

// Tallies reports whether a count is read at a cut.
func (p *Problem) Tallies(cut int) bool {
	if p.Branches != nil {
		return cut == p.Branches.vertices
	}
	return cut%p.Period == 0
}

// Forks reports whether a branch may leave at a cut, so that a step must end there.
func (p *Problem) Forks(cut int) bool { return p.Branches != nil && cut%p.Period == 0 }

// Detour has the cut follow a branch until the function it returns brings it back to the fork.
func (c *Cut) Detour(branch *Problem, fork int) (back func()) {
	trunk := c.Problem
	c.MoveTo(fork)
	c.TagBits() // so that the fields of the tag are laid out for the trunk
	c.Problem = branch
	return func() {
		c.MoveTo(fork)
		c.Problem = trunk
	}
}
