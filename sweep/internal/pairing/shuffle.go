package pairing

import (
	"iter"
	"slices"
)

// A Shuffle puts the ends of a row in another order: end i goes to To[i]. If pairs
// cannot cross, it must turn the row round, perhaps but for its last end.
type Shuffle struct {
	To         [MaxEnds]int8
	Ends, Free int
	Planar     bool
}

// Map returns the rank of a pairing after the shuffle.
func (s *Shuffle) Map(rank uint64) uint64 {
	var r Row
	r.mates.unrank(rank, s.Ends, s.Free, s.Planar)
	r = r.Moved(s.To[:s.Ends])
	return r.mates.rank(s.Ends, s.Free, s.Planar)
}

// Moves returns moves that make the shuffle one after the other. Each applies to
// every pairing.
func (s *Shuffle) Moves() iter.Seq[Move] {
	return func(yield func(Move) bool) {
		if s.Planar {
			lastStays := int(s.To[s.Ends-1]) == s.Ends-1
			if yield(NewMove(Turn, s.Ends, s.Free, 0, 0, true)) && lastStays && s.Ends > 1 {
				yield(NewMove(Shift, s.Ends, s.Free, 0, s.Ends-1, true))
			}
			return
		}
		to := s.To
		for position := range s.Ends {
			end := slices.Index(to[position:s.Ends], int8(position)) + position
			copy(to[position+1:], to[position:end])
			if end != position && !yield(NewMove(Shift, s.Ends, s.Free, end, position, false)) {
				return
			}
		}
	}
}
