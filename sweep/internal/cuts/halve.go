package cuts

import (
	"cmp"
	"errors"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

var errNoHalf = errors.New("the symmetry does not cut the sweep in half")

// Halve returns the problem and the order that sweep one half.
func (t *Turn) Halve(p *Problem, o *Order) (*Problem, *Order, error) {
	if p.Series() || !p.Halves() || !p.IsSymmetry(t.Image) {
		return nil, nil, errNoHalf
	}
	h := halver{Turn: t, whole: p, place: o.Place, position: perm.Inverse(o.Vertices), side: make([]int8, len(p.Adj))}
	h.chooseSides(o.Vertices)
	h.copyProblem()
	for _, v := range o.Vertices {
		if !h.divideEdges(v) {
			return nil, nil, errNoHalf
		}
	}
	order := h.order(o)
	c := NewCut(h.half, order)
	c.MoveTo(h.half.Half.Seam)
	// A bit of the key is kept for the side that a pattern is on.
	if seam := h.half.Half.Image; len(c.Frontier) != len(seam) || len(seam) >= MaxFrontier || !slices.Contains(h.side, near) {
		return nil, nil, errNoHalf
	}
	if !p.MeetsAtVertices() && slices.Contains(h.side, onSeam) {
		return nil, nil, errNoHalf
	}
	if f := p.Factors; f != nil && f.Edges != nil && len(h.midpoints) > 0 { // the gluing weighs all the edges that it joins alike
		return nil, nil, errNoHalf
	}
	if !order.Planar {
		h.lineUp(order, c.Frontier)
	} else if !order.NeverCrosses(h.half) || !h.keepsRing(order, c.Frontier) {
		return nil, nil, errNoHalf
	}
	if o.Mirror != nil {
		if order.Mirror = h.half.extendMirror(o.Mirror, t.Image); order.Mirror == nil || !order.FoldsAt(h.half, h.half.Half.Seam) {
			return nil, nil, errNoHalf
		}
		h.half.Half.Excess += 2
	}
	return h.half, order, nil
}

// The sides that a vertex can be on.
const far, onSeam, near = -1, 0, 1

type halver struct {
	*Turn
	whole, half     *Problem
	place, position []int
	side            []int8
	// swept is the order so far, and beside holds for each added vertex the two whose
	// places give its own.
	swept     []int
	beside    [][2]int
	midpoints map[[2]int]int
}

// chooseSides takes every vertex that it can, in order, for the near half.
func (h *halver) chooseSides(vertices []int) {
	for _, v := range vertices {
		touchesFar := slices.ContainsFunc(h.whole.Adj[v], func(w int) bool { return h.side[w] == far })
		if h.side[v] == onSeam && h.Image[v] != v && (h.AtEdges || !touchesFar) {
			h.side[v], h.side[h.Image[v]] = near, far
		}
	}
}

func (h *halver) copyProblem() {
	p := *h.whole
	p.Adj, p.Colour, p.Required = slices.Clone(p.Adj), slices.Clone(p.Colour), map[int][]int{}
	for v, list := range h.whole.Required {
		p.Required[v] = list
	}
	p.Ends = slices.DeleteFunc(slices.Clone(p.Ends), func(v int) bool { return h.side[v] == onSeam })
	p.Half = &Half{Vertices: len(p.Adj), Image: map[int]int{}}
	h.half, h.midpoints = &p, map[[2]int]int{}
}

func (h *halver) add(role Role, at, next int, neighbours ...int) int {
	p := h.half
	p.Adj, p.Half.roles, h.beside = append(p.Adj, neighbours), append(p.Half.roles, role), append(h.beside, [2]int{at, next})
	origin := [2]int{neighbours[0], neighbours[len(neighbours)-1]}
	if midpoint := origin[1] - p.Half.Vertices; midpoint >= 0 {
		origin = p.Half.origins[midpoint]
	}
	p.Half.origins = append(p.Half.origins, origin)
	if p.Colour != nil {
		p.Colour = append(p.Colour, 0)
	}
	return len(p.Adj) - 1
}

// subdivide puts a vertex on the edge from v to w, and at the place of another.
func (h *halver) subdivide(role Role, v, w, at int) int {
	p, x := h.half, h.add(role, at, v, v, w)
	replace := func(list []int, old int) []int {
		list = slices.Clone(list)
		list[slices.Index(list, old)] = x
		return list
	}
	p.Adj[v], p.Adj[w] = replace(p.Adj[v], w), replace(p.Adj[w], v)
	if slices.Contains(p.Required[v], w) {
		p.Required[v], p.Required[w], p.Required[x] = replace(p.Required[v], w), replace(p.Required[w], v), []int{v, w}
	}
	return x
}

// share puts a bridge beside an edge. The edge stays, for the far half to take.
func (h *halver) share(v, w int) int {
	p, x := h.half, h.add(SharedBridge, v, v, v, w)
	p.Adj[v], p.Adj[w] = append(slices.Clip(p.Adj[v]), x), append(slices.Clip(p.Adj[w]), x)
	p.Half.Excess += 2
	return x
}

// midpoint divides the edge from v, on the near side of it, to w.
func (h *halver) midpoint(v, w int) int {
	x := h.subdivide(Midpoint, v, w, w)
	h.midpoints[[2]int{v, w}] = x
	if h.half.Colour != nil {
		h.half.Colour[x] = h.half.Colour[w] // its degree is part of w's
	}
	if y, ok := h.midpoints[[2]int{h.Image[w], h.Image[v]}]; ok {
		h.half.Half.Image[x], h.half.Half.Image[y] = y, x
	}
	return x
}

// divideEdges adds to the order what the near half has of the edges from a vertex
// to later ones. It reports false for an edge that both halves would have, and cannot.
func (h *halver) divideEdges(v int) bool {
	switch h.side[v] {
	case near:
		h.swept = append(h.swept, v)
	case onSeam:
		h.half.Half.Image[v] = h.Image[v]
	}
	neighbours := slices.SortedFunc(slices.Values(h.whole.Adj[v]), func(a, b int) int { return h.position[a] - h.position[b] })
	for _, w := range neighbours {
		a, b := h.position[h.Image[v]], h.position[h.Image[w]]
		switch beforeImage := cmp.Or(min(a, b)-h.position[v], max(a, b)-h.position[w]); {
		case h.side[v] == near && h.side[w] == far:
			h.midpoint(v, w)
		case h.side[v] != onSeam || h.side[w] != onSeam || h.position[w] < h.position[v]:
		case h.Image[v] == w:
			h.swept = append(h.swept, h.subdivide(Bridge, v, h.midpoint(v, w), v))
		case beforeImage == 0 && (slices.Contains(h.whole.Required[v], w) || h.whole.TakesDoubledEdge()):
			return false
		case beforeImage == 0:
			h.swept = append(h.swept, h.share(v, w))
		case beforeImage > 0:
			h.swept = append(h.swept, h.subdivide(Bridge, v, w, v))
		}
	}
	return true
}

// order puts in the stubs, and lets the rest follow the seam as it may.
func (h *halver) order(whole *Order) *Order {
	p, o := h.half, &Order{Name: whole.Name, Planar: whole.Planar, Rim: whole.Rim}
	last := map[int]int{} // the vertex that brings each one of the seam its last edge
	for _, v := range h.swept {
		for _, w := range p.Adj[v] {
			if p.Role(w) == Real && h.side[w] == onSeam && (p.LooseEnds() > 0 || p.Degrees.Has(0)) {
				last[w] = v
			}
		}
	}
	for _, v := range h.swept {
		o.Vertices = append(o.Vertices, v)
		for _, w := range p.Adj[v] {
			if at, ok := last[w]; ok && at == v {
				role := Stub
				if slices.Contains(h.whole.Ends, w) {
					role = FixedStub
				}
				stub := h.add(role, w, w, w)
				p.Adj[w], o.Vertices = append(slices.Clip(p.Adj[w]), stub), append(o.Vertices, stub)
				if p.Vacates(stub) {
					p.Half.Excess += 2
				}
			}
		}
	}
	for at, v := range o.Vertices {
		if p.Role(v) != Real {
			p.Half.added = append(p.Half.added, at)
		}
	}
	p.Half.Seam, p.Period = len(o.Vertices), len(p.Adj)
	for v := range p.Adj {
		if role := p.Role(v); role == Midpoint || role == Real && h.side[v] != near {
			o.Vertices = append(o.Vertices, v)
		}
	}
	o.Place = perm.Inverse(perm.SortedBy(len(p.Adj), func(v int) (int, int) {
		if p.Role(v) == Real {
			return h.place[v], h.place[v]
		}
		beside := h.beside[v-p.Half.Vertices]
		return h.place[beside[0]], h.place[beside[1]]
	}))
	return o
}

// lineUp deals out the places of the seam again, so that the turn reverses its row.
// That spares the gluing a shuffle of the ends.
func (h *halver) lineUp(o *Order, seam []int) {
	var places []int
	for _, v := range seam {
		places = append(places, o.Place[v])
	}
	slices.Sort(places)
	image := h.half.Half.Image
	lean := func(v int) int { return o.Place[v] - o.Place[image[v]] }
	slices.SortFunc(seam, func(a, b int) int {
		leftOfImage := func(v int) int { return cmp.Compare(lean(v), 0) }
		pair := func(v int) int { return min(o.Place[v], o.Place[image[v]]) }
		if side := leftOfImage(a); side > 0 && leftOfImage(b) > 0 {
			return pair(b) - pair(a)
		}
		return cmp.Or(leftOfImage(a)-leftOfImage(b), pair(a)-pair(b))
	})
	for i, v := range seam {
		o.Place[v] = places[i]
	}
}

// keepsRing reports whether the turn takes neighbours in the seam's row, read as a
// ring, to neighbours. Pairs that do not cross then have images that do not.
func (h *halver) keepsRing(o *Order, seam []int) bool {
	slices.SortFunc(seam, func(a, b int) int { return o.Place[a] - o.Place[b] })
	n, image := len(seam), h.half.Half.Image
	if o.Rim && n > 0 && !(image[seam[0]] == seam[n-1] && image[seam[min(1, n-1)]] == seam[max(0, n-2)]) {
		// The hub closes the ring, and is its own image.
		return !slices.ContainsFunc(seam, func(v int) bool { return image[v] != v })
	}
	for i, v := range seam {
		if gap := (n + slices.Index(seam, image[v]) - slices.Index(seam, image[seam[(i+1)%n]])) % n; gap != 1 && gap != n-1 {
			return false
		}
	}
	return true
}
