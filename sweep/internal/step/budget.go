package step

import (
	"math"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// A Budget divides memory among the engine's buffers. Each is a fixed share,
// so their sum is bounded whatever the states do.
type Budget struct {
	runs.Budget
	// blocks is the most blocks in each layer of a thread's kernel, and weights the most bytes of weights.
	blocks, weights int
	tables          int
	wordBits        int
	// heap, unless it is 0, is what the Go runtime is to be held to.
	heap int64
}

// Percentages of the engine's memory. The sorter has the rest.
const (
	kernelShare = 34
	tableShare  = 10
)

// NewBudget divides the given bytes among threads for a sweep. wordBits is the
// length of the modulus, or 0.
func NewBudget(s forecast.Sweep, wordBits int, bytes int64, threads int) Budget {
	b := Budget{
		Budget: runs.NewBudget(bytes/100*(100-kernelShare-tableShare), runs.OpenFiles(), threads),
		tables: int(bytes / 100 * tableShare), wordBits: wordBits,
	}
	largest := s.Largest(wordBits)
	room := min(float64(bytes/100*kernelShare/int64(threads)), usefulRoom(largest.LayerBytes(wordBits), threads))
	// A kernel is divided as the largest cut would fill it.
	forBlocks := largest.Blocks * kernel.BlockBytes
	share := min(0.8, max(0.15, forBlocks/(forBlocks+2*largest.LayerBytes(wordBits))))
	b.blocks = int(min(1<<28, max(64, share*room/kernel.BlockBytes)))
	b.weights = int((1 - share) * room / 2)
	return b
}

// usefulRoom returns the most memory that a kernel should have, where the largest cut takes cutBytes. A group that needs more
// would keep the other threads waiting, and a thread keeps the pages of the largest that it has met.
func usefulRoom(cutBytes float64, threads int) float64 {
	const least, cutShare = 24 << 20, 0.25
	if threads == 1 {
		return math.Inf(1)
	}
	return max(least, cutShare*cutBytes/float64(threads))
}

// Machine describes the budget to the planner.
func (b Budget) Machine() forecast.Machine {
	m := forecast.Machine{
		Threads: b.Threads, WordBits: b.wordBits, GroupBytes: float64(b.weights), GroupBlocks: float64(b.blocks),
		ResidentBytes: b.ResidentBytes(), SlabBytes: b.SlabBytes(), SpillBytes: b.SpillBytes(), ScratchBytes: b.ScratchBytes(),
	}
	m.Spills, m.FanIn = b.Merging()
	return m
}
