package step

import (
	"cmp"
	"math"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// What the process needs beside the engine's buffers, in bytes.
const (
	baseBytes   = 44 << 20 // the program, the Go runtime and its garbage, Pebble
	threadBytes = 3 << 20  // zstd, and the reading and writing of runs
	heapBytes   = 13 << 20 // of the base, to which the Go runtime can be held
	// leastShare is the least room for a thread, and spillingShare that in which one
	// more is worth having if the states are large.
	leastShare, spillingShare = 8 << 20, 24 << 20
)

// A Cap is the memory and the threads that a process may use.
type Cap struct {
	Memory  int64
	Threads int
	// OwnProcess is set if the engine may tune the whole process to the cap.
	OwnProcess bool
	// Beside is the part of Memory that the caller keeps for its own heap.
	Beside int64
}

// threadRoom returns the least memory for a thread whose weights have the given number of words.
func threadRoom(words float64) int64 { return max(leastShare, int64(words)*8*1024) }

// FloorBySize returns the floor of the narrowest sweep of a graph, whose weights have the given number of bits.
func FloorBySize(vertices, edgeEnds, bits int) int64 {
	return ram.RoundUp(baseBytes + ram.Graph(vertices, edgeEnds) + threadBytes + threadRoom(float64(bits)/64))
}

func graphBytes(p *cuts.Problem) (bytes int64) {
	for _, neighbours := range p.Adj {
		bytes += ram.Graph(1, len(neighbours))
	}
	return bytes
}

// leastThread returns the least memory for a thread, at the cut with the longest weights.
func leastThread(s forecast.Sweep, wordBits int) int64 {
	var words float64
	for v := range s.Problem.Adj {
		words = max(words, s.At(v).Words(wordBits))
	}
	return threadRoom(words)
}

// Floor returns the least memory in which a sweep can run.
func Floor(s forecast.Sweep, wordBits int) int64 {
	return ram.RoundUp(baseBytes + graphBytes(s.Problem) + threadBytes + LeastEngine(s, wordBits))
}

// LeastEngine returns the engine's part of the floor. With S bytes in a step and B for the engine there are about
// S/B spills, of each of which a slab must hold a part: hence the root. It goes by the formula, since
// a measurement depends on the cap.
func LeastEngine(s forecast.Sweep, wordBits int) int64 {
	s.Forecast = cmp.Or(s.Formula, s.Forecast)
	return max(leastThread(s, wordBits), int64(min(1<<60, math.Sqrt(s.Largest(wordBits).Bytes(wordBits)*(1<<17)))))
}

// Divide makes the engine's budget, with fewer threads if memory is short.
func Divide(s forecast.Sweep, wordBits int, c Cap) (Budget, error) {
	if floor := Floor(s, wordBits) + c.Beside; c.Memory < floor {
		return Budget{}, refusal.Of(ram.TooLittle(c.Memory, "this job", floor))
	}
	graph, share := graphBytes(s.Problem), leastThread(s, wordBits)
	free := min(c.Memory, 1<<44) - baseBytes - graph - c.Beside
	// Tuning takes milliseconds, which thousands of small graphs would add up.
	tuned := c.OwnProcess && s.Largest(wordBits).Room(wordBits) > 1<<18
	if tuned {
		free += mem.Shed
	}
	share = max(share, int64(min(spillingShare, s.Largest(wordBits).Room(wordBits)/2)))
	threads := max(1, min(int64(c.Threads), free/(threadBytes+share)))
	b := NewBudget(s, wordBits, free-threads*threadBytes, int(threads))
	if tuned {
		b.heap = heapBytes + graph + threads*threadBytes + b.HeapBytes() + c.Beside
	}
	return b, nil
}
