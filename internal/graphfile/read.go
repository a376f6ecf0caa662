// Package graphfile reads the files in which people keep graphs and boards. A file that does not
// name its format is tried in all of them (detect.go), and what is only guessed must be
// plausible (plausible.go).
package graphfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/textfile"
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

// A line is a line of a file that is not blank, without its trailing space.
type line struct {
	number int
	text   string
	// blanks is the number of blank lines just before it.
	blanks int
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", l.number, fmt.Sprintf(format, args...))
}

func (l line) words() []string { return strings.Fields(l.text) }

// A reader holds one file.
type reader struct {
	name     string
	lines    []line
	note     func(string)
	weighted bool // the weights of the edges are wanted
}

// codeFence is far shorter than any graph6 that begins like it.
var codeFence = regexp.MustCompile("^```[\\w+-]{0,20}$")

func (f *reader) readLines(r io.Reader) error {
	text, legacy, err := textfile.Read(r, maxFileBytes)
	if err != nil {
		return err
	}
	number, blanks := 0, 0
	for text := range strings.Lines(textfile.Compose(text)) {
		number++
		if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }) {
			return line{number: number}.errorf("there is a control character, such as a terminal's colour code: remove it")
		}
		if text = strings.TrimRightFunc(strings.Map(plainSpace, text), unicode.IsSpace); text == "" {
			blanks++
		} else if !codeFence.MatchString(text) {
			f.lines, blanks = append(f.lines, line{number, text, blanks}), 0
		}
		if len(f.lines) > maxLines {
			return fmt.Errorf("it has more than the limit of %d lines", maxLines)
		}
	}
	if len(f.lines) == 0 {
		return errors.New("it is empty")
	}
	if legacy {
		f.notef("it is not UTF-8, so it was read as Windows-1252")
	}
	return nil
}

// plainSpace makes a no-break space and the like an ordinary one.
func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

func (f *reader) notef(format string, args ...any) {
	if f.note != nil {
		f.note(f.name + ": " + fmt.Sprintf(format, args...))
	}
}

func (f *reader) skipTitle(l line) { f.notef("line %d, %.40q, was taken as a title", l.number, l.text) }

// A Graph is one as a file gives it.
type Graph struct {
	Name   string
	Labels []string
	// Edges joins indexes into Labels. Weights has one for each, if they were asked for.
	Edges   [][2]int
	Weights []int
	// Fixed lists the edges, by their ends' labels, that the file says must be used.
	Fixed [][2]string
}

// Options say how to read a file of graphs.
type Options struct {
	// Format is one of [Formats], or empty to detect it.
	Format   string
	Weighted bool
	// Note, if set, is told what was read, skipped and dropped.
	Note func(string)
}

// Read returns the graphs in a file.
func Read(name string, r io.Reader, o Options) (graphs []Graph, err error) {
	f := &reader{name: name, note: o.Note, weighted: o.Weighted}
	format, read, err := f.readAny(bufio.NewReader(r), strings.ToLower(o.Format))
	if err != nil {
		return nil, err
	}
	var vertices, edges, repeated, loops int
	for _, g := range read {
		if err := g.check(); err != nil {
			return nil, err
		}
		file := Graph{Name: name, Labels: g.labels, Edges: g.edges}
		if o.Weighted {
			if file.Weights, err = g.weights(); err != nil {
				return nil, err
			}
		}
		if len(read) > 1 {
			file.Name = fmt.Sprintf("%s:%d", name, g.line)
		}
		for _, e := range g.fixed {
			file.Fixed = append(file.Fixed, [2]string{g.labels[e[0]], g.labels[e[1]]})
		}
		graphs, vertices, edges, repeated, loops = append(graphs, file), vertices+len(g.labels), edges+len(g.edges), repeated+g.repeated, loops+g.loops
	}
	what := english.Plural(vertices, "vertex", "") + " and " + english.Plural(edges, "edge", "")
	if len(read) > 1 {
		what = fmt.Sprintf("%d graphs with %s in all", len(read), what)
	} else if fixed := len(read[0].fixed); fixed > 0 {
		what += fmt.Sprintf(", %d of them fixed", fixed)
	}
	if repeated+loops > 0 {
		f.notef("dropped %s and %s", english.Plural(repeated, "repeated edge", ""), english.Plural(loops, "loop", ""))
	}
	f.notef("read %s (format %s)", what, format)
	return graphs, nil
}

// readAny reads the one format that is binary, or else text.
func (f *reader) readAny(r *bufio.Reader, format string) (string, []*builder, error) {
	if other, ok := otherNames[format]; ok {
		format = other
	}
	start, _ := r.Peek(len(planarCodeMark)) // reading meets any error again
	if format == planarCodeFormat || format == "" && string(start) == planarCodeMark {
		graphs, err := readPlanarCode(r)
		return planarCodeFormat, graphs, err
	}
	if err := f.readLines(r); err != nil {
		return "", nil, err
	}
	return f.read(format)
}

// from returns the text from the first line that matches, and notes the lines
// before it as titles.
func (f *reader) from(mark *regexp.Regexp) []line {
	first := max(0, slices.IndexFunc(f.lines, func(l line) bool { return mark.MatchString(l.text) }))
	for _, l := range f.lines[:first] {
		if !isComment(l.text) {
			f.skipTitle(l)
		}
	}
	return f.lines[first:]
}

// textOf joins lines so that they keep their numbers.
func textOf(lines []line) string {
	var text strings.Builder
	at := 1
	for _, l := range lines {
		text.WriteString(strings.Repeat("\n", l.number-at) + l.text)
		at = l.number
	}
	return text.String() + "\n"
}

func isComment(text string) bool {
	text = strings.TrimLeft(strings.TrimSpace(text), `"`)
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//")
}

const undirectedOnly = "the graph is directed, and only undirected graphs are counted"
