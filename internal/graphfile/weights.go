package graphfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/lattice"
)

// A weighing is the weight that a file gives an edge, as it is written.
type weighing struct {
	edge [2]int // as it is listed
	way  way
	line int // or 0 if that is unknown
	text string
}

// weigh notes the weight of an edge. It is read only if weights are wanted. A parallel edge needs a Boltzmann weight of its own.
func (b *builder) weigh(w weighing) {
	if b.file.wantsWeights() && w.edge[0] != w.edge[1] && (w.text != "" || b.file.Factors) && b.file.room.refused == nil {
		b.weighings = append(b.weighings, w)
	}
}

// checkWeighable refuses a file that gives its edges no weights, or does not say which they are.
func (b *builder) checkWeighable() error {
	if b.unweighable == nil && len(b.edges) > 0 && !slices.ContainsFunc(b.weighings, func(w weighing) bool { return w.text != "" }) {
		return errors.New("it gives its edges no weights: add a third column of numbers, or whatever its format has for them")
	}
	return b.unweighable
}

func (b *builder) refuseWeight(w weighing, format string, args ...any) error {
	err := fmt.Errorf("the edge %.30s:%.30s %s", b.labels[w.edge[0]], b.labels[w.edge[1]], fmt.Sprintf(format, args...))
	if w.line > 0 {
		return line{number: w.line}.errorf("%v", err)
	}
	return err
}

// weights returns the weight of each edge.
func (b *builder) weights() ([]int, error) {
	if err := b.checkWeighable(); err != nil {
		return nil, err
	}
	known := map[[2]int]int{}
	for _, w := range b.weighings {
		x, ok := wholeWeight(w.text)
		if !ok {
			return nil, b.refuseWeight(w, "has the weight %.30q: give whole numbers from 0 to %d, scaled if need be", w.text, lattice.MaxWeight)
		}
		key := b.key(w.edge[0], w.edge[1])
		if earlier, again := known[key]; again && earlier != x {
			return nil, b.refuseWeight(w, "has the weight %d, and earlier %d: give it one", x, earlier)
		}
		known[key] = x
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
	thousands       = lazily(`^[1-9]\d{0,2}[.,]\d{3}$`)
	weightAttribute = lazily(`(?i)^\{(?:.*[,\s])?["']?weight["']?\s*:\s*([^,}\s]+)`)
)

// wholeWeight also reads 3.0 and 3e0, as programs write whole numbers.
func wholeWeight(text string) (int, bool) {
	text = strings.TrimSpace(text)
	x, ok := entry(text)
	return int(min(x, lattice.MaxWeight)), ok && x == math.Trunc(x) && x <= lattice.MaxWeight && !thousands().MatchString(text)
}

// findWeights finds the column that holds the weights: the one that is headed so, or else the only one that is no key.
func (e *edgeList) findWeights(widest row) {
	var left []int
	best := len(weightHeadings)
	for column, field := range widest.fields {
		heading := e.heading(column)
		if rank := slices.Index(weightHeadings, heading); rank >= 0 && rank < best {
			e.weight, best = column, rank
		}
		other := e.headings != nil && (keyHeading().MatchString(heading) || wayColumns[heading] != nil || field != "" && !isNumber(field))
		if column != e.source && column != e.target && !other {
			left = append(left, column)
		}
	}
	if e.weight < 0 && len(left) == 1 {
		e.weight = left[0]
	} else if e.weight < 0 && len(left) > 1 {
		e.unweighable = widest.errorf("%.40q has several columns that may be the weights: head one of them weight, or give --columns FROM,TO,WEIGHT", widest.text)
	}
}

// weightIn returns the weight in a field, which may be networkx's attributes of an edge.
func weightIn(field string) string {
	if field == "None" || strings.HasPrefix(field, "{") {
		return cell(weightAttribute().FindStringSubmatch(field), 1)
	}
	return field
}
