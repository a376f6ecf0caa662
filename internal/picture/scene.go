package picture

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot/palette/moreland"

	"github.com/hamsweep/hamsweep/internal/geometry"
	"github.com/hamsweep/hamsweep/result"
)

// A scene is a configuration as it is seen: x to the right, y up and z away, in lengths of an edge.
type scene struct {
	caption string
	// strokes are in the order of painting.
	strokes []stroke
	labels  []label
	solid   bool // nearer strokes hide farther ones
}

// A stroke is a line, or a dot or a hole at its first point.
type stroke struct {
	kind     strokeKind
	from, to r3.Vec
	colour   color.Color
}

type strokeKind int

const (
	unusedEdge strokeKind = iota
	usedEdge
	arrow // on a used edge, towards its second point
	hole
	end
)

type label struct {
	at   r3.Vec
	text string
}

// project draws the first axis down and the second across. Any others go into the page, at slopes
// that keep the vertices of a small box apart.
func (b *Board) project(at []int) (seen r3.Vec) {
	p := append(geometry.Position(b.spec, at), 0)
	seen.X, seen.Y = p[1], -p[0]
	for i, x := range p[2:] {
		angle, length := 0.6+1.45*float64(i), 0.5/float64(1+i)
		seen = r3.Add(seen, r3.Scale(x, r3.Vec{X: length * math.Cos(angle), Y: length * math.Sin(angle), Z: 1}))
	}
	return seen
}

// place returns where a vertex is seen. Those of a graph file stand in a ring.
func (b *Board) place(v int) r3.Vec {
	if b.spec.Shape != nil {
		return b.project(b.graph.Coordinates(v))
	}
	n := float64(b.graph.Len())
	sin, cos := math.Sincos(2 * math.Pi * float64(v) / n)
	return r3.Scale(max(1.5, n/6), r3.Vec{X: sin, Y: cos})
}

// edge returns the strokes of one: a line, or two stubs if it wraps round.
func (b *Board) edge(kind strokeKind, v, w int, colour color.Color) (strokes []stroke) {
	from, to := b.graph.Coordinates(v), b.graph.Coordinates(w)
	if slices.Equal(geometry.Nearest(b.spec, from, to), to) {
		return []stroke{{kind, b.place(v), b.place(w), colour}}
	}
	for _, ends := range [][2][]int{{from, to}, {to, from}} {
		here, beyond := b.project(ends[0]), b.project(geometry.Nearest(b.spec, ends[0], ends[1]))
		strokes = append(strokes, stroke{kind, here, r3.Scale(0.5, r3.Add(here, beyond)), colour})
	}
	return strokes
}

func (b *Board) scene(c result.Configuration) scene {
	s := scene{caption: c.Graph, solid: len(b.spec.Shape) > 2}
	for v := range b.graph.Len() {
		for _, w := range b.graph.Neighbours(v) {
			if v < w && b.spec.Traits().Reach <= 1 { // longer edges would fill the board
				s.strokes = append(s.strokes, b.edge(unusedEdge, v, w, color.Gray{Y: 225})...)
			}
		}
		if b.spec.Shape == nil {
			s.labels = append(s.labels, label{r3.Scale(1.17, b.place(v)), b.graph.Label(v)})
		}
	}
	background, colours := len(s.strokes), moreland.ExtendedKindlmann()
	colours.SetMax(1)
	for l := range b.links(c) {
		colour, _ := colours.At(0.15 + 0.65*l.along) // it is within the map
		edge := b.edge(usedEdge, l.from, l.to, colour)
		s.strokes = append(s.strokes, edge...)
		if c.Directed {
			s.strokes = append(s.strokes, stroke{arrow, edge[0].from, edge[0].to, colour})
		}
	}
	for _, at := range b.holes() {
		s.strokes = append(s.strokes, stroke{hole, b.project(at), b.project(at), color.Gray{Y: 150}})
	}
	for _, v := range b.ends(c) {
		s.strokes = append(s.strokes, stroke{end, b.place(v), b.place(v), color.Black})
	}
	slices.SortStableFunc(s.strokes[background:], func(a, b stroke) int { return cmp.Compare(b.from.Z+b.to.Z, a.from.Z+a.to.Z) })
	return s
}

// bounds returns the corners of what is seen, with a margin.
func (s scene) bounds() (least, most r3.Vec) {
	least, most = s.strokes[0].from, s.strokes[0].from
	hold := func(p r3.Vec) {
		least.X, least.Y, most.X, most.Y = min(least.X, p.X-0.4), min(least.Y, p.Y-0.4), max(most.X, p.X+0.4), max(most.Y, p.Y+0.4)
	}
	for _, k := range s.strokes {
		hold(k.from)
		hold(k.to)
	}
	for _, l := range s.labels {
		hold(l.at)
	}
	return least, most
}
