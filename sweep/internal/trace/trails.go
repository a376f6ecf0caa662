package trace

import (
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// Trails are configurations that are being found, from the last vertex back. Those that have
// come the same way so far are a party: neighbours in order of number, which go by the first.
type Trails struct {
	vertices int
	// For each trail: its number among the partial configurations of its state, and the edges
	// of each vertex. place gives the trail of each number as it was given.
	left  numbers
	edges []kernel.Edges
	place []int32
	// For each party: its state with that one's weight, and the trail after its last.
	states  []kernel.State
	weights numbers
	ends    []int32
}

// TrailBytes returns the memory that a trail takes, with its number and the lists that it is on.
func TrailBytes(vertices, bits int) int64 { return int64(2*vertices + 3*8*(bits/64+1) + 240) }

// reset starts a trail for each of some numbers below the total, and returns a party for each final state.
func (t *Trails) reset(wanted []*big.Int, finals Finals) (parties []party) {
	n, words := len(wanted), (finals.Total.BitLen()+63)/64
	t.left.reset(n, words)
	t.weights.reset(n, words)
	t.edges, t.place, t.states, t.ends = sized(t.edges, n*t.vertices), sized(t.place, n), sized(t.states, n), sized(t.ends, n)
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return wanted[a].Cmp(wanted[b]) })
	trail, passed, left := 0, new(big.Int), new(big.Int)
	for _, state := range finals.states {
		first, weight := trail, finals.weights[state]
		for ; trail < n && left.Sub(wanted[order[trail]], passed).Cmp(weight) < 0; trail++ {
			t.place[order[trail]] = int32(trail)
			t.left.at(trail).setBig(left)
		}
		if trail > first {
			t.states[first], t.ends[first] = state, int32(trail)
			t.weights.at(first).setBig(weight)
			parties = append(parties, party{id: int32(first)})
		}
		passed.Add(passed, weight)
	}
	return parties
}

// sized returns n elements of any value, in the room of a list if they fit.
func sized[T any](list []T, n int) []T {
	if n > cap(list) {
		return make([]T, n)
	}
	return list[:n]
}

// Edges returns the edges of the i-th number given, for each vertex in the order of the sweep.
func (t *Trails) Edges(i int) []kernel.Edges {
	return t.edges[int(t.place[i])*t.vertices:][:t.vertices]
}

func (t *Trails) words() int { return t.left.words }

func (t *Trails) stateOf(first int32) kernel.State { return t.states[first] }

func (t *Trails) part(parties []party, first int32, vertex int, from sources) ([]party, error) {
	trail, end := first, t.ends[first]
	passed, whole := from.spare.at(0), from.spare.at(1)
	clear(passed)
	copy(whole, t.weights.at(int(first)))
	for i, s := range from.list {
		weight, begin := from.weights.at(i), trail
		if weight.isZero() {
			continue
		}
		for ; trail < end; trail++ {
			left := t.left.at(int(trail))
			left.subtract(passed)
			if !left.less(weight) {
				left.add(passed)
				break
			}
			left.divide(s.factor)
			t.edges[int(trail)*t.vertices+vertex] = s.edges
		}
		if trail > begin {
			t.states[begin], t.ends[begin], parties = s.State, trail, append(parties, party{id: begin})
			copy(t.weights.at(int(begin)), weight)
			t.weights.at(int(begin)).divide(s.factor)
		}
		passed.add(weight)
	}
	if trail < end || !slices.Equal(passed, whole) {
		return nil, mem.ErrFault
	}
	return parties, nil
}
