package graphfile

import (
	"errors"
	"slices"
	"strings"
)

// readAdjacency reads lines of a vertex and its neighbours. Every edge must be
// listed from one of its ends, or every edge from both.
func (t *table) readAdjacency(b *reading) error {
	colons := !slices.ContainsFunc(t.lines[len(t.lines)/2:], func(l line) bool {
		return !strings.Contains(l.text, ":") || !t.stated && !headedList().MatchString(l.text)
	})
	if t.bracketed || !colons && !t.stated && !slices.ContainsFunc(t.rows, func(r row) bool { return len(r.fields) != 2 && !isTitle(r) }) {
		return errNotThis // pairs are edges
	}
	var rows []row
	for _, r := range t.rows {
		if r.fields = t.listIn(r, colons); slices.ContainsFunc(r.fields, hasArrow) {
			return t.file.refuseArrow(r.line)
		} else if len(r.fields) > 0 {
			rows = append(rows, r)
		}
	}
	hasWord := func(r row) bool { return slices.ContainsFunc(r.fields, longWord().MatchString) }
	for len(rows) > 1 && isTitle(rows[0]) && (!slices.ContainsFunc(rows[1:], hasWord) || colons && !strings.Contains(rows[0].text, ":")) {
		b.skipTitle(rows[0].line)
		rows = rows[1:]
	}
	if colons && len(rows) > 1 && whole(strings.TrimSpace(rows[0].text)) == len(rows)-1 {
		rows = rows[1:] // the number of vertices
	}
	if bare := slices.IndexFunc(rows, func(r row) bool { return !strings.Contains(r.text, ":") }); colons && bare >= 0 && !t.stated {
		return nearMiss{rows[bare].errorf("%.40q has no colon, unlike the other lists: make it a # comment", rows[bare].text)}
	}
	if err := b.readHeadedLists(rows, colons, t.stated); err != nil || t.stated || b.proven {
		return err
	}
	return b.doubtRows()
}

// listIn returns the vertex of a row, and then its neighbours. With colons they follow one, perhaps in brackets.
func (t *table) listIn(r row, colons bool) []string {
	fields := slices.Clone(r.fields)
	if head, rest, found := strings.Cut(r.text, ":"); colons && found {
		if list, _ := listRow(line{text: strings.Trim(rest, " ,;")}); list.fields != nil || strings.Trim(rest, " ,;[]{}") == "" {
			return append([]string{strings.Trim(head, ` "'`)}, list.fields...)
		}
		fields = append([]string{strings.TrimSpace(head)}, split(rest, byAny)...)
	} else if t.separator == bySpace {
		fields = split(r.text, byAny)
	}
	if t.file.Directed && cell(fields, 1) == "->" {
		fields[1] = ""
	}
	return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
}

func (b *reading) readHeadedLists(rows []row, colons, stated bool) error {
	lineOf, long := map[int]line{}, false
	for _, r := range rows {
		v := b.vertex(r.fields[0])
		if before, again := lineOf[v]; again && (!stated || colons && v == 0 && r.blanks > 0) {
			return missed(r.errorf("%.30s has a list on line %d already: if this is a second graph, give each a file of its own", r.fields[0], before.number), colons)
		}
		lineOf[v], long = r.line, long || len(r.fields) > 2
		for _, label := range r.fields[1:] {
			b.arcs = append(b.arcs, arc{[2]int{v, b.vertex(label)}, r.line})
			b.edge(v, b.index[label], true)
		}
	}
	if len(b.edges) == 0 && (!stated || !plainLabel().MatchString(strings.Join(b.labels, ""))) {
		return errors.New("as lists of neighbours it has no edge")
	}
	// Without colons, only a line for every vertex shows that these are lists.
	if !colons && !stated && (len(lineOf) < len(b.labels) || b.loops+b.repeated > 0) {
		err := rows[0].errorf("as lists of neighbours, a vertex lacks its line or is listed twice: put a colon after the first vertex of each list")
		return missed(err, long && b.nearlySymmetric())
	}
	once := b.oneSided()
	b.proven = len(once) == 0 || colons
	if len(once) == 0 || len(once) == len(b.edges) || b.file.Directed {
		return nil
	}
	u, v := once[0][0], once[0][1]
	err := lineOf[u].errorf("%s lists %s but is not listed back, unlike other edges: %s", b.labels[u], b.labels[v], needsDirected)
	return missed(err, colons || long && b.nearlySymmetric())
}

// headedList matches a label and a colon that is not within a label or an attribute.
var headedList = lazily(`^[^:,;{(\t]*:(\s[^:]*)?$|^\s*\d+:[\d\s,;]*$`)
