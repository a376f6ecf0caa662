package graphfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
)

var marketMark = lazily(`(?i)^\s*%%?MatrixMarket\b`)

// readMatrixMarket reads the entries that are not 0 as edges.
func (f *reader) readMatrixMarket(b *builder) error {
	lines := f.from(marketMark())
	banner, kind := lines[0], strings.Fields(strings.ToLower(lines[0].text))
	if len(kind) != 5 || kind[1] != "matrix" || !slices.Contains([]string{"coordinate", "array"}, kind[2]) ||
		!slices.Contains([]string{"pattern", "integer", "unsigned-integer", "real", "double"}, kind[3]) || kind[4] != "general" && kind[4] != "symmetric" {
		return banner.errorf("%.60q is not the banner of a real matrix that is general or symmetric", banner.text)
	}
	sparse, general := kind[2] == "coordinate", kind[4] == "general"
	if lines = slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return isComment(l.text) }); len(lines) == 0 {
		return banner.errorf("the sizes are missing")
	}
	header, sizes := lines[0], lines[0].words()
	if len(sizes) != map[bool]int{true: 3, false: 2}[sparse] || sizes[0] != sizes[1] {
		return header.errorf("%.40q is not the sizes of a square matrix", header.text)
	}
	n, entries, columns := whole(sizes[0]), whole(sizes[len(sizes)-1]), 3
	if err := b.number(header, n, 1); err != nil {
		return err
	}
	switch {
	case !sparse && general:
		entries, columns = n*n, 1
	case !sparse:
		entries, columns = n*(n+1)/2, 1
	case kind[3] == "pattern":
		columns = 2
	}
	if len(lines)-1 != entries {
		return header.errorf("the sizes give %s, but %s", english.Plural(entries, "entry", ""), english.Plural(len(lines)-1, "follows", "follow"))
	}
	u, v := 0, 0 // an array runs down each column, from the diagonal if it is symmetric
	for _, l := range lines[1:] {
		words := l.words()
		x, err := strconv.ParseFloat(words[len(words)-1], 64)
		if len(words) != columns || err != nil {
			return l.errorf("%.40q is not an entry of %d numbers", l.text, columns)
		}
		if sparse {
			var errs [2]error
			u, errs[0] = b.numbered(l, words[0])
			v, errs[1] = b.numbered(l, words[1])
			if errs != [2]error{} {
				return cmp.Or(errs[:]...)
			}
		}
		if x != 0 && kind[3] == "pattern" {
			b.link(u, v, wayIf(general), l.number, "")
		} else if x != 0 {
			b.link(u, v, wayIf(general), l.number, words[len(words)-1])
		} else if sparse && u != v {
			b.unweighable = l.errorf("an entry of 0 is no edge in a matrix, and may be meant as a weight: remove it, or save a list of edges")
		}
		u++
		if u == n && general {
			u, v = 0, v+1
		} else if u == n {
			u, v = v+1, v+1
		}
	}
	return b.holdsArcs()
}
