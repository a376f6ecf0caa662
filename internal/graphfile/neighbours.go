package graphfile

import (
	"slices"
	"strconv"
)

// readNeighbours reads a table whose i-th line lists the neighbours of vertex i,
// as TdZdd does: all of them, or all the later ones.
func (t *table) readNeighbours(r *reading) error {
	rows, err := t.numbers(r)
	if err != nil {
		return err
	}
	first := firstVertex(rows)
	if r.builder, err = t.symmetricLists(rows, first, 0); err == nil {
		r.proven = true
		return nil
	}
	if t.stated && t.file.Directed {
		r.builder, err = t.lists(rows, first, 0, innerBlanks)
		return err
	}
	later, laterErr := t.lists(rows, first, 0, innerBlanks)
	if laterErr == nil && !slices.ContainsFunc(later.edges, func(e [2]int) bool { return e[0] > e[1] }) &&
		len(later.oneSided()) == len(later.edges) && (t.stated || !later.hasLoneVertex()) {
		r.builder = later
		return nil
	}
	if !slices.ContainsFunc(rows, func(r numberRow) bool { return len(r.values) > 2 }) {
		return plainly(err) // pairs are edges, unless they are proven to be more
	}
	return err
}

func plainly(err error) error {
	if near, ok := err.(nearMiss); ok {
		return near.error
	}
	return err
}

func firstVertex(rows []numberRow) int {
	if slices.ContainsFunc(rows, func(r numberRow) bool { return slices.Contains(r.values, 0) }) {
		return 0
	}
	return 1
}

// Which blank lines are vertices with no neighbour, and not just spacing.
const (
	noBlanks = iota
	innerBlanks
	allBlanks
)

// symmetricLists reads lists that have every edge from both its ends, which also
// shows what the blank lines mean.
func (t *table) symmetricLists(rows []numberRow, first, vertices int) (_ *builder, err error) {
	for _, blanks := range []int{noBlanks, innerBlanks, allBlanks} {
		b, failure := t.lists(rows, first, vertices, blanks)
		if failure == nil {
			if failure = b.symmetric(); failure == nil {
				return b, nil
			}
			failure = rows[0].errorf("as lists of neighbours, %v", failure)
			if b.nearlySymmetric() {
				failure = nearMiss{failure}
			}
		}
		if err == nil {
			err = failure
		}
		if !slices.ContainsFunc(rows, func(r numberRow) bool { return r.blanks > 0 }) {
			break
		}
	}
	return t.file.newBuilder(), err
}

// lists reads a list for each vertex. If their number is given as 0, there are as
// many as it takes.
func (t *table) lists(rows []numberRow, first, vertices, blanks int) (*builder, error) {
	b, v, most, entries := t.file.newBuilder(), -1, 0, 0
	for i, row := range rows {
		v++
		if blanks == allBlanks || blanks == innerBlanks && i > 0 {
			v += row.blanks
		}
		for j, w := range row.values {
			b.edge(v, w-first, true)
			if row.weights != nil {
				b.weigh(v, w-first, row.number, strconv.Itoa(row.weights[j]))
			}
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
