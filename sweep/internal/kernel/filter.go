package kernel

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A filter drops the patterns that cannot lead to the slice that is being made.
type filter struct {
	// codes has what each byte of a pattern adds to its code, and alive is indexed by that code.
	codes [8][256]uint32
	alive []bool
}

// newFilter returns nil if no pattern is dropped at the cut.
func newFilter(c *cuts.Cut, digits digitsOf) *filter {
	alive := c.Filter.Alive(c.At)
	if !slices.Contains(alive, false) {
		return nil
	}
	f := &filter{alive: alive}
	for i, v := range c.Filter.Digits {
		shift, onFrontier := digits[v]
		worth := c.Filter.Worth(i)
		for value := 0; onFrontier && value < 256; value++ {
			f.codes[shift/8][value] += uint32(value >> (shift % 8) & 3 * worth)
		}
	}
	return f
}

func (f *filter) keeps(pattern uint64) bool {
	var code uint32
	for i := range f.codes {
		code += f.codes[i][byte(pattern>>(8*i))]
	}
	return f.alive[code]
}
