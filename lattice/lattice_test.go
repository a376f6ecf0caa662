package lattice

import (
	"fmt"
	"slices"
	"testing"
)

// describe writes a graph as its number of vertices and its sorted edges.
func describe(s Spec) string {
	g, err := s.Build()
	if err != nil {
		return err.Error()
	}
	var edges []string
	for v := range g.Len() {
		for _, w := range g.Neighbours(v) {
			if a, b := g.Label(v), g.Label(w); a < b {
				edges = append(edges, a+"~"+b)
			}
		}
	}
	slices.Sort(edges)
	return fmt.Sprint(g.Len(), edges)
}

func TestLatticesHaveTheirEdges(t *testing.T) {
	for want, s := range map[string]Spec{
		"4 [1,1~1,2 1,1~2,1 1,2~2,2 2,1~2,2]":                 {Shape: []int{2, 2}, Periodic: []int{1, 2}},
		"3 [1~2 1~3 2~3]":                                     {Shape: []int{3}, Periodic: []int{1}},
		"4 [1,1~1,2 1,1~2,1 1,1~2,2 1,2~2,2 2,1~2,2]":         {Shape: []int{2, 2}, Lattice: "triangular"},
		"6 [1,1~1,2 1,1~2,1 1,2~1,3 1,3~2,3 2,1~2,2 2,2~2,3]": {Shape: []int{2, 3}, Lattice: "honeycomb"},
		"3 [1,2~2,1 1,2~2,2 2,1~2,2]":                         {Shape: []int{2, 2}, Lattice: "king", Holes: []int{0}},
		"6 [1,1~2,3 1,3~2,1]":                                 {Shape: []int{2, 3}, Lattice: "knight"},
	} {
		if got := describe(s); got != want {
			t.Errorf("%s: got %s, want %s", s, got, want)
		}
	}
}

func TestShapesAreReadAsPeopleTypeThem(t *testing.T) {
	for _, text := range []string{"4x5", "4X5", "4×5", "4,5", "4 x 5"} {
		if shape, err := ParseShape(text); err != nil || !slices.Equal(shape, []int{4, 5}) {
			t.Errorf("%q: %v, %v", text, shape, err)
		}
	}
	for _, text := range []string{"", "0x4", "4x", "x4", "4x-1", "4.5", "99999999999999999999x2"} {
		if shape, err := ParseShape(text); err == nil {
			t.Errorf("%q was read as %v", text, shape)
		}
	}
}

func TestWrapsAndSymmetriesHoldOnShortAxes(t *testing.T) {
	for _, name := range []string{square, "triangular", "honeycomb", "king", "knight"} {
		for code := range 4 * 4 * 3 * 8 {
			s := Spec{Lattice: name, Shape: []int{1 + code%4, 1 + code/4%4, code / 16 % 3}}
			s.Shape = slices.DeleteFunc(s.Shape, func(n int) bool { return n == 0 })
			wrapped := s
			for axis := range s.Shape {
				if code/48>>axis&1 == 1 {
					s.Periodic = append(s.Periodic, axis+1)
				}
			}
			g, err := s.Build()
			if err != nil {
				continue
			}
			wrapped.Periodic = slices.DeleteFunc(slices.Clone(s.Periodic), func(axis int) bool { return !s.Wraps(axis - 1) })
			old, differs := s.WithoutShortWraps()
			if describe(wrapped) != describe(s) || differs != (describe(old) != describe(s)) {
				t.Errorf("%s wraps %v, and differs from %s: %v", s, wrapped.Periodic, old, differs)
			}
			if order, ok := s.Symmetries(); ok && g.Len() <= 8 && automorphisms(g, nil)%order.Int64() != 0 {
				t.Errorf("%s has %d automorphisms, and %s symmetries", s, automorphisms(g, nil), order)
			}
		}
	}
}

// automorphisms counts the automorphisms that take the first vertices to the given ones.
func automorphisms(g *Graph, images []int) (count int64) {
	v := len(images)
	if v == g.Len() {
		return 1
	}
	for image := range g.Len() {
		fits := !slices.Contains(images, image)
		for w, other := range images {
			fits = fits && slices.Contains(g.Neighbours(v), w) == slices.Contains(g.Neighbours(image), other)
		}
		if fits {
			count += automorphisms(g, append(images, image))
		}
	}
	return count
}
