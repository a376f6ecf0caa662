package reduce

import "slices"

// dropIdleBlocks closes each route by an imaginary way back from its finishes to its starts. A path then lies on a cycle through
// its way back, and so within one block. A loop lies within any block that is more than one edge. Dangling trees go with the rest.
func (r *reducer) dropIdleBlocks() {
	closed := slices.Clone(r.adj)
	join := func(u, v int) {
		closed[u] = append(slices.Clip(closed[u]), v)
		closed[v] = append(closed[v], u)
	}
	var waysBack [][2]int
	for _, path := range r.routes {
		wayBack := [2]int{len(closed), len(closed) + 1}
		closed, waysBack = append(closed, nil, nil), append(waysBack, wayBack)
		join(wayBack[0], wayBack[1])
		for side, ends := range [][]int{path.starts, path.finishes} {
			for _, v := range ends {
				join(v, wayBack[side])
			}
		}
	}
	b := findBlocks(closed)
	hasPath := map[int]bool{}
	for _, wayBack := range waysBack {
		hasPath[b.of(wayBack[0], wayBack[1])] = true
	}
	hasLoops := r.Hi == 0 || r.Job.Loops
	r.keep(func(from, to int) bool {
		return hasPath[b.of(from, to)] || hasLoops && (!b.isBridge(from, to) || r.IsTwoCycle(from, to))
	})
}

// blocks are the biconnected components of a graph, as a depth-first forest gives them (Hopcroft and Tarjan).
type blocks struct {
	// For each vertex: its parent, its number in preorder, the least such number that its subtree has an edge to without the
	// edge to its parent, and the block of that edge.
	parent, number, low, block []int
}

func findBlocks(adj [][]int) blocks {
	n := len(adj)
	b := blocks{parent: slices.Repeat([]int{-1}, n), number: slices.Repeat([]int{-1}, n), low: make([]int, n), block: make([]int, n)}
	preorder, tried := make([]int, 0, n), make([]int, n)
	for root := range adj {
		for v := root; v >= 0; {
			if b.number[v] < 0 {
				b.number[v], b.low[v] = len(preorder), len(preorder)
				preorder = append(preorder, v)
			}
			if tried[v] == len(adj[v]) {
				v = b.leave(v, root)
				continue
			}
			w := adj[v][tried[v]]
			tried[v]++
			if b.number[w] < 0 {
				b.parent[w] = v
				v = w
			} else if w != b.parent[v] {
				b.low[v] = min(b.low[v], b.number[w])
			}
		}
	}
	for _, v := range preorder {
		b.block[v] = v
		if parent := b.parent[v]; parent >= 0 && b.low[v] < b.number[parent] {
			b.block[v] = b.block[parent]
		}
	}
	return b
}

// leave returns the parent of a finished vertex, or -1 for the root from which the search began.
func (b blocks) leave(v, root int) int {
	if v == root {
		return -1
	}
	parent := b.parent[v]
	b.low[parent] = min(b.low[parent], b.low[v])
	return parent
}

// deeper returns the end of an edge that is further from the root.
func (b blocks) deeper(u, v int) int {
	if b.number[u] > b.number[v] {
		return u
	}
	return v
}

// of returns the block of an edge.
func (b blocks) of(u, v int) int { return b.block[b.deeper(u, v)] }

// isBridge reports whether an edge is a block by itself.
func (b blocks) isBridge(u, v int) bool {
	deeper := b.deeper(u, v)
	return b.low[deeper] == b.number[deeper]
}
