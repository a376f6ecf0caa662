package graphfile

// This file guesses the format of a file for which the user has named none.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
)

var foreignMark = lazily(`(?i)^\s*(\*vertices\s+\d|graph\s*\[\s*$|graph\s*\[\s*\pL+\s|\{\s*["']?\w+["']?\s*:)`)

// findMark returns the marked format of the file, if it has one.
func (f *reader) findMark() (string, error) {
	if f.looksLikeGraph6() {
		return "graph6", nil
	} else if f.looksLikePlantri() {
		return "plantri", nil
	}
	for i, l := range f.lines {
		if !strings.ContainsFunc(l.text, func(r rune) bool { return r > '9' }) {
			continue // no mark is all digits, and most lines are
		}
		for _, format := range markedFormats {
			if format.mark != nil && (format.within == 0 || i < format.within) && format.mark().MatchString(strings.TrimSpace(l.text)) {
				return format.name, nil
			}
		}
		if i+1 < len(f.lines) && strings.TrimSpace(f.lines[i+1].text) == "{" && dotStart().MatchString(l.text) {
			return "dot", nil
		}
		if i < 4 && foreignMark().MatchString(l.text) {
			return "", l.errorf("%.30q begins a format that is not read, such as GML, Pajek or a dictionary: save a list of edges", l.text)
		}
	}
	if f.looksLikeDIMACS() {
		return "dimacs", nil
	}
	return "", nil
}

// A nearMiss is the error of a file that has the shape of a format and fails one
// of its checks. It is more likely a faulty file of that format than another.
type nearMiss struct{ error }

func isNear(err error) bool { return errors.As(err, new(nearMiss)) }

// missed returns an error, which is a nearMiss just if near is set.
func missed(err error, near bool) error {
	if err != nil && near {
		return nearMiss{err}
	} else if miss, ok := err.(nearMiss); ok {
		return missed(miss.error, false)
	}
	return err
}

// readTable reads a table by its header, or else in the named format, or else in whichever fits.
func (f *reader) readTable(name string) (*reading, error) {
	t, err := f.table(name)
	if err != nil {
		return nil, err
	}
	if name == "" || name == "edges" {
		if r, err := t.readByHeader(); r != nil || err != nil {
			return r, err
		}
	}
	if err := t.cut(name); err != nil {
		return nil, err
	}
	var readings []*reading
	var plain, near error
	for _, format := range tableFormats {
		if name != "" && name != format.name && (name != pairsFormat || format.name != "edges") {
			continue
		}
		r := t.newReading(format.name)
		if t.bracketed && format.name == "edges" {
			r.format = pairsFormat
		}
		err := format.read(t, r)
		if err == nil {
			err = t.checkComments(r)
		}
		if isNear(err) {
			near = cmp.Or(near, err)
		} else if err != nil {
			plain = cmp.Or(plain, err)
		} else {
			readings = append(readings, r)
		}
	}
	if len(readings) == 0 {
		return nil, cmp.Or(near, plain)
	}
	return t.onlyGraph(readings, near)
}

// onlyGraph returns the first of the readings, if those that are likely give one graph. near is any nearMiss of another format.
func (t *table) onlyGraph(readings []*reading, near error) (*reading, error) {
	if slices.ContainsFunc(readings, func(r *reading) bool { return r.proven }) {
		readings = slices.DeleteFunc(readings, func(r *reading) bool { return !r.proven && (r.guessed || r.loops+r.repeated > 0) })
	} else if near != nil && len(t.rows[len(t.rows)-1].fields) <= 3 {
		return nil, fmt.Errorf("%w; %s", near, ifEdges)
	} else if near != nil {
		return nil, near
	}
	first := readings[0]
	for _, other := range readings[1:] {
		if !first.same(other.builder) {
			return nil, t.rows[0].errorf("it can be read in two ways: give --format %s for %s and %s, or --format %s for %d and %d",
				first.format, english.Plural(len(first.labels), "vertex", ""), english.Plural(len(first.edges), "edge", ""), other.format, len(other.labels), len(other.edges))
		}
	}
	return first, nil
}

var konectBipartite = lazily(`^%\s*bip\b`)

// refuseForeign refuses the formats that look like a list of edges, and mean something else.
func (t *table) refuseForeign() error {
	for _, l := range t.comments {
		if konectBipartite().MatchString(l.text) {
			return l.errorf("it is one of KONECT's bipartite networks, which number each side from 1: give the two sides different labels, and remove this line")
		}
	}
	rule := slices.IndexFunc(t.comments, func(l line) bool { return l.text == "#" && l.number > t.lines[0].number })
	if rule < 0 || t.lines[len(t.lines)-1].number < t.comments[rule].number {
		return nil
	}
	declared := map[string]bool{}
	for _, l := range t.lines {
		words := l.words()
		if l.number < t.comments[rule].number {
			declared[words[0]] = true
		} else if len(words) < 2 || !declared[words[0]] || !declared[words[1]] {
			return nil
		}
	}
	return t.comments[rule].errorf("vertices, a # and then edges are the Trivial Graph Format, which is not read: keep only the edges, or remove the # if all are edges")
}
