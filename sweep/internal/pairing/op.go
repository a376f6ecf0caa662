package pairing

// An Op is a partial map from the pairings of one span to those of another. The
// gluing of two halves is made of these, as a sweep is of moves.
type Op uint32

// A Verb is what an Op does. Where it names one end twice, that end is free.
type Verb uint32

const (
	Link    Verb = iota // the other half pairs ends i and j, which go; it applies unless that closes a loop
	Pick                // ends i and j go; it applies if they are the first pair
	Carry               // end i is taken out of the row and put in at j
	Reverse             // the row is turned round
)

// opBit tells an Op from any Move.
const opBit = 1 << 29

// NewOp packs an op.
func NewOp(verb Verb, from Span, i, j int) Op {
	if verb != Carry {
		i, j = min(i, j), max(i, j)
	}
	return Op(NewMove(Keep, from.Ends, from.Free, i, j, from.Planar)) | Op(verb) | opBit
}

// AsOp returns the Op that was converted to a Move, if one was.
func (m Move) AsOp() (Op, bool) { return Op(m), m&opBit != 0 }

func (o Op) verb() Verb { return Verb(o & 7) }

// From returns the span that the op maps.
func (o Op) From() Span {
	n, f := Move(o).source()
	return Span{n, f, Move(o &^ opBit).planar()}
}

// To returns the span that it maps to.
func (o Op) To() Span {
	s := o.From()
	switch i, j := Move(o).positions(); {
	case o.verb() >= Carry:
		return s
	case i != j:
		return NewSpan(s.Ends-2, s.Free, s.Planar)
	case o.verb() == Link:
		return NewSpan(s.Ends-1, s.Free+1, s.Planar)
	}
	return NewSpan(s.Ends-1, s.Free-1, s.Planar)
}

// Map returns the number of a pairing after the op, if it applies. For matchings that may cross, it works on the digits of the number.
func (o Op) Map(number uint64) (after uint64, applies bool) {
	from := o.From()
	i, j := Move(o).positions()
	switch isMatching := !from.Planar && from.Free == 0; {
	case isMatching && o.verb() == Pick:
		each := matchings[from.Ends-2]
		return number % each, number/each == uint64(j-1)
	case isMatching && o.verb() == Link && i != j && from.Ends > smallCrossing:
		after = chase(Join, from.Ends, i, j, number, Window{0, matchings[from.Ends-2]})
		return after, after != missed
	}
	return o.mapRow(number)
}

// mapRow is Map by the definition: it writes the pairing out, and moves its ends.
func (o Op) mapRow(number uint64) (after uint64, applies bool) {
	from := o.From()
	i, j := Move(o).positions()
	r := from.Row(number)
	var to [MaxEnds]int8
	for end := range from.Ends {
		switch stay := end - above(end, i); {
		case o.verb() == Reverse:
			to[end] = int8(from.Ends - 1 - end)
		case o.verb() == Carry && end == i:
			to[end] = int8(j)
		case o.verb() == Carry:
			to[end] = int8(stay + above(stay+1, j))
		case end == i || end == j:
			to[end] = -1
		default:
			to[end] = int8(stay - above(j, i)*above(end, j))
		}
	}
	switch a, b := r.mates[i], r.mates[j]; {
	case o.verb() == Pick:
		if first, second := r.first(from.Planar); first != i || second != j {
			return 0, false
		}
	case o.verb() != Link:
	case i == j:
		r.mates[a] = free
	case int(a) == j:
		return 0, false
	default:
		r.mates[a], r.mates[b] = b, a
	}
	r = r.Moved(to[:from.Ends])
	return o.To().number(&r), true
}

// Fill sets each entry of a table to the number that a pairing, from the first
// on, has after the op. Where it does not apply, that is the size of the span.
func (o Op) Fill(table []uint32, first uint64) {
	from, to := o.From(), o.To()
	bin := uint32(to.Size())
	for r := range table {
		table[r] = bin
	}
	c := filler{table: table, first: first, to: Window{0, uint64(bin)}}
	i, j := Move(o).positions()
	kinds := []Kind{Join, Finish}
	switch {
	case o.verb() == Pick && !from.Planar && from.Free == 0:
		c.straight(uint64(bin), uint64(j-1)*uint64(bin), 0)
		return
	case o.verb() == Pick:
		for r := range table {
			if after, applies := o.Map(first + uint64(r)); applies {
				table[r] = uint32(after)
			}
		}
		return
	case o.verb() == Reverse:
		kinds = []Kind{Turn}
	case o.verb() == Carry:
		kinds = []Kind{Shift}
	case i == j:
		kinds = []Kind{Cap, Drop}
	}
	for f := from.Free; f >= 0; f -= 2 {
		entries, skipped := c.part(from.Offset(f), Count(from.Ends, f, from.Planar))
		for _, kind := range kinds {
			m := NewMove(kind, from.Ends, f, i, j, from.Planar)
			if _, after := m.sizes(); after > 0 && len(entries) > 0 {
				m.fillFrom(entries, skipped, uint32(to.Offset(f+effects[kind].f)), bin)
			}
		}
	}
}

// fillFrom fills in the entries to which a move applies, of pairings from rank
// first on, with an offset added. The others are the bin, or stay as they are.
func (m Move) fillFrom(entries []uint32, first uint64, offset, bin uint32) {
	_, after := m.sizes()
	if _, f := m.source(); f == 0 && offset == 0 && uint64(bin) == after {
		m.fill(&filler{table: entries, first: first, to: Window{0, after}}, 1)
		return
	}
	var buffer [2048]uint32
	for ; len(entries) > 0; first += uint64(len(buffer)) {
		part := buffer[:min(len(entries), len(buffer))]
		m.FillWindow(part, first, Window{0, after})
		for r, to := range part {
			if uint64(to) < after {
				entries[r] = offset + to
			}
		}
		entries = entries[len(part):]
	}
}
