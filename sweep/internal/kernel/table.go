package kernel

import (
	"sync"
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A table is the index map of a move or an op. Many threads come to need a large one at the same
// time, so each of them fills pieces of it where it would else wait.
type table struct {
	move    pairing.Move
	entries []uint32
	// begun counts the pieces that have been taken, and unfilled those that are not done.
	begun    atomic.Int64
	unfilled sync.WaitGroup
	// digest is the sum of the hashes of the pieces.
	digest atomic.Uint64
}

// pieceEntries is a multiple of the bins, which therefore fall as in a table that is filled at once.
const pieceEntries = 1 << 16

func newTable(move pairing.Move, entries []uint32) *table {
	t := &table{move: move, entries: entries}
	t.unfilled.Add(t.pieces())
	return t
}

func (t *table) pieces() int { return (len(t.entries) + pieceEntries - 1) / pieceEntries }

func (t *table) piece(i int) []uint32 {
	return t.entries[i*pieceEntries : min(len(t.entries), (i+1)*pieceEntries)]
}

func (t *table) hash(i int) uint64 { return xxh3.HashSeed(mem.View[byte](t.piece(i)), uint64(i)) }

// fill returns once the table is whole.
func (t *table) fill() {
	for {
		i := int(t.begun.Add(1)) - 1
		if i >= t.pieces() {
			break
		}
		t.fillPiece(i)
	}
	t.unfilled.Wait()
}

func (t *table) fillPiece(i int) {
	defer t.unfilled.Done()
	first := uint64(i) * pieceEntries
	if op, isOp := t.move.AsOp(); isOp {
		op.Fill(t.piece(i), first)
	} else {
		t.move.Fill(t.piece(i), first)
	}
	t.digest.Add(t.hash(i))
}

// intact reports whether the table is as it was filled.
func (t *table) intact() bool {
	var digest uint64
	for i := range t.pieces() {
		digest += t.hash(i)
	}
	return digest == t.digest.Load()
}
