package graphfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// A weighing is the weight that a file gives an edge, as it is written.
type weighing struct {
	edge [2]int // by its key
	line int    // or 0 if that is unknown
	text string
}

// weigh notes the weight of an edge. It is read only if weights are wanted.
func (b *builder) weigh(u, v, line int, text string) {
	if u != v && text != "" && b.file.room.refused == nil {
		b.weighings = append(b.weighings, weighing{b.key(u, v), line, text})
	}
}

func (b *builder) refuseWeight(w weighing, format string, args ...any) error {
	err := fmt.Errorf("the edge %.30s:%.30s %s", b.labels[w.edge[0]], b.labels[w.edge[1]], fmt.Sprintf(format, args...))
	if w.line > 0 {
		return line{number: w.line}.errorf("%v", err)
	}
	return err
}

// weights returns that of each edge.
func (b *builder) weights() ([]int, error) {
	if b.unweighable != nil {
		return nil, b.unweighable
	} else if len(b.weighings) == 0 && len(b.edges) > 0 {
		return nil, errors.New("it gives its edges no weights: add a third column of whole numbers, or whatever its format has for them")
	}
	known := map[[2]int]int{}
	for _, w := range b.weighings {
		x, ok := wholeWeight(w.text)
		if !ok {
			return nil, b.refuseWeight(w, "has the weight %.30q: give whole numbers from 0 to %d, scaled if need be", w.text, MaxWeight)
		}
		if earlier, again := known[w.edge]; again && earlier != x {
			return nil, b.refuseWeight(w, "has the weight %d, and earlier %d: give it one", x, earlier)
		}
		known[w.edge] = x
	}
	links := b.links()
	weights := make([]int, len(links))
	for i, e := range links {
		x, found := known[b.key(e[0], e[1])]
		if !found {
			return nil, b.refuseWeight(weighing{edge: e}, "has no weight, and others have: give every edge one")
		}
		weights[i] = x
	}
	return weights, nil
}

var (
	// thousands is what a spreadsheet may have written for 1000 times as much, or for a decimal.
	thousands       = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	weightAttribute = regexp.MustCompile(`(?i)^\{(?:.*[,\s])?["']?weight["']?\s*:\s*([^,}\s]+)`)
	weightHeading   = regexp.MustCompile(`(?i)^(w|wt|(edge[ _-]?)?weights?)$`)
)

// wholeWeight also reads 3.0 and 3e0, as programs write whole numbers.
func wholeWeight(text string) (int, bool) {
	text = strings.TrimSpace(text)
	x, ok := entry(text)
	return int(min(x, MaxWeight)), ok && x == math.Trunc(x) && x <= MaxWeight && !thousands.MatchString(text)
}

// weightColumn returns the column that holds the weights: the one that is headed so, or else the only one
// that is left. If there are several it says so, and returns -1.
func (e *edgeList) weightColumn() int {
	var left []int
	widest := slices.MaxFunc(e.rows, func(a, b row) int { return len(a.fields) - len(b.fields) })
	for column := range widest.fields {
		headed := column < len(e.headings)
		switch {
		case column == e.source || column == e.target || headed && indexHeading.MatchString(e.headings[column]):
		case headed && weightHeading.MatchString(e.headings[column]):
			return column
		default:
			left = append(left, column)
		}
	}
	if len(left) > 1 {
		e.unweighable = widest.errorf("%.40q has several columns that may be the weights: head one of them weight, as in source,target,weight", widest.text)
	}
	if len(left) != 1 {
		return -1
	}
	return left[0]
}

// readWeights notes those of an edge list that has been read.
func (e *edgeList) readWeights() {
	if len(e.rows) == 0 {
		return
	}
	column := e.weightColumn()
	if column < 0 {
		return
	}
	for _, r := range e.rows {
		if column >= len(r.fields) {
			continue
		}
		text := r.fields[column]
		if match := weightAttribute.FindStringSubmatch(text); match != nil {
			text = match[1]
		} else if attributes.MatchString(text) || text == "None" {
			continue
		}
		u, v := e.index[r.fields[e.source]], e.index[r.fields[e.target]]
		e.weigh(u, v, r.number, text)
		if r.twoWay {
			e.twoWay(u, v)
		}
	}
	e.notef("columns %d and %d were taken as the ends of each edge, and column %d as its weight", e.source+1, e.target+1, column+1)
}
