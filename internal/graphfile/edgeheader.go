package graphfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	sourceHeading = regexp.MustCompile(`(?i)^(source|src|from|start|origin|tail)([ _-]?(id|node|vertex|name|label|node_?id))?$|^(node|vertex|end|endpoint|id|v)[ _-]?[1a]$`)
	targetHeading = regexp.MustCompile(`(?i)^(target|tgt|dst|dest|destination|to|end|head)([ _-]?(id|node|vertex|name|label|node_?id))?$|^(node|vertex|end|endpoint|id|v)[ _-]?[2b]$`)
	heading       = regexp.MustCompile(`\pL\pL|^[wW]$`)
	shortHeadings = regexp.MustCompile(`(^| )(u v|i j)( |$)`)
	// indexHeading is that of a column that numbers the edges, and attributeHeading
	// that of any other which holds no vertex.
	indexHeading     = regexp.MustCompile(`(?i)^(|#|id|idx|index|nr?|no\.?|number|row|key|edge([ _-]?(id|no\.?|number))?|unnamed: 0)$`)
	attributeHeading = regexp.MustCompile(`(?i)^(w|.*(weight|cost|length|dist|capacity|time|date|year|type|kind|label|colou?r|value|count|strength|score|sign).*)$`)
)

// skipPreamble drops a title and a header row.
func (e *edgeList) skipPreamble() {
	for skip := min(maxPreamble, len(e.rows)-1); skip > 0; skip-- {
		head, body := e.rows[:skip], e.rows[skip:]
		last := head[skip-1].fields
		source, target := slices.IndexFunc(last, sourceHeading.MatchString), slices.IndexFunc(last, targetHeading.MatchString)
		lower := strings.ToLower(strings.Join(last, " "))
		if source < 0 || target < 0 {
			if pair := shortHeadings.FindStringIndex(lower); pair != nil && len(last) > 2 {
				source = strings.Count(lower[:pair[0]+1], " ")
				target = source + 1
			}
		}
		named := source >= 0 && target >= 0 && source != target && max(source, target) < len(last)
		if !named {
			source, target = 0, 1
		}
		labels, numeric := map[string]bool{}, true
		for _, r := range body {
			for _, column := range []int{source, target} {
				if column < len(r.fields) {
					labels[r.fields[column]], numeric = true, numeric && number.MatchString(r.fields[column])
				}
			}
		}
		// v1 and v2 are no headings among v3 and v4.
		named = named && !labels[last[source]] && !labels[last[target]] && !labels[strings.TrimSuffix(last[source], "1")+"3"]
		columns := len(body[0].fields)
		weighted := columns > 2 && len(last) == columns && number.MatchString(body[0].fields[2]) && heading.MatchString(last[2])
		foreign := func(r row) bool {
			return strings.ContainsFunc(r.fields[0]+r.text, unicode.IsLetter) && !labels[r.fields[0]] && (len(r.fields) < 2 || !labels[r.fields[1]])
		}
		titled := func(r row) bool {
			return foreign(r) && (named || weighted || numeric && !number.MatchString(r.fields[0]) || len(r.fields) != columns && len(r.words()) > 1)
		}
		if slices.ContainsFunc(head[:skip-1], func(r row) bool { return !titled(r) }) || !named && !titled(head[skip-1]) {
			continue
		}
		// Before numbers, several lines of two words are edges like any others.
		if !named && slices.ContainsFunc(head[:skip-1], func(r row) bool { return len(r.fields) == columns && !strings.Contains(r.fields[0], " ") }) {
			continue
		}
		for _, r := range head {
			e.notef("line %d, %.40q, was taken as a title or header", r.number, r.text)
		}
		e.rows, e.source, e.target, e.declared = body, source, target, named
		e.headingLine = head[skip-1].line
		if named || len(last) == columns {
			e.headings = last
		}
		if !named && len(e.headings) > 2 && indexHeading.MatchString(last[0]) {
			e.source, e.target = 1, 2
		}
		return
	}
}

// skipRowNames finds a first column that has no heading, as R and pandas print the names of rows.
func (e *edgeList) skipRowNames() error {
	names := map[string]bool{}
	for _, r := range e.rows {
		if len(r.fields) != len(e.headings)+1 || names[r.fields[0]] {
			return nil
		}
		names[r.fields[0]] = true
	}
	if !e.declared || len(e.rows) < 2 {
		return nil
	}
	first := e.rows[0]
	indented, quoted := unicode.IsSpace(rune(e.headingLine.text[0])), strings.HasPrefix(first.text, `"`) && whole(first.fields[0]) >= 0
	if indented || quoted || !number.MatchString(first.fields[len(e.headings)]) && whole(first.fields[0]) >= 0 {
		e.source, e.target, e.headings = e.source+1, e.target+1, append([]string{""}, e.headings...)
	} else if whole(first.fields[0]) >= 0 && !e.table.stated {
		return e.headingLine.errorf("%.40q has one heading too few, so column 1 may name the rows: head every column, or give --format edges if it does not", e.headingLine.text)
	}
	return nil
}
