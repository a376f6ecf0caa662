package step

import (
	"runtime"
	"runtime/debug"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// spareProcessors are for the goroutines that read and write. With no more than
// one for each thread that sweeps, they would wait up to 10 ms after each request.
const spareProcessors = 8

// tune fits the process to a budget, until the function it returns is called.
func tune(b Budget) (undo func()) {
	processors := runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), b.Threads+min(spareProcessors, 2*b.Threads)))
	limit := debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), b.heap))
	debug.FreeOSMemory() // what the planning took
	mem.ShedProgram()
	return func() {
		runtime.GOMAXPROCS(processors)
		debug.SetMemoryLimit(limit)
	}
}
