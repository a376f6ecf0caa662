package graphfile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

var (
	arrow    = lazily(`^([-=]+>|<-+|[→←>])$|[^\s<-]\s*-+>\s*\S`)
	longWord = lazily(`\pL{3}`)
	// connectors may stand between the ends of an edge.
	connectors = []string{"-", "--", "–", "<->", "<-->", "<=>", "↔"}
)

// maxPreamble bounds the titles and the header above a table.
const maxPreamble = 4

// An edgeList is rows of one edge each.
type edgeList struct {
	*reading
	table *table
	rows  []row
	// headings are the headings of the columns, or nil if the table has no header.
	headings []string
	// The columns of the two ends, and the column of the weight or -1.
	source, target, weight int
}

func (t *table) edgeList(r *reading, rows []row) *edgeList {
	return &edgeList{reading: r, table: t, rows: slices.Clone(rows), target: 1, weight: -1}
}

func (e *edgeList) widest() row {
	return slices.MaxFunc(e.rows, func(a, b row) int { return len(a.fields) - len(b.fields) })
}

// heading returns the words above a column, if there are any.
func (e *edgeList) heading(column int) string { return wordsOf(cell(e.headings, column)) }

// readEdges reads a list of edges that has no header.
func (t *table) readEdges(r *reading) error {
	e := t.edgeList(r, t.rows)
	e.skipTitles()
	if t.file.Columns != nil {
		if err := e.chooseColumns(); err != nil {
			return err
		}
	}
	if err := e.read(); err != nil || t.stated {
		return err
	}
	return cmp.Or(e.doubtColumns(), e.doubtLabels(), e.doubtShape())
}

// skipTitles drops first rows of words that are no vertices, if the vertices are numbers or their rows have another length.
func (e *edgeList) skipTitles() {
	for skipped := 0; skipped < maxPreamble && len(e.rows) > 1 && !e.table.bracketed; skipped++ {
		title, body, last := e.rows[0], e.rows[1:], e.rows[len(e.rows)-1]
		unlike := len(title.fields) != len(last.fields) && len(title.words()) > 1 || isNumber(last.field(2)) && plainHeading().MatchString(title.field(2))
		aboveNumbers := !slices.ContainsFunc(title.fields, isNumber) && !slices.ContainsFunc(body[min(len(body)-1, maxPreamble):], hasNamedEnd) &&
			(!hasNamedEnd(body[0]) || len(title.fields) != len(last.fields) || strings.Contains(title.fields[0], " "))
		isEnd := func(r row) bool {
			return r.field(0) == title.fields[0] || r.field(1) == title.fields[0] || r.field(0) == title.field(1)
		}
		if !strings.ContainsFunc(title.text, unicode.IsLetter) || !unlike && !aboveNumbers || slices.ContainsFunc(body, isEnd) {
			return
		}
		e.skipTitle(title.line)
		e.rows = body
	}
}

func hasNamedEnd(r row) bool { return !isNumber(r.field(0)) || !isNumber(r.field(1)) }

// read adds the edge of each row.
func (e *edgeList) read() error {
	if len(e.rows) == 0 {
		return nil
	}
	for i, r := range e.rows {
		if sign := r.field(1); len(r.fields) > 2 && e.headings == nil && (slices.Contains(connectors, sign) || e.file.Directed && sign == "->") {
			e.rows[i].fields, e.rows[i].way = slices.Concat(r.fields[:1], r.fields[2:]), wayOfLink(sign)
		}
	}
	widest := e.widest()
	if err := e.findWays(min(len(widest.fields), maxColumns)); err != nil {
		return err
	}
	if e.file.wantsWeights() && e.weight < 0 {
		e.findWeights(widest)
	}
	for _, r := range e.rows {
		if err := e.readRow(r); err != nil {
			return err
		}
	}
	if at := slices.IndexFunc(e.rows, func(r row) bool { return r.way == forward || r.way == backward }); at >= 0 && e.holdsArcs() != nil {
		return e.rows[at].errorf(needsDirected)
	}
	if e.file.wantsWeights() && e.weight >= 0 {
		e.notef("columns %d and %d were taken as the ends of each edge, and column %d as its weight", e.source+1, e.target+1, e.weight+1)
	} else if len(widest.fields) > 2 {
		e.notef("columns %d and %d were taken as the ends of each edge", e.source+1, e.target+1)
	}
	return nil
}

func (e *edgeList) readRow(r row) error {
	from, to := r.field(e.source), r.field(e.target)
	lone := e.headings != nil && len(r.fields) > max(e.source, e.target) && strings.Join(r.fields[min(e.source, e.target):], "") == from
	switch {
	case hasArrow(from) || hasArrow(to):
		return e.file.refuseArrow(r.line)
	case from == "" || to == "" && !lone:
		return r.errorf("%.40q is not an edge: give two labels, or make it a # comment", r.text)
	}
	a := arc{[2]int{e.vertex(from), e.vertex(cmp.Or(to, from))}, r.line}
	e.arcs = append(e.arcs, a)
	if !lone && r.way != closed {
		e.link(a.ends[0], a.ends[1], r.way, r.number, weightIn(r.field(e.weight)))
	}
	return nil
}

func hasArrow(label string) bool {
	return strings.ContainsAny(label, "<>→←") && arrow().MatchString(label)
}

// readNumberedEdges reads rows of a running number and two ends. They may as well be a weighted path or ring, unless
// they are more than their vertices.
func (t *table) readNumberedEdges(r *reading) error {
	rows := r.belowTitles(t.rows)
	for i, row := range rows {
		if len(row.fields) != 3 || !t.stated && (whole(row.fields[0]) != whole(rows[0].fields[0])+i || whole(rows[0].fields[0]) > 1) {
			return row.errorf("%.40q is not the number of an edge and its two ends", row.text)
		}
	}
	e := t.edgeList(r, rows)
	e.source, e.target, r.guessed = 1, 2, true
	err := e.read()
	if err == nil && !t.stated && (t.bracketed || r.loops > 0 || len(r.labels) > len(rows) || slices.ContainsFunc(r.labels, func(label string) bool { return whole(label) < 0 })) {
		return errNotThis
	}
	return err
}
