package pairing

import "math/bits"

// freeSets fills in a move one set of free ends at a time. The pairings that
// share one are consecutive, and on them the move acts as a move of the paired
// ends alone.
func (c *filler) freeSets(m Move) {
	n, f := m.source()
	i, j := m.positions()
	n2, f2 := m.target()
	kind, planar, paired := m.kind(), m.planar(), n-f
	each, eachAfter := Count(paired, 0, planar), Count(n2-f2, 0, planar)
	if each == 0 {
		return
	}
	src := c.first - c.first%each
	for set := unrankSet(c.first/each, n, f); src < c.first+uint64(len(c.table)); set, src = nextSet(set), src+each {
		iFree, jFree := set>>i&1 != 0, set>>j&1 != 0
		straight := func(after uint64) { c.straight(each, src, rankSet(after)*eachAfter) }
		switch {
		case kind == Shift && iFree:
			straight(withEnd(withoutEnd(set, i), j) | 1<<j)
		case kind == Shift:
			after := withEnd(withoutEnd(set, i), j)
			c.matching(Shift, paired, pairedBefore(set, i), pairedBefore(after, j), planar, src, rankSet(after)*eachAfter)
		case kind == Insert:
			after := withEnd(withEnd(set, i), j)
			c.matching(Insert, paired, pairedBefore(after, i), pairedBefore(after, j), planar, src, rankSet(after)*eachAfter)
		case (kind == Join || kind == Close) && !iFree && !jFree:
			c.matching(kind, paired, pairedBefore(set, i), pairedBefore(set, j), planar, src, rankSet(withoutEnd(withoutEnd(set, j), i))*eachAfter)
		case kind == Join && !jFree:
			c.freePartner(withoutEnd(withoutEnd(set, j), i), paired, pairedBefore(set, j), planar, src)
		case kind == Join && !iFree:
			c.freePartner(withoutEnd(withoutEnd(set, j), i), paired, pairedBefore(set, i), planar, src)
		case kind == Finish && iFree && jFree:
			straight(withoutEnd(withoutEnd(set, j), i))
		case kind == Start:
			straight(withEnd(set, i) | 1<<i)
		case kind == Cap && !iFree:
			c.freePartner(withoutEnd(set, i), paired, pairedBefore(set, i), planar, src)
		case kind == Drop && iFree:
			straight(withoutEnd(set, i))
		}
	}
}

// matching sends the ranks from src to the ranks from dst by a move on n ends that are all paired.
func (c *filler) matching(kind Kind, n, i, j int, planar bool, src, dst uint64) {
	after := Count(n+effects[kind].n, 0, planar)
	switch {
	case kind == Shift && i == j:
		c.straight(after, src, dst)
	case !planar && n > smallCrossing && kind == Close: // which undoes an Insert
		c.compose(Insert, n-2, i, j, dst, src, true)
	case !planar && n > smallCrossing:
		c.compose(kind, n, i, j, src, dst, false)
	case c.to.meets(dst, after):
		c.mapped(ready(kind, n, i, j, planar), src, dst, after)
	}
}

// freePartner fills in the ranks from src, where end i of n paired ends goes
// and its partner joins the free ends that stay.
func (c *filler) freePartner(stay uint64, n, i int, planar bool, src uint64) {
	// Capping end i gives the partner's place among the rest as the leading
	// digit of the rank. Where pairs may cross, so does moving i to the front.
	each := Count(n-2, 0, planar)
	var dst [MaxEnds]uint64
	for partner, paired := 0, ^stay; partner < n-1; partner, paired = partner+1, paired&(paired-1) {
		dst[partner] = rankSet(stay|paired&-paired)*each - c.to.First
	}
	entries, skipped := c.part(src, Count(n, 0, planar))
	var buffer [1024]uint32
	for len(entries) > 0 {
		capped := buffer[:min(len(entries), len(buffer))]
		if n <= smallEnds(planar) {
			capped = ready(Cap, n, i, 0, planar)[skipped:][:len(entries)]
		} else {
			front := filler{table: capped, first: skipped, to: Window{0, matchings[n]}}
			front.matching(Shift, n, i, 0, false, 0, 0)
		}
		for r, rank := range capped {
			if at := dst[rank/uint32(each)] + uint64(rank%uint32(each)); at < c.to.Count {
				entries[r], c.hit = uint32(at), true
			}
		}
		entries, skipped = entries[len(capped):], skipped+uint64(len(capped))
	}
}

// A set of free ends is a word with a bit for each end.

func withoutEnd(set uint64, i int) uint64 { return set&(1<<i-1) | set>>(i+1)<<i }

func withEnd(set uint64, i int) uint64 { return set&(1<<i-1) | set>>i<<(i+1) }

func pairedBefore(set uint64, i int) int { return i - bits.OnesCount64(set&(1<<i-1)) }

// nextSet returns the next word with as many bits set, which is the next set
// in colexicographic order.
func nextSet(set uint64) uint64 {
	carried := set + set&-set
	return carried | (set^carried)>>2>>bits.TrailingZeros64(set)
}

func rankSet(set uint64) (rank uint64) {
	for k := 1; set != 0; k, set = k+1, set&(set-1) {
		rank += binomial[bits.TrailingZeros64(set)][k]
	}
	return rank
}

func unrankSet(rank uint64, n, f int) (set uint64) {
	for i := n - 1; f > 0; i-- {
		if binomial[i][f] <= rank {
			rank, set, f = rank-binomial[i][f], set|1<<i, f-1
		}
	}
	return set
}
