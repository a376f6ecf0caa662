package graphfile

import (
	"cmp"
	"slices"
	"strings"
)

// This file reads the columns of a table that say in which direction an edge leads.

// A way is the directions in which a row says that its edge may be taken.
type way int

const (
	unsaid way = iota
	forward
	backward
	bothWays
	closed
)

func waysIn(lists map[way]string) map[string]way {
	ways := map[string]way{}
	for w, words := range lists {
		for _, word := range strings.Split(words, ",") {
			ways[word] = w
		}
	}
	return ways
}

const yes, no = "yes,y,true,1,1.0", "no,n,false,0,0.0"

var (
	// wayMarks mean the same in any column.
	wayMarks = waysIn(map[way]string{forward: "directed,->", backward: "<-", bothWays: "undirected,<->"})
	oneWay   = waysIn(map[way]string{forward: yes + ",ft,forward", backward: "-1,tf,reverse,backward", bothWays: no + ",,b,both"})
	twoWay   = waysIn(map[way]string{forward: no, bothWays: yes})
	// A direction may also be north or inbound, which leaves the graph as it is.
	direction = waysIn(map[way]string{
		forward: "forward,ft,oneway,one-way,one way,one_way", backward: "back,backward,reverse,tf",
		bothWays: "both,twoway,two-way,two way,two_way,bidirectional",
	})
	// wayColumns has the values that a column may have, by the words of its heading.
	wayColumns = map[string]map[string]way{
		"oneway": oneWay, "one way": oneWay, "is oneway": oneWay, "is one way": oneWay, "directed": oneWay, "is directed": oneWay,
		"twoway": twoWay, "two way": twoWay, "is two way": twoWay, "both ways": twoWay, "bidirectional": twoWay, "is bidirectional": twoWay, "undirected": twoWay,
		"direction": direction, "dir": direction,
	}
	reverseCostHeading = lazily(`^(r|(rev|reverse|back|backward) ?)(cost|weight|length)$|^(cost|weight|length) (rev|reverse|back|backward)$`)
	costHeading        = lazily(`^(forward )?(cost|weight)( forward)?$`)
	switchHeading      = lazily(`^(is )?(in service|(br )?status|active|enabled|disabled|open|closed|blocked)$`)
	switchedOff        = lazily(`(?i)^(no|n|false|0|0\.0|off|closed|inactive|disabled)$`)
)

// findWays sets the way of each row from the columns that give it. It refuses a column that may take edges out.
func (e *edgeList) findWays(columns int) (err error) {
	for column := 0; column < columns && err == nil; column++ {
		switch heading := e.heading(column); {
		case column == e.source || column == e.target:
		case reverseCostHeading().MatchString(heading):
			err = e.findWaysByCost(column)
		case switchHeading().MatchString(heading):
			err = e.refuseSwitch(column)
		default:
			err = e.findWaysByMark(column, wayColumns[heading])
		}
	}
	return err
}

// findWaysByMark reads a column that has the given values, or that may have wayMarks if there are none.
func (e *edgeList) findWaysByMark(column int, values map[string]way) error {
	for i, r := range e.rows {
		mark := strings.ToLower(r.field(column))
		w := cmp.Or(values[mark], wayMarks[mark])
		if compass := values["forward"] != unsaid && values["yes"] == unsaid && !isNumber(mark); w == unsaid && values != nil && !compass {
			return r.errorf("%.30q in the column %.30q does not say which way the edge leads: head the column oneway, and write yes or no", mark, e.headings[column])
		} else if w != unsaid && r.way != unsaid && w != r.way {
			return r.errorf("%.40q gives the direction of its edge twice: keep one column for it", r.text)
		}
		e.rows[i].way = cmp.Or(w, r.way)
	}
	return nil
}

// findWaysByCost gives each direction a row of its own. As in pgRouting, a negative cost closes it.
func (e *edgeList) findWaysByCost(reverse int) error {
	e.weight = slices.IndexFunc(e.headings, func(heading string) bool { return costHeading().MatchString(wordsOf(heading)) })
	var rows []row
	for _, r := range e.rows {
		if !isNumber(r.field(e.weight)) || !isNumber(r.field(reverse)) || r.way != unsaid {
			return r.errorf("the column %.30q needs a number in each row, as does one headed cost, and no other column may give a direction", e.headings[reverse])
		}
		back := row{r.line, slices.Clone(r.fields), backward}
		r.way, back.fields[e.weight] = forward, r.fields[reverse]
		rows = append(rows, r, back)
	}
	for i, r := range rows {
		if r.fields[e.weight][0] == '-' {
			rows[i].way = closed
		}
	}
	e.rows = rows
	return nil
}

// refuseSwitch refuses a column that marks some edges as out of use, since only the user knows whether they count.
func (e *edgeList) refuseSwitch(column int) error {
	for _, r := range e.rows {
		if switchedOff().MatchString(r.field(column)) != switchedOff().MatchString(e.rows[0].field(column)) {
			return r.errorf("the column %.30q says that some edges are not in use: remove those rows, or the column if all count", e.headings[column])
		}
	}
	return nil
}
