// Package ram has what every part of the program shares about the cap on the resident size.
package ram

import (
	"fmt"
	"math"
	"runtime/debug"
	"sync"

	"github.com/hamsweep/hamsweep/internal/units"
)

const (
	// Most is the largest cap that the address space has room for.
	Most = math.MaxInt/2 + 1
	// OnCluster is the default cap there. The RAM of the machine that submits says nothing of the nodes.
	OnCluster = 4 << 30
	// Idle is the resident size of the program before it does anything, with a margin.
	Idle = 32 << 20
)

// Default returns the cap if none is given.
var Default = sync.OnceValue(func() int64 { return min(Most, machineMemory()/2) })

// Spare returns the memory under a cap for reading and planning, less what the collector may overshoot by. There is always a little, so that
// a small job is refused with its exact floor, however low the cap.
func Spare(limit int64) int64 { return max((limit-Idle)/8*7, 16<<20) }

// Hold has Go's collector keep the whole process under a cap, as far as what is alive allows.
func Hold(limit int64) { debug.SetMemoryLimit(Spare(limit)) }

// RoundUp returns a whole number of MiB.
func RoundUp(bytes int64) int64 { return (bytes + 1<<20 - 1) >> 20 << 20 }

// TooLittle returns the error of a cap, with one that is enough for what it names.
func TooLittle(limit int64, what any, enough int64) error {
	return fmt.Errorf("%s of memory is below the floor for %v: give --memory %dMiB or more", units.Bytes(float64(limit)), what, RoundUp(enough)>>20)
}

// Graph returns the memory for a graph, its plan and their JSON.
func Graph(vertices, edgeEnds int) int64 {
	const vertexBytes, edgeEndBytes = 700, 40
	return vertexBytes*int64(vertices) + edgeEndBytes*int64(edgeEnds)
}

// EnoughToRead returns the cap to advise for input that takes the given bytes. Nothing of it has been planned, so it leaves room
// for the floor of a large sweep.
func EnoughToRead(bytes int64) int64 { return Sparing(bytes) + 96<<20 }

// Sparing returns a cap whose [Spare] is at least the given bytes.
func Sparing(bytes int64) int64 { return RoundUp(Idle + (bytes/7+2)*8) }
