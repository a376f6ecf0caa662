package graphfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Any two words are an edge, so a list of edges takes whatever no other format claims. This file has the reasons for
// which rows may not be the list that they seem. A header answers most of them, and --format all.

const ifEdges = "or head the columns source and target if it is a list of edges"

// An arc is an edge as a row gives it, which may be a loop or a repeat.
type arc struct {
	ends [2]int
	line
}

// A labelKind is what labels that were made in one way have in common.
type labelKind string

const (
	numberKind labelKind = "0"
	wordKind   labelKind = "word"
	markKind   labelKind = "-"
)

var (
	numberedLabel = lazily(`^(\D+)\d{1,9}$|^(.+[ _])\pL$`)
	plainLabel    = lazily(`^[\pL\pN\pM_ .'’&-]+$`)
	pairLike      = lazily(`^[(\[{]\w+, ?\w+[)\]}]$|^\w+-\w+$`)
	attributes    = lazily(`^\{(.*:.*)?\}$`)
	noValue       = lazily(`(?i)^(nan|n/?a|null|none|-?inf(inity)?|#.*[!?A])$`)
	// decoration matches the first words of a title or a footer.
	decoration = lazily(`(?i)^\W*((grand )?total|sum|end of|eof|(my |the )?(graph|network|edges?|edge list)|figure|table|example)($|[\s:,;])`)
	// terminal matches what people call a vertex that they add to numbered ones.
	terminal = lazily(`(?i)^(start|begin|source|origin|entry|entrance|in|home|depot|root|hub|end|finish|goal|target|sink|dest|destination|exit|out|[^nm])$`)
)

func kindOf(label string) labelKind {
	switch {
	case isNumber(label):
		return numberKind
	case strings.Trim(label, "-=_~:.|+*─━—–…") == "":
		return markKind
	case utf8.RuneCountInString(label) == 1:
		return labelKind("letter " + casesOf(label))
	}
	if parts := numberedLabel().FindStringSubmatch(label); parts != nil && plainLabel().MatchString(label) {
		return labelKind(parts[1] + parts[2] + "0")
	}
	return wordKind
}

// casesOf tells NAMES, Names and names apart, and all of them from text with signs in it.
func casesOf(label string) string {
	return fmt.Sprint(label == strings.ToLower(label), label == strings.ToUpper(label), plainLabel().MatchString(label))
}

// doubtColumns refuses further columns unless they can be shown to hold no vertices. One column of
// numbers that could be vertices is a guess at weights, which holds only if no other format fits the file.
func (e *edgeList) doubtColumns() error {
	long := e.widest()
	columns := len(long.fields)
	uneven := slices.ContainsFunc(e.rows, func(r row) bool { return len(r.fields) != columns })
	numeric := !slices.ContainsFunc(e.labels, func(label string) bool { return !isNumber(label) })
	spaced := e.table.separator == bySpace || e.table.separator == byAny
	refusal := long.errorf("%.40q has more than the two ends of an edge, and the rest may be vertices too: "+
		"add a header such as id,source,target,weight, and put labels that have spaces in quotes", long.text)
	if len(e.rows) == 1 && columns > 3 || columns > 64 {
		return refusal
	}
	likely := 0 // columns of little but labels
	for column := 2; column < columns; column++ {
		c := e.survey(column)
		repeats := len(e.rows) - len(e.listed) // coordinates and the rows of a matrix have many
		switch {
		case c.words > 0 && spaced && (uneven || c.numbers > c.words || strings.HasPrefix(e.labels[0], "(")):
			return refusal
		case c.labels == 0 && (!numeric || c.wholes == 0), c.numbers > c.wholes && !strings.ContainsAny(e.labels[0], ".,"):
		case !numeric || uneven || columns > 3 && 4*repeats > len(e.rows) || 2*c.labels > len(e.rows) && !c.constant && e.sourcesAreKeys():
			return refusal
		default:
			e.guessed = true
			if !c.constant && 4*c.labels > 3*len(e.rows) {
				likely++
			}
		}
	}
	if likely > 1 {
		return refusal
	}
	return nil
}

// A columnSurvey says how many of a column's fields are labels of the graph, numbers, whole numbers and words.
type columnSurvey struct {
	labels, numbers, wholes, words int
	constant                       bool
}

func (e *edgeList) survey(column int) columnSurvey {
	c := columnSurvey{constant: true}
	for _, r := range e.rows {
		field := r.field(column)
		if _, known := e.index[field]; known {
			c.labels++
		}
		if whole(field) >= 0 {
			c.wholes++
		}
		if isNumber(field) {
			c.numbers++
		} else if field != "" && field[0] != '{' && field != "None" {
			c.words++
		}
		c.constant = c.constant && field == e.rows[0].field(column)
	}
	return c
}

// sourcesAreKeys reports whether column 1 has no label of column 2, though column 3 has many.
func (e *edgeList) sourcesAreKeys() bool {
	targets := map[string]bool{}
	for _, r := range e.rows {
		targets[r.fields[1]] = true
	}
	others := slices.DeleteFunc(slices.Clone(e.rows), func(r row) bool { return !targets[r.field(2)] })
	return 2*len(others) > len(e.rows) && !slices.ContainsFunc(e.rows, func(r row) bool { return targets[r.fields[0]] })
}

// degrees returns how many rows name each vertex.
func (r *reading) degrees() []int {
	degree := make([]int, len(r.labels))
	for _, a := range r.arcs {
		degree[a.ends[0]]++
		if a.ends[0] != a.ends[1] {
			degree[a.ends[1]]++
		}
	}
	return degree
}

// refuseLabel refuses the first row that names the vertex v.
func (r *reading) refuseLabel(v int, why string) error {
	at := max(0, slices.IndexFunc(r.arcs, func(a arc) bool { return slices.Contains(a.ends[:], v) }))
	return r.arcs[at].errorf("%.40q %s", r.labels[v], why)
}

// doubtLabels refuses labels that are unlikely to be vertices, or that may be two spellings of one.
func (e *edgeList) doubtLabels() error {
	if e.table.stated || len(e.arcs) == 0 {
		return nil
	}
	degree, spelt := e.degrees(), map[string]string{}
	words := len(slices.DeleteFunc(slices.Clone(e.labels), isNumber))
	for v, label := range e.labels {
		plain := plainSpelling(label, words == 0)
		other, again := spelt[plain]
		spelt[plain] = label
		switch {
		case again && (len(label) > 2 || !strings.EqualFold(other, label)):
			return e.refuseLabel(v, fmt.Sprintf("and %.40q may be one vertex or two: spell them alike if they are one, and else name the --columns", other))
		case whole(label) >= 0:
		case noValue().MatchString(label) && (2*words < len(e.labels) || label[0] == '#'), kindOf(label) == markKind && degree[v] <= 1 && len(e.labels) > 2:
			return e.refuseLabel(v, "is a missing value or a rule, and no vertex: mend its row, or make that a # comment")
		case attributes().MatchString(label) && !slices.ContainsFunc(e.labels, isSet):
			return e.refuseLabel(v, "is an edge's attributes and no vertex, as in networkx's multiline lists: save a list of edges")
		case degree[v] <= 2 && e.listsOthers(label):
			return e.refuseLabel(v, "may be a list of vertices: save one edge a line")
		}
	}
	for _, r := range e.rows {
		lone := r.field(e.target) == "" && degree[e.index[r.field(e.source)]] == 1 && kindOf(r.field(e.source)) != kindOf(e.labels[0])
		footer := r.number == e.rows[len(e.rows)-1].number && decoration().MatchString(r.text) && (e.source > 0 && !decoration().MatchString(e.rows[0].text) || e.source == 0 && degree[e.index[r.fields[0]]] == 1)
		if lone || footer || e.offered == 0 || slices.Equal(r.fields, e.headings) {
			return r.errorf("%.40q does not look like the other edges: make it a # comment", r.text)
		}
	}
	return nil
}

func isSet(label string) bool {
	return len(label) > 2 && label[0] == '{' && !strings.Contains(label, ":")
}

// plainSpelling is the same for Bern, bern and "Bern # a remark", and among numbers for 1 and 1.0.
func plainSpelling(label string, amongNumbers bool) string {
	if value, err := strconv.ParseFloat(label, 64); amongNumbers && err == nil && value < 1<<53 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	if name, remark, _ := strings.Cut(label, " # "); whole(remark) < 0 {
		label = name
	}
	return strings.ToLower(strings.TrimRight(norm.NFKC.String(label), ".,;"))
}

// listsOthers reports whether a label is made of other labels, with commas or brackets.
func (r *reading) listsOthers(label string) bool {
	parts := strings.FieldsFunc(label, func(r rune) bool { return strings.ContainsRune(`,;[]{}()'" `, r) })
	return strings.ContainsAny(label, ",;[{") && len(parts) > 0 && !slices.ContainsFunc(parts, func(part string) bool {
		_, known := r.index[part]
		return !known
	})
}

// doubtShape refuses rows with no header that look like something else: pairs, facts, titles, sizes or a second graph.
func (e *edgeList) doubtShape() error {
	degree, first := e.degrees(), e.rows[0]
	for v, label := range e.labels {
		unbalanced := strings.Count(label, "(")+strings.Count(label, "[") != strings.Count(label, ")")+strings.Count(label, "]")
		if unbalanced || strings.HasSuffix(label, ":") || strings.Contains(label, ": ") && headedList().MatchString(first.text) {
			return e.refuseLabel(v, "does not look like a label: mend it, "+ifEdges)
		}
	}
	isPair := func(label string) bool { return strings.Contains(label, ",") && pairLike().MatchString(label) }
	odd := func(label string) bool {
		return isNumber(label) != isNumber(e.labels[0]) || !plainLabel().MatchString(label)
	}
	switch disjoint := slices.Max(degree) == 1; {
	case e.table.bracketed:
		return nil
	case !slices.ContainsFunc(e.rows, func(r row) bool { return !isPair(r.fields[0]) || isPair(r.fields[1]) }):
		return first.errorf("%.40q may be a pair with a remark: remove that, %s", first.text, ifEdges)
	case disjoint && pairLike().MatchString(e.labels[0]) && pairLike().MatchString(first.fields[1]):
		return first.errorf("%.40q may be one edge or two: give each edge a line, %s", first.text, ifEdges)
	case disjoint && (slices.ContainsFunc(e.labels, odd) || e.survey(2).words > 0):
		return first.errorf("%.40q may be no edge, as no two rows have a vertex in common: save one edge a line, %s", first.text, ifEdges)
	}
	return e.doubtRows()
}

// doubtRows refuses a row that may be a title, a footer or sizes, or begin a second graph.
func (r *reading) doubtRows() error {
	if len(r.arcs) < 3 {
		return nil
	}
	degree, kinds, cases := r.degrees(), map[labelKind]int{}, map[string]int{}
	for _, label := range r.labels {
		kinds[kindOf(label)]++
		if !isNumber(label) {
			cases[casesOf(label)]++
		}
	}
	// A stranger is one of a few labels that are not of the same kind as most, and that the user has not named.
	stranger := func(v int) bool {
		kind := kindOf(r.labels[v])
		rare := kinds[kind] <= 2 && 2*kinds[kind] < len(r.labels) && (kind == numberKind || 2*kinds[wordKind] < len(r.labels)) && len(kinds) <= 4
		return rare && !slices.Contains(r.file.Vertices, r.labels[v])
	}
	for _, a := range slices.Concat(r.arcs[:2], r.arcs[len(r.arcs)-1:]) {
		island := max(degree[a.ends[0]], degree[a.ends[1]]) == 1
		for _, v := range a.ends {
			label := r.labels[v]
			stray := degree[v] == 1 && stranger(v) && (island || !terminal().MatchString(label))
			title := island && !isNumber(label) && (cases[casesOf(label)] <= 2 && len(r.labels) > 5 || isHeadingWord(label)) ||
				decoration().MatchString(label) && (island || stranger(v) || isNumber(r.labels[a.ends[1]]) && degree[a.ends[1]] == 1)
			if endMark := a.ends[0] == a.ends[1] && island && (label == "0" || label == "-1"); stray || title || endMark {
				return a.errorf("%.40q may be a title, a header or a footer: make it a # comment, %s", a.text, ifEdges)
			}
		}
	}
	first := r.arcs[0]
	pairs := endPairs([]string{r.labels[first.ends[0]], r.labels[first.ends[1]]})
	if pairs != nil && degree[first.ends[0]]+degree[first.ends[1]] == 2 && !strings.Contains("a01", pairs[0].words.source) {
		return first.errorf("%.40q may be a header or an edge: make it a # comment, %s", first.text, ifEdges)
	}
	if r.beginsWithSizes() {
		return first.errorf("%.40q may give the sizes of a graph below it: keep one graph a file, with its vertices before its edges, %s", first.text, ifEdges)
	}
	return r.doubtSecondGraph()
}

// beginsWithSizes reports whether the first row gives the sizes of the rows below it, or of the first of several
// such parts. Where sized-edges reads that rightly, it is not a doubt but another reading.
func (r *reading) beginsWithSizes() bool {
	for edgesAt := range 2 {
		parts, left := 0, r.arcs
		for len(left) > 0 {
			edges, vertices := whole(r.labels[left[0].ends[edgesAt]]), whole(r.labels[left[0].ends[1-edgesAt]])
			if edges < 2 || edges >= len(left) || verticesIn(left[1:][:edges]) != vertices {
				break
			}
			parts, left = parts+1, left[1+edges:]
		}
		if len(left) == 0 && (parts > 1 || edgesAt == 0 || verticesIn(r.arcs) == verticesIn(r.arcs[1:])+2) && len(split(r.arcs[0].text, byAny)) == 2 {
			return true
		}
	}
	return false
}

func verticesIn(arcs []arc) int {
	met := map[int]bool{}
	for _, a := range arcs {
		met[a.ends[0]], met[a.ends[1]] = true, true
	}
	return len(met)
}

// doubtSecondGraph refuses a list that has one gap, after which most rows repeat rows above it.
func (r *reading) doubtSecondGraph() error {
	var gaps []int
	for i, a := range r.arcs[1:] {
		if a.number > r.arcs[i].number+1 {
			gaps = append(gaps, i+1)
		}
	}
	if len(gaps) != 1 {
		return nil
	}
	above, below := map[[2]int]bool{}, r.arcs[gaps[0]:]
	for _, a := range r.arcs[:gaps[0]] {
		above[a.ends] = true
	}
	repeats := slices.DeleteFunc(slices.Clone(below), func(a arc) bool { return !above[a.ends] })
	if len(repeats) > 2 && 2*len(repeats) > len(below) {
		return below[0].errorf("the rows after this gap may be a second graph: give each graph a file of its own, or close the gap")
	}
	return nil
}
