package pairing

// Sources appends the ranks that Map takes to r. Their order is part of the
// numbering of configurations.
func (p *Mapper) Sources(ranks []uint64, r uint64) []uint64 {
	if p.move.IsLabelled() {
		return p.move.labelledSources(ranks, r)
	}
	var before, after, back mates
	m := p.move
	n, f := m.target()
	after.unrank(r, n, f, m.planar())
	i, j := m.positions()
	if m.kind() == Insert && int(after[i]) != j || m.kind() == Start && after[i] != free {
		return ranks
	}
	n, f = m.source()
	for end, at := range p.position[:n] {
		back[at] = uint8(end)
	}
	back[free] = free
	for end, at := range p.position[:n] {
		before[end] = free
		if at != free {
			before[end] = back[after[at]]
		}
	}
	offer := func(row *mates) {
		if !m.planar() || !row.crosses(n) {
			ranks = append(ranks, row.rank(n, f, m.planar()))
		}
	}
	if m.kind() == Close {
		before.pair(uint8(i), uint8(j))
	}
	if m.kind() != Join && m.kind() != Cap {
		offer(&before)
		return ranks
	}
	// The ends that went lay on the path of some end a that stays.
	for a, z := range before[:n] {
		row := before
		switch {
		case p.position[a] == free:
		case m.kind() == Join:
			row.pair(uint8(a), uint8(i))
			row.pair(z, uint8(j))
			offer(&row)
			if z == free {
				row.pair(uint8(a), uint8(j))
				row[i] = free
				offer(&row)
			}
		case z == free:
			row.pair(uint8(a), uint8(i))
			offer(&row)
		}
	}
	return ranks
}

func (m *mates) pair(a, b uint8) { m[a], m[b] = b, a }

// crosses reports whether two of the pairs among n ends cross.
func (m *mates) crosses(n int) bool {
	var closes [MaxEnds]uint8
	height := 0
	for end, mate := range m[:n] {
		if mate != free && int(mate) > end {
			closes[height], height = mate, height+1
		} else if mate != free {
			height--
			if int(closes[height]) != end {
				return true
			}
		}
	}
	return false
}
