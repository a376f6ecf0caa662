package graphfile

import (
	"cmp"
	"slices"
)

// readNeighbours reads a table whose i-th line lists the neighbours of vertex i,
// as TdZdd does: all of them, or all the later ones.
func (t *table) readNeighbours(r *reading) error {
	rows, err := t.numbers(r)
	if err != nil {
		return err
	}
	if r.builder, err = t.symmetricLists(rows, 0); err == nil {
		r.proven = true
		return nil
	}
	later, laterErr := t.lists(rows, 0, 1)
	onlyLater := laterErr == nil && len(later.oneSided()) == len(later.edges) && !slices.ContainsFunc(later.edges, func(e [2]int) bool { return e[0] > e[1] })
	if onlyLater && (t.stated || !later.hasLoneVertex()) || laterErr == nil && t.stated && t.file.Directed {
		r.builder = later
		return nil
	}
	return missed(err, isNear(err) && slices.ContainsFunc(rows, func(r numberRow) bool { return len(r.values) > 2 })) // pairs are edges
}

// symmetricLists reads lists that have every edge from both its ends, which also
// shows which blank lines are vertices with no neighbour: none, those after the first row, or all.
func (t *table) symmetricLists(rows []numberRow, vertices int) (_ *builder, err error) {
	for _, blanksFrom := range []int{len(rows), 1, 0} {
		b, failure := t.lists(rows, vertices, blanksFrom)
		if failure == nil && b.symmetric() == nil {
			return b, nil
		} else if failure == nil {
			failure = missed(rows[0].errorf("as lists of neighbours, %v", b.symmetric()), b.nearlySymmetric())
		}
		err = cmp.Or(err, failure)
	}
	return t.file.newBuilder(), err
}

// lists reads a list for each vertex. If their number is given as 0, there are as
// many as it takes. From the row blanksFrom on, a blank line above a row is an empty list.
func (t *table) lists(rows []numberRow, vertices, blanksFrom int) (*builder, error) {
	first := 1
	if slices.ContainsFunc(rows, func(r numberRow) bool { return slices.Contains(r.values, 0) }) {
		first = 0
	}
	b, v, most, entries := t.file.newBuilder(), -1, 0, 0
	for i, row := range rows {
		v++
		if i >= blanksFrom {
			v += row.blanks
		}
		for j, w := range row.values {
			b.link(v, w-first, forward, row.number, cell(row.weights, j))
			if w < first || b.loops+b.repeated > 0 {
				return nil, row.errorf("as a list of the neighbours of vertex %d, it has %d, which is that vertex, a repeat or no vertex", v+first, w)
			}
			most, entries = max(most, v+1, w-first+1), entries+1
		}
	}
	if vertices > 0 && (most > vertices || v >= vertices) || vertices == 0 && most > v+1+entries {
		return nil, rows[0].errorf("the lists of neighbours go beyond the last vertex")
	}
	return b, b.number(rows[0].line, max(vertices, most), first)
}
