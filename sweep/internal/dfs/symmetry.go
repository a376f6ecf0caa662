package dfs

import (
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

// A group is the symmetries of a problem other than the identity, each as the image of every vertex. Nil is the trivial group.
type group [][]int32

// mostImages bounds the order of a group times the vertices.
const mostImages = 1 << 23

func (g group) order() int { return len(g) + 1 }

// fixing returns the members that fix v, and whether v leads its orbit: as the least vertex or, with back set, the greatest.
func (g group) fixing(v int32, back bool) (fixing group, leads bool) {
	for _, image := range g {
		if image[v] == v {
			fixing = append(fixing, image)
		} else if (image[v] < v) != back {
			return nil, false
		}
	}
	return fixing, true
}

// findSymmetries returns the rotations, reflections and shifts of a lattice that keep the problem and its roots, as far as there is room for them.
func (s *Search) findSymmetries(roots []int32) (g group) {
	box := s.Graph.Box()
	if box == nil || 2*len(s.Adj) > mostImages {
		return nil
	}
	points := make([][]int, len(s.Adj))
	for v := range points {
		points[v] = s.Graph.Coordinates(v)
	}
	centre := points
	if len(roots) == 1 {
		centre = points[roots[0]:][:1]
	}
	var generators group
	for _, m := range candidateMaps(box) {
		image := m.about(centre, points, s.Graph)
		if image == nil || len(roots) == 1 && image[roots[0]] != int(roots[0]) || !s.isKeptBy(image) {
			continue
		}
		more := append(slices.Clip(generators), narrow(image))
		if larger, fits := more.closure(); fits && len(larger) > len(g) {
			generators, g = more, larger
		}
	}
	return g
}

// isKeptBy reports whether a one-to-one map of the vertices keeps the steps, the contacts, the rule and each fixed end.
func (s *Search) isKeptBy(image []int) bool {
	for v, w := range image {
		losesStep := slices.ContainsFunc(s.out[v], func(u int32) bool { return !slices.Contains(s.out[w], int32(image[u])) })
		losesContact := slices.ContainsFunc(s.Graph.Neighbours(v), func(u int) bool { return !slices.Contains(s.Graph.Neighbours(w), image[u]) })
		if losesStep || losesContact {
			return false
		}
	}
	undirected := *s.Rule
	undirected.Directed = false
	return undirected.Keeps(image) && !slices.ContainsFunc(s.Ends, func(v int) bool { return image[v] != v })
}

// closure returns the group that some maps generate, unless it has too many images.
func (generators group) closure() (g group, fits bool) {
	identity := narrow(perm.Identity(len(generators[0])))
	members, known := group{identity}, map[xxh3.Uint128]bool{xxh3.Hash128(mem.View[byte](identity)): true}
	product := make([]int32, len(identity))
	for i := 0; i < len(members); i++ {
		for _, generator := range generators {
			for v, w := range members[i] {
				product[v] = generator[w]
			}
			if hash := xxh3.Hash128(mem.View[byte](product)); !known[hash] {
				known[hash] = true
				members = append(members, slices.Clone(product))
			}
		}
		if len(members)*len(identity) > mostImages {
			return nil, false
		}
	}
	return members[1:], true
}

// An affineMap takes the coordinates x to matrix x + shift, measured from a centre.
type affineMap struct {
	matrix [][]int
	shift  []int
}

// candidateMaps returns the affine maps from which the symmetries of any lattice in a box may be made.
func candidateMaps(box *lattice.Spec) (maps []affineMap) {
	axes := len(box.Shape)
	add := func(change func(m affineMap)) {
		m := affineMap{shift: make([]int, axes)}
		for axis := range axes {
			m.matrix = append(m.matrix, make([]int, axes))
			m.matrix[axis][axis] = 1
		}
		change(m)
		maps = append(maps, m)
	}
	for a := range axes {
		add(func(m affineMap) { m.matrix[a][a] = -1 })
		for b := range a {
			add(func(m affineMap) { m.matrix[a], m.matrix[b] = m.matrix[b], m.matrix[a] })
		}
	}
	if axes == 2 {
		halfTurn, acrossDiagonal, sixthOfTriangularTurn := [][]int{{-1, 0}, {0, -1}}, [][]int{{0, -1}, {-1, 0}}, [][]int{{1, -1}, {1, 0}}
		for _, matrix := range [][][]int{halfTurn, acrossDiagonal, sixthOfTriangularTurn} {
			add(func(m affineMap) { copy(m.matrix, matrix) })
		}
	}
	for _, axis := range box.Periodic {
		add(func(m affineMap) { m.shift[axis-1] = box.Traits().Period })
	}
	return maps
}

// about returns the image of each vertex under the map about the mean of some points, or nil if that is no permutation of the vertices.
func (m affineMap) about(centre, points [][]int, g *lattice.Graph) []int {
	shift, at := slices.Clone(m.shift), make([]int, len(m.shift))
	for axis, row := range m.matrix {
		moved := 0
		for _, point := range centre {
			moved += point[axis] - dot(row, point)
		}
		shift[axis] += moved / len(centre)
	}
	image, isImage := make([]int, len(points)), make([]bool, len(points))
	for v, point := range points {
		for axis, row := range m.matrix {
			at[axis] = dot(row, point) + shift[axis]
		}
		w := g.At(at)
		if w < 0 || isImage[w] {
			return nil
		}
		image[v], isImage[w] = w, true
	}
	return image
}

func dot(a, b []int) (sum int) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
