package runs

import (
	"math/bits"
	"sort"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// A chunk is a sorted run in memory. Records fill it from the front in the
// order they come, and references to them from the back; only the references
// are sorted.
type chunk struct {
	data    []byte
	refs    []ref
	keys    Range // of the references, once they are sorted
	room    []ref // the whole chunk
	totals  Totals
	samples []Sample
	saved   bool // its records are in runs on disk, or on their way
}

type ref struct {
	pattern      uint64
	offset, size uint32
}

const (
	refBytes = 16
	// At most one part in refShare of a chunk is references, which bounds the
	// room to sort them.
	refShare = 3
)

func (r ref) room() uint64 { return max(uint64(r.size)+refBytes, refShare*refBytes) }

func (c *chunk) fits(size int) bool {
	refs := len(c.refs) + 1
	return refShare*refs <= len(c.room) && len(c.data)+size <= (len(c.room)-refs)*refBytes
}

// file takes in the record that has been appended to the data.
func (c *chunk) file(pattern uint64, t Totals) {
	c.refs = c.room[len(c.room)-len(c.refs)-1:]
	c.refs[0] = ref{pattern, uint32(len(c.data)) - uint32(t.Bytes), uint32(t.Bytes)}
	c.totals.Merge(t)
}

// prefetchAfter keeps the room for the next records in the cache, once one has been appended at an offset.
func (c *chunk) prefetchAfter(offset int) {
	end := min(cap(c.data), len(c.data)+mostPrefetched)
	mem.Prefetch(c.data[min(end, max(len(c.data), offset+mostPrefetched)):end])
}

func (c *chunk) record(r ref) []byte { return c.data[r.offset:][:r.size] }

// from returns the references from the first within a range on, if there is one. Many
// threads make many chunks, of which most have none: those are told without a look at their memory.
func (c *chunk) from(within Range) []ref {
	if len(c.refs) == 0 || !c.keys.meets(within) {
		return nil
	}
	refs := c.refs[sort.Search(len(c.refs), func(i int) bool { return c.refs[i].pattern >= within.First }):]
	if len(refs) == 0 || refs[0].pattern > within.Last {
		return nil
	}
	return refs
}

// seal sorts the references, and takes about the given number of samples.
func (c *chunk) seal(scratch []ref, samples int) {
	sortRefs(c.refs, scratch)
	if n := len(c.refs); n > 0 {
		c.keys = Range{c.refs[0].pattern, c.refs[n-1].pattern}
	}
	// A sample takes its pattern from some way into its records. That differs between chunks, so that together they have no bias.
	stride := c.totals.Work() / uint64(samples)
	way := c.totals.Digest % (stride + 1)
	var pattern, work, room uint64
	for i, r := range c.refs {
		if work <= way {
			pattern = r.pattern
		}
		work, room = work+uint64(r.size)+recordWork, room+r.room()
		if work > stride || i == len(c.refs)-1 {
			c.samples, work, room = append(c.samples, Sample{pattern, work, room}), 0, 0
		}
	}
}

// sortRefs sorts by radix, with room for as many again.
func sortRefs(refs, scratch []ref) {
	digitBits := min(11, max(4, bits.Len(uint(len(refs)))-1))
	mask := uint64(1)<<digitBits - 1
	var varying uint64
	for _, r := range refs {
		varying |= r.pattern ^ refs[0].pattern
	}
	from, to := refs, scratch[:len(refs)]
	var starts [1 << 11]uint32
	for varying != 0 {
		shift := uint(bits.TrailingZeros64(varying)) & 63
		varying &^= mask << shift
		clear(starts[:mask+1])
		for _, r := range from {
			starts[r.pattern>>shift&mask%(1<<11)]++
		}
		at := uint32(0)
		for digit, n := range starts[:mask+1] {
			starts[digit], at = at, at+n
		}
		for _, r := range from {
			start := &starts[r.pattern>>shift&mask%(1<<11)]
			to[*start] = r
			*start++
		}
		from, to = to, from
	}
	copy(refs, from)
}
