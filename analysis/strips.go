package analysis

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/hamsweep/hamsweep/result"
)

// A Strip is a job at every length of its last axis, and the factor by which each vertex multiplies its count.
type Strip struct {
	Job             result.Job
	GrowthPerVertex float64
}

// squareMu is the growth per vertex of compact polymers on the square lattice; see docs/physics.md.
const squareMu = 1.472801

// Strips gives the growth per vertex against 1/width, where the width is the vertices in a layer. If
// all are polymers on the square lattice, its plot has mu too.
func Strips(strips []Strip) *Report {
	r := &Report{Table: [][]string{{"job", "width", "growth per vertex"}}}
	p, polymers, farthest := panel{x: "1 / width", y: "growth per vertex"}, true, 0.0
	for _, s := range strips {
		spec, width, name := s.Job.Graph, 1, "strips"
		for axis, length := range spec.Shape[:len(spec.Shape)-1] {
			width *= length
			if spec.Wraps(axis) {
				name = "cylinders"
			}
		}
		r.Table = append(r.Table, []string{s.Job.String(), strconv.Itoa(width), fmt.Sprint(s.GrowthPerVertex)})
		name += []string{" of even width", " of odd width"}[width%2]
		at := slices.IndexFunc(p.series, func(s series) bool { return s.name == name })
		if at < 0 {
			at, p.series = len(p.series), append(p.series, series{name: name, style: asJoinedMarks})
		}
		p.series[at].add(1/float64(width), s.GrowthPerVertex)
		farthest = max(farthest, 1/float64(width))
		polymers = polymers && len(spec.Shape) == 2 && (spec.Lattice == "" || spec.Lattice == "square") && !s.Job.Dimers() && s.Job.Hamiltonian() && !s.Job.Directed
	}
	if polymers {
		p.series = append(p.series, level(fmt.Sprint("μ = ", squareMu), squareMu, farthest))
	}
	r.panels = []panel{p}
	return r
}
