package weight

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/codec"
)

// Unpack writes the weights of a record to dst. A modular ring reduces them, so a pass
// modulo a prime can go on from the exact weights of an earlier step.
func (r *Ring) Unpack(dst []uint64, record *codec.Record) {
	if r.modular && record.Width > 8 {
		r.reduceWide(dst, record)
		return
	}
	record.Weights(dst, r.Words)
	if mayExceed := r.modular && r.modulus != 0 && 8*record.Width >= bits.Len64(r.modulus); !mayExceed {
		return
	}
	for i, x := range dst[:record.Count] {
		if x >= r.modulus {
			dst[i] = x % r.modulus
		}
	}
}

// reduceWide takes each weight a word at a time, from the most significant.
func (r *Ring) reduceWide(dst []uint64, record *codec.Record) {
	for i := range record.Count {
		var rest, word uint64
		bytes := record.Weight(i)
		for at := len(bytes) - 1; at >= 0; at-- {
			word = word<<8 | uint64(bytes[at])
			if at%8 == 0 {
				rest, word = r.reduce(rest, word), 0
			}
		}
		dst[i] = rest
	}
}
