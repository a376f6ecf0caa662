package kernel

import (
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

func TestATableFilledByManyThreadsIsWholeForEach(t *testing.T) {
	span := pairing.NewSpan(14, 0, false)
	link := pairing.NewOp(pairing.Link, span, 2, 9)
	for _, move := range []pairing.Move{
		pairing.NewMove(pairing.Join, 14, 0, 3, 8, false),
		pairing.NewMove(pairing.Shift, 13, 1, 1, 11, false),
		pairing.NewMove(pairing.Cap, 14, 2, 5, 5, false),
		pairing.NewMove(pairing.Join, 24, 0, 7, 8, true),
		pairing.Move(link),
	} {
		var want []uint32
		if _, isOp := move.AsOp(); isOp {
			want = make([]uint32, span.Size())
			link.Fill(want, 0)
		} else {
			want = make([]uint32, move.Pairings())
			move.Fill(want, 0)
		}
		shared := newTable(move, make([]uint32, len(want)))
		crew.Each(4, 4, func(int) {
			shared.fill()
			if !slices.Equal(shared.entries, want) {
				t.Errorf("move %x is filled wrongly in pieces", move)
			}
		})
		if shared.pieces() < 2 || !shared.intact() {
			t.Errorf("move %x has %d pieces, or fails its check", move, shared.pieces())
		}
		shared.entries[len(want)-1] ^= 1
		if shared.intact() {
			t.Errorf("move %x hides a flipped bit in its last piece", move)
		}
	}
}
