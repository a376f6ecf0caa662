package graphfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// This file reads what plantri writes (G. Brinkmann and B. D. McKay): for each vertex in turn, its neighbours.

const (
	planarCodeFormat = "planar-code"
	planarCodeMark   = ">>planar_code"
)

// plantriLine has the number of vertices, and their lists. The vertices are the characters from a on.
var plantriLine = regexp.MustCompile(`^\s*(\d+) ([a-~]+(?:,[a-~]+)+)$`)

func plantriLists(l line) []string {
	parts := plantriLine.FindStringSubmatch(l.text)
	if parts == nil || whole(parts[1]) != 1+strings.Count(parts[2], ",") {
		return nil
	}
	return strings.Split(parts[2], ",")
}

// damagedPlantri is too like such a line to be a title.
var damagedPlantri = regexp.MustCompile(`^\W*\d+\s+\S+\s*,.*,`)

func mayBePlantri(l line) bool { return plantriLists(l) != nil || damagedPlantri.MatchString(l.text) }

func (f *reader) looksLikePlantri() bool {
	lines, _ := f.codeLines(mayBePlantri)
	return len(lines) > 0 && plantriLists(lines[0]) != nil
}

// readPlantri reads a graph from each line of plantri -a.
func (f *reader) readPlantri() (graphs []*builder, _ error) {
	lines, title := f.codeLines(mayBePlantri)
	if title != nil {
		f.skipTitle(*title)
	}
	for _, l := range lines {
		lists, b := plantriLists(l), newBuilder()
		if lists == nil {
			return nil, l.errorf("%.40q is not a number of vertices and as many lists of letters", l.text)
		}
		for v, list := range lists {
			b.labels = append(b.labels, string(rune('a'+v)))
			for _, letter := range list {
				if int(letter-'a') >= len(lists) {
					return nil, l.errorf("%c is not one of its %d vertices", letter, len(lists))
				}
				b.edge(v, int(letter-'a'), true)
			}
		}
		if err := b.symmetric(); err != nil {
			return nil, l.errorf("%v", err)
		}
		b.line, b.listed, b.index = l.number, nil, nil
		graphs = append(graphs, b)
	}
	if graphs == nil {
		return nil, f.lines[0].errorf("there is no graph")
	}
	return graphs, nil
}

var planarCodeHeader = regexp.MustCompile(`^>>planar_code(?: (le|be))?<<`)

// readPlanarCode reads the binary form. Its vertices are labelled from 1.
func readPlanarCode(r io.Reader) ([]*builder, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, err
	} else if len(data) > maxFileBytes {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxFileBytes>>20)
	}
	// Wide entries are in the order of the machine that wrote them, unless the header says which.
	orders := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}
	if header := planarCodeHeader.FindSubmatch(data); header != nil {
		data = data[len(header[0]):]
		if stated := slices.Index([]string{"le", "be"}, string(header[1])); stated >= 0 {
			orders = orders[stated:][:1]
		}
	}
	var all collection
	for len(data) > 0 {
		b, rest, err := decodePlanar(data, orders[0])
		if err != nil && len(orders) > 1 {
			b, rest, err = decodePlanar(data, orders[1])
		}
		if err != nil {
			return nil, fmt.Errorf("graph %d: %w", len(all.graphs)+1, err)
		}
		if err := all.add(b, len(all.graphs)+1); err != nil {
			return nil, err
		}
		data = rest
	}
	if all.graphs == nil {
		return nil, errors.New("there is no graph")
	}
	return all.graphs, nil
}

// decodePlanar reads the number of vertices and then their lists, each of which ends in 0. A first byte
// of 0 says that the entries have two bytes.
func decodePlanar(data []byte, order binary.ByteOrder) (_ *builder, rest []byte, _ error) {
	width := 1
	if data[0] == 0 {
		width, data = 2, data[1:]
	}
	next := func() (entry int) {
		if len(data) < width {
			return -1
		}
		entry = int(data[0])
		if width == 2 {
			entry = int(order.Uint16(data))
		}
		data = data[width:]
		return entry
	}
	b, n := newBuilder(), next()
	if n < 1 || b.number(line{}, n, 1) != nil {
		return nil, nil, errors.New("it is cut short, or has no vertices")
	}
	for v := range n {
		for w := next(); w != 0; w = next() {
			if w < 0 || w > n {
				return nil, nil, fmt.Errorf("it is cut short, or vertex %d has a neighbour beyond its %d", v+1, n)
			}
			b.edge(v, w-1, true)
		}
	}
	return b, data, b.symmetric()
}
