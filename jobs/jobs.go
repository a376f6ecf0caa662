// Package jobs makes the jobs that a command line names: shapes with their ranges and families, drawn boards and graph files.
package jobs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/graphfile"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A Maker puts what some jobs have in common together with each of their graphs. Its members are as the flags of count.
type Maker struct {
	// Base has all but the graph, the edges and the pairs.
	Base result.Job
	// Require, Forbid and Pairs are each "A:B". One of Require may also be a vertex, or a set of them.
	Require, Forbid, Pairs []string
	// Weigh has weights such as "bends=3/7", or "edges".
	Weigh []string
	// Lattice, Periodic and Sizes apply to shapes and boards, Cells to boards, and Format and Columns to graph files.
	Lattice, Periodic string
	Sizes             []int
	Cells, Format     string
	Columns           []string
	// Memory, unless it is 0, caps the process while it reads a file. Took, if set, is raised to what that takes.
	Memory int64
	Took   *int64
	// Note, if set, is told what was read and dropped.
	Note func(string)

	// strips is set if the last axis of each shape stands for every length.
	strips bool
	// size is the L of the box at hand, if it is of a family.
	size *int
}

// Shapes calls add with the job of each box that a text such as 4x4, 2..8x6 or 2LxL names, or with the job of the infinite
// lattice ZxZ.
func (m Maker) Shapes(text string, add func(result.Job) error) error {
	if axes, err := lattice.ParseInfinite(text); err != nil {
		return err
	} else if axes > 0 {
		return m.complete(result.Job{Graph: lattice.Spec{Infinite: axes}}, add)
	}
	boxes, err := family.Expand(text, m.Sizes)
	for i := 0; i < len(boxes) && err == nil; i++ {
		given := result.Job{Graph: lattice.Spec{Shape: boxes[i].Shape}}
		if family.HasL(text) {
			m.size = &boxes[i].L
		}
		if !family.IsPlain(text) { // else an axis tells it
			given.Index = result.NewNumber(big.NewInt(int64(boxes[i].L)))
		}
		err = m.complete(given, add)
	}
	return err
}

// A Strip is a job whose last axis has the length Stride n + Offset, for every n.
type Strip struct {
	Job            result.Job
	Stride, Offset int
}

// Strips returns the strips of a shape whose last axis is in N, such as 6xN or 2..5x2N.
func (m Maker) Strips(text string) (strips []Strip, _ error) {
	const anyLength = "100"
	across, length, ok := family.Strip(text)
	if !ok {
		return nil, fmt.Errorf("%q is not a strip: write N for its last axis, as in 6xN, 3x3xN or 6x2N", text)
	}
	asTyped := strings.NewReplacer("x"+anyLength, "x"+length.Axis(affine.N))
	if note := m.Note; note != nil {
		m.Note = func(text string) { note(asTyped.Replace(text)) }
	}
	m.strips = true
	err := m.Shapes(across+anyLength, func(job result.Job) error {
		strips = append(strips, Strip{job, length.Slope, length.Offset})
		return nil
	})
	if err != nil {
		return nil, errors.New(asTyped.Replace(err.Error()))
	}
	return strips, nil
}

// Board calls add with the job of a drawn board.
func (m Maker) Board(name string, r io.Reader, add func(result.Job) error) error {
	b, err := graphfile.ReadBoard(name, r, m.fileOptions())
	if err != nil {
		return m.explain(err)
	}
	return m.complete(result.Job{Graph: b.Spec, From: b.From, To: b.To}, add)
}

// Graphs calls add with the job of each graph in a file. They are to be trusted only if it returns no error.
func (m Maker) Graphs(name string, r io.Reader, add func(result.Job) error) error {
	return m.explain(graphfile.Each(name, r, m.fileOptions(), func(g graphfile.Graph) error {
		given := result.Job{Graph: g.Spec, Require: g.Fixed}
		if g.Query != (graphfile.Query{}) {
			given.Chains, given.MaxLength, given.From, given.To = "1", g.MaxLength, g.From, g.To
			if g.MaxLength == 0 {
				given.Vacancies = "any"
			}
		}
		return m.complete(given, add)
	}))
}

func (m Maker) fileOptions() graphfile.Options {
	weighed, _ := m.weighed() // any error comes with the job
	return graphfile.Options{
		Format: m.Format, Columns: m.Columns, Cells: m.Cells, Vertices: slices.Concat([]string{m.Base.From, m.Base.To}, m.Require),
		Weighted: weighed.Measures(result.ByWeight), Factors: weighed.WeighEdges, Directed: m.Base.Directed,
		Note: m.Note, Memory: ram.Spare(cmp.Or(m.Memory, ram.Most)), Took: m.Took,
	}
}

// explain names a cap that would do, if a file was too large to read.
func (m Maker) explain(err error) error {
	if large := new(graphfile.TooLarge); errors.As(err, &large) {
		return ram.TooLittle(m.Memory, "reading it", ram.EnoughToRead(max(large.Bytes, 2*ram.Graph(large.Vertices, 2*large.Edges))))
	}
	return err
}
