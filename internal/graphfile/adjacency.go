package graphfile

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// readAdjacency reads lines of a vertex and its neighbours. Every edge must be
// listed from one of its ends, or every edge from both.
func (t *table) readAdjacency(b *reading) error {
	lines, separator := t.lines, rune(0)
	if t.bracketed {
		return errNotThis
	} else if t.hinted {
		separator = t.separator
	}
	colons := !slices.ContainsFunc(lines[len(lines)/2:], func(l line) bool {
		return !strings.Contains(l.text, ":") || !t.stated && !headedList.MatchString(l.text)
	})
	if separator == 0 && !colons {
		if separator = findSeparator(lines); separator == bySpace {
			separator = byAny
		}
	}
	if !colons && !t.stated && t.headRepeats() {
		return errNotThis
	}
	var rows []row
	mentions := map[string]int{}
	words := 0 // labels after the first line that are not numbers
	for i, l := range lines {
		fields := split(l.text, separator)
		if head, rest, found := strings.Cut(l.text, ":"); colons && found {
			fields = append([]string{strings.TrimSpace(head)}, split(unbracketed(rest), separator)...)
		}
		if comment := slices.IndexFunc(fields, isComment); comment >= 0 {
			fields = fields[:comment]
		}
		fields = slices.DeleteFunc(fields, func(field string) bool { return field == "" })
		if t.file.Directed && len(fields) > 1 && fields[1] == "->" {
			fields = slices.Delete(fields, 1, 2)
		}
		for _, field := range fields {
			mentions[field]++
			if strings.ContainsAny(field, "<>→←") && arrow.MatchString(field) {
				return t.file.refuseArrow(l)
			} else if i > 0 && !number.MatchString(field) {
				words++
			}
		}
		if len(fields) > 0 {
			rows = append(rows, row{line: l, fields: fields})
		}
	}
	if len(rows) > 1 && longWord.MatchString(rows[0].text) && !slices.ContainsFunc(rows[0].fields, func(field string) bool {
		return mentions[field] > 1 && !number.MatchString(field)
	}) {
		if words > 0 {
			return rows[0].errorf("%.40q may be a title, or vertices that meet no others: make it a # comment, or move it down", rows[0].text)
		}
		b.notef("line %d, %.40q, was taken as a title", rows[0].number, rows[0].text)
		rows = rows[1:]
	}
	if colons && len(rows) > 1 && !strings.Contains(rows[0].text, ":") && whole(strings.TrimSpace(rows[0].text)) == len(rows)-1 {
		b.notef("line %d was taken as the number of vertices", rows[0].number)
		rows = rows[1:]
	}
	if bare := slices.IndexFunc(rows, func(r row) bool { return !strings.Contains(r.text, ":") }); colons && bare >= 0 && !t.stated {
		return nearMiss{rows[bare].errorf("%.40q has no colon, unlike the other lists: make it a # comment, or give --format adjacency", rows[bare].text)}
	}
	if len(rows) == 0 {
		return errNotThis
	}
	return b.readHeadedLists(rows, colons, t.stated)
}

var printedList = regexp.MustCompile(`^\s*(?:\[([^\[\]]*)\]|\{([^{}:]*)\})[,;]?$`)

// unbracketed returns the items of a list as a program prints it, and any other text as it is.
func unbracketed(text string) string {
	if parts := printedList.FindStringSubmatch(text); parts != nil {
		return strings.ReplaceAll(parts[1]+parts[2], "'", `"`)
	}
	return text
}

// headRepeats spares a long edge list from being read twice.
func (t *table) headRepeats() bool {
	heads := map[string]bool{}
	return slices.ContainsFunc(t.rows, func(r row) bool {
		again := heads[r.fields[0]]
		heads[r.fields[0]] = true
		return again
	})
}

func (b *reading) readHeadedLists(rows []row, colons, stated bool) error {
	lineOf, long := map[int]line{}, false
	for _, r := range rows {
		v := b.vertex(r.fields[0])
		if before, again := lineOf[v]; again && (!stated || colons && v == 0 && r.blanks > 0) {
			if !colons && !stated {
				return errNotThis
			}
			return nearMiss{r.errorf("%.30s has a list on line %d already: if this is a second graph, give each a file of its own", r.fields[0], before.number)}
		}
		lineOf[v], long = r.line, long || len(r.fields) > 2
		for _, label := range r.fields[1:] {
			b.join(r.line, r.fields[0], label, true)
		}
	}
	if len(b.edges) == 0 && (!stated || slices.ContainsFunc(b.labels, notAWord.MatchString)) {
		return errors.New("as lists of neighbours it has no edge")
	}
	if !colons && !stated && !slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) != 2 }) {
		return errNotThis // pairs are edges
	}
	// Without colons, only a line for every vertex shows that these are lists.
	if !colons && !stated && (len(lineOf) < len(b.labels) || b.loops+b.repeated > 0) {
		if long && b.nearlySymmetric() {
			return nearMiss{rows[0].errorf("as lists of neighbours, a vertex lacks its line or is listed twice: give --format adjacency if that is meant")}
		}
		return errNotThis
	}
	once := b.oneSided()
	b.proven = len(once) == 0 || colons
	if len(once) == 0 || len(once) == len(b.edges) || b.file.Directed {
		return nil
	}
	u, v := once[0][0], once[0][1]
	err := lineOf[u].errorf("%s lists %s but is not listed back, unlike other edges: %s", b.labels[u], b.labels[v], needsDirected)
	if colons || long && b.nearlySymmetric() {
		return nearMiss{err}
	}
	return err
}

var notAWord = regexp.MustCompile(`[^\pL\pN_ .]`)

// headedList matches a label and a colon that is not within a label or an attribute.
var headedList = regexp.MustCompile(`^[^:,;{(\t]*:(\s[^:]*)?$|^\s*\d+:[\d\s,;]*$`)
