package lattice

import "math/big"

// Symmetries returns the order of a box's group of reflections, swaps of equal
// axes and shifts along periodic ones. Each moves some vertex. It reports
// false for graphs from files, boards with holes and the honeycomb.
func (s Spec) Symmetries() (*big.Int, bool) {
	traits := s.Traits()
	if s.Holes != nil || !traits.AxesAlike || traits.Period != 1 {
		return nil, false
	}
	order := big.NewInt(1)
	times := func(n int) { order.Mul(order, big.NewInt(int64(n))) }
	type side struct {
		length int
		wraps  bool
	}
	alike := map[side]int{}
	for axis, n := range s.Shape {
		if n == 1 {
			continue
		}
		// Without mirrors, the half turn is left.
		if traits.Mirrored || len(alike) == 0 {
			times(2)
		}
		k := side{n, s.Wraps(axis)}
		alike[k]++
		// Along an axis of length 2 the shift is the reflection, if there is one.
		times(alike[k])
		if k.wraps && (n > 2 || !traits.Mirrored && alike[k] == 1) {
			times(n)
		}
	}
	return order, true
}
