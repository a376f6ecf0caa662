package graphfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
)

// readMatrix reads an adjacency matrix, with or without a row and a column of
// labels, and perhaps below its size. Unless the user has stated the format, its
// entries must be 0 and 1, or have a sign for no edge: in a matrix of distances any number could mean that.
func (t *table) readMatrix(r *reading) error {
	rows := slices.Clone(t.rows)
	for i, row := range rows {
		if bits := row.fields[0]; len(row.fields) == 1 && len(bits) > 1 && strings.Trim(bits, "01") == "" && len(bits) == len(t.rows[len(rows)-1].fields[0]) {
			rows[i].fields = strings.Split(bits, "")
		}
	}
	fillBlanks(rows, t.separator)
	width := len(rows[len(rows)-1].fields)
	for ; len(rows) > 1 && len(t.rows)-len(rows) < maxPreamble && isTitle(rows[0]) && len(rows) > width && (len(rows) > width+1 || len(rows[0].fields) != width); rows = rows[1:] {
		r.skipTitle(rows[0].line)
	}
	if sizes := rows[0].fields; len(sizes) < min(3, width) && !slices.ContainsFunc(sizes, func(size string) bool { return whole(size) != len(rows)-1 }) {
		rows = rows[1:]
	}
	above, beside := max(0, len(rows)-width), max(0, width-len(rows)) // rows and columns of labels
	if len(rows) == width && hasLabels(rows) {
		above, beside = 1, 1
	}
	err := rows[0].errorf("with %s of %s it is not a square matrix", english.Plural(len(rows), "row", ""), english.Plural(width, "entry", ""))
	if above <= 1 && beside <= 1 && width > beside {
		err = t.fillMatrix(r, rows[:above], rows[above:], beside)
	}
	return missed(err, isNear(err) || looksLikeMatrix(rows) || rows[0].fields[0] == "" && width > 3)
}

// hasLabels reports whether the first row and column of a square are labels. Numbers are labels if they
// count up, or if the corner alone is empty on the diagonal.
func hasLabels(rows []row) bool {
	isEntry := func(field string) bool {
		_, ok := entry(field)
		return ok || noEdge().MatchString(field)
	}
	if len(rows) < 2 || len(rows[0].fields) < len(rows) || !isEntry(rows[0].fields[0]) || !isEntry(rows[1].fields[0]) {
		return len(rows) > 1
	}
	countsUp := len(rows) > 2 && whole(rows[1].fields[0]) <= 1
	for i := 2; i < len(rows); i++ {
		countsUp = countsUp && whole(rows[i].fields[0]) == whole(rows[i-1].fields[0])+1
	}
	return rows[0].fields[0] == "" && (countsUp || rows[1].field(1) != "") || countsUp && len(rows) > 3 && looksLikeMatrix(rows)
}

// noEdge matches an entry that says that there is no edge, as a matrix of distances has.
var noEdge = lazily(`(?i)^(|\+?inf(inity)?|∞|-|nan?)$`)

// fillBlanks restores the empty cells at the ends of rows that are square, or that lie below an empty corner and labels.
func fillBlanks(rows []row, separator rune) {
	corner := slices.IndexFunc(rows, func(r row) bool { return r.fields[0] == "" })
	if !slices.ContainsFunc(rows, func(r row) bool { return strings.Count(r.text, string(separator))+1 != len(rows) }) && separator != bySpace {
		corner = 0
	} else if corner < 0 || len(rows[corner].fields) != len(rows)-corner {
		return
	}
	for i, r := range rows[corner:] {
		rows[corner+i].fields = slices.Concat(r.fields, make([]string, max(0, len(rows)-corner-len(r.fields))))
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

// fillMatrix reads the rows below the headings, each of which begins with `beside` labels.
func (t *table) fillMatrix(r *reading, headings, rows []row, beside int) error {
	n := len(rows)
	if err := r.labelMatrix(headings, rows, beside); err != nil {
		return err
	}
	var weighted, zero *row // rows with an entry above 1, and with 0 off the diagonal
	marked := false         // whether some entry off the diagonal says that there is no edge
	for u, row := range rows {
		if len(row.fields) != beside+n {
			return row.errorf("this row of the matrix has %d entries, and should have %d", len(row.fields)-beside, n)
		}
		for v, field := range row.fields[beside:] {
			x, ok := entry(field)
			if noEdge().MatchString(field) {
				marked = marked || u != v
				continue
			} else if !ok {
				return row.errorf("%.30q is not an entry of an adjacency matrix", field)
			} else if x != 0 {
				r.link(u, v, forward, row.number, field)
			}
			if x != 0 && x != 1 {
				weighted = &rows[u]
			} else if x == 0 && u != v {
				zero = &rows[u]
			}
		}
	}
	if marked && zero != nil && weighted != nil {
		return nearMiss{zero.errorf("0 may be a weight here, as the matrix has another sign for no edge: use one sign, or save a list of edges")}
	}
	// Three rows of weighted edges are square too.
	shaped := n > 3 || n == 3 && (weighted == nil || r.loops == 0)
	err := r.holdsArcs()
	if err != nil {
		err, shaped = rows[0].errorf("as an adjacency matrix, %v", err), shaped && (weighted == nil || r.loops == 0)
	} else if weighted != nil && !marked && !t.stated {
		err = weighted.errorf("this looks like a matrix of weights: give --format matrix if every entry but 0 is an edge")
	}
	r.proven = n > 2
	if err == nil && n < 3 && !t.stated && r.loops > 0 {
		return errNotThis
	}
	return missed(err, shaped)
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
	return x, err == nil && x >= 0 && isNumber(field)
}
