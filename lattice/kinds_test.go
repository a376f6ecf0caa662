package lattice

import (
	"slices"
	"testing"
)

func TestEveryTraitThatALatticeStatesHolds(t *testing.T) {
	const n = 7
	for _, name := range Lattices() {
		spec := Spec{Lattice: name, Shape: []int{n, n}}
		g, err := spec.Build()
		if err != nil {
			t.Fatal(err)
		}
		keeps := func(move func(x, y int) (int, int)) bool {
			for v := range g.Len() {
				for _, w := range g.Neighbours(v) {
					x1, y1 := move(v%n, v/n)
					x2, y2 := move(w%n, w/n)
					if v2, w2 := x1+n*y1, x2+n*y2; max(x1, y1, x2, y2) < n && (!slices.Contains(g.Neighbours(v2), w2) || g.Leads(v2, w2) != g.Leads(v, w)) {
						return false
					}
				}
			}
			return true
		}
		stated, reach, bipartite := spec.Traits(), 0, true
		for v := range g.Len() {
			for _, w := range g.Neighbours(v) {
				reach = max(reach, v%n-w%n, v/n-w/n)
				bipartite = bipartite && (v+w)%2 == 1
			}
		}
		repeats := keeps(func(x, y int) (int, int) { return x + stated.Period, y }) && keeps(func(x, y int) (int, int) { return x, y + stated.Period })
		swaps := keeps(func(x, y int) (int, int) { return y, x })
		mirrors := keeps(func(x, y int) (int, int) { return n - 1 - x, y })
		if reach != stated.Reach || bipartite != stated.Bipartite || !repeats || swaps != stated.AxesAlike || mirrors != stated.Mirrored {
			t.Errorf("%s states %+v; it has reach %d, bipartite %v, repeats %v, swaps %v, mirrors %v", name, stated, reach, bipartite, repeats, swaps, mirrors)
		}
	}
}
