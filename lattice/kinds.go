package lattice

import "slices"

// Traits are what a lattice states of itself, for those who would otherwise go by its name.
// The zero value claims nothing.
type Traits struct {
	// Bipartite is set if every edge of a box that does not wrap changes the parity of the sum
	// of the coordinates.
	Bipartite bool
	// AxesAlike is set if the order of a box's axes does not matter, and Mirrored if reversing
	// any one axis is a symmetry.
	AxesAlike, Mirrored bool
	// Bent is set if no two edges of a vertex lie on one line, though their coordinates may.
	Bent bool
	// Period is the number of cells along an axis after which the edges repeat, and Reach the
	// most that an edge spans. Both are 0 for a graph that is not a box.
	Period, Reach int
}

// A kind is one lattice.
type kind struct {
	Traits
	name string
	// plane is set if it has just two axes.
	plane bool
	// offsets lists the steps from a cell to its neighbours in a box with `axes` axes, of which those in `long` have room for a
	// step.
	offsets func(axes int, long []int) [][]int
	// lacks, if set, reports whether a cell has no edge at one of those offsets.
	lacks func(at, offset []int) bool
	// runs, if set, reports whether the edge at an offset leads away from the cell. If not, it leads to it.
	runs func(at, offset []int) bool
	// unitCell lists the cells, beside the first, that no translation of the lattice takes to each other.
	unitCell [][]int
	// wrapsShort, if set, reports whether wrapping an axis of length 1 or 2 adds edges, given
	// that another axis is longer than 1.
	wrapsShort func(axis, length int) bool
}

const square = "square"

var kinds = []kind{
	{
		name: square, offsets: unitSteps,
		Traits: Traits{Bipartite: true, AxesAlike: true, Mirrored: true, Period: 1, Reach: 1},
	},
	{
		name: "triangular", plane: true, offsets: triangularSteps,
		Traits:     Traits{AxesAlike: true, Period: 1, Reach: 1},
		wrapsShort: func(_, length int) bool { return length == 2 },
	},
	{
		name: "honeycomb", plane: true, offsets: unitSteps, lacks: lacksInBrickWall, unitCell: [][]int{{1, 0}},
		Traits:     Traits{Bipartite: true, Bent: true, Period: 2, Reach: 1},
		wrapsShort: func(axis, length int) bool { return axis == 0 && length == 2 },
	},
	{
		name: "king", offsets: kingSteps,
		Traits: Traits{AxesAlike: true, Mirrored: true, Period: 1, Reach: 1},
	},
	{
		name: "knight", offsets: knightSteps,
		Traits:     Traits{Bipartite: true, AxesAlike: true, Mirrored: true, Period: 1, Reach: 2},
		wrapsShort: func(int, int) bool { return true },
	},
	{
		name: "manhattan", plane: true, offsets: unitSteps, runs: runsInManhattan, unitCell: [][]int{{1, 0}, {0, 1}, {1, 1}},
		Traits:     Traits{Bipartite: true, Period: 2, Reach: 1},
		wrapsShort: func(_, length int) bool { return length == 2 },
	},
}

// Lattices returns the names that [Spec.Lattice] may have, the default first.
func Lattices() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

// kind returns the zero value for a lattice that is not known.
func (s Spec) kind() kind {
	for _, k := range kinds {
		if k.name == s.Lattice || k.name == square && s.Lattice == "" {
			return k
		}
	}
	return kind{}
}

// Traits returns the traits of a box's lattice.
func (s Spec) Traits() Traits {
	if !s.IsLattice() {
		return Traits{}
	}
	return s.kind().Traits
}

// bothWays returns the step of da along axis a and db along axis b, and its opposite.
func bothWays(axes, a, da, b, db int) [][]int {
	forth, back := make([]int, axes), make([]int, axes)
	forth[a] += da
	forth[b] += db
	back[a] -= da
	back[b] -= db
	return [][]int{forth, back}
}

func unitSteps(axes int, long []int) (all [][]int) {
	for _, axis := range long {
		all = append(all, bothWays(axes, axis, 1, axis, 0)...)
	}
	return all
}

func triangularSteps(axes int, long []int) [][]int {
	return append(bothWays(axes, 0, 1, 1, 1), unitSteps(axes, long)...)
}

func kingSteps(axes int, long []int) [][]int {
	all := [][]int{make([]int, axes)}
	for _, axis := range long {
		for _, shorter := range all {
			for _, d := range []int{1, -1} {
				offset := slices.Clone(shorter)
				offset[axis] = d
				all = append(all, offset)
			}
		}
		if len(all) > MaxEdges>>8 {
			break // already past the edge limit, which the caller reports
		}
	}
	return all[1:]
}

func knightSteps(axes int, long []int) (all [][]int) {
	for _, a := range long {
		for _, b := range long {
			if a != b {
				all = append(all, bothWays(axes, a, 1, b, 2)...)
				all = append(all, bothWays(axes, a, 1, b, -2)...)
			}
		}
	}
	return all
}

// lacksInBrickWall makes the honeycomb from the square lattice, less every other edge along
// the first axis.
//
//	o-o-o-o-o   the second axis runs across,
//	|   |   |   the first runs down
//	o-o-o-o-o
//	  |   |
//	o-o-o-o-o
func lacksInBrickWall(at, offset []int) bool {
	joinsDown := (at[0]+at[1])%2 == 0
	return offset[0] != 0 && (offset[0] > 0) != joinsDown
}

// runsInManhattan makes the square lattice one-way. The first row runs right, the first column up, and they alternate.
//
//	o>o>o>o
//	^ v ^ v
//	o<o<o<o
func runsInManhattan(at, offset []int) bool {
	if offset[1] != 0 {
		return (offset[1] > 0) == (at[0]%2 == 0)
	}
	return (offset[0] < 0) == (at[1]%2 == 0)
}
