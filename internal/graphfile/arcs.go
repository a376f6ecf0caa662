package graphfile

import (
	"cmp"
	"slices"
	"strings"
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

// refuseArrow returns the error of an arrow where none is read.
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

// link adds an edge that leads in the given way, with its weight as the given line spells it, or "".
func (b *builder) link(u, v int, w way, line int, weight string) {
	if w == backward {
		u, v = v, u
	}
	b.edge(u, v, w == forward || w == backward)
	b.weigh(weighing{[2]int{u, v}, w, line, weight})
	if w == bothWays {
		b.listed[[2]int{v, u}] = true
		b.countArc(u, v, -1)
		b.weigh(weighing{[2]int{v, u}, w, line, weight})
	}
}

func (b *builder) countArc(u, v, times int) {
	if b.file.Directed && b.arcs != nil {
		b.arcs[[2]int{u, v}] += times
	}
}

// twoCycles returns the edges that are two opposite arcs, and not one undirected edge.
func (b *builder) twoCycles() (edges [][2]int) {
	for _, e := range b.edges {
		if b.arcs[e] > 0 && b.arcs[[2]int{e[1], e[0]}] > 0 {
			edges = append(edges, e)
		}
	}
	return edges
}

// wayIf returns the way of an edge in a format which says whether it is directed.
func wayIf(directed bool) way {
	if directed {
		return forward
	}
	return bothWays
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

// wayOfLink returns what a sign between the ends of an edge says. A single dash may be no more than a separator.
func wayOfLink(sign string) way {
	if slices.Contains([]string{"--", "<->", "<-->", "<=>", "↔", "\uf3d4", `\[UndirectedEdge]`, "UndirectedEdge["}, sign) {
		return bothWays
	}
	return unsaid
}

var (
	onwardArrow = lazily(`([^\s<=-])\s*(?:[-=]+>|→)\s*`)
	// namedArc matches an arc between names, which may have spaces.
	namedArc = lazily(`^\s*(\pL[\pL\pN .'’]*) -> (\pL[\pL\pN .'’]*)$`)
)

// spaceArrows makes each arrow that leads on a word of its own. If a name of several words stands before
// an arrow anywhere, each side of every arrow is one name.
func spaceArrows(lines []line) {
	named := false
	for i, l := range lines {
		lines[i].text = onwardArrow().ReplaceAllString(l.text, "$1 -> ")
		sides := namedArc().FindStringSubmatch(lines[i].text)
		named = named || sides != nil && strings.Contains(sides[1], " ")
	}
	for i := 0; named && i < len(lines); i++ {
		lines[i].text = namedArc().ReplaceAllString(lines[i].text, `"$1" -> "$2"`)
	}
}
