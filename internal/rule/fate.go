package rule

import "slices"

// A Fate is what follows from the degree that a frontier vertex has so far.
type Fate uint8

const (
	Dead      Fate = iota // it cannot reach a degree that it may have
	EndsChain             // it can only be a loose end of a chain
	Alive
)

// Edges counts the edges of a vertex to swept vertices, and to the others.
type Edges struct{ Behind, Ahead int }

// Fates returns the fate of v at degree 0, 1 and 2, given all its edges and those that are required.
func (r *Rule) Fates(v int, all, required Edges) (fates [3]Fate) {
	degrees := r.DegreesAt(v)
	for d := required.Behind; d <= min(all.Behind, 2); d++ {
		for final := d + required.Ahead; final <= min(d+all.Ahead, 2); final++ {
			if degrees.Has(final) {
				fates[d] = Alive
			} else if r.Allows(v, final) {
				fates[d] = max(fates[d], EndsChain)
			}
		}
	}
	return fates
}

// Choices bounds the ways to choose the edges ahead of v, whatever it has behind: without
// a loose end there, and with one.
func (r *Rule) Choices(v int, edges Edges) (through, ending float64) {
	degrees := r.DegreesAt(v)
	for d := 0; d <= min(2, edges.Behind); d++ {
		var passes, ends float64
		for final := d; final <= 2; final++ {
			if degrees.Has(final) {
				passes += Choose(float64(edges.Ahead), final-d)
			} else if r.Allows(v, final) {
				ends += Choose(float64(edges.Ahead), final-d)
			}
		}
		through, ending = max(through, passes), max(ending, ends)
	}
	return through, ending
}

// Choose returns C(n,k) for k up to 2.
func Choose(n float64, k int) float64 {
	return [...]float64{1, n, max(0, n*(n-1)/2)}[k]
}

// Ways say whether some edges may lead to a vertex, and from it.
type Ways struct{ In, Out bool }

// WaysOf returns the ways of the edges from v to some of its neighbours.
func (r *Rule) WaysOf(v int, neighbours []int) (ways Ways) {
	for _, w := range neighbours {
		ways.In = ways.In || r.MayTake(w, v)
		ways.Out = ways.Out || r.MayTake(v, w)
	}
	return ways
}

// MayTake reports whether a configuration may have the arc from one vertex to a neighbour, if only in a loop of length 2.
func (r *Rule) MayTake(from, to int) bool {
	return !r.Barred[[2]int{from, to}] || r.IsTwoCycle(from, to)
}

// IsTwoCycle reports whether the two arcs between u and v make a loop.
func (r *Rule) IsTwoCycle(u, v int) bool { return slices.Contains(r.TwoCycles[u], v) }

// DirectedFates lowers the fates of v where its edges, behind and ahead, cannot take a path through it.
func (r *Rule) DirectedFates(v int, fates [3]Fate, behind, ahead Ways) [3]Fate {
	if r.Full(v) < 2 {
		return fates
	}
	ending := Dead
	if r.Allows(v, 1) {
		ending = EndsChain
	}
	if !(ahead.In && ahead.Out) && !r.DegreesAt(v).Has(0) {
		fates[0] = min(fates[0], ending)
	}
	if !(behind.In && ahead.Out || behind.Out && ahead.In) {
		fates[1] = min(fates[1], ending)
	}
	if !(behind.In && behind.Out) {
		fates[2] = Dead
	}
	return fates
}
