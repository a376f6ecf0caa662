package crew

import (
	"sync"
	"sync/atomic"
)

// Each calls do with each number below n, on up to the given number of goroutines, of which the caller's is one. It is for work
// that needs no seats and cannot fail.
func Each(goroutines, n int, do func(i int)) {
	var taken atomic.Int64
	work := func() {
		for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
			do(i)
		}
	}
	var others sync.WaitGroup
	for range min(goroutines, n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
