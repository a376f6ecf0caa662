package graphfile

import (
	"strconv"

	"github.com/dustin/go-humanize/english"
)

// readMETIS reads a line of sizes and then the neighbours of each vertex. The sizes
// are the vertices, and perhaps the edges, three digits that say whether vertices
// have a size, vertices have weights and edges have one, and the weights of a vertex.
func (t *table) readMETIS(r *reading) error {
	rows, err := t.numbers(r)
	if err != nil {
		return err
	}
	header, rows := rows[0], rows[1:]
	sizes := append(header.values[:len(header.values):len(header.values)], []int{0, -1, 0, 1}[min(4, len(header.values)):]...)
	vertices, edges, code := sizes[0], sizes[1], sizes[2]
	if t.bracketed || len(sizes) > 4 || vertices == 0 || len(rows) == 0 || len(rows) > vertices || code > 111 || code%10 > 1 || code/10%10 > 1 {
		return header.errorf("%.40q is not the sizes of a METIS file with %d lists", header.text, len(rows))
	}
	skip, stride := code/100+code/10%10*sizes[3], 1+code%10
	for i, row := range rows {
		if len(row.values) < skip || (len(row.values)-skip)%stride != 0 {
			return row.errorf("it does not have the weights that line %d gives", header.number)
		}
		rows[i].values = nil
		for j := skip; j < len(row.values); j += stride {
			rows[i].values = append(rows[i].values, row.values[j])
			if stride == 2 {
				rows[i].weights = append(rows[i].weights, strconv.Itoa(row.values[j+1]))
			}
		}
	}
	if r.builder, err = t.symmetricLists(rows, vertices); err != nil {
		return missed(err, isNear(err) && len(rows) == vertices && len(header.values) <= 2)
	}
	r.proven, r.arcs = true, nil // the format has no directions
	if edges >= 0 && edges != len(r.edges) && edges != 2*len(r.edges) {
		return nearMiss{header.errorf("as the sizes of a METIS file it gives %s, but %s", english.Plural(edges, "edge", ""), english.Plural(len(r.edges), "follows", "follow"))}
	}
	if code > 0 && !t.file.wantsWeights() {
		r.notef("the weights that line %d gives were dropped", header.number)
	}
	return nil
}
