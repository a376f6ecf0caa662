// Package structure finds what a graph does not state: a drawing in the plane, and its symmetries.
// The planner checks whatever it uses, so a miss costs time and no accuracy.
package structure

import "slices"

// Embed returns the neighbours of each vertex in their order round it in some plane drawing, or nil if
// there is none. It is the left-right test of H. de Fraysseix and P. Rosenstiehl, as U. Brandes
// describes it (The Left-Right Planarity Test, 2009), and takes about linear time.
//
// A depth-first search orients the edges: down the tree, and back up. Each back edge returns on the left
// or on the right of the tree path. A second search collects which must be on opposite sides, and a third
// puts them in order.
func Embed(adj [][]int) (rotation [][]int) {
	n, ends := len(adj), 0
	for _, neighbours := range adj {
		ends += len(neighbours)
	}
	if n > 2 && ends > 2*(3*n-6) {
		return nil
	}
	t := &planarity{adj: adj, height: slices.Repeat([]int{unseen}, n), parent: make([]*edge, n), out: make([][]*edge, n)}
	var roots []int
	for v := range adj {
		if t.height[v] == unseen {
			t.height[v], roots = 0, append(roots, v)
			t.orient(v)
		}
	}
	t.sortByNesting()
	for _, root := range roots {
		if !t.constrain(root) {
			return nil
		}
	}
	for _, edges := range t.out {
		for _, e := range edges {
			e.nesting *= e.resolveSide()
		}
	}
	t.sortByNesting()
	return t.rotations(roots)
}

const unseen = -1

type planarity struct {
	adj    [][]int
	height []int
	parent []*edge   // the tree edge into each vertex
	out    [][]*edge // those that are oriented away from it
	stack  []conflict
}

type edge struct {
	from, to int
	// low and secondLow are the least heights that a back edge returns to, from this edge or beyond it.
	low, secondLow int
	// nesting orders the edges of a vertex from the outside in.
	nesting int
	// flipped is set if it is on the other side than ref, or on the left if that is nil.
	flipped bool
	ref     *edge
	// lowest is the back edge that returns to low, and below the height of the stack when this edge was begun.
	lowest *edge
	below  int
}

// An interval is back edges that lie on one side, chained by ref from the one that returns highest to the lowest.
type interval struct{ low, high *edge }

func (i interval) empty() bool { return i.low == nil && i.high == nil }

// blocks reports whether the interval of back edges returns too high to be on the side of the lowest back edge of e.
func (i interval) blocks(e *edge) bool { return !i.empty() && i.high.low > e.low }

// A conflict is two intervals that lie on opposite sides.
type conflict struct{ left, right interval }

func (c *conflict) swap() { c.left, c.right = c.right, c.left }

func (c conflict) lowest() int {
	if c.left.empty() {
		return c.right.low.low
	} else if c.right.empty() {
		return c.left.low.low
	}
	return min(c.left.low.low, c.right.low.low)
}

func (t *planarity) orient(v int) {
	up := t.parent[v]
	for _, w := range t.adj[v] {
		if up != nil && w == up.from || t.height[w] > t.height[v] { // it is oriented already
			continue
		}
		e := &edge{from: v, to: w, low: t.height[v], secondLow: t.height[v]}
		t.out[v] = append(t.out[v], e)
		if t.height[w] == unseen {
			t.parent[w], t.height[w] = e, t.height[v]+1
			t.orient(w)
		} else {
			e.low = t.height[w]
		}
		e.nesting = 2 * e.low
		if e.secondLow < t.height[v] {
			e.nesting++
		}
		if up != nil {
			up.reach(e)
		}
	}
}

// reach gives an edge the returns of one beyond it.
func (e *edge) reach(beyond *edge) {
	switch {
	case beyond.low < e.low:
		e.low, e.secondLow = beyond.low, min(e.low, beyond.secondLow)
	case beyond.low > e.low:
		e.secondLow = min(e.secondLow, beyond.low)
	default:
		e.secondLow = min(e.secondLow, beyond.secondLow)
	}
}

func (t *planarity) sortByNesting() {
	for _, edges := range t.out {
		slices.SortStableFunc(edges, func(a, b *edge) int { return a.nesting - b.nesting })
	}
}

// resolveSide returns -1 for the left and 1 for the right.
func (e *edge) resolveSide() int {
	if e.ref != nil {
		e.flipped = e.flipped != (e.ref.resolveSide() < 0)
		e.ref = nil
	}
	if e.flipped {
		return -1
	}
	return 1
}

// rotations lists, round each vertex, its parent and then the edges that leave it. The back edges that come
// in stand beside the tree edge under which they began.
func (t *planarity) rotations(roots []int) [][]int {
	rotation := make([][]int, len(t.adj))
	left, right := make([][]int, len(t.adj)), make([][]int, len(t.adj)) // of the tree edge that is being followed
	var visit func(v int)
	visit = func(v int) {
		if up := t.parent[v]; up != nil {
			rotation[v] = append(rotation[v], up.from)
		}
		for _, e := range t.out[v] {
			left[v], right[v] = left[v][:0], right[v][:0]
			switch {
			case t.parent[e.to] == e:
				visit(e.to)
			case e.flipped:
				left[e.to] = append(left[e.to], v)
			default:
				right[e.to] = append(right[e.to], v)
			}
			slices.Reverse(left[v])
			slices.Reverse(right[v])
			rotation[v] = append(append(append(rotation[v], left[v]...), e.to), right[v]...)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return rotation
}
