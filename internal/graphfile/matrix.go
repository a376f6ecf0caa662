package graphfile

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
)

// readMatrix reads an adjacency matrix, with or without a row and a column of
// labels, and perhaps below its size. Unless the user has stated the format, its
// entries must be 0 and 1: in a matrix of distances any number could mean no edge.
func (t *table) readMatrix(r *reading) error {
	rows := slices.Clone(t.rows)
	for i, row := range rows {
		if bits := row.fields[0]; len(row.fields) == 1 && len(bits) > 1 && strings.Trim(bits, "01") == "" && len(bits) == len(t.rows[len(rows)-1].fields[0]) {
			rows[i].fields = strings.Split(bits, "")
		}
	}
	fillBlanks(rows)
	width := len(rows[len(rows)-1].fields)
	for ; len(rows) > 1 && len(t.rows)-len(rows) < maxPreamble && isTitle(rows[0]) && len(rows) > width && (len(rows) > width+1 || len(rows[0].fields) != width); rows = rows[1:] {
		r.notef("line %d, %.40q, was taken as a title", rows[0].number, rows[0].text)
	}
	if sizes := rows[0].fields; len(sizes) < min(3, width) && !slices.ContainsFunc(sizes, func(size string) bool { return whole(size) != len(rows)-1 }) {
		rows = rows[1:]
	}
	err := errNotThis
	for _, layout := range [][2]int{{0, 0}, {1, 1}, {1, 0}, {0, 1}} {
		if above, beside := layout[0], layout[1]; len(rows)-above == width-beside && width > beside {
			r.builder = t.file.newBuilder()
			failure := t.fillMatrix(r, rows[:above], rows[above:], beside)
			_, near := failure.(nearMiss)
			if failure == nil {
				return nil
			} else if _, corner := entry(rows[0].fields[0]); near || err == errNotThis || !corner && !errors.As(err, new(nearMiss)) {
				err = failure
			}
		}
	}
	if err == errNotThis {
		err = rows[0].errorf("with %s of %s it is not a square matrix", english.Plural(len(rows), "row", ""), english.Plural(width, "entry", ""))
	}
	if looksLikeMatrix(rows) {
		return nearMiss{err}
	}
	return err
}

// fillBlanks writes 0 in the empty cells of a matrix that has labels above and beside it, and nothing else but 1.
func fillBlanks(rows []row) {
	corner := slices.IndexFunc(rows, func(r row) bool { return r.fields[0] == "" })
	if corner < 0 || len(rows[corner].fields) != len(rows)-corner {
		return
	}
	body, width := rows[corner+1:], len(rows)-corner
	for _, r := range body {
		if len(r.fields) > width || slices.ContainsFunc(r.fields[1:], func(field string) bool { return field != "" && field != "1" }) {
			return
		}
	}
	for i, r := range body {
		body[i].fields = slices.Repeat([]string{"0"}, width)
		for j, field := range r.fields {
			body[i].fields[j] = cmp.Or(field, "0")
		}
	}
}

// looksLikeMatrix reports whether rows are about square and, labels apart, nearly all 0 and 1.
func looksLikeMatrix(rows []row) bool {
	width, bits := len(rows[len(rows)/2].fields), 0
	for _, r := range rows {
		for _, field := range r.fields {
			if field == "0" || field == "1" {
				bits++
			}
		}
	}
	return min(width, len(rows)) > 4 && max(width-len(rows), len(rows)-width) <= 2 && bits >= (len(rows)-2)*(width-2)
}

// fillMatrix reads the rows below the headings, each after so many labels.
func (t *table) fillMatrix(r *reading, headings, rows []row, beside int) error {
	n := len(rows)
	if err := r.labelMatrix(headings, rows, beside); err != nil {
		return err
	}
	var weighted *row
	for u, row := range rows {
		if len(row.fields) != beside+n {
			return row.errorf("this row of the matrix has %d entries, and should have %d", len(row.fields)-beside, n)
		}
		for v, field := range row.fields[beside:] {
			x, ok := entry(field)
			if !ok {
				return row.errorf("%.30q is not an entry of an adjacency matrix", field)
			} else if x != 0 {
				r.edge(u, v, true)
				r.weigh(u, v, row.number, field)
			}
			if x != 0 && x != 1 {
				weighted = &rows[u]
			}
		}
	}
	// Three rows of weighted edges are square too.
	shaped := n > 3 || n == 3 && (weighted == nil || r.loops == 0)
	err := r.holdsArcs()
	if err != nil {
		err, shaped = rows[0].errorf("as an adjacency matrix, %v", err), shaped && (weighted == nil || r.loops == 0)
	} else if weighted != nil && !t.stated {
		err = weighted.errorf("this looks like a matrix of weights: give --format matrix if every entry but 0 is an edge")
	}
	r.proven = n > 2
	if err != nil && shaped {
		return nearMiss{err}
	} else if err == nil && n < 3 && !t.stated && r.loops > 0 {
		return errNotThis
	}
	return err
}

// labelMatrix takes the labels beside the rows, or those above, or numbers from 1.
func (b *builder) labelMatrix(headings, rows []row, beside int) error {
	var above []string
	for _, h := range headings {
		if len(h.fields) < len(rows) || len(h.fields) > len(rows)+beside {
			return h.errorf("%.40q does not label %d columns", h.text, len(rows))
		}
		above = h.fields[len(h.fields)-len(rows):]
	}
	if beside == 0 && above == nil {
		return b.number(rows[0].line, len(rows), 1)
	}
	for i, row := range rows {
		label := row.fields[0]
		if beside == 0 {
			label = above[i]
		}
		if b.vertex(label) != i || label == "" {
			return row.errorf("the label %.30q of the matrix is empty or repeated", label)
		}
	}
	for i, label := range above {
		if v, known := b.index[label]; known && v != i && !slices.ContainsFunc(above, func(other string) bool { return !slices.Contains(b.labels, other) }) {
			return nearMiss{headings[0].errorf("the columns of the matrix are in another order than its rows: sort both alike")}
		}
	}
	return nil
}

func entry(field string) (x float64, ok bool) {
	if truth, known := map[string]float64{"true": 1, "false": 0}[strings.ToLower(field)]; known {
		return truth, true
	}
	x, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return x, err == nil && x >= 0 && number.MatchString(field)
}
