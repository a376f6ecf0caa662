package graphfile

import (
	"encoding/binary"
	"errors"
	"fmt"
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
func (f *reader) readPlantri() error {
	lines, title := f.codeLines(mayBePlantri)
	if title != nil {
		f.skipTitle(*title)
	}
	for _, l := range lines {
		lists, b := plantriLists(l), f.newBuilder()
		if lists == nil {
			return l.errorf("%.40q is not a number of vertices and as many lists of letters", l.text)
		}
		for v, list := range lists {
			b.labels = append(b.labels, string(rune('a'+v)))
			for _, letter := range list {
				if int(letter-'a') >= len(lists) {
					return l.errorf("%c is not one of its %d vertices", letter, len(lists))
				}
				b.edge(v, int(letter-'a'), true)
			}
		}
		if err := b.symmetric(); err != nil {
			return l.errorf("%v", err)
		}
		if err := f.emit(b, l.number); err != nil {
			return err
		}
	}
	return nil
}

var planarCodeHeader = regexp.MustCompile(`^>>planar_code(?: (le|be))?<<`)

// longestPlanarCode bounds the bytes of a graph: it has under 2^16 vertices, of mean degree under 6.
const longestPlanarCode = 1 << 20

// readPlanarCode reads the binary form. Its vertices are labelled from 1.
func (f *reader) readPlanarCode(w *window) error {
	err := w.fill(longestPlanarCode)
	// Wide entries are in the order of the machine that wrote them, unless the header says which.
	orders := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}
	if header := planarCodeHeader.FindSubmatch(w.data); header != nil {
		if stated := slices.Index([]string{"le", "be"}, string(header[1])); stated >= 0 {
			orders = orders[stated:][:1]
		}
		w.data = w.data[len(header[0]):]
	}
	for number := 1; err == nil; number++ {
		if err = w.fill(longestPlanarCode); err != nil || len(w.data) == 0 {
			break
		}
		b, rest, failure := f.decodePlanar(w.data, orders[0])
		if failure != nil && len(orders) > 1 {
			b, rest, failure = f.decodePlanar(w.data, orders[1])
		}
		if failure != nil {
			return fmt.Errorf("graph %d: %w", number, failure)
		}
		w.data = rest
		err = f.emit(b, number)
	}
	return err
}

// decodePlanar reads the number of vertices and then their lists, each of which ends in 0. A first byte
// of 0 says that the entries have two bytes.
func (f *reader) decodePlanar(data []byte, order binary.ByteOrder) (_ *builder, rest []byte, _ error) {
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
	b, n := f.newBuilder(), next()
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
