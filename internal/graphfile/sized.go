package graphfile

import (
	"slices"
	"strconv"

	"github.com/dustin/go-humanize/english"
)

// readSizedEdges reads edges below the number of vertices, and perhaps the number of the edges, on one line or two. The vertices
// are numbered from 1, or from 0.
func (t *table) readSizedEdges(r *reading) error {
	rows := r.belowTitles(t.rows)
	header, sizes, rows := rows[0], split(rows[0].text, byAny), rows[1:]
	if len(sizes) == 1 && len(rows) > 0 && len(rows[0].fields) == 1 {
		sizes, rows = append(sizes, rows[0].fields[0]), rows[1:]
	} else if len(sizes) == 3 && sizes[0] == sizes[1] { // the sizes of a sparse matrix
		sizes = sizes[1:]
	}
	if t.bracketed || len(sizes) == 0 || len(sizes) > 2 || whole(sizes[0]) < 0 || whole(sizes[len(sizes)-1]) < 0 || len(rows) == 0 && !t.stated {
		return header.errorf("%.40q is not the number of vertices, or those of vertices and edges", header.text)
	}
	if len(rows) > 0 && !slices.ContainsFunc(rows, hasNumberedEnd) {
		return t.readSizedNames(r, header, rows, sizes)
	}
	n, first := whole(sizes[0]), 1
	if slices.ContainsFunc(rows, func(r row) bool { return slices.Contains(r.fields[:min(2, len(r.fields))], "0") }) {
		first = 0
	}
	for _, row := range rows {
		for _, field := range row.fields[:min(2, len(row.fields))] {
			if v := whole(field); v < first || v >= first+n || strconv.Itoa(v) != field {
				return row.errorf("%.30q is not one of the %d vertices that line %d gives", field, n, header.number)
			}
		}
	}
	if err := r.number(header.line, n, first); err != nil {
		return err
	}
	for v, label := range r.labels {
		r.index[label] = v
	}
	e := t.edgeList(r, rows)
	err := e.read()
	if err == nil && !t.stated {
		err = e.doubtColumns()
	}
	if err == nil && !t.stated && len(sizes) == 1 && n == len(rows) && r.degrees()[n-1] == 0 {
		return nearMiss{header.errorf("%d may be the number of vertices or that of edges: write both, vertices first", n)}
	}
	if m := whole(sizes[len(sizes)-1]); err == nil && len(sizes) == 2 && m != len(rows) && (m != len(r.edges) || len(r.oneSided()) > 0) {
		err = header.errorf("%.40q would be the numbers of vertices and edges, but %s: mend it", header.text, english.Plural(len(rows), "row follows", "rows follow"))
		// As an edge it would join the last vertex to one that is far beyond.
		return missed(err, !r.hasLoneVertex() && (m > n+1 || len(rows) > m && len(rows) <= m+2 && m >= n))
	}
	return err
}

func hasNumberedEnd(r row) bool {
	return slices.ContainsFunc(r.fields[:min(2, len(r.fields))], isNumber)
}

// readSizedNames reads edges between named vertices. The sizes must be the numbers of the vertices and the edges, or one of them.
func (t *table) readSizedNames(r *reading, header row, rows []row, sizes []string) error {
	e := t.edgeList(r, rows)
	if err := e.read(); err != nil {
		return err
	}
	vertices, edges := whole(sizes[0]) == len(r.labels), whole(sizes[len(sizes)-1]) == len(rows)
	if !vertices && !edges || len(sizes) == 2 && vertices != edges {
		return nearMiss{header.errorf("%.40q would give the vertices or edges, but %d and %d follow: mend it", header.text, len(r.labels), len(rows))}
	}
	return e.doubtColumns()
}
