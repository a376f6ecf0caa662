package lattice

import (
	"errors"
	"io"

	"github.com/hamsweep/hamsweep/internal/graphfile"
)

// Formats returns the names of the formats of graph files.
func Formats() []string { return graphfile.Formats() }

// A GraphFile is a graph as a file gives it.
type GraphFile struct {
	Spec Spec
	// Fixed lists the edges, by their ends' labels, that the file says must be used.
	Fixed [][2]string
}

// ReadGraphFile reads the graphs in a file. The format is one of [Formats], or
// empty to detect it. What was read, skipped and dropped is told to note, which
// may be nil. A file that can be read in two ways is an error.
func ReadGraphFile(name string, r io.Reader, format string, note func(string)) (graphs []GraphFile, err error) {
	return readGraphFile(name, r, graphfile.Options{Format: format, Note: note})
}

// ReadWeightedGraphFile is [ReadGraphFile] with [Spec.Weights]. It is an error unless the file gives
// every edge one whole number from 0.
func ReadWeightedGraphFile(name string, r io.Reader, format string, note func(string)) ([]GraphFile, error) {
	return readGraphFile(name, r, graphfile.Options{Format: format, Weighted: true, Note: note})
}

// ReadDirectedGraphFile is [ReadGraphFile] with [Spec.Arcs]. An edge that the file says has no direction becomes two arcs.
// With weighted set, it is as [ReadWeightedGraphFile].
func ReadDirectedGraphFile(name string, r io.Reader, format string, weighted bool, note func(string)) ([]GraphFile, error) {
	return readGraphFile(name, r, graphfile.Options{Format: format, Weighted: weighted, Directed: true, Note: note})
}

func readGraphFile(name string, r io.Reader, o graphfile.Options) (files []GraphFile, _ error) {
	graphs, err := graphfile.Read(name, r, o)
	for _, g := range graphs {
		if g.Query != (graphfile.Query{}) {
			return nil, errors.New("its l and t lines bound the length of a path and name its ends, which a graph cannot hold: remove them, and put them in the job")
		}
		files = append(files, GraphFile{Spec{Name: g.Name, Labels: g.Labels, Edges: g.Edges, Arcs: g.Arcs, Weights: g.Weights}, g.Fixed})
	}
	return files, err
}

// ReadGraphs is [ReadGraphFile] for files that fix no edges.
func ReadGraphs(name string, r io.Reader, format string, note func(string)) (specs []Spec, err error) {
	graphs, err := ReadGraphFile(name, r, format, note)
	for _, g := range graphs {
		specs = append(specs, g.Spec)
		if g.Fixed != nil {
			return nil, errors.New("it fixes edges, which a Spec cannot hold: use ReadGraphFile, or remove them and name them with --require")
		}
	}
	return specs, err
}

// A Board is a drawn map: a box with holes, and perhaps the ends of a walk.
type Board struct {
	// Spec has the axes row, column and, if there are several, layer.
	Spec Spec
	// From and To are the labels of S and E, or empty.
	From, To string
}

// ReadMap reads a drawn board: "." is a vertex, "#", "X" or "*" a hole, "S" and
// "E" the ends of a walk, and a blank line divides the layers of a 3D board. A short row ends
// in holes. What was read and skipped is told to note, which may be nil.
func ReadMap(name string, r io.Reader, note func(string)) (Board, error) {
	return ReadMapOf(name, r, "", note)
}

// ReadMapOf is [ReadMap] for a drawing whose vertices are the given characters, unless there are none. Its
// holes are any others of . # X * - _ and 0.
func ReadMapOf(name string, r io.Reader, cells string, note func(string)) (Board, error) {
	b, err := graphfile.ReadBoard(name, r, graphfile.Options{Cells: cells, Note: note})
	if err != nil {
		return Board{}, err
	}
	return Board{Spec{Name: name, Shape: b.Shape, Holes: b.Holes}, b.From, b.To}, nil
}
