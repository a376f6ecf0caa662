package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// This file has the reasons for which rows may not be the edge list they seem.

// doubtColumns refuses further columns unless they can be shown to hold no
// vertices. One column of numbers that could be vertices is a guess at weights,
// which holds only if no other format fits the file.
func (e *edgeList) doubtColumns() error {
	if e.declared {
		return nil
	}
	numeric := !slices.ContainsFunc(e.labels, func(label string) bool { return !number.MatchString(label) })
	wholes := !slices.ContainsFunc(e.labels, func(label string) bool { return whole(label) < 0 })
	columns, uneven := 0, false
	for _, r := range e.rows {
		columns, uneven = max(columns, len(r.fields)), uneven || len(r.fields) != len(e.rows[0].fields)
	}
	long := e.rows[slices.IndexFunc(e.rows, func(r row) bool { return len(r.fields) == columns })]
	refusal := long.errorf("%.40q has more than the two ends of an edge, and the rest may be vertices too: save one edge a line, "+
		"with quotes around labels that have spaces; --format edges would drop all but two columns", long.text)
	if len(e.rows) == 1 && columns > 3 || columns > maxColumns {
		return refusal
	}
	likely := 0 // columns of nothing but labels
	for column := e.target + 1; column < columns; column++ {
		c := e.survey(column)
		switch {
		case column < len(e.headings) && attributeHeading.MatchString(e.headings[column]):
		case c.labels == 0 && !numeric && !c.numbers && !c.attributes && (uneven && e.spaced() || strings.HasPrefix(e.labels[0], "(")):
			return refusal
		case c.labels == 0 && (!wholes || !c.wholes), wholes && c.numbers && !c.wholes:
		case !numeric || uneven || 4*e.sameWayRepeats() > len(e.rows):
			return refusal
		default:
			e.guessed = true
			if !c.constant && 4*c.labels > 3*len(e.rows) {
				likely++
			}
		}
	}
	if likely > 1 {
		return refusal
	}
	return nil
}

const maxColumns = 64

func (e *edgeList) spaced() bool { return e.table.separator == bySpace || e.table.separator == byAny }

// A columnSurvey says how many of a column's fields are labels, and what all are.
type columnSurvey struct {
	labels                                int
	numbers, wholes, attributes, constant bool
}

func (e *edgeList) survey(column int) columnSurvey {
	c, first := columnSurvey{numbers: true, wholes: true, attributes: true, constant: true}, ""
	for _, r := range e.rows {
		if column >= len(r.fields) || r.fields[column] == "" {
			continue
		}
		field := r.fields[column]
		if _, known := e.index[field]; known {
			c.labels++
		}
		first, c.wholes = cmp.Or(first, field), c.wholes && whole(field) >= 0
		c.numbers, c.constant = c.numbers && (c.wholes || number.MatchString(field)), c.constant && field == first
		c.attributes = c.attributes && (field[0] == '{' || field == "None")
	}
	return c
}

// sameWayRepeats counts the rows whose two ends an earlier row has in that order.
// Coordinates and the rows of a matrix have many.
func (e *edgeList) sameWayRepeats() int { return max(0, len(e.rows)-len(e.listed)) }

// doubtPairs refuses labels that look like edges themselves, unless they are used
// as vertices are: more than once.
func (e *edgeList) doubtPairs() error {
	for _, r := range e.rows {
		for _, label := range []string{r.fields[e.source], r.fields[e.target]} {
			if attributes.MatchString(label) && (label != "{}" || !slices.ContainsFunc(e.labels, setLike.MatchString)) {
				return r.errorf("%.30q is an edge's attributes and no vertex, as in networkx's multiline lists: save a list of edges", label)
			}
			if strings.Count(label, "(")+strings.Count(label, "[") != strings.Count(label, ")")+strings.Count(label, "]") || strings.HasSuffix(label, ":") ||
				strings.Contains(label, ": ") && whole(r.fields[e.target]) >= 0 && headedList.MatchString(r.text) {
				return r.errorf("%.30q does not look like a label: mend it, or %s", label, ifEdges)
			}
		}
	}
	isPair := func(label string) bool { return pairLike.MatchString(label) && strings.Contains(label, ",") }
	if !e.table.bracketed && !slices.ContainsFunc(e.rows, func(r row) bool { return !isPair(r.fields[e.source]) || isPair(r.fields[e.target]) }) {
		return e.rows[0].errorf("%.40q may be a pair with a remark: remove that, or %s", e.rows[0].text, ifEdges)
	}
	first := e.rows[0]
	if !e.table.bracketed && len(e.labels) == 2*len(e.rows) && pairLike.MatchString(e.labels[0]) && pairLike.MatchString(e.labels[1]) {
		return first.errorf("%.40q may be one edge or two: give --format edges or --format pairs", first.text)
	}
	return nil
}

var (
	pairLike   = regexp.MustCompile(`^[(\[{]\w+, ?\w+[)\]}]$|^\w+-\w+$`)
	setLike    = regexp.MustCompile(`^\{[^:]+\}$`)
	attributes = regexp.MustCompile(`^\{(.*:.*)?\}$`)
)

// doubtFirstRow refuses a header with no edge below it, and a last row that may mark the end.
func (e *edgeList) doubtFirstRow() error {
	first, body := e.rows[0], e.rows[1:]
	if len(body) == 0 && e.headings == nil && (len(first.fields) > 2 && shortHeadings.MatchString(strings.Join(first.fields, " ")) ||
		slices.ContainsFunc(first.fields, sourceHeading.MatchString) && slices.ContainsFunc(first.fields, targetHeading.MatchString)) {
		return first.errorf("there is a header and no edge below it: add the edges, or %s", ifEdges)
	}
	if e.headings != nil || e.table.bracketed || len(body) < 2 {
		return nil
	}
	if last := body[len(body)-1]; last.fields[0] == last.fields[1] && slices.Contains([]string{"0", "-1"}, last.fields[0]) && e.hasLoneVertex() {
		return last.errorf("%q may mark the end, or be a vertex with no edge: remove it, or %s", last.text, ifEdges)
	}
	return nil
}

var (
	totalRow = regexp.MustCompile(`(?i)^(grand )?(total|sum)\b`)
	noValue  = regexp.MustCompile(`(?i)^(nan|n/?a|null|-?inf(inity)?|#.*[!?A])$`)
)

// doubtLabels refuses two spellings of one number or word, and words among numbers
// that stand alone, as a total, a repeated header or a missing value does.
func (e *edgeList) doubtLabels() error {
	values, folded, words := map[float64]string{}, map[string]string{}, 0
	for _, label := range e.labels {
		if !number.MatchString(label) {
			words++
		}
	}
	for _, r := range e.rows {
		ends := []string{r.fields[e.source], r.fields[e.target]}
		if e.declared && strings.EqualFold(ends[0], e.headings[e.source]) && strings.EqualFold(ends[1], e.headings[e.target]) || e.source > 0 && totalRow.MatchString(r.fields[0]) ||
			2*words < len(e.labels) && slices.ContainsFunc(ends, noValue.MatchString) ||
			words <= 2 && len(e.labels) > 2*words && longWord.MatchString(ends[0]) && r.number == e.rows[len(e.rows)-1].number && e.index[ends[0]] >= len(e.labels)-2 {
			return r.errorf("%.40q does not look like the other edges: make it a # comment, or %s", r.text, ifEdges)
		}
		for _, label := range ends {
			if value, err := strconv.ParseFloat(label, 64); err == nil && words == 0 && value < 1<<53 {
				if other, ok := values[value]; ok && other != label {
					return r.errorf("%s and %s may be one vertex or two: spell them alike, or %s", other, label, ifEdges)
				}
				values[value] = label
			}
			plain := strings.ToLower(strings.TrimRight(norm.NFKC.String(label), ".,;"))
			if other, ok := folded[plain]; ok && other != label && (len(label) > 2 || !strings.EqualFold(other, label)) {
				return r.errorf("%q and %q may be one vertex or two: spell them alike, or %s", other, label, ifEdges)
			}
			folded[plain] = label
		}
	}
	return nil
}
