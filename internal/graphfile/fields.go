package graphfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A row is a line cut into fields.
type row struct {
	line
	fields []string
	way    way
}

func (r row) field(column int) string { return cell(r.fields, column) }

// cell returns the text in a column, or "" if there is none.
func cell(texts []string, column int) string {
	if column < 0 || column >= len(texts) {
		return ""
	}
	return texts[column]
}

// Separators that stand for more than one character.
const (
	bySpace = ' '
	byAny   = 0
)

var separators = []rune{'\t', ';', ',', '|', bySpace}

// cutOutside cuts a text at the characters that are in no brackets, and in none of the quotes. It also
// returns how many brackets stay open, or -1 if one closes too soon.
func cutOutside(text, quotes string, isCut func(rune) bool) (parts []string, depth int) {
	start, quote, previous := 0, rune(0), ' '
	for i, r := range text {
		switch {
		case quote != 0 && (r == quote || r == '\n'):
			quote = 0
		case quote != 0:
		case strings.ContainsRune(quotes, r) && !unicode.IsLetter(previous) && !unicode.IsDigit(previous):
			quote = r
		case strings.ContainsRune("([{", r) && depth >= 0:
			depth++
		case strings.ContainsRune(")]}", r) && depth >= 0:
			depth--
		}
		if depth <= 0 && quote == 0 && isCut(r) {
			parts, start = append(parts, text[start:i]), i+utf8.RuneLen(r)
		}
		previous = r
	}
	return append(parts, text[start:]), depth
}

// remark matches a comment after the fields of a line.
var remark = lazily(`^(\s*\S.*?)\s# [^"]*$|^(\s*[^\s,;]+[\s,;]+[^\s,;]+.*?)\s#[^"]*$`)

// split cuts a line that has no header at a separator, but not within quotes or brackets, so that "(0, 1)" and
// "{'weight': 2}" stay whole. It drops a comment at the end and empty fields after the last.
func split(text string, separator rune) (fields []string) {
	if strings.Contains(text, "#") {
		text = remark().ReplaceAllString(text, "$1$2")
	}
	loose := separator == bySpace || separator == byAny
	parts, _ := cutOutside(text, `"`, func(r rune) bool {
		return r == separator || loose && unicode.IsSpace(r) || separator == byAny && (r == ',' || r == ';')
	})
	for _, part := range parts {
		if part = strings.TrimSpace(part); len(part) > 1 && part[0] == '"' && part[len(part)-1] == '"' {
			part = strings.ReplaceAll(part[1:len(part)-1], `""`, `"`)
		}
		if part != "" || !loose {
			fields = append(fields, strings.Join(strings.Fields(part), " "))
		}
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

var (
	number         = lazily(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	severalNumbers = lazily(`^[\d.+-]+( [\d.+-]+)+$`)
	separatorHint  = lazily(`(?i)^"?sep=(.)"?$`)
	// emptyRow also matches the rule in a table that is drawn in characters.
	emptyRow = lazily(`^[\s,;"]*$|^[\s|+:]*([-=─]{3,}[\s|+:]*)+$|^\s*\|(\s*:?-+:?\s*\|)+$`)
)

// findSeparator returns the first of tab, semicolon, comma and space that
// divides most of a file's last lines.
func findSeparator(lines []line) rune {
	sample := lines[max(len(lines)/4, len(lines)-200):]
	for _, separator := range separators {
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
	if slices.ContainsFunc(fields, severalNumbers().MatchString) {
		return !severalNumbers().MatchString(fields[0]) || !severalNumbers().MatchString(fields[1])
	}
	words := split(text, bySpace)
	inner := func(word string) bool {
		return strings.Contains(strings.Trim(word, ","), ",") && !strings.Contains(text, `"`)
	}
	return len(words) >= 2 && strings.Count(text, ",") == len(fields)-1 && !strings.ContainsAny(text, "\t;") &&
		(inner(words[0]) && inner(words[1]) || len(words) == 3 && !strings.Contains(words[0]+words[1], ",") && number().MatchString(words[2]))
}

// rowsOf cuts lines into fields.
func rowsOf(lines []line, separator rune) (rows []row) {
	for _, l := range lines {
		fields := split(l.text, separator)
		// Between numbers any separator will do, whatever the other lines have.
		if len(fields) == 1 {
			if other := split(l.text, byAny); len(other) > 1 && number().MatchString(other[0]) && number().MatchString(other[1]) {
				fields = other
			}
		}
		if len(fields) > 0 {
			rows = append(rows, row{line: l, fields: fields})
		}
	}
	return rows
}

func isNumber(field string) bool { return whole(field) >= 0 || number().MatchString(field) }

// whole returns the value of a field that is all digits, or -1.
func whole(field string) int {
	n, err := strconv.ParseUint(field, 10, 31)
	if err != nil {
		return -1
	}
	return int(n)
}
