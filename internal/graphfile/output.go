package graphfile

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/lattice"
)

// An output hands over the graphs of a file. The first waits, since it is named for its line only if another follows.
type output struct {
	take      func(Graph) error
	first     Graph
	firstLine int
	// The totals so far.
	graphs, vertices, edges, repeated, loops int
}

// emit hands over a graph that starts on the given line.
func (f *reader) emit(b *builder, line int) (err error) {
	if err := f.room.blame(b.check()); err != nil {
		return err
	}
	g := Graph{Spec: lattice.Spec{Name: f.name, Labels: b.labels, Edges: b.links(), Arcs: f.Directed, TwoCycles: b.twoCycles()}, Query: b.query}
	if f.Weighted {
		if g.Weights, err = b.weights(); err != nil {
			return err
		}
	}
	if f.Factors {
		if g.Factors, err = b.factors(); err != nil {
			return err
		}
		b.repeated = 0 // none is dropped
	}
	for _, e := range b.fixed {
		g.Fixed = append(g.Fixed, [2]string{b.labels[e[0]], b.labels[e[1]]})
	}
	f.graphs++
	f.vertices += len(b.labels)
	f.edges += len(g.Edges)
	f.repeated += b.repeated
	f.loops += b.loops
	switch f.graphs {
	case 1:
		f.first, f.firstLine = g, line
		return nil
	case 2:
		if err := f.takeNumbered(f.first, f.firstLine); err != nil {
			return err
		}
		f.first = Graph{}
	}
	return f.takeNumbered(g, line)
}

func (f *reader) takeNumbered(g Graph, line int) error {
	g.Name = fmt.Sprintf("%s:%d", g.Name, line)
	return f.take(g)
}

// finish says what was read, and hands over a graph that stayed alone.
func (f *reader) finish(format string) error {
	if f.graphs == 0 {
		return errors.New("there is no graph")
	}
	link := "edge"
	if f.Directed {
		link = "arc"
	}
	what := english.Plural(f.vertices, "vertex", "") + " and " + english.Plural(f.edges, link, "")
	if f.graphs > 1 {
		what = fmt.Sprintf("%d graphs with %s in all", f.graphs, what)
	} else if fixed := len(f.first.Fixed); fixed > 0 {
		what += fmt.Sprintf(", %d of them fixed", fixed)
	}
	if f.repeated+f.loops > 0 {
		f.notef("dropped %s and %s", english.Plural(f.repeated, "repeated "+link, ""), english.Plural(f.loops, "loop", ""))
	}
	f.notef("read %s (format %s)", what, format)
	if f.graphs > 1 {
		return nil
	}
	f.lines = nil
	return f.take(f.first)
}
