// Package graphfile reads the files in which people keep graphs and boards. A file that does not
// name its format is tried in all of them (detect.go), and what is only guessed must be
// plausible (plausible.go).
package graphfile

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Limits on any graph. They keep bad input from exhausting the memory.
const (
	MaxVertices = 1 << 21
	MaxEdges    = 1 << 24
	// MaxWeight keeps every sum of weights far within a word.
	MaxWeight = 1<<31 - 1
)

const (
	maxFileBytes = 64 << 20
	maxLines     = 1 << 22
)

// A Graph is one as a file gives it.
type Graph struct {
	Name   string
	Labels []string
	// Edges joins indexes into Labels. Weights has one for each, if they were asked for.
	Edges   [][2]int
	Weights []int
	// Arcs is set if each of the Edges leads only from its first vertex to its second.
	Arcs bool
	// Fixed lists the edges, by their ends' labels, that the file says must be used.
	Fixed [][2]string
	Query
}

// Options say how to read a file.
type Options struct {
	// Format is one of [Formats], or empty to detect it.
	Format   string
	Weighted bool
	// Directed reads edges as arcs. Otherwise a file must have each of its arcs both ways.
	Directed bool
	// Cells are the characters that mark the vertices of a board, if "." does not.
	Cells string
	// Memory, if set, bounds that of reading. The error of a file that needs more is a [*TooLarge].
	Memory int64
	// Took, if set, is raised to the least Memory that would have done.
	Took *int64
	// Note, if set, is told what was read, skipped and dropped.
	Note func(string)
}

// A reader holds one file, or a piece of it.
type reader struct {
	Options
	name string
	room room
	// lines are those of the piece, which follows linesBefore others and ends with lastLine.
	lines                 []line
	linesBefore, lastLine int
	output
}

func newReader(name string, o Options) *reader {
	return &reader{Options: o, name: name, room: room{limit: o.Memory, took: o.Took}}
}

// mostKept bounds the vertices and edges of all the graphs that Read returns.
const mostKept = 1 << 24

// Read returns the graphs in a file.
func Read(name string, r io.Reader, o Options) (graphs []Graph, _ error) {
	size := 0
	err := Each(name, r, o, func(g Graph) error {
		graphs, size = append(graphs, g), size+len(g.Labels)+len(g.Edges)
		if size > mostKept && len(graphs) > 1 {
			return fmt.Errorf("the file passes the limit of %d vertices and edges in all: split it", mostKept)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return graphs, nil
}

// Each calls a function with the graphs in a file, as it reads them. They are to be trusted only if it
// returns no error. A file of nauty's or plantri's codes may be of any length.
func Each(name string, r io.Reader, o Options, take func(Graph) error) error {
	format := strings.ToLower(o.Format)
	if other, ok := otherNames[format]; ok {
		format = other
	}
	if format != "" && !slices.Contains(Formats(), format) {
		return fmt.Errorf("unknown format %q: use %s", format, strings.Join(Formats(), ", "))
	}
	f := newReader(name, o)
	f.take = take
	format, err := f.readAny(&window{from: r}, format)
	if err = f.room.blame(err); err != nil {
		return err
	}
	return f.finish(format)
}

// readAny reads the one format that is binary, or else text. It returns the format.
func (f *reader) readAny(w *window, format string) (string, error) {
	if err := w.fill(pieceBytes); err != nil {
		return "", err
	}
	if format == planarCodeFormat || format == "" && bytes.HasPrefix(w.data, []byte(planarCodeMark)) {
		return planarCodeFormat, f.readPlanarCode(w)
	}
	if coded := lineCodeOf(w, format); coded != "" {
		return coded, f.readPieces(w, coded)
	}
	if err := f.readLines(w.rest()); err != nil {
		return "", err
	}
	return f.read(format)
}

// lineCodeOf returns the format of a long file that has a graph on each line, and whose bytes can be cut at
// line ends. For any other it returns "".
func lineCodeOf(w *window, format string) string {
	start := w.data[:bytes.LastIndexByte(w.data, '\n')+1]
	trial := newReader("", Options{})
	if w.ended || bytes.IndexByte(start, 0) >= 0 || trial.readLines(bytes.NewReader(start)) != nil {
		return ""
	}
	if format == "" && len(trial.lines) > 1 {
		format, _ = trial.findMark()
	}
	if format != "graph6" && format != "plantri" {
		return ""
	}
	return format
}

func (f *reader) readPieces(w *window, format string) error {
	for {
		piece, err := w.piece(maxFileBytes)
		if err != nil || len(piece) == 0 {
			return err
		}
		if err := f.readLines(bytes.NewReader(piece)); err != nil {
			return err
		}
		if _, err := f.read(format); err != nil {
			return err
		}
		w.data, f.linesBefore = w.data[len(piece):], f.lastLine
	}
}
