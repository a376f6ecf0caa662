package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/structure"
)

// A guide says what kind of order a beam looks for. Its vertices have the search's labels.
type guide struct {
	// openEnd is what one multiplies the states by.
	openEnd float64
	// No vertex is swept that is more than ahead levels past the lowest on the frontier.
	level []int
	ahead int
	// rotation, if set, is a plane drawing. The frontier is then a ring round the swept part.
	rotation [][]int
	// mirror, if set, has each vertex followed at once by its image. turn, if set, reverses the levels.
	mirror, turn []int
}

// A partial is the start of an order.
type partial struct {
	behind   []int32 // swept neighbours of each vertex, or swept
	frontier []int
	last     *link
	hash     uint64
	size     float64 // the logarithm of the states at its cut
	total    float64 // the states at all its cuts
	swept    int
}

const swept = -1

type link struct {
	vertex   int
	previous *link
}

type extension struct {
	parent      *partial
	vertex      int
	size, score float64
}

// A beam keeps the best few partials of each length.
type beam struct {
	*search
	guide
	width      int
	costs      [][]float64
	extensions []extension
	// offered has the visit in which each vertex was last offered.
	offered      []int
	visit        int
	firstUnswept int
}

// beam returns an order of the problem's vertices, or nil if it finds none.
func (s *search) beam(g guide, width int) []int {
	n := len(s.adj)
	b := beam{search: s, guide: g, width: width, costs: s.costs(g.openEnd), offered: make([]int, n)}
	partials := []*partial{{behind: make([]int32, n)}}
	for partials[0].swept < n { // they all end together, having swept as many orbits
		b.extensions = b.extensions[:0]
		for _, from := range partials {
			b.extend(from)
		}
		if partials = b.keepBest(); len(partials) == 0 {
			return nil
		}
	}
	order := make([]int, n)
	best := slices.MinFunc(partials, func(a, b *partial) int { return cmp.Compare(a.total, b.total) })
	for l := best.last; l != nil; l = l.previous {
		n--
		order[n] = s.vertex[l.vertex]
	}
	return order
}

// extend offers the vertices that a partial may sweep next.
func (b *beam) extend(from *partial) {
	b.visit++
	if len(from.frontier) == 0 {
		b.begin(from)
		return
	}
	next, level := from.frontier, b.guide.level
	if b.rotation != nil {
		next = b.sweepable(from)
	}
	if len(next) == 0 {
		return
	}
	highest := b.ahead + level[slices.MinFunc(next, func(v, w int) int { return level[v] - level[w] })]
	offer := func(v int) {
		if level[v] <= highest {
			b.offer(from, v)
		}
	}
	for _, v := range next {
		offer(v)
		if b.rotation != nil { // the swept part stays in one piece
			continue
		}
		for _, w := range b.adj[v][:min(len(b.adj[v]), 2*cuts.MaxFrontier)] {
			offer(w)
		}
	}
}

// begin offers the first vertices of a new component.
func (b *beam) begin(from *partial) {
	for b.width == 1 && from.behind[b.firstUnswept] == swept {
		b.firstUnswept++
	}
	for v, limit := b.firstUnswept, len(b.extensions)+b.width; v < len(b.adj) && len(b.extensions) < limit; v++ {
		staysWhole := b.rotation == nil || b.mirror == nil || b.mirror[v] == v || slices.Contains(b.adj[v], b.mirror[v])
		if b.guide.level[v] <= b.ahead && staysWhole {
			b.offer(from, v)
		}
	}
}

func (b *beam) offer(from *partial, v int) {
	if b.offered[v] == b.visit || from.behind[v] == swept {
		return
	}
	b.offered[v] = b.visit
	if unswept := len(b.adj[v]) - int(from.behind[v]); unswept > cuts.MaxFrontier && len(from.frontier) > 0 {
		return // a hub must wait, and to score it at every cut would take quadratic time
	}
	size := b.sizeAfter(from.size, from.behind, v)
	if b.mirror != nil && b.mirror[v] != v {
		b.offered[b.mirror[v]] = b.visit
		before := b.pass(from.behind, v)
		size = b.sizeAfter(size, from.behind, b.mirror[v])
		b.unpass(from.behind, v, before)
	}
	b.extensions = append(b.extensions, extension{from, v, size, math.Exp(size) + from.total/16})
}

// sizeAfter returns the size of a cut once v is swept too.
func (b *beam) sizeAfter(size float64, behind []int32, v int) float64 {
	size -= b.costs[v][behind[v]]
	for _, w := range b.adj[v] {
		if k := behind[w]; k != swept {
			size += b.costs[w][k+1] - b.costs[w][k]
		}
	}
	return size
}

// pass marks v as swept, and returns how many of its neighbours were.
func (b *beam) pass(behind []int32, v int) (before int32) {
	before, behind[v] = behind[v], swept
	for _, w := range b.adj[v] {
		if behind[w] != swept {
			behind[w]++
		}
	}
	return before
}

func (b *beam) unpass(behind []int32, v int, before int32) {
	behind[v] = before
	for _, w := range b.adj[v] {
		if behind[w] != swept {
			behind[w]--
		}
	}
}

// keepBest makes the next partials, with one for each set of swept vertices.
func (b *beam) keepBest() (partials []*partial) {
	slices.SortFunc(b.extensions, func(a, b extension) int {
		if a.score != b.score {
			return cmp.Compare(a.score, b.score)
		}
		return cmp.Or(a.vertex-b.vertex, cmp.Compare(a.parent.hash, b.parent.hash))
	})
	seen := map[uint64]bool{}
	for _, e := range b.extensions {
		orbit := b.orbit(e.vertex)
		hash := e.parent.hash ^ structure.Mix(uint64(slices.Min(orbit)))
		if seen[hash] {
			continue
		}
		seen[hash] = true
		next := *e.parent
		if !b.sweep(&next, orbit) {
			continue
		}
		next.hash, next.size, next.total = hash, e.size, next.total+float64(len(orbit))*math.Exp(e.size)
		if partials = append(partials, &next); len(partials) == b.width {
			break
		}
	}
	return partials
}

// orbit returns a vertex, with its image if it has another.
func (g *guide) orbit(v int) []int {
	if g.mirror == nil || g.mirror[v] == v {
		return []int{v}
	}
	return []int{v, g.mirror[v]}
}

// sweep changes the copy of a partial, and reports whether that is possible.
func (b *beam) sweep(p *partial, orbit []int) bool {
	for i, v := range orbit {
		frontier, possible := b.frontierAfter(p, v)
		if !possible || len(frontier) > cuts.MaxFrontier {
			return false
		}
		if i == 0 && (b.width > 1 || len(orbit) > 1) { // a lone child may take over its parent's counts
			p.behind = slices.Clone(p.behind)
		}
		b.pass(p.behind, v)
		p.frontier, p.last = frontier, &link{v, p.last}
		p.swept++
	}
	return true
}

func (b *beam) frontierAfter(p *partial, v int) (frontier []int, possible bool) {
	if b.rotation != nil {
		return b.ringAfter(p, v)
	}
	frontier = slices.DeleteFunc(slices.Clone(p.frontier), func(w int) bool { return w == v })
	for _, w := range b.adj[v] {
		if p.behind[w] == 0 {
			frontier = append(frontier, w)
		}
	}
	return frontier, true
}
