package kernel

import (
	"sync"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// Tables holds the index maps of moves, which thousands of blocks share.
// Between checks it only fills up; a check empties it if it is full.
type Tables struct {
	// moves has a *cachedMove for each pairing.Move. One that is in use is found without a lock.
	moves sync.Map

	mu    sync.Mutex
	known int           // of those
	used  []*cachedMove // in this step
	room  []uint32
	taken int
	full  bool
	era   int // counts the checks

	tiler      sync.Mutex // guards tilingRoom
	tilingRoom []uint32
}

type cachedMove struct {
	move   pairing.Move
	mapper pairing.Mapper
	cost   uint64 // of its table, in ranks mapped
	bins   int8
	inUse  atomic.Bool

	mapped  atomic.Uint64 // ranks mapped one at a time for want of a table
	table   *table        // guarded by the cache
	tilings [weight.MostTiledWords]tiled
}

// NewTables returns a cache of the given bytes.
func NewTables(space *mem.Space, bytes int) *Tables {
	room, forTilings := mem.Make[uint32](space, bytes/4), bytes/4/16
	if room == nil {
		return &Tables{}
	}
	return &Tables{room: room[forTilings:], tilingRoom: room[:forTilings:forTilings]}
}

// A recentMove is a kernel's own copy of a cache entry, read without a lock.
type recentMove struct {
	move   pairing.Move
	noRoom bool
	bins   int8
	cached *cachedMove
	table  []uint32
	tiling *weight.Tiling
}

const (
	recentBits = 12
	maxMoves   = 1 << 14
)

func (k *Kernel) recentSlot(move pairing.Move) *recentMove {
	return &k.recent[uint32(move^move>>32)*0x9e3779b1>>(32-recentBits)]
}

// lookUp returns a move from `before` pairings to `after`, which is valid until the next call. It has its table if one is worth keeping. The table is built
// once mapping single ranks has cost as much as building it would. live is the number of ranks that are now to be mapped.
func (k *Kernel) lookUp(move pairing.Move, before, after uint64, live int) *recentMove {
	r := k.recentSlot(move)
	if r.move != move {
		cached := k.tables.entry(move)
		*r = recentMove{move: move, cached: cached, bins: cached.bins, noRoom: move.IsLabelled() || before >= 1<<31 || after >= 1<<31}
	}
	if r.table == nil && !r.noRoom && r.cached.mapped.Add(uint64(live)) >= r.cached.cost {
		r.table = k.tables.build(r.cached, int(before))
		r.noRoom = r.table == nil
	}
	return r
}

// Table returns the table of an op from `before` pairings to `after`, or nil if there is no room for it.
func (k *Kernel) Table(op pairing.Op, before, after uint64) []uint32 {
	return k.lookUp(pairing.Move(op), before, after, 0).table
}

// ApplyOp adds the weights of a ring to where an op takes them. dst has `targets` weights, and then a bin if the op may reject
// any. It returns the check sum of those that are rejected, or false if there is no room for the op's table.
func (k *Kernel) ApplyOp(ring *weight.Ring, op pairing.Op, dst, src []uint64, targets int) (rejected uint64, done bool) {
	r := k.lookUp(pairing.Move(op), uint64(len(src)/ring.Words), uint64(targets), 0)
	if r.table == nil {
		return 0, false
	}
	return k.moveAll(ring, r, dst, src, targets), true
}

func (c *Tables) entry(move pairing.Move) *cachedMove {
	found, known := c.moves.Load(move)
	if !known {
		m := &cachedMove{move: move}
		if move.IsLabelled() {
			m.mapper = move.Mapper()
		} else if _, isOp := move.AsOp(); !isOp {
			m.mapper, m.cost, m.bins = move.Mapper(), move.FillCost(move.Pairings()), int8(move.Bins())
		}
		found, known = c.moves.LoadOrStore(move, m)
	}
	m := found.(*cachedMove)
	if first := !m.inUse.Load() && !m.inUse.Swap(true); first || !known {
		c.mu.Lock()
		defer c.mu.Unlock()
		if first {
			c.used = append(c.used, m)
		}
		if !known {
			c.known++
		}
	}
	return m
}

// build returns the move's table, or nil if there is no room.
func (c *Tables) build(m *cachedMove, size int) []uint32 {
	t := c.reserve(m, size)
	if t == nil {
		return nil
	}
	t.fill()
	return t.entries
}

// reserve gives the move room for a table, unless it has some. No table takes
// more than a quarter of what is left, so that small ones always find some.
func (c *Tables) reserve(m *cachedMove, size int) *table {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case m.table != nil:
	case 4*size <= len(c.room)-c.taken:
		m.table = newTable(m.move, c.room[c.taken:][:size])
		c.taken += size
	case 8*size <= len(c.room):
		c.full = true
	}
	return m.table
}

// Check reports whether the tables used since the last check are still as they were built. A wrong index would move weight
// without changing any sum. It may use the given number of threads. Every kernel must be idle, and renew its tables.
func (c *Tables) Check(threads int) (sound bool) {
	const worthAThread = 1 << 20 // entries
	var changed atomic.Bool
	crew.Each(min(threads, 1+c.taken/worthAThread), len(c.used), func(i int) {
		m := c.used[i]
		m.inUse.Store(false)
		if m.table != nil && !(m.table.intact() && m.tilings[0].intact() && m.tilings[1].intact()) {
			changed.Store(true)
		}
	})
	sound = pairing.Intact() && !changed.Load()
	c.used, c.era = c.used[:0], c.era+1
	if c.full || !sound || c.known > maxMoves {
		c.empty()
	}
	return sound
}

// MakeRoom empties the cache, unless most of it is free, before work that needs none of its tables. Every kernel must be idle, and
// renew its tables.
func (c *Tables) MakeRoom() {
	if 4*c.taken > len(c.room) {
		c.used, c.era = c.used[:0], c.era+1
		c.empty()
	}
}

func (c *Tables) empty() {
	c.moves.Clear()
	c.known, c.taken, c.full = 0, 0, false
}
