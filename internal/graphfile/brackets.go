package graphfile

import (
	"fmt"
	"slices"
	"strings"
)

// This file reads lists as Python, Sage and Mathematica print them: [(1, 2), (2, 3)], or {1 <-> 2, 2 <-> 3}.

var (
	// listPrefix is what stands before the list where it is assigned to a name.
	listPrefix = lazily(`^\s*([\w.]+|Out\[\d+\]:?)\s*(:?=|<-\s)|^\s*Out\[\d+\]:`)
	listHead   = lazily(`^(|EdgeView|EdgeDataView|OutEdgeView|array|matrix|Matrix|Graph|List|UndirectedEdge|DirectedEdge|set|c|list)[(\[{]`)
	linkedPair = lazily(`^([\pL\pN_.]+|"[^"]*")\s*(<->|\\\[(?:Und|D)irectedEdge\]|[↔→\x{f3d4}\x{f3d5}–]|--?>?)\s*([\pL\pN_.]+|"[^"]*")$`)
	arcSigns   = []string{"->", "-->", "→", "\uf3d5", `\[DirectedEdge]`, "DirectedEdge["}
)

// items cuts a list at its commas, semicolons and line ends. Each item has the number of the line on which
// it begins. It reports whether the brackets balance.
func items(list line) (found []line, balanced bool) {
	parts, open := cutOutside(list.text, `"'`, func(r rune) bool { return r == ',' || r == ';' || r == '\n' })
	for _, part := range parts {
		if text := strings.TrimSpace(part); text != "" {
			found = append(found, line{number: list.number, text: text})
		}
		passed := min(len(part)+1, len(list.text))
		list.number, list.text = list.number+strings.Count(list.text[:passed], "\n"), list.text[passed:]
	}
	return found, open == 0
}

// inside returns the items of a text that is one list in brackets, and the word and bracket that open it.
func inside(l line) (parts []line, head string) {
	head = listHead().FindString(l.text)
	if head == "" || !strings.ContainsAny(l.text[len(l.text)-1:], ")]}") {
		return nil, ""
	}
	parts, balanced := items(line{number: l.number, text: l.text[len(head) : len(l.text)-1]})
	if !balanced {
		return nil, ""
	}
	return parts, head
}

// listRow makes a row of a pair, or of a longer list of labels. For any other item it returns no fields.
func listRow(item line) (r row, sign string) {
	r.line = item
	if ends := linkedPair().FindStringSubmatch(item.text); ends != nil {
		r.fields, sign = []string{ends[1], ends[3]}, ends[2]
	} else {
		var parts []line
		parts, sign = inside(item)
		for _, part := range parts {
			r.fields = append(r.fields, tupleComma().ReplaceAllString(part.text, ", "))
		}
	}
	for i, field := range r.fields {
		if len(field) > 2 && strings.ContainsAny(field[:1], `"'`) {
			r.fields[i] = field[1 : len(field)-1]
		}
	}
	r.way = wayOfLink(sign)
	return r, sign
}

var tupleComma = lazily(`\s*,\s*`)

// unbracket makes the rows if the table is a printed list, or is stated to be.
func (t *table) unbracket(stated bool) error {
	const signs = "([{-–↔\uf3d4"
	first := slices.IndexFunc(t.lines, func(l line) bool { return strings.ContainsAny(l.text, signs) || !longWord().MatchString(l.text) })
	if first = max(0, min(first, maxPreamble)); !stated && !strings.ContainsAny(t.lines[first].text, signs) {
		return nil
	}
	lines := slices.Clone(t.lines[first:])
	lines[0].text = strings.TrimSpace(listPrefix().ReplaceAllString(lines[0].text, ""))
	list, balanced := items(line{number: 1, text: textOf(lines)})
	if !balanced && (stated || listHead().MatchString(lines[0].text)) {
		return lines[0].errorf("a bracket is not closed: the file may be cut short")
	}
	enclosed := false
	for depth := 0; len(list) == 1 && depth < 8; depth++ {
		inner, _ := inside(list[0])
		if !slices.ContainsFunc(inner, func(item line) bool { return listHead().MatchString(item.text) || linkedPair().MatchString(item.text) }) {
			break
		}
		list, enclosed = inner, true
	}
	var rows []row
	for i, item := range list {
		r, sign := listRow(item)
		// Two items on a line, such as 1-2,3-4, may as well be the labels of one edge.
		twoLabels := i == 1 && item.number == list[0].number && len(sign) == 1 && (len(list) == 2 || list[2].number > item.number)
		switch {
		case (r.fields == nil || twoLabels) && !stated && !enclosed:
			return nil
		case r.fields == nil:
			return item.errorf("%.30q is not a pair", item.text)
		case slices.Contains(arcSigns, sign) && !t.file.Directed:
			return t.file.refuseArcs(item)
		}
		rows = append(rows, r)
	}
	if rows == nil && stated {
		return errNotThis
	}
	for _, l := range t.lines[:first] {
		if rows != nil {
			t.notes = append(t.notes, fmt.Sprintf(titleNote, l.number, l.text))
		}
	}
	t.rows, t.bracketed = rows, rows != nil
	return nil
}
