package pairing

import "math"

// composeGain is how much faster a table is composed than mapped rank by rank.
const composeGain = 32

// composable reports whether the move's table is built from smaller ones.
func (m Move) composable() bool {
	n, f := m.source()
	if m.kind() == Turn || m.guard() != 0 {
		return false
	} else if m.planar() {
		return n-f <= smallPlanar
	}
	return f == 0 && m.kind() <= Join || matchings[n-f] <= math.MaxUint32
}

// FillCost returns how many single ranks can be mapped in the time that it takes to fill the given number of entries of the
// move's table.
func (m Move) FillCost(entries uint64) uint64 {
	if !m.composable() {
		return entries
	}
	n, f := m.source()
	return min(entries, entries/composeGain+entries/max(1, Count(n-f, 0, m.planar()))/2)
}

// Fill sets table[r] to the rank of pairing first+r after the move, or to the rank of a bin.
func (m Move) Fill(table []uint32, first uint64) {
	_, after := m.sizes()
	m.fill(&filler{table: table, first: first, to: Window{0, after}}, max(1, m.Bins()))
}

// A Window is Count consecutive ranks.
type Window struct{ First, Count uint64 }

func (w Window) meets(first, count uint64) bool {
	return first < w.First+w.Count && w.First < first+count
}

// FillWindow fills in a part of the move's table: the part for the pairings from rank first on. An entry is a position in the
// window, or the position of one of MaxBins bins behind it. It reports false only if every entry is a bin.
func (m Move) FillWindow(table []uint32, first uint64, to Window) bool {
	c := filler{table: table, first: first, to: to}
	m.fill(&c, MaxBins)
	return c.hit
}

// Narrow is FillWindow for pairings whose ranks after the move are known. Those may be in the table itself.
func Narrow[Rank uint32 | uint64](table []uint32, ranks []Rank, to Window) (hit bool) {
	least := to.Count
	for r, rank := range ranks[:len(table)] {
		entry, bin := uint64(rank)-to.First, to.Count+uint64(r)%MaxBins
		least = min(least, entry)
		if entry >= to.Count {
			entry = bin
		}
		table[r] = uint32(entry)
	}
	return least < to.Count
}

func (m Move) fill(c *filler, bins int) {
	c.rejectAll(bins)
	if m.composable() {
		c.freeSets(m)
		return
	}
	mapper := m.Mapper()
	for r, end := c.first, c.first+uint64(len(c.table)); r < end; {
		alike := m.movedAlike(r)
		if to := mapper.Map(r); to < mapper.after {
			c.straight(alike, r, to)
		}
		r += alike
	}
}

// movedAlike returns a number of consecutive ranks, from r on, that the move takes to consecutive ranks or else rejects. Pairings
// that cannot cross are in the order of their brackets, and a move leaves the brackets as they are beyond the ends that it touches.
func (m Move) movedAlike(r uint64) uint64 {
	n, f := m.source()
	kind := m.kind()
	if !m.planar() || f > 0 || m.guard() != 0 || kind != Insert && kind != Join {
		return 1
	}
	var row mates
	row.unrank(r, n, 0, true)
	i, j := m.positions()
	untouched := j - 1 // the first end from which the brackets stay
	if kind == Join {
		untouched = 1 + max(j, int(row[i]), int(row[j]))
	}
	height, earlier := 0, uint64(0) // of the ways to go on from that end, those before this one
	for end := n - 1; end >= untouched; end-- {
		if int(row[end]) > end {
			height--
		} else {
			height++
			earlier += ballot[n-1-end][height+1]
		}
	}
	return ballot[n-untouched][height] - earlier
}

// A filler writes the entries of a table that lead into a window. The others
// stay as they are.
type filler struct {
	table []uint32
	first uint64 // the rank of table[0]
	to    Window
	hit   bool
}

// rejectAll points the entries to the given number of bins in turn. For a narrow window that is most of the work, so it goes by
// doubling.
func (c *filler) rejectAll(bins int) {
	for r := range min(bins, len(c.table)) {
		c.table[r] = uint32(c.to.Count) + uint32(r)
	}
	for done := bins; done < len(c.table); done *= 2 {
		copy(c.table[done:], c.table[:done])
	}
}

func (c *filler) set(entry int, to uint64) {
	to -= c.to.First
	if to < c.to.Count {
		c.table[entry], c.hit = uint32(to), true
	}
}

// wants reports whether any of the `before` ranks from src on may go to one of the `after` ranks from dst on.
func (c *filler) wants(src, before, dst, after uint64) bool {
	return Window{c.first, uint64(len(c.table))}.meets(src, before) && c.to.meets(dst, after)
}

// part returns the entries that the table has of count ranks from src, and how
// many of those ranks come before them.
func (c *filler) part(src, count uint64) (entries []uint32, skipped uint64) {
	first, end := max(src, c.first), min(src+count, c.first+uint64(len(c.table)))
	if first >= end {
		return nil, 0
	}
	return c.table[first-c.first : end-c.first], first - src
}

// straight sends count ranks from src to as many from dst.
func (c *filler) straight(count, src, dst uint64) {
	first, end := max(dst, c.to.First), min(dst+count, c.to.First+c.to.Count)
	if first >= end {
		return
	}
	entries, skipped := c.part(src+first-dst, end-first)
	to := uint32(first + skipped - c.to.First)
	for r := range entries {
		entries[r] = to + uint32(r)
	}
	c.hit = c.hit || len(entries) > 0
}

// mapped sends the ranks from src on to the `after` ranks from dst on, by a ready table.
func (c *filler) mapped(table []uint32, src, dst, after uint64) {
	entries, skipped := c.part(src, uint64(len(table)))
	offset, count := dst-c.to.First, c.to.Count
	for r, to := range table[skipped:][:len(entries)] {
		if at := offset + uint64(to); uint64(to) < after && at < count {
			entries[r] = uint32(at)
		}
	}
	c.hit = c.hit || len(entries) > 0
}
