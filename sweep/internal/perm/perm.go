// Package perm makes permutations of the numbers from 0.
package perm

import (
	"cmp"
	"slices"
)

// Identity returns the numbers below n, in order.
func Identity(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// Inverse returns the place of each number in a permutation.
func Inverse(permutation []int) []int {
	places := make([]int, len(permutation))
	for i, v := range permutation {
		places[v] = i
	}
	return places
}

// SortedBy returns the numbers below n, in order of a key of two parts.
func SortedBy(n int, key func(v int) (major, minor int)) []int {
	list := Identity(n)
	slices.SortFunc(list, func(a, b int) int {
		majorA, minorA := key(a)
		majorB, minorB := key(b)
		return cmp.Or(majorA-majorB, minorA-minorB, a-b)
	})
	return list
}

// IsInvolution reports whether a map of the vertices is its own inverse and keeps the edges.
func IsInvolution(adj [][]int, image []int) bool {
	if len(image) != len(adj) || slices.ContainsFunc(image, func(w int) bool { return w < 0 || w >= len(image) }) {
		return false
	}
	for v, w := range image {
		losesEdge := slices.ContainsFunc(adj[v], func(u int) bool { return !slices.Contains(adj[w], image[u]) })
		if image[w] != v || losesEdge {
			return false
		}
	}
	return true
}
