package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	arrow    = regexp.MustCompile(`^([-=]+>|<-+|[→←>])$|[^\s<-]\s*-+>\s*\S`)
	longWord = regexp.MustCompile(`\pL{3}`)
	// connectors may stand between the ends of an edge.
	connectors = []string{"-", "--", "–", "<->", "<-->", "<=>", "↔"}
)

const (
	maxPreamble = 4
	ifEdges     = "give --format edges if it is an edge list"
)

// An edgeList is rows of one edge each.
type edgeList struct {
	*reading
	table          *table
	rows           []row
	source, target int // columns
	// headings are those of the columns, if there are any.
	headings    []string
	headingLine line
}

// readEdges reads an edge list. Unless the user has stated the format, it refuses
// one that has more in it than edges can account for.
func (t *table) readEdges(r *reading) error {
	e := t.edgeList(r, t.rows)
	if !t.bracketed {
		e.skipPreamble()
	}
	if err := e.skipRowNames(); err != nil {
		return err
	}
	r.proven = e.declared && len(e.headings) <= 3 // a wider table may be a matrix with columns V1, V2
	if err := e.read(); err != nil || t.stated {
		return err
	}
	for _, doubt := range []func() error{e.doubtColumns, e.doubtFirstRow, e.doubtLabels, e.doubtPairs} {
		if err := doubt(); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) edgeList(r *reading, rows []row) *edgeList {
	e := &edgeList{reading: r, table: t, rows: slices.Clone(rows), target: 1}
	for i, r := range e.rows {
		if len(r.fields) > 2 && (slices.Contains(connectors, r.fields[1]) || t.file.Directed && r.fields[1] == "->") {
			e.rows[i].twoWay = slices.Contains(twoWayLinks, r.fields[1])
			e.rows[i].fields = slices.Concat(r.fields[:1], r.fields[2:])
		}
	}
	return e
}

func (e *edgeList) read() error {
	var longest row
	directed := false
	for i, r := range e.rows {
		for column, field := range r.fields {
			if column <= e.target && strings.ContainsAny(field, "<>→←") && arrow.MatchString(field) {
				return e.file.refuseArrow(r.line)
			}
			e.droppedWords = e.droppedWords || column > e.target && field != "" && !number.MatchString(field) && field[0] != '{'
			if column > e.target && strings.EqualFold(field, "directed") && !directed {
				directed, longest = true, r
			}
		}
		if len(r.fields) <= max(e.source, e.target) || r.fields[e.source] == "" || r.fields[e.target] == "" {
			return r.errorf("%.40q is not an edge: give two labels, or make it a # comment", r.text)
		}
		e.join(r.line, r.fields[e.source], r.fields[e.target], false)
		saysUndirected := slices.ContainsFunc(r.fields[max(e.source, e.target)+1:], func(field string) bool { return strings.EqualFold(field, "undirected") })
		if e.file.Directed && (r.twoWay || saysUndirected) {
			e.rows[i].twoWay = true
			e.twoWay(e.index[r.fields[e.source]], e.index[r.fields[e.target]])
		}
		if len(r.fields) > len(longest.fields) && !directed {
			longest = r
		}
	}
	if directed && e.holdsArcs() != nil {
		return longest.errorf(needsDirected)
	}
	if e.file.Weighted {
		e.readWeights()
	} else if len(longest.fields) > 2 {
		e.notef("columns %d and %d were taken as the ends of each edge, and the others dropped", e.source+1, e.target+1)
	}
	return nil
}

// readNumberedEdges reads rows of a running number and two ends.
func (t *table) readNumberedEdges(r *reading) error {
	rows, err := t.numbers(r)
	if err != nil {
		return err
	}
	for i, row := range rows {
		if len(row.values) != 3 || !t.stated && (row.values[0] != rows[0].values[0]+i || rows[0].values[0] > 1) {
			return row.errorf("%.40q is not the number of an edge and its two ends", row.text)
		}
		r.edge(r.vertex(strconv.Itoa(row.values[1])), r.vertex(strconv.Itoa(row.values[2])), false)
	}
	headed := len(rows) < len(t.rows) && len(t.rows[len(t.rows)-len(rows)-1].fields) == 3
	r.guessed = true
	if !t.stated && (t.bracketed || headed || r.loops+r.repeated > 0 || len(r.labels) >= len(rows) && weightedChain(rows, len(r.labels))) {
		return errNotThis
	}
	r.notef("column 1 was taken as the number of each edge")
	return nil
}

// weightedChain reports whether rows whose first column counts up are a weighted
// path or ring: no vertex is met twice, or the weights leave gaps as labels.
func weightedChain(rows []numberRow, labels int) bool {
	met, chain := map[int]bool{}, true
	for _, row := range rows {
		if max(row.values[1], row.values[2]) > labels {
			return true
		}
		chain = chain && !met[row.values[1]] && row.values[0] != row.values[1]
		met[row.values[1]] = true
	}
	return chain
}
