package graphfile

import (
	"errors"
	"fmt"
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
}

var (
	directedNote = lazily(`(?i)^\W*(directed graph|asym\b)`)
	sizeNote     = lazily(`(?i)^\W*nodes: *(\d+)\s+edges: *\d+$`)
	errorCell    = lazily(`^\s*"?#(N/A|NV|[\p{Lu}/0 ]{3,12}[!?])"?([\s,;|]|$)`)
	keyedHeader  = lazily(`^"?#"?[,;\t]\s*"?\pL`) // a header whose first heading is #
	errNotThis   = errors.New("it does not have the shape of that format")
)

// table sorts the lines of the file into comments and others, for the given format or for any.
func (f *reader) table(format string) (*table, error) {
	t := &table{file: f, stated: format != ""}
	for i, l := range f.lines {
		switch comment := isComment(l.text) && !(i == 0 && keyedHeader().MatchString(l.text)); {
		case i == 0 && separatorHint().MatchString(l.text):
			t.separator, t.hinted = []rune(separatorHint().FindStringSubmatch(l.text)[1])[0], true
		case comment && errorCell().MatchString(l.text):
			return nil, l.errorf("%.30q begins with a spreadsheet's error, and is no comment: mend the cell, or remove the row", l.text)
		case comment:
			t.comments = append(t.comments, l)
		case strings.ContainsAny(l.text, "0123456789") || !emptyRow().MatchString(l.text):
			t.lines = append(t.lines, l)
		case t.underlined.number == 0 && len(t.lines) > 0 && strings.ContainsAny(l.text, "-="):
			t.underlined = t.lines[len(t.lines)-1]
		}
	}
	if len(t.lines) == 0 {
		return nil, f.lines[0].errorf("there is nothing but comments")
	}
	return t, t.refuseForeign()
}

// cut cuts the lines of a table that has no header into rows.
func (t *table) cut(format string) error {
	if err := t.unbracket(format == pairsFormat); err != nil || t.bracketed {
		return err
	}
	if t.file.Directed {
		spaceArrows(t.lines)
	}
	if !t.hinted {
		t.separator = findSeparator(t.lines)
	}
	if t.rows = rowsOf(t.lines, t.separator); len(t.rows) == 0 {
		return t.lines[0].errorf("there are no edges")
	}
	return nil
}

// checkComments holds a reading to what the comments say.
func (t *table) checkComments(r *reading) error {
	for _, l := range t.comments {
		_, isLabel := r.index[cell(split(l.text, t.separator), 0)]
		switch size := whole(cell(sizeNote().FindStringSubmatch(l.text), 1)); {
		case directedNote().MatchString(l.text) && r.holdsArcs() != nil:
			return l.errorf(needsDirected)
		case size >= 0 && size != len(r.labels) && !t.stated:
			return l.errorf("it says %d vertices, and %d are listed: mend it", size, len(r.labels))
		case isLabel && !t.stated:
			return l.errorf("%.40q begins with a label of the graph, but is read as a comment: rename the labels that begin with # or %%", l.text)
		}
	}
	if !t.stated && len(r.arcs) > 0 && r.arcs[0].number == t.underlined.number {
		return t.underlined.errorf("%.40q stands above a rule, as a header would: make it a # comment, %s", t.underlined.text, ifEdges)
	}
	return r.check()
}

// A numberRow is a row of whole numbers.
type numberRow struct {
	line
	values []int
	// weights has the weight of the edge to each value, if the row is a list of neighbours that gives them.
	weights []string
}

// numbers returns the rows below any title, if they are all whole numbers.
func (t *table) numbers(r *reading) (rows []numberRow, _ error) {
	for _, row := range r.belowTitles(t.rows) {
		fields := row.fields
		if !t.bracketed && slices.ContainsFunc(fields, func(field string) bool { return whole(field) < 0 }) {
			fields = split(row.text, byAny)
		}
		values := make([]int, len(fields))
		for j, field := range fields {
			values[j] = whole(field)
		}
		if len(values) == 0 || slices.Contains(values, -1) {
			return nil, row.errorf("%.40q is not a row of whole numbers", row.text)
		}
		rows = append(rows, numberRow{line: row.line, values: values})
	}
	return rows, nil
}

// isTitle reports whether a row begins with no number and has a word.
func isTitle(r row) bool {
	return longWord().MatchString(r.text) && !isNumber(strings.Fields(r.text)[0]) && !isNumber(r.fields[0])
}

// A reading is what one format makes of a table.
type reading struct {
	*builder
	format string
	notes  []string
	// proven is set if it has passed a check that another kind of file would not
	// pass by chance, and guessed if it has dropped a column that may be vertices.
	proven, guessed bool
	// arcs has the edges as they are listed, where labels can be any words.
	arcs []arc
}

func (r *reading) notef(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

func (t *table) newReading(format string) *reading {
	return &reading{builder: t.file.newBuilder(), format: format, notes: slices.Clone(t.notes)}
}

func (r *reading) skipTitle(l line) { r.notef(titleNote, l.number, l.text) }

// belowTitles returns the rows that follow any titles.
func (r *reading) belowTitles(rows []row) []row {
	for skipped := 0; len(rows) > 1 && skipped < maxPreamble && isTitle(rows[0]); skipped++ {
		r.skipTitle(rows[0].line)
		rows = rows[1:]
	}
	return rows
}
