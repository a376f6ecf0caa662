package runs

import (
	"cmp"
	"slices"
	"sort"
)

// A Sample is a pattern, with the work of the records near it
// and their room in memory. Samples are what divides a step evenly. Format 1
// has no room, for which the work is an upper bound.
type Sample [3]uint64

func (s Sample) pattern() uint64 { return s[0] }
func (s Sample) work() uint64    { return s[1] }
func (s Sample) room() uint64    { return cmp.Or(s[2], s[1]) }

func (s Sample) then(next Sample) Sample {
	return Sample{next.pattern(), s.work() + next.work(), s.room() + next.room()}
}

// sorted returns a copy in order of pattern. The threads wait for it at the start of every slab.
func sorted(samples []Sample) []Sample {
	refs := make([]ref, len(samples))
	for i, s := range samples {
		refs[i] = ref{pattern: s.pattern(), offset: uint32(i)}
	}
	sortRefs(refs, make([]ref, len(refs)))
	inOrder := make([]Sample, len(refs))
	for i, r := range refs {
		inOrder[i] = samples[r.offset]
	}
	return inOrder
}

// thin joins neighbours in sorted samples, in place, until about n are left.
func thin(samples []Sample, n int) []Sample {
	if len(samples) <= n {
		return samples
	}
	var total uint64
	for _, s := range samples {
		total += s.work()
	}
	kept, stride := samples[:0], total/uint64(n)
	var pending Sample
	for i, s := range samples {
		if pending = pending.then(s); pending.work() >= stride || i == len(samples)-1 {
			kept, pending = append(kept, pending), Sample{}
		}
	}
	return kept
}

func samplesIn(samples []Sample, r Range) []Sample {
	samples = samples[sort.Search(len(samples), func(i int) bool { return samples[i].pattern() >= r.First }):]
	return samples[:sort.Search(len(samples), func(i int) bool { return samples[i].pattern() > r.Last })]
}

// samplesOf returns about n samples of what chunks hold within a range, in order. Sorting them is serial, so there are no more
// than are needed.
func samplesOf(chunks []*chunk, within Range, n int) []Sample {
	lists, total := make([][]Sample, len(chunks)), 0
	for i, c := range chunks {
		lists[i] = samplesIn(c.samples, within)
		total += len(lists[i])
	}
	stride := max(1, total/n)
	samples := make([]Sample, 0, total/stride+len(chunks))
	for i, list := range lists {
		for neighbours := range slices.Chunk(list, stride) {
			var joined Sample
			for _, s := range neighbours {
				joined = joined.then(s)
			}
			// Each chunk takes another of them for the pattern. If all took the last, no work would seem to lie at the least patterns.
			joined[0] = neighbours[i%len(neighbours)].pattern()
			samples = append(samples, joined)
		}
	}
	return sorted(samples)
}

// samples returns the samples within some ranges, in order. Of states in memory there are about n.
func (s *States) samples(within []Range, n int) []Sample {
	span := Range{within[0].First, within[len(within)-1].Last}
	if s.InMemory() {
		return samplesOf(s.chunks, span, n)
	}
	samples := slices.Clip(s.Samples)
	for _, run := range s.Runs {
		samples = append(samples, run.Samples...)
	}
	return samplesIn(sorted(samples), span)
}

// A Part is a range with what its records take: as samples tell it, unless
// they were counted.
type Part struct {
	Range
	Work, Room uint64

	samples int
}

// IsGroup reports whether the part is just the patterns that agree from a bit on.
func (p Part) IsGroup(shift uint) bool { return p.Range == groupOf(p.First, shift) }

func (p *Part) add(other Part) {
	p.Last, p.Work, p.Room, p.samples = other.Last, p.Work+other.Work, p.Room+other.Room, p.samples+other.samples
}

// Split cuts ranges into about `parts` parts of equal work, between groups: patterns that agree from bit `shift` on. A part has
// at least the work `least`, unless its range has less.
func (s *States) Split(within []Range, shift uint, parts int, least uint64) []Part {
	samples := s.samples(within, 12*min(parts, 1<<12))
	each := max(least, workIn(samples, within)/uint64(parts)*9/8)
	return split(samples, within, shift, func(p Part) bool { return p.Work <= each })
}

// Deal cuts ranges between groups into parts for the given number of threads, in the order in which they should be taken. The
// largest come first, and the last are cut finer, so that the threads end together. Only the last are, since each part costs a
// search in every chunk. A part has at least the work `least`, as in Split.
func (s *States) Deal(within []Range, shift uint, threads int, least uint64) (parts []Part) {
	const (
		samplesEach, partsEach = 160, 6 // for each thread
		tiers, finer           = 3, 3   // each tier has parts `finer` times smaller than the one before
	)
	threads = max(threads, 4)
	samples := s.samples(within, samplesEach*min(threads, 256))
	each := workIn(samples, within) / uint64(partsEach*threads) * 9 / 8
	for tier := 1; len(within) > 0; tier++ {
		cut := split(samples, within, shift, func(p Part) bool { return p.Work <= max(least, each) })
		slices.SortStableFunc(cut, func(a, b Part) int { return cmp.Compare(b.Work, a.Work) })
		within = nil
		if tier < tiers && each/finer >= least {
			// Enough is held back for every thread to outlast the last part of this tier.
			cut, within = holdBack(cut, uint64(threads)*each*4/3)
		}
		parts = append(parts, cut...)
		each /= finer
	}
	return parts
}

// holdBack takes up to `work` off the end of some parts.
func holdBack(parts []Part, work uint64) (rest []Part, held []Range) {
	for len(parts) > 0 {
		last := parts[len(parts)-1]
		if last.Work > work {
			break
		}
		held = append(held, last.Range)
		work -= last.Work
		parts = parts[:len(parts)-1]
	}
	return parts, held
}

func workIn(samples []Sample, within []Range) (work uint64) {
	for _, r := range within {
		for _, s := range samplesIn(samples, r) {
			work += s.work()
		}
	}
	return work
}

// split cuts ranges between groups into the longest parts that fit. A group
// that does not fit is a part of its own.
func split(samples []Sample, within []Range, shift uint, fits func(Part) bool) (parts []Part) {
	for _, r := range within {
		open, closed := Part{Range: Range{First: r.First}}, false
		closeAt := func(last uint64) {
			open.Last, closed = last, last == r.Last
			parts, open = append(parts, open), Part{Range: Range{First: last + 1}}
		}
		for rest := samplesIn(samples, r); len(rest) > 0; {
			group := Part{Range: groupOf(rest[0].pattern(), shift)}
			for ; len(rest) > 0 && rest[0].pattern() <= group.Last; rest = rest[1:] {
				group.add(Part{group.Range, rest[0].work(), rest[0].room(), 1})
			}
			both, alone := open, !fits(group)
			both.add(group)
			if alone && open.First < group.First {
				closeAt(group.First - 1)
			} else if !fits(both) && open.samples > 0 {
				closeAt(open.Last)
			}
			open.add(group)
			if alone {
				closeAt(min(group.Last, r.Last))
			}
		}
		if !closed {
			closeAt(r.Last)
		}
	}
	return parts
}
