package structure

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
)

func randomGraph(rng *rand.Rand, n, edges int) [][]int {
	adj := make([][]int, n)
	for range edges {
		if u, v := rng.IntN(n), rng.IntN(n); u != v && !slices.Contains(adj[u], v) {
			adj[u], adj[v] = append(adj[u], v), append(adj[v], u)
		}
	}
	return adj
}

// isPlane checks Euler's formula in each piece.
func isPlane(adj, rotation [][]int) bool {
	excess, passed := 0, map[[2]int]bool{}
	for v, neighbours := range adj {
		if !slices.Equal(slices.Sorted(slices.Values(neighbours)), slices.Sorted(slices.Values(rotation[v]))) {
			return false
		}
		if len(neighbours) == 0 {
			continue
		}
		excess += 2 - len(neighbours)
		if slices.IndexFunc(rule.Distances(adj, v), func(d int) bool { return d >= 0 }) == v {
			excess -= 4
		}
		for _, w := range neighbours {
			if !passed[[2]int{v, w}] {
				excess += 2
			}
			for a, b := v, w; !passed[[2]int{a, b}]; {
				passed[[2]int{a, b}] = true
				a, b = b, rotation[b][(slices.Index(rotation[b], a)+1)%len(rotation[b])]
			}
		}
	}
	return excess == 0
}

func TestEveryEmbeddingIsPlane(t *testing.T) {
	rng, planar := rand.New(rand.NewPCG(1, 1)), 0
	for range 5000 {
		n := 1 + rng.IntN(30)
		adj := randomGraph(rng, n, rng.IntN(2*n+3))
		if rotation := Embed(adj); rotation != nil {
			planar++
			if !isPlane(adj, rotation) {
				t.Fatalf("%v: %v", adj, rotation)
			}
		}
	}
	if planar < 1000 || planar > 4700 {
		t.Errorf("%d were planar", planar)
	}
}

// OEIS A066537 counts the labelled planar graphs.
func TestJustThePlanarGraphsAreEmbedded(t *testing.T) {
	const n, want = 6, 32071
	planar := 0
	for set := range 1 << (n * (n - 1) / 2) {
		adj := make([][]int, n)
		for u := range n {
			for v := range u {
				if set&1 == 1 {
					adj[u], adj[v] = append(adj[u], v), append(adj[v], u)
				}
				set >>= 1
			}
		}
		if Embed(adj) != nil {
			planar++
		}
	}
	if planar != want {
		t.Errorf("%d are planar", planar)
	}
}

func shuffledBox(t *testing.T, rng *rand.Rand, spec lattice.Spec) [][]int {
	g, err := spec.Build()
	if err != nil {
		t.Fatal(err)
	}
	adj, label := make([][]int, g.Len()), rng.Perm(g.Len())
	for v := range adj {
		for _, w := range g.Neighbours(v) {
			adj[label[v]] = append(adj[label[v]], label[w])
		}
	}
	return adj
}

func TestLatticesWithHolesAreEmbeddedWhateverTheirLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		spec := lattice.Spec{Lattice: "triangular", Shape: []int{12, 9}, Periodic: []int{1}}
		spec.Holes = slices.Sorted(slices.Values(rng.Perm(108)[:rng.IntN(50)]))
		adj := shuffledBox(t, rng, spec)
		if rotation := Embed(adj); rotation == nil || !isPlane(adj, rotation) {
			t.Fatalf("%+v: %v", spec, rotation)
		}
	}
}

func TestTheInvolutionsOfBoxesAreFoundWhateverTheirLabels(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, c := range []struct {
		spec lattice.Spec
		want int
	}{
		{lattice.Spec{Shape: []int{9, 9}}, 5},
		{lattice.Spec{Shape: []int{2, 300}}, 3},
		{lattice.Spec{Shape: []int{4, 4, 5}}, 11},
		{lattice.Spec{Shape: []int{4, 4, 4}}, 19},
		{lattice.Spec{Shape: []int{6, 5}, Periodic: []int{1}}, 15},
		{lattice.Spec{Shape: []int{8, 8}, Lattice: "knight"}, 5},
		{lattice.Spec{Shape: []int{6, 7}, Holes: []int{1}}, 0},
	} {
		adj := shuffledBox(t, rng, c.spec)
		if got := Involutions(adj, make([]uint64, len(adj)), 1e8); len(got) != c.want {
			t.Errorf("%s has %d, want %d", c.spec, len(got), c.want)
		}
	}
}
