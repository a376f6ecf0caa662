package pairing

// A Span is the pairings of a row of ends of which at most Free are free. They are numbered by their free ends, fewest first,
// and then by rank.
type Span struct {
	Ends, Free int
	Planar     bool
}

// NewSpan returns the span of n ends with at most `free` free ends. If there are no such pairings its Free is negative.
func NewSpan(n, free int, planar bool) Span {
	free = min(free, n)
	return Span{n, free - (n-free)&1, planar}
}

// Offset returns the number of the first pairing with f free ends.
func (s Span) Offset(f int) (offset uint64) {
	for f -= 2; f >= 0; f -= 2 {
		offset += Count(s.Ends, f, s.Planar)
	}
	return offset
}

// Size returns the number of pairings.
func (s Span) Size() uint64 { return s.Offset(s.Free + 2) }

// SetOffset returns the number of the first pairing whose free ends are the ends with a bit in the set. The others with the same
// set follow it.
func (s Span) SetOffset(set uint64, f int) uint64 {
	return s.Offset(f) + rankSet(set)*Count(s.Ends-f, 0, s.Planar)
}

// A Row is one pairing written out: the partner of each end.
type Row struct {
	mates      mates
	ends, free uint8
}

// Row returns the pairing with a given number.
func (s Span) Row(number uint64) (r Row) {
	f := s.Ends & 1
	for ; f < s.Free && number >= Count(s.Ends, f, s.Planar); f += 2 {
		number -= Count(s.Ends, f, s.Planar)
	}
	r.ends, r.free = uint8(s.Ends), uint8(f)
	r.mates.unrank(number, s.Ends, f, s.Planar)
	return r
}

func (s Span) number(r *Row) uint64 {
	return s.Offset(int(r.free)) + r.mates.rank(s.Ends, int(r.free), s.Planar)
}

// Moved returns the row with each end i at position to[i]. An end whose position
// is negative goes, and no end that stays may be paired with it.
func (r *Row) Moved(to []int8) (moved Row) {
	for end, position := range to {
		if position < 0 {
			continue
		}
		moved.ends++
		if r.mates[end] == free {
			moved.mates[position] = free
			moved.free++
		} else {
			moved.mates[position] = uint8(to[r.mates[end]])
		}
	}
	return moved
}

// Meets reports whether two pairings of the same ends together make just one
// loop or, if loop is not set, none.
func (r *Row) Meets(other *Row, loop bool) bool {
	if loop {
		seen := uint8(2)
		for end := other.mates[r.mates[0]]; end != 0 && seen <= r.ends; end = other.mates[r.mates[end]] {
			seen += 2
		}
		return seen == r.ends
	}
	// Every end must lie on a path that starts at a free end.
	var seen uint64
	for start := range r.ends {
		sides := [2]*mates{&r.mates, &other.mates}
		if sides[0][start] == free {
			sides[0], sides[1] = sides[1], sides[0]
		} else if sides[1][start] != free {
			continue
		}
		for end, side := start, 0; end != free && seen>>end&1 == 0; end, side = sides[side][end], side^1 {
			seen |= 1 << end
		}
	}
	return seen == 1<<r.ends-1
}

// first returns the pair that a tree of pairings takes first, or a free end twice.
// If pairs cannot cross, that is the first with nothing between its ends.
func (r *Row) first(planar bool) (i, j int) {
	for planar && r.mates[i] != free && int(r.mates[i]) != i+1 {
		i++
	}
	if r.mates[i] == free {
		return i, i
	}
	return i, int(r.mates[i])
}
