// Package graphfile reads the files in which people keep graphs and boards. Each named format has a reader
// of its own (formats.go), and a table is read by its header (header.go). Only guess.go and doubts.go guess.
package graphfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/lattice"
)

const (
	maxFileBytes = 64 << 20
	maxLines     = 1 << 22
	// pieceBytes is about how much is read at a time of a file that has a graph on each line.
	pieceBytes = 32 << 10
)

// A Graph is a graph as a file gives it.
type Graph struct {
	lattice.Spec
	// Fixed lists the edges, by their ends' labels, that the file says must be used.
	Fixed [][2]string
	Query
}

// Options say how to read a file.
type Options struct {
	// Format is one of [Formats], or empty to detect it.
	Format string
	// Columns, if set, are the headings or the numbers of a table's columns: those of the two ends, and perhaps of the weight.
	Columns []string
	// Vertices are labels that the user has named, so that they are no titles.
	Vertices []string
	// Weighted reads a whole weight for each edge, and Factors a Boltzmann weight.
	Weighted, Factors bool
	// Directed reads edges as arcs. Otherwise a file must have each of its arcs both ways.
	Directed bool
	// Cells are the characters that mark the vertices of a board, if "." does not.
	Cells string
	// Memory, if set, bounds the bytes that reading may take. The error of a file that needs more is a [*TooLarge].
	Memory int64
	// Took, if set, is raised to the least Memory that would have done.
	Took *int64
	// Note, if set, is told what was read, skipped and dropped.
	Note func(string)
}

func (o Options) wantsWeights() bool { return o.Weighted || o.Factors }

// A reader holds one file, or a piece of it.
type reader struct {
	Options
	name string
	room room
	// lines are the lines of the current piece of the file, which follows linesBefore others and ends with lastLine.
	lines                 []line
	linesBefore, lastLine int
	output
}

func newReader(name string, o Options) *reader {
	return &reader{Options: o, name: name, room: room{limit: o.Memory, took: o.Took}}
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
	if o.Columns != nil {
		if len(o.Columns) < 2 || len(o.Columns) > 3 || format != "" && format != "edges" {
			return errors.New("--columns takes FROM,TO or FROM,TO,WEIGHT, and applies to a table of edges")
		}
		format = "edges"
	}
	f := newReader(name, o)
	f.take = take
	format, err := f.readAny(bufio.NewReaderSize(textfile.UntilEnd(r), longestPlanarCode), format)
	if err = f.room.blame(err); err != nil {
		return err
	}
	return f.finish(format)
}

// readAny reads the one format that is binary, or else text. It returns the format.
func (f *reader) readAny(in *bufio.Reader, format string) (string, error) {
	start, err := in.Peek(pieceBytes)
	if format == planarCodeFormat || format == "" && bytes.HasPrefix(start, []byte(planarCodeMark)) {
		return planarCodeFormat, f.readPlanarCode(in)
	}
	if long := err == nil; long {
		if coded := lineCodeOf(start, format); coded != "" {
			return coded, f.readPieces(in, coded)
		}
	}
	if err := f.readLines(in); err != nil {
		return "", err
	}
	return f.read(format)
}

// lineCodeOf returns the format of a long file that has a graph on each line, and whose bytes can be cut at
// line ends. For any other it returns "". It goes by the start of the file.
func lineCodeOf(start []byte, format string) string {
	start = start[:bytes.LastIndexByte(start, '\n')+1]
	trial := newReader("", Options{})
	if bytes.IndexByte(start, 0) >= 0 || trial.readLines(bytes.NewReader(start)) != nil {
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

func (f *reader) readPieces(in *bufio.Reader, format string) error {
	for ended := false; !ended; f.linesBefore = f.lastLine {
		var piece []byte
		for !ended && len(piece) <= maxFileBytes && (len(piece) < pieceBytes || piece[len(piece)-1] != '\n') {
			more, err := in.ReadSlice('\n')
			if piece, ended = append(piece, more...), err == io.EOF; err != nil && !ended && err != bufio.ErrBufferFull {
				return err
			}
		}
		if err := f.readLines(bytes.NewReader(piece)); err != nil {
			return err
		}
		if _, err := f.read(format); err != nil {
			return err
		}
	}
	return nil
}
