package graphfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Any two words are an edge, so a list of edges takes whatever no format claims. What comes of a wrong guess
// is absurd in ways that can be seen without knowing what the file was. This file has those tests.

// An arc is an edge as a row gives it, which may be a loop or a repeat.
type arc struct {
	ends [2]int
	line
}

// A guess is a reading that the user has not asked for, and the file has not declared.
type guess struct {
	*reading
	// Of each vertex: its neighbours, and the kind of its label.
	degree []int
	kind   []labelKind
}

// doubt returns why a reading is not plausible, if it is not.
func (r *reading) doubt() error {
	if len(r.arcs) == 0 {
		return nil
	}
	g := guess{reading: r, degree: make([]int, len(r.labels))}
	for _, e := range r.edges {
		g.degree[e[0]]++
		g.degree[e[1]]++
	}
	for _, label := range r.labels {
		g.kind = append(g.kind, kindOf(label))
	}
	for _, test := range []func() (arc, string){g.rulesAsLabels, g.listsAsLabels, g.onlyPairs, g.strangers, g.firstRowApart, g.firstRowAsSizes, g.secondGraph} {
		if at, why := test(); why != "" {
			return at.errorf("%.40q %s; or give --format %s to read it as it stands", strings.TrimSpace(at.text), why, r.format)
		}
	}
	return nil
}

// A labelKind is what labels that were made in one way have in common.
type labelKind string

const (
	numberKind labelKind = "0"
	lowerKind  labelKind = "a"
	upperKind  labelKind = "A"
	wordKind   labelKind = "word"
	markKind   labelKind = "-"
)

var (
	numberedLabel = regexp.MustCompile(`^(\D+)(\d{1,9})$`)
	twoNumbers    = regexp.MustCompile(`^\s*\d+[\s,;]+\d+$`)
	plainLabel    = regexp.MustCompile(`^[\pL\pN\pM_ .'’&-]+$`)
)

func kindOf(label string) labelKind {
	first, size := utf8.DecodeRuneInString(label)
	switch {
	case number.MatchString(label):
		return numberKind
	case strings.Trim(label, "-=_~:.|+*─━—–…") == "":
		return markKind
	case size == len(label) && unicode.IsLower(first):
		return lowerKind
	case size == len(label) && unicode.IsUpper(first):
		return upperKind
	}
	if parts := numberedLabel.FindStringSubmatch(label); parts != nil && plainLabel.MatchString(label) {
		return labelKind(parts[1] + "0")
	}
	return wordKind
}

// firstWith returns the first arc that has a vertex which passes a test.
func (g guess) firstWith(test func(v int) bool) (arc, bool) {
	at := slices.IndexFunc(g.arcs, func(a arc) bool { return test(a.ends[0]) || test(a.ends[1]) })
	return g.arcs[max(at, 0)], at >= 0
}

func (g guess) rulesAsLabels() (arc, string) {
	at, found := g.firstWith(func(v int) bool { return g.kind[v] == markKind && g.degree[v] <= 1 })
	if found && slices.ContainsFunc(g.kind, func(k labelKind) bool { return k != markKind }) {
		return at, "has a label that is only a rule or a sign: make it a # comment"
	}
	return at, ""
}

// listsAsLabels finds a label that is made of several others.
func (g guess) listsAsLabels() (arc, string) {
	at, found := g.firstWith(func(v int) bool {
		label := g.labels[v]
		if g.kind[v] == numberKind || !strings.ContainsAny(label, ",;[{") {
			return false
		}
		parts := strings.FieldsFunc(label, func(r rune) bool { return strings.ContainsRune(`,;[]{}()'" `, r) })
		return g.degree[v] <= 2 && len(parts) > 0 && !slices.ContainsFunc(parts, func(part string) bool {
			w, known := g.index[part]
			return !known || w == v
		})
	})
	if found {
		return at, "has a label that may be a list of vertices: save one edge a line"
	}
	return at, ""
}

// onlyPairs doubts a graph in which no two edges meet, unless its labels are plain and all of one kind, and no word was dropped.
func (g guess) onlyPairs() (arc, string) {
	if slices.Max(g.degree) > 1 {
		return arc{}, ""
	}
	at, found := g.firstWith(func(v int) bool {
		return (g.kind[v] == numberKind) != (g.kind[0] == numberKind) || g.kind[v] != numberKind && !plainLabel.MatchString(g.labels[v])
	})
	if (found || g.droppedWords) && !g.declared {
		return at, "may be no edge: no two rows have a vertex in common. Save one edge a line"
	}
	return at, ""
}

// strangers finds words among numbers and the like, where a title, a heading or a total would stand.
func (g guess) strangers() (arc, string) {
	for _, main := range g.mainKinds() {
		strange := func(v int) bool { return g.kind[v] != main && (main != wordKind || g.kind[v] == numberKind) }
		count, joined := 0, false
		for v := range g.labels {
			if strange(v) {
				count, joined = count+1, joined || g.degree[v] > 1
			}
		}
		few := 2*count < len(g.labels)
		suspects := []arc{g.arcs[0], g.arcs[len(g.arcs)-1]}
		if main == numberKind && count <= 2 {
			suspects = g.arcs
		}
		for _, a := range suspects {
			for _, v := range a.ends {
				if strange(v) && (g.degree[v] <= 1 && (few || !joined) || few && g.headsParts(v)) {
					return a, "has a label of another kind than the rest, as a title or a total would: make it a # comment"
				}
			}
		}
	}
	return arc{}, ""
}

// mainKinds returns those that have two edges or more among themselves, in order of their first.
func (g guess) mainKinds() (kinds []labelKind) {
	edges := map[labelKind]int{}
	for _, e := range g.edges {
		if kind := g.kind[e[0]]; kind == g.kind[e[1]] {
			edges[kind]++
			if edges[kind] == 2 {
				kinds = append(kinds, kind)
			}
		}
	}
	return kinds[:min(len(kinds), 8)]
}

// headsParts reports whether v begins rows that stand apart and are numbered, as "Graph 1" and "Graph 2" are.
func (g guess) headsParts(v int) bool {
	parts, previous := 0, -2
	for i, a := range g.arcs {
		if !slices.Contains(a.ends[:], v) {
			continue
		}
		parts++
		if a.ends[0] != v || i == previous+1 || whole(g.labels[a.ends[1]]) != parts {
			return false
		}
		previous = i
	}
	return longWord.MatchString(g.labels[v])
}

// firstRowApart doubts a first row that is a piece of its own beside a larger one, unless its labels begin
// the sequence of the others.
func (g guess) firstRowApart() (arc, string) {
	first := g.arcs[0]
	apart := max(g.degree[first.ends[0]], g.degree[first.ends[1]]) <= 1
	if !apart || slices.Max(g.degree) <= 1 || g.declared || g.firstRowBeginsSequence() {
		return first, ""
	}
	return first, "may be a header, or an edge that meets no other: make it a # comment"
}

// firstRowBeginsSequence reports whether the labels are consecutive numbers or letters, and the least is in the first row.
func (g guess) firstRowBeginsSequence() bool {
	var places []int
	for v, label := range g.labels {
		place := whole(label)
		if parts := numberedLabel.FindStringSubmatch(label); parts != nil {
			place = whole(parts[2])
		} else if g.kind[v] == lowerKind || g.kind[v] == upperKind {
			place = int([]rune(label)[0])
		}
		if place < 0 || g.kind[v] != g.kind[0] {
			return false
		}
		places = append(places, place)
	}
	least, first := slices.Min(places), g.arcs[0].ends
	return slices.Max(places)-least < len(places) && min(places[first[0]], places[first[1]]) == least
}

// firstRowAsSizes doubts a first row that gives the numbers of vertices and edges below it, in either
// order, or those of the first of several such parts.
func (g guess) firstRowAsSizes() (arc, string) {
	if !twoNumbers.MatchString(g.arcs[0].text) {
		return arc{}, ""
	}
	for edgesAt := range 2 {
		parts, left := 0, g.arcs
		for len(left) > 0 && g.givesSizes(left, edgesAt) {
			parts, left = parts+1, left[1+whole(g.labels[left[0].ends[edgesAt]]):]
		}
		// The usual order above one graph is a format, and so another reading.
		if len(left) == 0 && (parts > 1 || edgesAt == 0) && !g.declared {
			return g.arcs[0], "may give the sizes of a graph below it: keep one graph a file, with its vertices before its edges"
		}
	}
	return arc{}, ""
}

func (g guess) givesSizes(arcs []arc, edgesAt int) bool {
	edges, vertices := whole(g.labels[arcs[0].ends[edgesAt]]), whole(g.labels[arcs[0].ends[1-edgesAt]])
	if edges < 2 || edges >= len(arcs) {
		return false
	}
	met := map[int]bool{}
	for _, a := range arcs[1:][:edges] {
		met[a.ends[0]], met[a.ends[1]] = true, true
	}
	return len(met) == vertices
}

// secondGraph doubts rows that are dropped as repeats, if they are many or follow a gap.
func (g guess) secondGraph() (arc, string) {
	const why = "repeats an edge, as a second graph would: give each graph a file of its own"
	seenAt, gap, gaps := map[[2]int]int{}, 0, 0
	var repeats, afterGap []arc
	for i, a := range g.arcs {
		if i > 0 && a.number > g.arcs[i-1].number+1 {
			gap, gaps = i, gaps+1
		}
		if at, again := seenAt[a.ends]; !again {
			seenAt[a.ends] = i
		} else {
			repeats = append(repeats, a)
			if at < gap {
				afterGap = append(afterGap, a)
			}
		}
	}
	switch {
	case afterGap != nil && 3*gaps < len(g.arcs) && (len(afterGap) > 1 || len(g.arcs)-gap > 1):
		return afterGap[0], why
	case len(repeats) >= 3 && 8*len(repeats) > len(g.arcs) && !g.declared:
		return repeats[0], why
	}
	return arc{}, ""
}
