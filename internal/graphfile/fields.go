package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A row is a line cut into fields.
type row struct {
	line
	fields []string
	// twoWay is set if a sign between the ends of an edge says that it has no direction.
	twoWay bool
}

// Separators that stand for more than one character.
const (
	bySpace = ' '
	byAny   = 0
)

// split cuts a line at a separator, but not within quotes or brackets, so that
// "(0, 1)" and "{'weight': 2}" stay whole. It drops a comment at the end and
// empty fields after the last. encoding/csv knows neither brackets nor spaces.
func split(text string, separator rune) (fields []string) {
	loose := separator == bySpace || separator == byAny
	var field strings.Builder
	end := func() {
		if word := strings.Join(strings.Fields(field.String()), " "); word != "" || !loose {
			fields = append(fields, word)
		}
		field.Reset()
	}
	depth, quoted, blank, previous := 0, false, true, ' '
	brackets := strings.ContainsAny(text, ")]}")
scan:
	for i, r := range text {
		switch {
		case r == '"' && depth == 0 && (quoted || blank || previous == '"'):
			if quoted = !quoted; quoted && previous == '"' && !blank {
				field.WriteRune(r)
			}
		case quoted:
			field.WriteRune(r)
		case depth == 0 && (r == separator || loose && unicode.IsSpace(r) || separator == byAny && (r == ',' || r == ';')):
			end()
			blank, previous = true, r
			continue
		case r == '#' && depth == 0 && unicode.IsSpace(previous) && (len(fields) >= 2 || len(fields) == 1 && !blank && strings.HasPrefix(text[i:], "# ")):
			break scan
		default:
			if brackets && strings.ContainsRune("([{", r) {
				depth++
			} else if depth > 0 && strings.ContainsRune(")]}", r) {
				depth--
			}
			field.WriteRune(r)
		}
		blank, previous = blank && unicode.IsSpace(r), r
	}
	for end(); len(fields) > 0 && fields[len(fields)-1] == ""; {
		fields = fields[:len(fields)-1]
	}
	return fields
}

var (
	number         = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	severalNumbers = regexp.MustCompile(`^[\d.+-]+( [\d.+-]+)+$`)
	separatorHint  = regexp.MustCompile(`(?i)^"?sep=(.)"?$`)
	// emptyRow also matches the rule in a table that is drawn in characters.
	emptyRow = regexp.MustCompile(`^[\s,;"]*$|^[\s|+:]*([-=─]{3,}[\s|+:]*)+$|^\s*\|(\s*:?-+:?\s*\|)+$`)
)

// findSeparator returns the first of tab, semicolon, comma and space that
// divides most of a file's last lines.
func findSeparator(lines []line) rune {
	sample := lines[max(len(lines)/4, len(lines)-200):]
	for _, separator := range []rune{'\t', ';', ',', '|', bySpace} {
		divided := 0
		for _, l := range sample {
			if fields := split(l.text, separator); len(fields) >= 2 && (separator == bySpace || !spacedInstead(l.text, fields)) {
				divided++
			}
		}
		if 2*divided > len(sample) {
			return separator
		}
	}
	return byAny
}

// spacedInstead reports whether a line is divided by spaces though it has
// another separator in it, as "1,1 1,2" and "1 2 0,5" are.
func spacedInstead(text string, fields []string) bool {
	if slices.ContainsFunc(fields, severalNumbers.MatchString) {
		return !severalNumbers.MatchString(fields[0]) || !severalNumbers.MatchString(fields[1])
	}
	words := split(text, bySpace)
	inner := func(word string) bool {
		return strings.Contains(strings.Trim(word, ","), ",") && !strings.Contains(text, `"`)
	}
	return len(words) >= 2 && strings.Count(text, ",") == len(fields)-1 && !strings.ContainsAny(text, "\t;") &&
		(inner(words[0]) && inner(words[1]) || len(words) == 3 && !strings.Contains(words[0]+words[1], ",") && number.MatchString(words[2]))
}

// rowsOf cuts lines into fields.
func rowsOf(lines []line, separator rune) (rows []row) {
	for _, l := range lines {
		fields := split(l.text, separator)
		// Between numbers any separator will do, whatever the other lines have.
		if len(fields) == 1 {
			if other := split(l.text, byAny); len(other) > 1 && number.MatchString(other[0]) && number.MatchString(other[1]) {
				fields = other
			}
		}
		if len(fields) > 0 {
			rows = append(rows, row{line: l, fields: fields})
		}
	}
	return rows
}

// whole returns the value of a field that is all digits, or -1.
func whole(field string) int {
	n, err := strconv.ParseUint(field, 10, 31)
	if err != nil {
		return -1
	}
	return int(n)
}
