package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

var listingMark = regexp.MustCompile(`(?i)^\s*Graph \d+, order (\d+)\.?$`)

// readListing reads the graphs that nauty's showg and listg print: as lists of
// neighbours, as a matrix, or as sizes and edges.
func (f *reader) readListing() error {
	for lines := f.from(listingMark); len(lines) > 0; {
		header, match := lines[0], listingMark.FindStringSubmatch(lines[0].text)
		if match == nil {
			return header.errorf(`%.40q is not a line such as "Graph 1, order 6."`, header.text)
		}
		end := slices.IndexFunc(lines[1:], func(l line) bool { return listingMark.MatchString(l.text) }) + 1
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

func (b *builder) readListed(header line, n int, body []line) error {
	var text strings.Builder
	for _, l := range body {
		text.WriteString(l.text + " ")
	}
	words := strings.Fields(strings.NewReplacer(":", " : ", ";", " ; ").Replace(text.String()))
	if bits := strings.Join(words, ""); n > 0 && len(bits) == n*n && strings.Trim(bits, "01") == "" {
		for i, bit := range bits {
			if bit == '1' {
				b.edge(i/n, i%n, true)
			}
		}
		return cmp.Or(b.number(header, n, 0), b.holdsArcs())
	}
	isLists, first := slices.Contains(words, ":"), 0
	if isLists {
		first = min(1, max(0, whole(words[0])))
	} else if len(words) >= 2 && whole(words[0]) == n && len(words) == 2+2*whole(words[1]) {
		if words = words[2:]; slices.ContainsFunc(words, func(word string) bool { return whole(word) == n }) {
			first = 1
		}
	} else {
		return header.errorf("what follows is not lists, a matrix, or sizes and edges for %d vertices", n)
	}
	if err := b.number(header, n, first); err != nil {
		return err
	}
	head, heads := -1, 0
	for i, word := range words {
		switch v := whole(word) - first; {
		case word == ";" && head >= 0:
			head = -1
		case word == ":" && i > 0 && whole(words[i-1])-first == heads && head == heads:
			heads++
		case v < 0 || v >= n || isLists && head < 0 && (i+1 == len(words) || words[i+1] != ":"):
			return header.errorf("%.30q is out of place in the listing of this graph", word)
		case head < 0:
			head = v
		default:
			b.edge(head, v, isLists)
			if !isLists {
				head = -1
			}
		}
	}
	if isLists && (heads != n || head >= 0) {
		return header.errorf("%d whole lists follow for %d vertices: the file may be cut short", heads, n)
	}
	if once := len(b.oneSided()); isLists && (once < len(b.edges) || slices.ContainsFunc(b.edges, func(e [2]int) bool { return e[0] > e[1] })) {
		return b.holdsArcs() // unless only the later neighbours are listed
	}
	return nil
}
