package graphfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file reads what plantri writes (G. Brinkmann and B. D. McKay): for each vertex in turn, its neighbours.

const (
	planarCodeFormat = "planar-code"
	planarCodeMark   = ">>planar_code"
)

// plantriLine has the number of vertices, and their lists. The vertices are the bytes from a on.
var plantriLine = lazily(`^\s*(\d+) ([a-~\x{e07f}-\x{e0ff}]+(?:,[a-~\x{e07f}-\x{e0ff}]+)+)$`)

// pastASCII is added to a byte beyond ~ to make it a character, in Unicode's area for private use.
const pastASCII = 0xe000

// rawPlantri matches a line of over 30 vertices as plantri writes it, in bytes that are no text.
var rawPlantri = lazily(`(?m)^\d{2,3} [^\x00-\x60]+(,[^\x00-\x60]+){30,}`)

// spellPlantri makes text of such lines.
func spellPlantri(data []byte) []byte {
	if !bytes.Contains(data, []byte{'~' + 1}) {
		return data
	}
	return rawPlantri().ReplaceAllFunc(data, func(raw []byte) (text []byte) {
		for _, b := range raw {
			if b > '~' {
				text = utf8.AppendRune(text, pastASCII+rune(b))
			} else {
				text = append(text, b)
			}
		}
		return text
	})
}

// plantriLabel returns the letter of vertex v or, where there is none, its number from 1.
func plantriLabel(v int) string {
	if 'a'+v > '~' {
		return strconv.Itoa(v + 1)
	}
	return string(rune('a' + v))
}

func plantriLists(l line) []string {
	parts := plantriLine().FindStringSubmatch(l.text)
	if parts == nil || whole(parts[1]) != 1+strings.Count(parts[2], ",") {
		return nil
	}
	return strings.Split(parts[2], ",")
}

// damagedPlantri is too like such a line to be a title.
var damagedPlantri = lazily(`^\W*\d+\s+\S+\s*,.*,`)

func mayBePlantri(l line) bool { return plantriLists(l) != nil || damagedPlantri().MatchString(l.text) }

func (f *reader) looksLikePlantri() bool {
	lines := f.codeLines(mayBePlantri)
	return len(lines) > 0 && plantriLists(lines[0]) != nil
}

// readPlantri reads a graph from each line of plantri -a.
func (f *reader) readPlantri() error { return f.eachCode(mayBePlantri, (*builder).decodePlantri) }

func (b *builder) decodePlantri(l line) error {
	lists := plantriLists(l)
	if lists == nil {
		return l.errorf("%.40q is not a number of vertices and as many lists of letters", l.text)
	}
	for v, list := range lists {
		b.labels = append(b.labels, plantriLabel(v))
		for _, letter := range list {
			w := int(letter%pastASCII - 'a')
			if w >= len(lists) {
				return l.errorf("%s is not one of its %d vertices", plantriLabel(w), len(lists))
			}
			b.arcs = nil // the format has no directions
			b.edge(v, w, true)
		}
	}
	if err := b.symmetric(); err != nil {
		return l.errorf("%v", err)
	}
	return nil
}

var planarCodeHeader = lazily(`^>>planar_code(?: (le|be))?<<`)

// longestPlanarCode bounds the bytes of a graph: it has under 2^16 vertices, of mean degree under 6.
const longestPlanarCode = 1 << 20

// readPlanarCode reads the binary form. Its vertices are labelled from 1.
func (f *reader) readPlanarCode(in *bufio.Reader) error {
	start, _ := in.Peek(32)
	header := planarCodeHeader().FindStringSubmatch(string(start))
	in.Discard(len(cell(header, 0)))
	for number := 1; ; number++ {
		if _, err := in.Peek(1); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		data, _ := in.Peek(in.Buffered())
		b, used, err := f.decodePlanar(data, cell(header, 1))
		if err != nil { // the graph may go on beyond the buffer
			data, _ = in.Peek(longestPlanarCode)
			b, used, err = f.decodePlanar(data, cell(header, 1))
		}
		if err != nil {
			return fmt.Errorf("graph %d: %w", number, err)
		}
		in.Discard(used)
		if err := f.emit(b, number); err != nil {
			return err
		}
	}
}

// decodePlanar reads the number of vertices and then their lists, each of which ends in 0. A first byte of 0 says that
// the entries have two bytes, in the given order: "le", "be", or "" for whichever gives a graph.
func (f *reader) decodePlanar(data []byte, order string) (_ *builder, used int, _ error) {
	width := 1
	if data[0] == 0 {
		width, used = 2, 1
	}
	if width == 2 && order == "" {
		if b, used, err := f.decodePlanar(data, "le"); err == nil {
			return b, used, nil
		}
	}
	next := func() int {
		switch used += width; {
		case used > len(data):
			return -1
		case width == 1:
			return int(data[used-1])
		case order == "le":
			return int(binary.LittleEndian.Uint16(data[used-2:]))
		}
		return int(binary.BigEndian.Uint16(data[used-2:]))
	}
	b, n := f.newBuilder(), next()
	if n < 1 || b.number(line{}, n, 1) != nil {
		return nil, 0, errors.New("it is cut short, or has no vertices")
	}
	for v := range n {
		for w := next(); w != 0; w = next() {
			if w < 0 || w > n {
				return nil, 0, fmt.Errorf("it is cut short, or vertex %d has a neighbour beyond its %d", v+1, n)
			}
			b.arcs = nil // the format has no directions
			b.edge(v, w-1, true)
		}
	}
	return b, used, b.symmetric()
}
