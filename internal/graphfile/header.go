package graphfile

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// This file reads a table of edges by its header.

// A header is the row that heads the columns of a table.
type header struct {
	row
	separator rune
	// titles stand above it, and body below.
	titles, body []line
}

// maxColumns bounds the columns of a table of edges.
const maxColumns = 1024

// cells cuts lines into cells. A cell in quotes may hold the separator, or go on over several lines.
func cells(lines []line, separator rune) (rows []row, _ error) {
	if separator == bySpace {
		return rowsOf(lines, bySpace), nil
	}
	text := textOf(lines)
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	// Where no cell begins with a quote, a quote is a character like any other.
	reader.LazyQuotes = !regexp.MustCompile(`(?m)(^|\Q` + string(separator) + `\E) *"`).MatchString(text)
	for {
		fields, err := reader.Read()
		if err == io.EOF {
			return rows, nil
		} else if err != nil {
			return nil, fmt.Errorf("it is not a table: %w", err)
		}
		number, _ := reader.FieldPos(0)
		for lines[0].number < number {
			lines = lines[1:]
		}
		for i, field := range fields {
			fields[i] = strings.Join(strings.Fields(field), " ")
		}
		rows = append(rows, row{line: lines[0], fields: fields})
	}
}

// headerAt cuts line l at the first separator that divides it, if that gives few enough headings.
func (t *table) headerAt(l line, titles, body []line) header {
	for _, separator := range separators {
		if separator == bySpace && strings.Contains(strings.TrimSpace(l.text), "  ") { // columns that are lined up
			l.text = spacedHeading().ReplaceAllString(l.text, "${1}_$2")
		}
		if t.hinted {
			separator = t.separator
		}
		if rows, _ := cells([]line{l}, separator); len(rows) == 1 && len(rows[0].fields) > 1 && len(rows[0].fields) <= maxColumns {
			return header{rows[0], separator, titles, body}
		}
	}
	return header{}
}

// headers returns each way to take one of the first lines for a header. The last is the comment above
// them, since numpy writes a header as one.
func (t *table) headers() (all []header) {
	for i, l := range t.lines[:min(len(t.lines), maxPreamble)] {
		if !strings.ContainsFunc(l.text, unicode.IsLetter) {
			break
		}
		all = append(all, t.headerAt(l, t.lines[:i], t.lines[i+1:]))
	}
	for _, l := range t.comments {
		if l.number == t.lines[0].number-1-t.lines[0].blanks {
			l.text = strings.TrimLeft(l.text, "#%/ ")
			all = append(all, t.headerAt(l, nil, t.lines))
		}
	}
	return all
}

var spacedHeading = lazily(`(?i)(\pL) (` + vertexNouns + `|[12ab])\b`)

// readByHeader reads a table that has a header. For any other it returns nil, with no error.
func (t *table) readByHeader() (*reading, error) {
	for _, h := range t.headers() {
		if !t.file.namesColumns(h.fields) && endPairs(h.fields) == nil && (len(h.fields) < 3 || slices.ContainsFunc(h.fields, isNumber)) {
			continue
		}
		rows, err := cells(h.body, h.separator)
		if err != nil && endPairs(h.fields) != nil {
			return nil, err
		} else if err != nil || !t.isHeader(h, rows) {
			continue
		}
		t.separator = h.separator
		e := t.edgeList(t.newReading("edges"), rows)
		for _, l := range h.titles {
			e.skipTitle(l)
		}
		if err := e.head(h); err != nil {
			return nil, err
		}
		return e.reading, cmp.Or(e.read(), e.doubtLabels(), t.checkComments(e.reading))
	}
	return nil, nil
}

// isHeader reports whether h heads the rows below it, and is not a title, an edge or the labels of a matrix.
func (t *table) isHeader(h header, rows []row) bool {
	pairs := endPairs(h.fields)
	if t.file.namesColumns(h.fields) || len(rows) == 0 {
		return t.file.namesColumns(h.fields) || len(pairs) > 0 && pairs[0].certain && !slices.ContainsFunc(h.fields, numberedLabel().MatchString)
	}
	recurs := func(text string) bool {
		return slices.ContainsFunc(rows, func(r row) bool {
			return text != "" && slices.Contains(r.fields, text) && !slices.Equal(r.fields, h.fields)
		})
	}
	width, below, commented := len(h.fields), rows[0].fields, len(h.body) == len(t.lines)
	misfit := len(below) != width && (pairs == nil || commented || len(below) < 2 || len(below) == 2 && h.separator == bySpace)
	belowAnEdge := slices.ContainsFunc(h.titles, func(l line) bool { return recurs(cell(split(l.text, h.separator), 0)) })
	if misfit || belowAnEdge || commented && (width < 3 || pairs == nil) || isMatrixBelow(h.fields, rows) {
		return false
	}
	// A word above a column of numbers is no edge's weight.
	aboveNumbers := width > 2 && slices.ContainsFunc(below, isNumber) && !slices.ContainsFunc(h.fields, isNumber) && h.fields[width-1] != "" && !recurs(h.fields[width-1])
	known, fresh := slices.ContainsFunc(h.fields, isHeadingWord), !slices.ContainsFunc(h.fields, recurs)
	if pairs == nil {
		anonymous := !slices.ContainsFunc(h.fields[1:], func(heading string) bool { return !numberedLabel().MatchString(heading) })
		return fresh && !anonymous && (known || aboveNumbers && h.separator != bySpace)
	}
	source, target := h.fields[pairs[0].source], h.fields[pairs[0].target]
	if slices.Contains(plainEnds, pairs[0].words) && len(source) > 1 {
		return aboveNumbers || !recurs(source) || !recurs(target)
	}
	// v1 and v2 are no headings among v3 and v4, nor a and b among c and d.
	amongItsKind := kindOf(source) != wordKind && slices.ContainsFunc(rows, func(r row) bool { return kindOf(r.field(pairs[0].source)) == kindOf(source) })
	return aboveNumbers || fresh && (known || !amongItsKind)
}

// isMatrixBelow reports whether headings label the columns of a square: its rows have the same labels, or it holds only 0 and 1.
func isMatrixBelow(headings []string, rows []row) bool {
	if extra := len(headings) - len(rows); extra != 0 && extra != 1 || len(rows) < 2 {
		return false
	}
	unlabelled := func(r row) bool { return r.fields[0] == "" || columnNamed(headings, r.fields[0]) < 0 }
	notBits := func(r row) bool { return strings.Trim(strings.Join(r.fields[1:], ""), "01") != "" }
	return !slices.ContainsFunc(rows, unlabelled) || len(rows) > 2 && !slices.ContainsFunc(rows, notBits)
}

// head gives the rows their headings, and finds the columns of the ends.
func (e *edgeList) head(h header) error {
	if len(e.rows) == 0 {
		return h.errorf("there is a header and no edge below it")
	}
	e.headings = h.fields
	if first := e.rows[0]; e.hasRowNames() {
		if !unicode.IsSpace(rune(h.text[0])) && !strings.HasPrefix(first.text, `"`) && isNumber(first.fields[len(h.fields)]) {
			return h.errorf("%.40q has one heading too few, so column 1 may name the rows: head every column", h.text)
		}
		e.headings = append([]string{""}, h.fields...)
	}
	for _, r := range e.rows {
		ragged := len(r.fields) != len(e.headings) && h.separator == bySpace && len(r.fields) > 1
		if ragged && len(r.fields) < len(e.headings) && len(r.fields) != 2 || len(r.fields) > len(e.headings) && strings.Join(r.fields[len(e.headings):], "") != "" {
			return r.errorf("%.40q has %d cells, and the header on line %d has %d: head every column, and put a cell that holds the separator in quotes",
				r.text, len(r.fields), h.number, len(e.headings))
		}
	}
	if e.file.Columns != nil {
		return e.chooseColumns()
	} else if !e.findEnds() {
		return h.errorf("the header does not show which two columns are the ends of an edge: give --columns FROM,TO with two of %.40q", e.headings)
	}
	return nil
}

// hasRowNames reports whether column 1 has no heading, and a name for each row, as R and pandas print a table.
func (e *edgeList) hasRowNames() bool {
	names := map[string]bool{}
	for _, r := range e.rows {
		if len(r.fields) != len(e.headings)+1 || names[r.fields[0]] || r.fields[len(e.headings)] == "" {
			return false
		}
		names[r.fields[0]] = true
	}
	return strings.HasPrefix(e.rows[0].text, `"`) || whole(e.rows[0].fields[0]) >= 0
}

// findEnds sets the columns of the ends, and reports whether the headings leave no doubt of them.
func (e *edgeList) findEnds() bool {
	pairs, others := endPairs(e.headings), unexplained(e.headings)
	if pairs == nil {
		if len(others) == 2 {
			e.source, e.target = others[0], others[1]
		}
		return len(others) == 2
	}
	e.source, e.target = pairs[0].source, pairs[0].target
	others = slices.DeleteFunc(others, func(column int) bool { return column == e.source || column == e.target })
	return (pairs[0].certain || len(others) < 2) && !slices.ContainsFunc(pairs[1:], func(p endPair) bool { return !e.sameEnds(p) })
}

// sameEnds reports whether the columns of p hold the same vertices as those of the ends, under other names.
func (e *edgeList) sameEnds(p endPair) bool {
	renamed, named := map[string]string{}, map[string]string{}
	for _, r := range e.rows {
		for _, columns := range [][2]int{{e.source, p.source}, {e.target, p.target}} {
			label, other := r.field(columns[0]), r.field(columns[1])
			if cmp.Or(renamed[label], other) != other || cmp.Or(named[other], label) != label {
				return false
			}
			renamed[label], named[other] = other, label
		}
	}
	return true
}

// columnNamed returns the column that has a heading, or -1.
func columnNamed(headings []string, name string) int {
	if exact := slices.Index(headings, name); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(headings, func(heading string) bool { return strings.EqualFold(heading, name) })
}

// namesColumns reports whether [Options.Columns] names one of some headings.
func (f *reader) namesColumns(headings []string) bool {
	return slices.ContainsFunc(f.Columns, func(name string) bool { return whole(name) < 0 && columnNamed(headings, name) >= 0 })
}

// chooseColumns takes the columns that the user has named or numbered.
func (e *edgeList) chooseColumns() error {
	chosen := []int{-1, -1, -1}
	for i, name := range e.file.Columns {
		if chosen[i] = columnNamed(e.headings, name); chosen[i] < 0 {
			chosen[i] = whole(name) - 1
		}
		if all := cmp.Or(len(e.headings), len(e.rows[0].fields)); chosen[i] < 0 || chosen[i] >= all || slices.Contains(chosen[:i], chosen[i]) {
			return fmt.Errorf("--columns names %.40q, which is no further column: give a number from 1 to %d, or one of the headings %.40q", name, all, e.headings)
		}
	}
	e.source, e.target, e.weight = chosen[0], chosen[1], chosen[2]
	return nil
}
