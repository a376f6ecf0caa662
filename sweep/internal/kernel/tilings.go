package kernel

import (
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// This file gives a much used table a [weight.Tiling], where the processor gains by one.

// A tiled is the tiling of one table, for weights of one length.
type tiled struct {
	uses   atomic.Int32 // of the table, for want of the tiling
	tiling atomic.Pointer[weight.Tiling]
	digest uint64
}

// usesBeforeTiling is about how many uses of a tiling repay the time of making it.
const usesBeforeTiling = 48

// tiling returns the tiling of a move's table, or nil. One thread at a time makes a tiling, while the others go on without.
func (c *Tables) tiling(m *cachedMove, table []uint32, targets, words int) *weight.Tiling {
	t := &m.tilings[words-1]
	if t.uses.Load() > usesBeforeTiling {
		return t.tiling.Load()
	}
	links := weight.Links{To: table, Sources: len(table), Targets: targets}
	if t.uses.Add(1) != usesBeforeTiling || links.Room() > len(c.tilingRoom) {
		return nil
	}
	if !c.tiler.TryLock() {
		t.uses.Store(0)
		return nil
	}
	defer c.tiler.Unlock()
	tiling := links.Tile(words, c.tilingRoom)
	if tiling != nil && c.keep(tiling) {
		t.digest = digestOf(tiling)
		t.tiling.Store(tiling)
	}
	return t.tiling.Load()
}

// keep moves a tiling into the cache, unless that is half full. Tables save more than tilings do.
func (c *Tables) keep(tiling *weight.Tiling) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.taken+len(tiling.Code) > len(c.room)/2 {
		return false
	}
	tiling.MoveTo(c.room[c.taken:])
	c.taken += len(tiling.Code)
	return true
}

func digestOf(tiling *weight.Tiling) uint64 { return xxh3.Hash(mem.View[byte](tiling.Code)) }

// intact reports whether the tiling, if there is one, is as it was made.
func (t *tiled) intact() bool {
	tiling := t.tiling.Load()
	return tiling == nil || digestOf(tiling) == t.digest
}

// moveAll adds all the weights of a dense block to another, by a move that has its table. dst has `targets` weights and then the
// bins of the move. It returns the check sum of the weights that the move rejects.
func (k *Kernel) moveAll(ring *weight.Ring, r *recentMove, dst, src []uint64, targets int) (rejected uint64) {
	if r.tiling == nil || r.tiling.Words != ring.Words {
		r.tiling = nil
		if ring.GainsByTiling(len(r.table), targets) {
			r.tiling = k.tables.tiling(r.cached, r.table, targets, ring.Words)
		}
	}
	if r.tiling != nil {
		return ring.AddTiled(dst, src, r.tiling)
	}
	return ring.ScatterWithBins(dst, src, r.table, targets)
}
