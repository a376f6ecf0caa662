package runs

import (
	"syscall"

	"github.com/hamsweep/hamsweep/sweep/internal/direct"
)

// A Budget divides the sorter's memory and open files. Nothing else in the
// sorter grows with the states, but for a few hundred bytes for each run.
type Budget struct {
	Threads            int
	chunks, chunkBytes int
	// So many goroutines read at once, and as many write, each with a buffer.
	lanes, bufferBytes int
	// A frame ends once it has frameBytes, and a run once it has runFrames. That
	// bounds its index, which is held whole while it is written or read.
	frameBytes, runFrames int
	// If there are more than `spills` spills, fanIn of them are merged, by mergeLanes goroutines.
	spills, fanIn, mergeLanes int
	// Runs stay open between slabs up to these numbers.
	openRuns, openBytes int
	// The samples of a chunk, of a spill, and of the states on disk.
	chunkSamples, spillSamples, samples int
	heapBytes                           int64
}

// Percentages of the sorter's memory. The rest is on the Go heap.
const poolShare, bufferShare = 82, 8

// Percentages of the chunks.
const (
	// residentShare is the most for states that stay in memory between steps.
	residentShare = 55
	// spareShare is the most for those of earlier steps, where they are kept.
	spareShare = 20
	// reservedShare is the most for all the states that are being read.
	reservedShare = 75
	// Two slabs are in memory at once: one is swept while the next is read.
	slabShare, leastSlabShare = 17, 3
	// batchShare is for the states within a step of groups that take shorter ones.
	batchShare = 20
	// A sink that is on disk spills at least leastSpillShare, once headroomShare
	// is left to fill meanwhile.
	leastSpillShare, headroomShare = 15, 20
)

const (
	// leastRead is what a slab should take from each spill, on average.
	leastRead = 40 << 10
	// mostParts is the most runs into which a spill is cut to free the disk early.
	mostParts = 8
	// runBytes is the heap that Pebble and the snapshot take for a run.
	runBytes = 2 << 10
)

// NewBudget divides the given bytes and open files for the given number of threads.
func NewBudget(bytes int64, files, threads int) Budget {
	within := func(n int64, least, most int) int { return int(min(max(n, int64(least)), int64(most))) }
	b := Budget{Threads: threads, lanes: max(1, min(max(threads, min(2*threads, 4)), files/8))}
	b.bufferBytes = within(bytes/40/int64(b.lanes), 4*direct.Align, 1<<20) / direct.Align * direct.Align
	b.frameBytes = within(bytes/1024/int64(b.lanes), within(bytes/64, 256, 16<<10), 96<<10)
	b.runFrames = within(bytes/int64(b.lanes)>>14, 64, 1<<14)
	b.heapBytes = bytes / 100 * (100 - poolShare - bufferShare)
	b.openRuns, b.openBytes = files/4, within(bytes/32, 1, 1<<30)
	b.samples = within(bytes>>13, 1<<10, 1<<15)
	b.spillSamples = max(128, 8*b.lanes, b.samples/32) // a step of few spills needs many of each, to be dealt evenly to tasks

	pool := bytes / 100 * poolShare
	b.chunkBytes = within(pool/int64(max(128, 48*threads)), 512, 32<<20) / refBytes * refBytes
	b.chunks = within(pool/int64(b.chunkBytes), max(128, 48*threads), 1<<24)
	b.chunkSamples = within(int64(b.chunkBytes>>14), 16, 128)

	mostRuns := within(bytes/16/runBytes, 256, 50000)
	b.spills = within(int64(b.SlabBytes()/leastRead), 16, max(16, mostRuns/max(mostParts, b.lanes)))
	b.fanIn = within(int64(b.spills/6), 4, min(16, b.bufferBytes/direct.Align))
	b.mergeLanes = within(int64(files/2/(b.fanIn+1)), 1, b.lanes)
	return b
}

// OpenFiles returns how many runs the process may have open.
func OpenFiles() int {
	const others = 24 // the standard streams, the lock, Pebble's and the runtime's
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) != nil {
		return 256 - others
	}
	return max(1, int(min(limit.Cur, 1<<16))-others)
}

func (b Budget) share(percent int) int { return max(1, b.chunks*percent/100) }

func (b Budget) bytes(percent int) float64 { return float64(b.share(percent)) * float64(b.chunkBytes) }

func (b Budget) chunksFor(room float64) int {
	return int(min(float64(b.chunks), room/float64(b.chunkBytes)))
}

// stride returns the chunks in a spill that does not wait for the memory to fill, for states that take `room` bytes. Small
// spills keep the disk busy all along and leave little to write at the end, but they must not crowd.
func (b Budget) stride(room float64) int {
	const leastBytes, leastShare, partOfSpills = 64 << 20, 4, 4
	if room == 0 {
		return b.chunks
	}
	return max(b.share(leastShare), b.chunksFor(max(leastBytes, partOfSpills*room/float64(b.spills))))
}

// HeapBytes returns how much of the budget is on the Go heap.
func (b Budget) HeapBytes() int64 { return b.heapBytes }

// RecordBytes returns the length at which records should be cut.
func (b Budget) RecordBytes() int { return min(32<<10, b.frameBytes, b.chunkBytes/8) }

// ResidentBytes returns the room of the states that can be made in memory from
// as many.
func (b Budget) ResidentBytes() float64 { return b.bytes(48) }

// SlabBytes returns the room of a slab.
func (b Budget) SlabBytes() float64 { return b.bytes(slabShare) * slabFill }

// SpillBytes returns the room of a spill in a step that reads from the disk.
func (b Budget) SpillBytes() float64 { return b.bytes(100 - 2*slabShare - headroomShare) }

// ScratchBytes returns the most room of states that stay in memory within such a step.
func (b Budget) ScratchBytes() float64 { return b.bytes(reservedShare - 2*slabShare) }

// Merging returns how many spills there can be before some are merged, and how
// many then are.
func (b Budget) Merging() (spills, fanIn int) { return b.spills, b.fanIn }
