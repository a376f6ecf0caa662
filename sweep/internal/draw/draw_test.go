package draw

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEveryNumberBelowATotalIsAsLikely(t *testing.T) {
	const total, each = 5, 2000
	random, seen := rand.NewChaCha8([32]byte{}), make([]int, total)
	for range total * each {
		seen[uniform(random, big.NewInt(total)).Int64()]++
	}
	if slices.Min(seen) < each*9/10 || slices.Max(seen) > each*11/10 {
		t.Errorf("got %v", seen)
	}
}
