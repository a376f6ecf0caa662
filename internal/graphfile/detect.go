package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
)

// A markedFormat says in the file what it is.
type markedFormat struct {
	name string
	// mark matches a line among the first so many, or among all if that is 0.
	mark   *regexp.Regexp
	within int
	// read gives each graph to [reader.emit].
	read func(*reader) error
}

func single(read func(*reader, *builder) error) func(*reader) error {
	return func(f *reader) error {
		b := f.newBuilder()
		if err := read(f, b); err != nil {
			return err
		}
		return f.emit(b, 0)
	}
}

var markedFormats = []markedFormat{
	{"matrix-market", marketMark, 4, single((*reader).readMatrixMarket)},
	{"graphml", xmlMark, 4, single((*reader).readGraphML)},
	{"dot", dotMark, 0, single((*reader).readDOT)},
	{"showg", listingMark, 4, (*reader).readListing},
	{"dimacs", dimacsHeader, 0, single((*reader).readDIMACS)},
	{"hcp", hcpMark, 0, single((*reader).readHCP)},
	{"plantri", nil, 0, (*reader).readPlantri},
	{"graph6", nil, 0, (*reader).readGraph6},
}

// A tableFormat is a way to read bare rows of labels or numbers.
type tableFormat struct {
	name string
	read func(*table, *reading) error
}

// The first is the one whose error is shown if no other comes near.
var tableFormats = []tableFormat{
	{"edges", (*table).readEdges},
	{"sized-edges", (*table).readSizedEdges},
	{"numbered-edges", (*table).readNumberedEdges},
	{"adjacency", (*table).readAdjacency},
	{"neighbours", (*table).readNeighbours},
	{"metis", (*table).readMETIS},
	{"matrix", (*table).readMatrix},
}

const pairsFormat = "pairs"

var otherNames = map[string]string{
	"auto": "", "sparse6": "graph6", "g6": "graph6", "digraph6": "graph6", "d6": "graph6", "s6": "graph6", "tsplib": "hcp", "adjlist": "adjacency", "adj": "adjacency",
	"edgelist": "edges", "csv": "edges", "neighbors": "neighbours", "tdzdd": "neighbours", "mtx": "matrix-market", "gv": "dot",
	"planar_code": planarCodeFormat,
}

// Formats returns the names of the formats of graph files.
func Formats() (names []string) {
	for _, format := range tableFormats {
		names = append(names, format.name)
	}
	names = append(names, pairsFormat)
	for _, format := range markedFormats {
		names = append(names, format.name)
	}
	return append(names, "sparse6", planarCodeFormat)
}

var foreignMark = regexp.MustCompile(`(?i)^\s*(\*vertices\s+\d|graph\s*\[\s*$|graph\s*\[\s*\pL+\s|\{\s*["']?\w+["']?\s*:)`)

// read returns the format that it used.
func (f *reader) read(name string) (_ string, err error) {
	if name == "" {
		if name, err = f.findMark(); err != nil {
			return "", err
		}
	}
	for _, format := range markedFormats {
		if format.name == name {
			return name, format.read(f)
		}
	}
	r, err := f.readTable(name)
	if err = f.room.blame(err); err != nil {
		return "", err
	}
	for _, note := range r.notes {
		f.notef("%s", note)
	}
	return r.format, f.emit(r.builder, 0)
}

// findMark returns the marked format of the file, if it has one.
func (f *reader) findMark() (string, error) {
	if f.looksLikeGraph6() {
		return "graph6", nil
	} else if f.looksLikePlantri() {
		return "plantri", nil
	}
	for i, l := range f.lines {
		if !strings.ContainsFunc(l.text, func(r rune) bool { return r > '9' }) {
			continue // no mark is all digits, and most lines are
		}
		for _, format := range markedFormats {
			if format.mark != nil && (format.within == 0 || i < format.within) && format.mark.MatchString(strings.TrimSpace(l.text)) {
				return format.name, nil
			}
		}
		if i+1 < len(f.lines) && strings.TrimSpace(f.lines[i+1].text) == "{" && dotStart.MatchString(l.text) {
			return "dot", nil
		}
		if i < 4 && foreignMark.MatchString(l.text) {
			return "", l.errorf("%.30q begins a format that is not read, such as GML, Pajek or a dictionary: save a list of edges", l.text)
		}
	}
	if f.looksLikeDIMACS() {
		return "dimacs", nil
	}
	return "", nil
}

// A reading is what one format makes of a table.
type reading struct {
	*builder
	format string
	notes  []string
	// proven is set if it has passed a check that another kind of file would not
	// pass by chance, and guessed if it has dropped a column that may be vertices.
	proven, guessed bool
	// declared is set if headings say which columns are the ends.
	declared bool
	// droppedWords is set if a column that was dropped has more than numbers.
	droppedWords bool
	// arcs has the edges as they are listed, where labels can be any words.
	arcs []arc
}

func (r *reading) notef(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// join adds the edge that a row gives between two labels.
func (r *reading) join(l line, from, to string, fromBothEnds bool) {
	a := arc{[2]int{r.vertex(from), r.vertex(to)}, l}
	r.arcs = append(r.arcs, a)
	r.edge(a.ends[0], a.ends[1], fromBothEnds)
}

// A nearMiss is the error of a file that has the shape of a format and fails one
// of its checks. It is more likely a faulty file of that format than another.
type nearMiss struct{ error }

// readTable reads the rows in the named format, or else in every one. Just one
// graph must come of that.
func (f *reader) readTable(name string) (*reading, error) {
	t, err := f.table(name)
	if err != nil {
		return nil, err
	}
	var readings []*reading
	var plain, near error
	for _, format := range tableFormats {
		if name != "" && name != format.name && (name != pairsFormat || format.name != "edges") {
			continue
		}
		r := &reading{builder: f.newBuilder(), format: format.name, notes: slices.Clone(t.notes)}
		if t.bracketed && format.name == "edges" {
			r.format = pairsFormat
		}
		err := format.read(t, r)
		if err == nil {
			err = t.checkComments(r)
		}
		if err == nil && !t.stated {
			err = r.doubt()
		}
		_, isNear := err.(nearMiss)
		if err == nil {
			readings = append(readings, r)
		} else if isNear && near == nil {
			near = err
		} else if plain == nil {
			plain = err
		}
	}
	if len(readings) > 0 && readings[0].declared && readings[0].proven {
		readings = readings[:1]
	} else if slices.ContainsFunc(readings, func(r *reading) bool { return r.proven }) {
		readings = slices.DeleteFunc(readings, func(r *reading) bool { return !r.proven && (r.guessed || r.loops+r.repeated > 0) })
	} else if near != nil && len(readings) > 0 && (!readings[0].guessed && !looksLikeMatrix(t.rows) || len(t.rows[len(t.rows)-1].fields) <= 3) {
		return nil, fmt.Errorf("%w; or give --format %s if that is its format", near, readings[0].format)
	} else if near != nil {
		return nil, near
	}
	if len(readings) == 0 {
		return nil, plain
	}
	first := readings[0]
	for _, other := range readings[1:] {
		if !first.same(other.builder) {
			return nil, t.rows[0].errorf("it can be read in two ways: give --format %s for %s and %s, or --format %s for %d and %d",
				first.format, english.Plural(len(first.labels), "vertex", ""), english.Plural(len(first.edges), "edge", ""), other.format, len(other.labels), len(other.edges))
		}
	}
	return first, nil
}
