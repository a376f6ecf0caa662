package plan

import "math"

// What a cut costs. wordBits is the length of the modulus, or 0 for exact weights.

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
	return s.Blocks*14 + min(s.Slots*width, (s.States-s.Sparse)*(width+3)*2) + s.Sparse*(width+4)
}

// Room is the memory that the records take between steps, and LayerBytes that
// of their weights in a kernel.
func (s Size) Room(wordBits int) float64 { return max(s.Bytes(wordBits)+16*s.Blocks, 48*s.Blocks) }

// LayerBytes is the memory that the weights take in a kernel.
func (s Size) LayerBytes(wordBits int) float64 {
	return 8 * ((s.Slots+s.Sparse)*s.Words(wordBits) + s.Sparse)
}

// diskBytes is the size of the records in runs. Where paths cross and weights are
// short, many pairings are not reached yet, and zero bytes are not stored.
func (s Size) diskBytes(wordBits int, planar bool) float64 {
	if s.measured {
		return s.measuredDiskBytes(wordBits)
	} else if planar || s.Sparse > s.States/2 {
		return s.Bytes(wordBits)
	}
	kept := min(1, max(0.48, 0.3+s.Bits/100))
	if bits := s.bits(wordBits); bits < s.Bits { // a narrow residue has no leading zeros to drop
		kept = max(kept, 0.42+0.3/math.Ceil(bits/8))
	}
	return kept * s.Bytes(wordBits)
}

// measuredDiskBytes is fitted to the jobs that [Sweep.trend] is. A dense block stores the bytes of its weights that
// are not 0, and a bit for every byte; a list stores a rank beside each weight.
func (s Size) measuredDiskBytes(wordBits int) float64 {
	width := s.bits(wordBits) / 8
	kept := width * min(1, 0.35+s.Bits/100)
	dense := (s.States-s.Sparse)*(0.35+0.8*kept) + s.Slots*kept/8
	return s.Blocks*12 + dense + s.Sparse*(width+1.7)
}

// The times are in ns on a fast core with AVX-512. typicalCore brings them to one
// like that of docs/benchmarks.md.
const typicalCore = 1.4

func (s Size) sweepNanos(wordBits int) float64 {
	sparse := 50.0 // where the formula expects lists, they are too thin for tables
	if s.measured {
		sparse = 10
	}
	return s.Moves * (s.Blocks*22 + s.Slots*s.Words(wordBits)*0.6 + s.Sparse*sparse)
}

// crowding is the factor by which all work is slower when a pattern has blocks for many numbers
// of chain ends: they fill the cache, and are all swept in the words of the longest weight.
func (s Size) crowding() float64 { return 1 + s.Tags/100 }

// missNanos is for comparing sweeps. A schedule knows the size of its groups instead.
func (s Size) missNanos() float64 { return s.Moves * s.Misses * s.Words(0) * 0.6 }

func (s Size) storeNanos(wordBits int) float64 {
	return s.Blocks*130 + s.Slots*s.Words(wordBits)*1.2 + s.Sparse*10
}

// diskNanos is for writing the records and reading them back.
func (s Size) diskNanos(wordBits int) float64 { return s.Bytes(wordBits)*1.2 + s.Blocks*150 }

// Largest returns the forecast for the cut whose records take the most room.
func (f *Forecast) Largest(wordBits int) (largest Size) {
	for _, s := range f.sizes {
		if s.Room(wordBits) > largest.Room(wordBits) {
			largest = s
		}
	}
	return largest
}
