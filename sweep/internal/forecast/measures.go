package forecast

import (
	"cmp"
	"math"
)

// This file says what a cut takes, in bytes and in ns. wordBits is the length of the modulus, or 0 for exact weights.

func (s Size) bits(wordBits int) float64 {
	if wordBits > 0 {
		return min(s.Bits, float64(wordBits))
	}
	return s.Bits
}

// Words is the number of 64-bit words in a weight.
func (s Size) Words(wordBits int) float64 { return math.Ceil(s.bits(wordBits) / 64) }

// Bytes is the size of the cut's records.
func (s Size) Bytes(wordBits int) float64 {
	width := math.Ceil(s.bits(wordBits) / 8)
	dense := min(s.Slots*width, (s.States-s.Sparse)*(width+rankBytes-1)*2)
	if !s.measured && s.bits(wordBits) == s.Bits {
		dense *= 1 - s.unreached
	}
	return s.Blocks*headerBytes + dense + s.Sparse*(width+rankBytes)
}

// Room is the memory that the records take between steps, and LayerBytes the memory of their weights in a kernel.
func (s Size) Room(wordBits int) float64 {
	return max(s.Bytes(wordBits)+refBytes*s.Blocks, leastBlockBytes*s.Blocks)
}

// LayerBytes is the memory that the weights take in a kernel.
func (s Size) LayerBytes(wordBits int) float64 {
	return 8 * ((s.Slots+s.Sparse)*s.Words(wordBits) + s.Sparse)
}

// DiskBytes is the size of the records in runs.
func (s Size) DiskBytes(wordBits int) float64 {
	if s.measured {
		return cmp.Or(s.packing, 1) * s.measuredDiskBytes(wordBits)
	}
	kept := 1 - s.zeros
	if bits := s.bits(wordBits); bits < s.Bits && s.zeros > 0 { // a narrow residue has no leading zeros to drop
		kept = max(kept*(1-s.unreached), residueKept+residueKeptEach/math.Ceil(bits/8))
	}
	return cmp.Or(s.packing, 1) * kept * s.Bytes(wordBits)
}

// measuredDiskBytes is fitted to the jobs that the trend of a trial is. A dense block stores the bytes of its weights that
// are not 0, and a bit for every byte; a list stores a rank beside each weight.
func (s Size) measuredDiskBytes(wordBits int) float64 {
	width := s.bits(wordBits) / 8
	kept := width * min(1, measuredKept+s.Bits/keptBits)
	dense := (s.States-s.Sparse)*(measuredState+measuredWeightShare*kept) + s.Slots*kept/8
	return s.Blocks*measuredHeader + dense + s.Sparse*(width+measuredRank)
}

func (s Size) sweepNanos(wordBits int) float64 {
	sparse := float64(unlistedNanos)
	if s.measured {
		sparse = listedNanos
	}
	sparse = cmp.Or(s.listNanos, sparse)
	return s.Moves * (s.Blocks*findNanos + s.Slots*s.Words(wordBits)*addNanos + s.Sparse*sparse)
}

// crowding is the factor by which all work is slower when a pattern has blocks for many numbers
// of chain ends: they fill the cache, and are all swept in the words of the longest weight.
func (s Size) crowding() float64 { return 1 + s.Tags/crowdingTags }

// missNanos is for comparing sweeps. A schedule knows the size of its groups instead.
func (s Size) missNanos() float64 { return s.Moves * s.Misses * s.Words(0) * addNanos }

func (s Size) storeNanos(wordBits int) float64 {
	return s.Blocks*sortNanos + s.Slots*s.Words(wordBits)*packNanos + s.Sparse*packRankNanos
}

// diskNanos is for writing the records and reading them back.
func (s Size) diskNanos(wordBits int) float64 {
	return s.Bytes(wordBits)*fileByteNanos + s.Blocks*fileBlockNanos
}

// Largest returns the forecast for the cut whose records take the most room.
func (f *Forecast) Largest(wordBits int) (largest Size) {
	for _, s := range f.sizes {
		if s.Room(wordBits) > largest.Room(wordBits) {
			largest = s
		}
	}
	return largest
}
