package graphfile

import "regexp"

// A markedFormat says in the file what it is.
type markedFormat struct {
	name string
	// mark matches a line of a file in this format, among the first `within` lines, or among all if within is 0.
	mark   func() *regexp.Regexp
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
