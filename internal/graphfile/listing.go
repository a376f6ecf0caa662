package graphfile

import (
	"cmp"
	"slices"
	"strings"
)

var listingMark = lazily(`(?i)^\s*Graph \d+, order (\d+)\.?$`)

// readListing reads the graphs that nauty's showg and listg print: as lists of
// neighbours, as a matrix, or as sizes and edges.
func (f *reader) readListing() error {
	for lines := f.from(listingMark()); len(lines) > 0; {
		header, match := lines[0], listingMark().FindStringSubmatch(lines[0].text)
		if match == nil {
			return header.errorf(`%.40q is not a line such as "Graph 1, order 6."`, header.text)
		}
		end := slices.IndexFunc(lines[1:], func(l line) bool { return listingMark().MatchString(l.text) }) + 1
		end = cmp.Or(end, len(lines))
		body := slices.DeleteFunc(slices.Clone(lines[1:end]), func(l line) bool { return isComment(l.text) })
		b := f.newBuilder()
		if err := b.readListed(header, whole(match[1]), body); err != nil {
			return err
		}
		if err := f.emit(b, header.number); err != nil {
			return err
		}
		lines = lines[end:]
	}
	return nil
}

// readListed reads one graph of n vertices.
func (b *builder) readListed(header line, n int, body []line) error {
	text := textOf(body)
	words, lists := strings.Fields(text), strings.Split(text, ";")
	var pairs [][2]int
	first := 0
	switch bits := strings.Join(words, ""); {
	case n > 0 && len(bits) == n*n && strings.Trim(bits, "01") == "":
		for entry, bit := range bits {
			if bit == '1' {
				pairs = append(pairs, [2]int{entry / n, entry % n})
			}
		}
	case len(lists) == n+1 && strings.TrimSpace(lists[n]) == "":
		for _, list := range lists[:n] {
			head, neighbours, _ := strings.Cut(list, ":")
			for _, word := range strings.Fields(neighbours) {
				pairs = append(pairs, [2]int{whole(strings.TrimSpace(head)), whole(word)})
			}
		}
		first = min(1, max(0, whole(strings.TrimSuffix(words[0], ":"))))
	case whole(cell(words, 0)) == n && len(words) == 2+2*whole(cell(words, 1)):
		for pair := range slices.Chunk(words[2:], 2) {
			pairs = append(pairs, [2]int{whole(pair[0]), whole(pair[1])})
			first = max(first, whole(pair[0])-n+1, whole(pair[1])-n+1)
		}
	default:
		return header.errorf("what follows is not lists, a matrix, or sizes and edges for %d vertices: the file may be cut short", n)
	}
	for _, p := range pairs {
		if min(p[0], p[1]) < first || max(p[0], p[1]) >= first+n || first > 1 {
			return header.errorf("its listing has something that is not one of %d vertices", n)
		}
		b.edge(p[0]-first, p[1]-first, true)
	}
	if err := b.number(header, n, first); err != nil || !slices.ContainsFunc(pairs, func(p [2]int) bool { return p[0] > p[1] }) {
		return err // only the later neighbours are listed
	}
	return b.holdsArcs()
}
