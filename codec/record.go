// Package codec turns blocks of weights into records, and runs of records into
// compressed frames. It knows nothing of files or of what a pattern means.
// docs/format.md specifies the bytes.
package codec

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// Slack is how many bytes past its end a record may be read or written while
// it is coded. Buffers of records need that much spare capacity.
const Slack = 8

// MaxHeader bounds the bytes of a record that are not ranks or weights.
const MaxHeader = 8 + 5*binary.MaxVarintLen64

// ErrCorrupt is returned for bytes that this package did not write.
var ErrCorrupt = errors.New("malformed record")

// A Record is a block, or a part of one: weights for some of the pairings of
// one pattern. Records with the same Pattern and tag add up.
type Record struct {
	Pattern uint64
	// A tag has 64 bits, of which Tag is the lower half.
	Tag, TagHigh uint32
	// Count is the number of weights held, and Live the number that are not 0.
	Count, Live int
	// Width is the number of bytes in each weight.
	Width int
	// A dense record has RankWidth 0 and holds the ranks from First on. A
	// sparse one lists its ranks, in RankWidth bytes each.
	RankWidth int
	First     uint64

	ranks, weights []byte
}

// Append appends the record with the given ranks (nil if it is dense) and
// weights, which have the given number of 64-bit words each. dst must have
// room for MaxHeader + Count*(RankWidth+Width) + Slack more bytes.
func (r *Record) Append(dst []byte, ranks, weights []uint64, words int) []byte {
	dst = binary.LittleEndian.AppendUint64(dst, r.Pattern)
	dst = binary.AppendUvarint(dst, uint64(r.TagHigh)<<32|uint64(r.Tag))
	dst = binary.AppendUvarint(dst, uint64(r.Width<<4|r.RankWidth))
	dst = binary.AppendUvarint(dst, uint64(r.Count))
	if r.RankWidth == 0 {
		dst = binary.AppendUvarint(dst, uint64(r.Count-r.Live))
		dst = binary.AppendUvarint(dst, r.First)
	} else {
		dst = appendPacked(dst, ranks, r.Count, 1, r.RankWidth)
	}
	return appendPacked(dst, weights, r.Count, words, r.Width)
}

// Parse reads the record at the start of data and returns its length. The
// record refers to data.
func (r *Record) Parse(data []byte) (int, error) {
	var fields [5]uint64
	at, wanted := 8, 3
	for i := 0; i < wanted; i++ {
		if at >= len(data) {
			return 0, ErrCorrupt
		}
		x, n := uint64(data[at]), 1
		if x >= 0x80 {
			if x, n = binary.Uvarint(data[at:]); n <= 0 {
				return 0, ErrCorrupt
			}
		}
		fields[i], at = x, at+n
		if i == 1 && x&15 == 0 {
			wanted = 5
		}
	}
	tag, width, rankWidth, count, zeros, first := fields[0], fields[1]>>4, fields[1]&15, fields[2], fields[3], fields[4]
	hi, size := bits.Mul64(count, width+rankWidth)
	if width == 0 || rankWidth > 8 || zeros >= count || first+count < first || hi != 0 || size > uint64(len(data)-at) {
		return 0, ErrCorrupt
	}
	r.Pattern, r.First = binary.LittleEndian.Uint64(data), first
	r.Tag, r.TagHigh = uint32(tag), uint32(tag>>32)
	r.Count, r.Live, r.Width, r.RankWidth = int(count), int(count-zeros), int(width), int(rankWidth)
	r.ranks, r.weights = data[at:], data[at+r.Count*r.RankWidth:]
	return at + int(size), nil
}

// Ranks writes the ranks of a sparse record to dst.
func (r *Record) Ranks(dst []uint64) {
	unpack(dst[:r.Count], r.ranks[:r.Count*r.RankWidth], 1, r.RankWidth)
}

// Weights writes the weights to dst in the given number of words each, which
// must hold Width bytes.
func (r *Record) Weights(dst []uint64, words int) {
	unpack(dst[:r.Count*words], r.weights[:r.Count*r.Width], words, r.Width)
}

// Split returns two records that add up to r, which must hold two weights or
// more. Their Live is an upper bound.
func (r *Record) Split() (low, high Record) {
	low, high = *r, *r
	low.Count = r.Count / 2
	high.Count -= low.Count
	low.Live, high.Live = min(r.Live, low.Count), min(r.Live, high.Count)
	high.First += uint64(low.Count)
	high.ranks, high.weights = r.ranks[low.Count*r.RankWidth:], r.weights[low.Count*r.Width:]
	return low, high
}

// Weight returns the bytes of weight i, the least significant first.
func (r *Record) Weight(i int) []byte { return r.weights[i*r.Width:][:r.Width] }
