package graphfile

import (
	"cmp"
	"regexp"
)

// A builder keeps each edge once, and notes the directions in which it is listed. With [Options.Directed] those are
// its arcs, and a format that says that its edges have no direction lists both.

const needsDirected = "the graph is directed: give --directed to read its edges as arcs"

// refuseArcs returns the error of a line that says that the graph is directed, unless it is read so.
func (f *reader) refuseArcs(l line) error {
	if f.Directed {
		return nil
	}
	return l.errorf(needsDirected)
}

// refuseArrow returns that of an arrow where none is read.
func (f *reader) refuseArrow(l line) error {
	return cmp.Or(f.refuseArcs(l), l.errorf("%.40q is not an arc as they are read: write FROM TO, or FROM -> TO", l.text))
}

// holdsArcs returns an error if some edge leads one way only, and the graph is not read as directed.
func (b *builder) holdsArcs() error {
	if b.file.Directed {
		return nil
	}
	return b.symmetric()
}

// twoWay has the edge that was last added and weighed lead back too.
func (b *builder) twoWay(u, v int) {
	b.listed[[2]int{v, u}] = true
	if last := len(b.weighings) - 1; last >= 0 && b.file.Directed && b.weighings[last].edge == [2]int{u, v} {
		b.weigh(v, u, b.weighings[last].line, b.weighings[last].text)
	}
}

// allTwoWay does so for every edge.
func (b *builder) allTwoWay() {
	if !b.file.Directed {
		return
	}
	for _, e := range b.edges {
		b.listed[[2]int{e[1], e[0]}] = true
	}
	for _, w := range b.weighings {
		b.weigh(w.edge[1], w.edge[0], w.line, w.text)
	}
}

// key returns what tells the edge from u to v from others.
func (b *builder) key(u, v int) [2]int {
	if b.file.Directed {
		return [2]int{u, v}
	}
	return [2]int{min(u, v), max(u, v)}
}

// links returns the edges or, if the graph is read as directed, the arcs.
func (b *builder) links() (links [][2]int) {
	if !b.file.Directed {
		return b.edges
	}
	for _, e := range b.edges {
		links = append(links, e)
		if back := [2]int{e[1], e[0]}; b.listed[back] {
			links = append(links, back)
		}
	}
	return links
}

var (
	// twoWayLinks say that an edge has no direction. A single dash may be no more than a separator.
	twoWayLinks = []string{"--", "<->", "<-->", "<=>", "↔", "\uf3d4", `\[UndirectedEdge]`}
	onwardArrow = regexp.MustCompile(`([^\s<=-])\s*(?:[-=]+>|→)\s*`)
)

// spaceArrows makes each arrow that leads on a word of its own.
func spaceArrows(text string) string { return onwardArrow.ReplaceAllString(text, "$1 -> ") }
