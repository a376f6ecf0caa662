package crew

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

func TestEveryMemberDoesEachTaskOnce(t *testing.T) {
	var c Crew
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		calls := make([]int, 1+rng.IntN(20))
		c.Do(len(calls), func(member int) { calls[member]++ })
		if slices.Min(calls) != 1 || slices.Max(calls) != 1 {
			t.Fatalf("the members were called %v times", calls)
		}
		if rng.IntN(50) == 0 {
			c.Disband()
		}
	}
	// This ends only if all work at once.
	var all sync.WaitGroup
	all.Add(30)
	c.Do(30, func(int) {
		all.Done()
		all.Wait()
	})
	c.Disband()
}
