package lattice

import "slices"

// Induced returns the graph on some of the vertices, which are given in increasing order and numbered anew from 0.
// They keep their labels, their coordinates and all the edges between them.
func (g *Graph) Induced(vertices []int) *Graph {
	part := &Graph{spec: g.spec, adj: make([][]int, len(vertices))}
	part.spec.Labels = nil
	number := slices.Repeat([]int{-1}, g.Len())
	for i, v := range vertices {
		number[v] = i
		if g.cells != nil {
			part.cells = append(part.cells, g.cells[v])
		} else {
			part.spec.Labels = append(part.spec.Labels, g.Label(v))
		}
	}
	for i, v := range vertices {
		for _, w := range g.adj[v] {
			if number[w] >= 0 {
				part.adj[i] = append(part.adj[i], number[w])
			}
		}
	}
	part.arcs, part.weights = renumbered(g.arcs, number), renumbered(g.weights, number)
	part.factors = renumbered(g.factors, number)
	return part
}

// renumbered returns the entries of a map by edges whose two ends have a new number, under those numbers.
func renumbered[T any](byEdge map[[2]int]T, number []int) map[[2]int]T {
	if byEdge == nil {
		return nil
	}
	kept := map[[2]int]T{}
	for e, value := range byEdge {
		if u, v := number[e[0]], number[e[1]]; u >= 0 && v >= 0 {
			kept[[2]int{u, v}] = value
		}
	}
	return kept
}

// Box returns the lattice, shape and periodic axes in which the graph's vertices lie, or nil if they have no coordinates.
func (g *Graph) Box() *Spec {
	if g.spec.Shape == nil {
		return nil
	}
	return &Spec{Lattice: g.spec.Lattice, Shape: g.spec.Shape, Periodic: g.spec.Periodic}
}

// At returns the vertex of a box that has the given coordinates from 0, taken round any periodic axis, or -1 if there is none.
func (g *Graph) At(coordinates []int) int {
	cell := 0
	for axis, x := range slices.Backward(coordinates) {
		n := g.spec.Shape[axis]
		if slices.Contains(g.spec.Periodic, axis+1) {
			x = (x%n + n) % n
		} else if x < 0 || x >= n {
			return -1
		}
		cell = cell*n + x
	}
	if v, found := slices.BinarySearch(g.cells, cell); found {
		return v
	}
	return -1
}
