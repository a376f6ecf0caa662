package pairing

import (
	"iter"
	"math"
	"slices"
)

// This file and the two after it number the pairings of paths that must join named ends, the anchors. The two anchors of a path are a couple.
// An open end is then one of three things:
//
//	a label    its path leads back to an anchor whose partner lies ahead. The labels are numbered from 0, in order of their couples.
//	an arc     its path leads to another open end, as without anchors.
//	a promise  its path leads back to an anchor whose partner leads to another open end. The two ends must be joined to each other.
//
// Couples that are joined leave no trace, and promises have no names, so there may be any number of couples.
// Few of these pairings are ever reached, so their blocks are always lists.

// A labelledRow has a colour for each end. The two ends of an arc or a promise share one.
type labelledRow struct {
	colours [MaxEnds + 2]colour
	ends    int
}

// A colour is the number of a label, or else an arc or a promise with any number that tells it from the others.
type colour uint8

const (
	arc     colour = 1 << 6
	promise colour = 1 << 7
	// unused is a number that no colour of a decoded row has.
	unused colour = arc - 1
)

func (c colour) isLabel() bool { return c < arc }
func (c colour) isArc() bool   { return c&arc != 0 }

func (r *labelledRow) insert(at int, c colour) {
	copy(r.colours[at+1:], r.colours[at:r.ends])
	r.colours[at] = c
	r.ends++
}

func (r *labelledRow) remove(at int) colour {
	c := r.colours[at]
	copy(r.colours[at:], r.colours[at+1:r.ends])
	r.ends--
	return c
}

// recolour gives another colour to the first end that has one.
func (r *labelledRow) recolour(from, to colour) {
	r.colours[slices.Index(r.colours[:r.ends], from)] = to
}

// shiftLabels adds 1, or -1, to every label from a first on.
func (r *labelledRow) shiftLabels(first colour, by int) {
	for i, c := range r.colours[:r.ends] {
		if c.isLabel() && c >= first {
			r.colours[i] = colour(int(c) + by)
		}
	}
}

// Bits of a labelled move. It has its number of labels in the place of the free ends, and any Anchor in the place of a guard.
const (
	labelledBit Move = 1 << 30
	secondBit   Move = 1 << 31
)

// An Anchor is the label that a named end takes if it is the first of its couple, or that it ends if it is the Second.
type Anchor struct {
	Label  int
	Second bool
}

// NewLabelledMove packs a move on n ends, of which some have labels. Start and Cap are then moves at an anchor.
func NewLabelledMove(kind Kind, n, labels, i, j int, a Anchor, planar bool) Move {
	m := NewMove(kind, n, labels, i, j, planar)
	if m == 0 {
		return 0
	} else if a.Second {
		m |= secondBit
	}
	return m | labelledBit | Move(a.Label)<<guardShift
}

// IsLabelled reports whether the move is on pairings with labels.
func (m Move) IsLabelled() bool { return m&labelledBit != 0 }

// Rejected is the result of a labelled move that does not apply.
const Rejected = math.MaxUint64

// codes returns the codes of the pairings before and after a labelled move.
func (m Move) codes() (before, after code) {
	n, labels := m.source()
	before = code{n, labels, m.planar()}
	after = code{n + effects[m.kind()].n, labels, m.planar()}
	if isOfAnchor := m.kind() == Start || m.kind() == Cap; isOfAnchor && m&secondBit != 0 {
		after.labels--
	} else if isOfAnchor {
		after.labels++
	}
	return before, after
}

// apply moves the ends of a row, and reports whether the move applies to it.
func (m Move) apply(r *labelledRow) bool {
	i, j := m.positions()
	switch m.kind() {
	case Shift:
		r.insert(j, r.remove(i))
	case Insert:
		r.insert(i, arc|unused)
		r.insert(j, arc|unused)
	case Close:
		right, left := r.remove(j), r.remove(i)
		return left == right && left.isArc()
	case Join:
		right, left := r.remove(j), r.remove(i)
		return r.join(left, right)
	case Start:
		r.insert(i, m.reachAnchor(r))
	case Cap:
		reached := r.remove(i)
		if isOwn := m&secondBit != 0 && reached == m.label(); isOwn {
			r.shiftLabels(reached, -1)
			return true
		} else if !reached.isArc() {
			return false
		}
		r.recolour(reached, m.reachAnchor(r))
	}
	return true
}

func (m Move) label() colour { return colour(m >> guardShift) }

// join makes one path of the paths of two ends that have gone, and reports whether that may be.
func (r *labelledRow) join(a, b colour) bool {
	switch {
	case a == b:
		return !a.isArc()
	case a.isArc():
		r.recolour(a, b)
	case b.isArc():
		r.recolour(b, a)
	default:
		return false
	}
	return true
}

// reachAnchor makes room in a row for the end of a path from the move's anchor, and returns the colour of that end.
func (m Move) reachAnchor(r *labelledRow) colour {
	if m&secondBit == 0 {
		r.shiftLabels(m.label(), 1)
		return m.label()
	}
	r.recolour(m.label(), promise|unused)
	r.shiftLabels(m.label(), -1)
	return promise | unused
}

// mapLabelled is [Mapper.Map] by the definition.
func (m Move) mapLabelled(rank uint64) uint64 {
	before, after := m.codes()
	row := before.row(rank)
	if !m.apply(&row) {
		return Rejected
	}
	return after.rank(&row)
}

// labelledSources is [Mapper.Sources]. It guesses rows, and lets the move judge them.
func (m Move) labelledSources(ranks []uint64, rank uint64) []uint64 {
	before, after := m.codes()
	first := len(ranks)
	for row := range m.guesses(after.row(rank)) {
		if !before.holds(&row) {
			continue
		} else if source := before.rank(&row); m.mapLabelled(source) == rank {
			ranks = append(ranks, source)
		}
	}
	slices.Sort(ranks[first:])
	return ranks[:first+len(slices.Compact(ranks[first:]))]
}

// guesses yields the rows that the move might turn into one, and some that it does not.
func (m Move) guesses(target labelledRow) iter.Seq[labelledRow] {
	const newArc = arc | unused
	i, j := m.positions()
	var rows []labelledRow
	// with adds a row with ends of the given colours at i, or at i and j.
	with := func(row labelledRow, colours ...colour) {
		for k, c := range colours {
			row.insert([2]int{i, j}[k], c)
		}
		rows = append(rows, row)
	}
	switch m.kind() {
	case Shift:
		moved := target.remove(j)
		with(target, moved)
	case Insert:
		target.remove(j)
		target.remove(i)
		with(target)
	case Close:
		with(target, newArc, newArc)
	case Join:
		with(target, promise|unused, promise|unused)
		for end, c := range target.colours[:target.ends] {
			row := target
			row.colours[end] = newArc
			with(row, newArc, c)
			with(row, c, newArc)
		}
	case Start:
		if c := target.remove(i); m.leaveAnchor(&target, c) {
			with(target)
		}
	case Cap:
		for end, c := range target.colours[:target.ends] {
			row := target
			if row.colours[end] = newArc; m.leaveAnchor(&row, c) {
				with(row, newArc)
			}
		}
		if target.shiftLabels(m.label(), 1); m&secondBit != 0 {
			with(target, m.label())
		}
	}
	return slices.Values(rows)
}

// leaveAnchor undoes reachAnchor, given the colour of an end that has gone. It reports whether that end can have come from the anchor.
func (m Move) leaveAnchor(r *labelledRow, c colour) bool {
	if m&secondBit == 0 {
		r.shiftLabels(c, -1)
		return c == m.label()
	} else if c&promise == 0 {
		return false
	}
	r.shiftLabels(m.label(), 1)
	r.recolour(c, m.label())
	return true
}
