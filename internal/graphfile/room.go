package graphfile

import (
	"cmp"
	"fmt"

	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/lattice"
)

// TooLarge is the error of a file that cannot be read within [Options.Memory].
type TooLarge struct {
	// Bytes is the memory that would do. Vertices and Edges are rough upper bounds on the size of the graph.
	Bytes           int64
	Vertices, Edges int
}

func (t *TooLarge) Error() string {
	return fmt.Sprintf("reading it takes up to %s of memory", units.Bytes(float64(t.Bytes)))
}

// The memory that reading takes, when every format is tried.
const (
	perByte, perWord   = 24, 360
	perVertex, perEdge = 130, 160
)

// A room holds reading to a limit. Once something has not fitted, the readings go on only to be measured, and
// what they find means nothing.
type room struct {
	limit int64 // or 0 for none
	// text is the size of what is being read. Most formats have a word for every vertex and edge.
	text    textfile.Size
	refused *TooLarge
	// took, if set, is raised to the memory of whatever fits.
	took *int64
}

func (r *room) bytes(text textfile.Size, vertices, edges int) int64 {
	return perByte*text.Bytes + max(perWord*text.Words, perVertex*int64(vertices)+perEdge*int64(edges))
}

func (r *room) fitsText(text textfile.Size) bool {
	return r.limit == 0 || r.bytes(text, 0, 0) <= r.limit
}

// holds reports whether a graph fits beside the text.
func (r *room) holds(vertices, edges int) bool {
	if bytes := r.bytes(r.text, vertices, edges); r.limit == 0 || bytes <= r.limit {
		if r.took != nil {
			*r.took = max(*r.took, bytes)
		}
		return true
	}
	words := int(min(r.text.Words, lattice.MaxEdges))
	t := cmp.Or(r.refused, new(TooLarge))
	t.Vertices, t.Edges = max(t.Vertices, vertices, words), max(t.Edges, edges, words)
	t.Bytes = r.bytes(r.text, t.Vertices, t.Edges)
	r.refused = t
	return false
}

// blame returns the want of room, if there was any, in place of whatever came of it.
func (r *room) blame(err error) error {
	if r.refused != nil {
		return r.refused
	}
	return err
}
