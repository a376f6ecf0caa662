package runs

import (
	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// Groups merges states in memory over a range, a group at a time. The zero
// value is ready for Reset.
type Groups struct {
	shift uint
	last  uint64
	rests []span
	queue queue
	spans []span // of the current group
}

// A Group is the patterns that agree from a bit on, with their records counted.
type Group struct {
	Part
	Records int
}

// Reset starts on a range of whole groups.
func (g *Groups) Reset(s *States, within Range, shift uint) {
	g.shift, g.last, g.rests, g.queue = shift, within.Last, g.rests[:0], g.queue[:0]
	for _, c := range s.chunks {
		if refs := c.from(within); len(refs) > 0 {
			g.queue = append(g.queue, head{refs[0].pattern, len(g.rests)})
			g.rests = append(g.rests, span{c, refs})
		}
	}
	g.queue.order()
}

// Next moves to the next group that has records. It looks at none of them.
func (g *Groups) Next() (group Group, found bool) {
	if len(g.queue) == 0 {
		return group, false
	}
	group.Range, g.spans = groupOf(g.queue[0].key, g.shift), g.spans[:0]
	for len(g.queue) > 0 && g.queue[0].key <= group.Last {
		rest, n := &g.rests[g.queue[0].source], 0
		for ; n < len(rest.refs) && rest.refs[n].pattern <= group.Last; n++ {
			group.Work, group.Room = group.Work+uint64(rest.refs[n].size)+recordWork, group.Room+rest.refs[n].room()
		}
		g.spans, group.Records = append(g.spans, span{rest.chunk, rest.refs[:n]}), group.Records+n
		if rest.refs = rest.refs[n:]; len(rest.refs) > 0 {
			g.queue.move(rest.refs[0].pattern, rest.refs[0].pattern <= g.last)
		} else {
			g.queue.move(0, false)
		}
	}
	return group, true
}

// Append appends the current group's records, in no order, within the list's
// capacity. It adds them to the totals.
func (g *Groups) Append(records []codec.Record, t *Totals) ([]codec.Record, error) {
	for _, s := range g.spans {
		for len(s.refs) > 0 {
			pattern, bytes := s.pop()
			records = records[:len(records)+1]
			r := &records[len(records)-1]
			if err := parse(r, pattern, bytes); err != nil {
				return nil, err
			}
			t.Merge(totalsOf(r, bytes))
		}
	}
	return records, nil
}

// parse reads a record in memory, which is filed under the given pattern.
func parse(r *codec.Record, pattern uint64, bytes []byte) error {
	if _, err := r.Parse(bytes); err != nil || r.Pattern != pattern {
		return mem.ErrFault
	}
	return nil
}
