package kernel

import "github.com/hamsweep/hamsweep/sweep/internal/cuts"

// A sense is a vertex that a choice gives a directed edge, or takes off the frontier.
type sense struct {
	open uint64 // the bit that is set if it is an open end before the choice
	bit  cuts.Tag
	// If it is, its bit must be the wanted one where that is tested, and is then dropped. If it is not, it gets arrival.
	tested, wanted, arrival cuts.Tag
}

// compileSenses returns the senses of a choice of the vertex after the cut.
func compileSenses(c *cuts.Cut, from cuts.Choice, terminals map[int]terminal) (senses []sense) {
	v := c.Order.Vertices[c.At]
	add := func(w int, leadsToIt bool) *sense {
		bit := c.Senses().Bit(w)
		s := sense{open: terminals[w].open, bit: bit, tested: bit, wanted: bit}
		if leadsToIt { // so any edge that it has must lead away
			s.wanted, s.arrival = 0, bit
		}
		senses = append(senses, s)
		return &senses[len(senses)-1]
	}
	for i, w := range from.Edges {
		add(w, !from.Inward[i])
	}
	if from.Before == 1 && from.Edges != nil {
		add(v, from.Inward[0])
	} else if from.Before == 1 && (from.Starts || from.Finishes) {
		add(v, from.Starts)
	} else if from.Before == 1 { // a chain may end at either
		add(v, true).tested = 0
	}
	return senses
}

// direct returns a tag after the senses of a choice, given the pattern before it, and whether they agree with it.
func (c *choice) direct(pattern uint64, tag cuts.Tag) (_ cuts.Tag, agrees bool) {
	for i := range c.senses {
		s := &c.senses[i]
		if pattern&s.open == 0 {
			tag |= s.arrival
			continue
		}
		if tag&s.tested != s.wanted {
			return 0, false
		}
		tag &^= s.bit
	}
	return tag, true
}

// undirect replaces each tag by those that direct might have made it from.
func (c *choice) undirect(pattern uint64, tags []cuts.Tag) []cuts.Tag {
	for _, s := range c.senses {
		for j, tag := range tags {
			tags[j] = tag &^ s.bit
			if pattern&s.open == 0 {
				continue
			}
			tags[j] |= s.wanted
			if s.tested != s.bit {
				tags = append(tags, tag|s.bit)
			}
		}
	}
	return tags
}
