package pairing

import (
	"math/rand/v2"
	"testing"
)

func TestTheMovesOfAShuffleMakeIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		s := Shuffle{Ends: 1 + rng.IntN(9), Planar: rng.IntN(2) == 0}
		s.Free = s.Ends - 2*rng.IntN(s.Ends/2+1)
		for end, to := range rng.Perm(s.Ends) {
			s.To[end] = int8(to)
			if s.Planar {
				s.To[end] = int8(s.Ends - 1 - end)
			}
		}
		ranks := make([]uint32, Count(s.Ends, s.Free, s.Planar))
		for r := range ranks {
			ranks[r] = uint32(r)
		}
		for move := range s.Moves() {
			table := make([]uint32, len(ranks))
			move.Fill(table, 0)
			for r := range ranks {
				ranks[r] = table[ranks[r]]
			}
		}
		for r, got := range ranks {
			if want := s.Map(uint64(r)); uint64(got) != want {
				t.Fatalf("%+v takes %d to %d, and its moves take it to %d", s, r, want, got)
			}
		}
	}
}
