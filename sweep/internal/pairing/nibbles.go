package pairing

// This file works on the nibbles of a labelled pairing without writing the row out. The tests compare it with [Move.mapLabelled].

// MapLabelled writes the rank after a labelled move, or [Rejected], for each of some ranks.
func (m Move) MapLabelled(after, ranks []uint64) {
	before, target := m.codes()
	i, j := m.positions()
	isQuick := before.hasNibbles() && target.hasNibbles() && j == i+1
	below := uint64(1)<<(4*i&63) - 1
	switch {
	case isQuick && m.kind() == Insert:
		for at, x := range ranks {
			after[at] = x&below | (x&^below)<<8 | closing<<(4*j&63)
		}
	case isQuick && m.kind() == Join:
		for at, x := range ranks {
			after[at] = joinNeighbours(x, i, uint64(firstLabel+before.labels))
		}
	default:
		for at, x := range ranks {
			after[at] = m.mapLabelled(x)
		}
	}
}

func nibbleAt(x uint64, end int) uint64 { return x >> (4 * end & 63) & 15 }

// partnerOf returns the other end of the arc that has a bracket at an end.
func partnerOf(x uint64, end int) int {
	own := nibbleAt(x, end)
	onward := 1 - 2*int(own)
	for depth := 1; depth > 0; {
		end += onward
		if symbol := nibbleAt(x, end); symbol == own {
			depth++
		} else if symbol < firstLabel {
			depth--
		}
	}
	return end
}

// joinNeighbours joins the ends i and i+1. Symbols from firstPromise on are promises.
func joinNeighbours(x uint64, i int, firstPromise uint64) uint64 {
	left, right := nibbleAt(x, i), nibbleAt(x, i+1)
	// gone is an end of an arc, whose partner takes on the symbol of the other.
	gone, other := i, right
	if right == opening || left >= firstLabel {
		gone, other = i+1, left
	}
	switch {
	case left == opening && right == closing, min(left, right) >= firstLabel && left != right:
		return Rejected
	case min(left, right) < firstLabel && !(left == closing && right == opening):
		partner := partnerOf(x, gone)
		x ^= (nibbleAt(x, partner) ^ other) << (4 * partner & 63)
	}
	below := uint64(1)<<(4*i&63) - 1
	x = x&below | x>>8&^below
	if max(left, right) >= firstPromise {
		return renumberPromises(x, firstPromise)
	}
	return x
}

// renumberPromises numbers the promises in the order of their first ends.
func renumberPromises(x, first uint64) uint64 {
	var newOf uint64 // a nibble for each old symbol
	next := first
	for shift := 0; x>>shift != 0; shift += 4 {
		old := x >> shift & 15
		if old < first {
			continue
		} else if newOf>>(4*old)&15 == 0 {
			newOf |= next << (4 * old)
			next++
		}
		x ^= (old ^ newOf>>(4*old)&15) << shift
	}
	return x
}

// An Arrival is an open end at an anchor that is yet to be swept. Label is the label of its partner, or -1 if that is not swept
// either.
type Arrival struct{ End, Label, Couple int }

// HasNibbles reports whether the pairings of n ends, of which some have labels, are coded so. [Suits] takes no others.
func HasNibbles(n, labels int, planar bool) bool { return code{n, labels, planar}.hasNibbles() }

// Suits reports whether no path of a pairing has come from one anchor to an anchor of another couple. Such a pairing would be rejected later.
func Suits(rank uint64, arrivals []Arrival) bool {
	for i, a := range arrivals {
		symbol := nibbleAt(rank, a.End)
		if symbol >= firstLabel {
			if int(symbol) != firstLabel+a.Label {
				return false
			}
			continue
		} else if i == 0 {
			continue
		}
		partner := partnerOf(rank, a.End)
		for _, earlier := range arrivals[:i] {
			if earlier.End == partner && earlier.Couple != a.Couple {
				return false
			}
		}
	}
	return true
}
