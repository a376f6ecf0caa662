// Package cuts says what stored states mean: the problem, the order of its vertices, the frontier at each cut, the bits
// of a tag (layout.go, heading.go and sense.go, in that order), halving and folding. Nothing in it may be retuned, since
// a stored run depends on all of it.
package cuts

import (
	"fmt"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// MaxFrontier is the most vertices a frontier may have: a pattern holds two
// bits for each in one word.
const MaxFrontier = 32

// ErrTooWide means that a sweep needs a frontier above MaxFrontier.
var ErrTooWide = fmt.Errorf("the sweep needs more than the limit of %d vertices on its frontier", MaxFrontier)

// A Problem is what the engine counts. It knows no lattices.
type Problem struct {
	Adj [][]int
	rule.Rule
	// Colour is +1 or -1 at each vertex of a bipartite graph, and else nil.
	Colour []int8
	// Period asks for a count after every Period vertices. It is len(Adj)
	// unless the sweep makes a series.
	Period int
	// Half is set if only half of the graph is swept.
	Half *Half
	// Branches is set if a series names its far side.
	Branches *Branches
}

// Series reports whether counts are read off on the way. Nothing may then be
// pruned for what it means at the far end of the graph.
func (p *Problem) Series() bool { return p.Period < len(p.Adj) }

// demand is the colour of a vertex times its degree.
func (p *Problem) demand(v int) int {
	if p.Colour == nil || p.Role(v) != Real {
		return 0
	}
	return int(p.Colour[v]) * p.Full(v)
}
