package graphfile

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// A table is a file of bare rows, whose meaning is yet to be found.
type table struct {
	file     *reader
	lines    []line // that are not comments
	comments []line
	// underlined is the last line above the first rule.
	underlined line
	rows       []row
	separator  rune
	notes      []string
	// stated is set if the user has named the format, hinted if the file has named
	// its separator, and bracketed if the rows are the items of a printed list.
	stated, hinted, bracketed bool
	// The comments that call the graph directed and that give its vertices.
	directed, sized *line
}

var (
	directedNote = regexp.MustCompile(`(?i)^\W*(directed graph|asym\b)`)
	sizeNote     = regexp.MustCompile(`(?i)^\W*nodes: *(\d+)\s+edges: *\d+$`)
	errorCell    = regexp.MustCompile(`^\s*"?#(N/A|NV|[\p{Lu}/0 ]{3,12}[!?])"?([\s,;|]|$)`)
	errNotThis   = errors.New("it does not have the shape of that format")
)

// table cuts the file into rows, for the given format or for any.
func (f *reader) table(format string) (*table, error) {
	t := &table{file: f, stated: format != ""}
	for i, l := range f.lines {
		switch comment := isComment(l.text); {
		case i == 0 && separatorHint.MatchString(l.text):
			t.separator, t.hinted = []rune(separatorHint.FindStringSubmatch(l.text)[1])[0], true
		case errorCell.MatchString(l.text):
			return nil, l.errorf("%.30q begins with a spreadsheet's error, and is no comment: mend the cell, or remove the row", l.text)
		case comment && directedNote.MatchString(l.text):
			t.directed = &f.lines[i]
		case comment && sizeNote.MatchString(l.text):
			t.sized = &f.lines[i]
		case comment:
			t.comments = append(t.comments, l)
		case !emptyRow.MatchString(l.text):
			t.lines = append(t.lines, l)
		case t.underlined.number == 0 && len(t.lines) > 0 && strings.ContainsAny(l.text, "-="):
			t.underlined = t.lines[len(t.lines)-1]
		}
	}
	if len(t.lines) == 0 {
		return nil, f.lines[0].errorf("there is nothing but comments")
	}
	if err := t.unbracket(format == pairsFormat); err != nil || t.bracketed {
		return t, err
	}
	for i := 0; f.Directed && i < len(t.lines); i++ {
		t.lines[i].text = spaceArrows(t.lines[i].text)
	}
	if !t.hinted {
		t.separator = findSeparator(t.lines)
	}
	if t.rows = rowsOf(t.lines, t.separator); len(t.rows) == 0 {
		return nil, f.lines[0].errorf("there are no edges")
	}
	return t, nil
}

// checkComments holds a reading to what the comments say.
func (t *table) checkComments(r *reading) error {
	if t.directed != nil && r.holdsArcs() != nil {
		return t.directed.errorf(needsDirected)
	}
	if t.sized != nil && !t.stated {
		if n := whole(sizeNote.FindStringSubmatch(t.sized.text)[1]); n != len(r.labels) {
			return t.sized.errorf("it says %d vertices, and %d are listed: mend it, or %s", n, len(r.labels), ifEdges)
		}
	}
	if !t.stated && len(r.arcs) > 0 && r.arcs[0].number == t.underlined.number {
		return t.underlined.errorf("%.40q stands above a rule, as a header would: make it a # comment, or %s", t.underlined.text, ifEdges)
	}
	if !t.stated && slices.ContainsFunc(r.labels, isComment) {
		for _, l := range t.comments {
			if _, isLabel := r.index[split(l.text, t.separator)[0]]; isLabel {
				return l.errorf("%.40q begins with a label of the graph, but is read as a comment: rename the labels that begin with # or %%", l.text)
			}
		}
	}
	return r.check()
}

// A numberRow is a row of whole numbers.
type numberRow struct {
	line
	values []int
	// weights has that of the edge to each value, if the row is a list of neighbours that gives them.
	weights []int
}

// numbers returns the rows below any title, if they are all whole numbers.
func (t *table) numbers(r *reading) (rows []numberRow, _ error) {
	for i, row := range t.rows {
		fields := row.fields
		if !t.bracketed && t.separator != byAny && slices.ContainsFunc(fields, func(field string) bool { return whole(field) < 0 }) {
			fields = split(row.text, byAny)
		}
		values := make([]int, len(fields))
		for j, field := range fields {
			values[j] = whole(field)
		}
		if bad := slices.Index(values, -1); bad < 0 && len(values) > 0 {
			rows = append(rows, numberRow{line: row.line, values: values})
		} else if rows == nil && i < maxPreamble && isTitle(row) {
			r.notef("line %d, %.40q, was taken as a title", row.number, row.text)
		} else {
			return nil, row.errorf("%.40q is not a row of whole numbers", row.text)
		}
	}
	if rows == nil {
		return nil, t.rows[0].errorf("there is no row of whole numbers")
	}
	return rows, nil
}

// isTitle reports whether a row begins with no number and has a word.
func isTitle(r row) bool {
	return longWord.MatchString(r.text) && !number.MatchString(strings.Fields(r.text)[0]) && !number.MatchString(r.fields[0])
}
