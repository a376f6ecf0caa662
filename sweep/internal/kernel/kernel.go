// Package kernel is the mathematics of a step: the records of a group go in,
// and the records that they lead to come out. It knows nothing of files or runs.
//
// A group is held as two layers of blocks, one for the cut before a vertex and
// one for the cut after it. For each vertex, expand finds the blocks of the
// next layer and the moves that lead there, and sum moves the weights, in place
// where it can. A group whose layers do not fit even for one vertex is swept in portions.
package kernel

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

var (
	// ErrTooBig means that a group outgrew the kernel's room. Over fewer vertices
	// it falls into smaller groups, and over one it can be swept in portions.
	ErrTooBig = errors.New("the group does not fit")
	// ErrNoRoom means that not even the thinnest portion fits.
	ErrNoRoom = errors.New("the successors of one state do not fit the memory: raise --memory")
)

// A Sink takes the records that a kernel makes, in the terms of
// [codec.Record.Append].
type Sink interface {
	Put(r *codec.Record, ranks, weights []uint64, words int) error
}

// A Kernel is one thread's room for a group.
type Kernel struct {
	// Counts and Work add up what it has found, and the states at every cut
	// that it has reached.
	Counts []Count
	Work   uint64

	ring   weight.Ring
	tables *Tables
	fault  func(*Kernel) // tests flip bits here after each vertex
	recent [1 << recentBits]recentMove
	era    int // of the tables, when recent was cleared

	// Set for each step.
	ctx         context.Context
	program     *Program
	out         Sink
	recordBytes int

	// The group being swept.
	room      []uint64
	now, next layer
	inPlace   bool // the next layer is being summed in the arena of this one
	freeRooms freeRooms
	sources   []source
	// If the program is weighed, scales has the factor of each source, and scale the factor of the move being connected. scaled
	// is room for products.
	scales     []scale
	scale      scale
	scaled     []uint64
	index      []int32
	indexShift uint
	widths     []int32 // the bytes of the longest weight in each final block
	filling    filling
	sieve      sieve
	batch      batch
	arrivals   []pairing.Arrival // of the open block, in a labelled sweep
	ranks      []uint32          // the hash index of the open sparse block
	rankShift  uint
	full       bool
	counts     []Count
	work       uint64
	record     codec.Record    // being emitted
	window     [1 << 12]uint32 // a part of an index map for which there is no room

	// leads, if not nil, takes the moves in place of the next layer.
	leads []lead
}

const (
	sourcesPerBlock = 4
	// BlockBytes is a block in each layer, its record, sources and index slots.
	BlockBytes = 2*72 + 104 + sourcesPerBlock*(16+4) + 16
)

// New returns a kernel whose layers hold the given numbers of blocks and bytes of weights. It counts modulo the modulus, or
// exactly if that is nil.
func New(space *mem.Space, blocks, bytes int, tables *Tables, modulus *big.Int) *Kernel {
	k := &Kernel{
		ring: weight.NewRing(modulus), tables: tables,
		sources: mem.Make[source](space, sourcesPerBlock*blocks)[:0],
		scales:  mem.Make[scale](space, sourcesPerBlock*blocks),
		index:   mem.Make[int32](space, 2<<bits.Len(uint(blocks))),
	}
	sieveWords := min(mostSieveWords, max(leastSieveWords, bytes/64))
	k.sieve = newSieve(space, sieveWords)
	words := (bytes - 4*(sieveWords-leastSieveWords)) / 64 * 8 // each layer gives half
	k.room = mem.Make[uint64](space, 2*words)
	for i, l := range []*layer{&k.now, &k.next} {
		l.blocks = mem.Make[block](space, blocks)[:0]
		if k.room != nil {
			l.arena = k.room[i*words:][:words:words]
		}
	}
	return k
}

// SetModulus has an idle kernel count modulo another number from now on.
func (k *Kernel) SetModulus(modulus *big.Int) { k.ring = weight.NewRing(modulus) }

// Room lends the weights of both layers, which hold nothing between groups.
func (k *Kernel) Room() []uint64 { return k.room }

// Begin readies the kernel for a step whose records have at most about the
// given bytes.
func (k *Kernel) Begin(ctx context.Context, p *Program, out Sink, recordBytes int) {
	k.ctx, k.program, k.out, k.recordBytes = ctx, p, out, recordBytes
	k.RenewTables()
}

// RenewTables forgets the tables that the kernel has seen before their last check.
func (k *Kernel) RenewTables() {
	if k.era != k.tables.era {
		clear(k.recent[:])
		k.era = k.tables.era
	}
}
