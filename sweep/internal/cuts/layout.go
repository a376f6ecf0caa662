package cuts

import (
	"math/bits"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// A Tag holds what tells the blocks of one pattern apart. From its lowest bit on it has the
// number of free ends, the bit Closed, and the fields of its [Layout].
type Tag uint64

const (
	// FreeEnds masks the number of open ends whose paths start at a chain end.
	FreeEnds Tag = 1<<6 - 1
	// Closed is set once the one circuit is, and no edge may follow.
	Closed Tag = 1 << 6

	firstField = 7
	// TagBits is the length of a tag.
	TagBits = 64
)

// Free returns the number of free ends.
func (t Tag) Free() int { return int(t & FreeEnds) }

// A Field is some bits of a tag. The zero value has none, and is always 0.
type Field struct {
	shift uint8
	mask  Tag // once shifted down
}

// NewField returns the field of `width` bits that starts at bit `first`.
func NewField(first, width int) Field { return Field{uint8(min(first, TagBits)), 1<<width - 1} }

// Of returns the number that a tag has in the field.
func (f Field) Of(t Tag) int { return int(t >> (f.shift & 63) & f.mask) }

// Holding returns the tag that has a number in the field, and nothing else.
func (f Field) Holding(n int) Tag { return Tag(n) & f.mask << (f.shift & 63) }

// A Layout is the meaning of the states in one sweep of a rule.
type Layout struct {
	*rule.Rule
	// Planar is set if no two paths can cross in the row of open ends.
	Planar bool
	// Hub joins both ends of a walk to one imaginary vertex at the right of the row. The walk becomes a
	// circuit and no end is free, which divides the pairings of n ends by n/2.
	Hub bool
	// Placed is the number of chain ends so far, and Outside the number of the open ends at the right of the row, which are not
	// on the frontier: the hub, or the anchors that are swept.
	Placed, Outside Field
	// Labelled is as in the order. Labels is then the number of open ends that have one.
	Labelled bool
	Labels   Field
	// Sums has the field of each of the rule's counters.
	Sums []Field
	// Begun is a bit that is set from the first edge on, if nothing else tells the empty set apart.
	Begun Tag
	// PerVacancy, PerBend and PerLoop are what one adds to a tag.
	PerVacancy, PerBend, PerLoop Tag
	// Bits is the number that these take. Any headings of the open ends follow, within [TagBits].
	Bits int

	paired bool
	// A tag that has finished under finishedMask has placed all its chain ends, and left none free.
	finishedMask, finished Tag
}

// Layout returns the meaning of the states in a sweep of a problem. It has what the rule can use of the order's row.
func (o *Order) Layout(p *Problem) *Layout {
	r := &p.Rule
	l := &Layout{Rule: r, Bits: firstField, paired: r.Paired()}
	l.Labelled = o.Labelled
	l.Planar, l.Hub = o.Planar && (r.Anchors == nil || o.Labelled), (o.Rim || !o.Planar) && r.TakesHub()
	// A choice is added to a tag before it is judged, so each field has room above what is kept.
	l.Placed = l.addField(r.ChainEnds() + 1)
	if l.Hub { // it is an open end while just one chain end is placed
		l.Outside = Field{firstField, 1}
	} else if l.Labelled {
		l.Labels = l.addField(len(r.Anchors) / 2)
	} else {
		l.Outside = l.addField(len(r.Anchors))
	}
	for _, c := range r.Counters {
		sum := l.addField(c.Most + 4*c.PerVertex())
		l.Sums = append(l.Sums, sum)
		l.PerVacancy += sum.Holding(c.Vacancy)
		l.PerBend += sum.Holding(c.Bend)
		l.PerLoop += sum.Holding(c.Loop)
	}
	if r.MayTakeEmptySet() {
		l.Begun = l.addField(1).Holding(1)
	}
	l.finishedMask, l.finished = Closed, Closed
	if r.ChainEnds() > 0 && !l.Hub && !r.Loops && r.Anchors == nil {
		l.finishedMask, l.finished = FreeEnds|l.Placed.Holding(-1), l.Placed.Holding(r.ChainEnds())
	}
	return l
}

// addField returns the next field, which holds the numbers up to a given one.
func (l *Layout) addField(most int) Field {
	width := bits.Len(uint(most))
	l.Bits += width
	return NewField(l.Bits-width, width)
}

// Edge returns what the edge from u to v adds to a tag.
func (l *Layout) Edge(u, v int) (t Tag) {
	for i, sum := range l.Sums {
		t += sum.Holding(l.Counters[i].OfEdge(u, v))
	}
	return t
}

// ChainEnd returns what a chain end at v adds to a tag.
func (l *Layout) ChainEnd(v int) Tag {
	t := l.Placed.Holding(1)
	for i, sum := range l.Sums {
		for side, each := range l.Counters[i].OnSide {
			if each > 0 && l.IsOnSide(side, v) {
				t += sum.Holding(each)
			}
		}
	}
	return t
}

// Finished reports whether a block's paths are all complete, so that it takes no further edge.
func (l *Layout) Finished(t Tag) bool { return t&Closed != 0 || t&l.finishedMask == l.finished }

// MayLoseFreeEnds reports whether the given number of open ends, none of them free, can still be completed. With no chain end
// left they could only become loops.
func (l *Layout) MayLoseFreeEnds(ends int, t Tag) bool {
	return ends == 0 || l.Loops || l.Anchors != nil || l.Placed.Of(t) < l.ChainEnds()
}

// MayClose reports whether the only path may close. Beside chains it would be a loop.
func (l *Layout) MayClose(t Tag) bool {
	if l.Placed.Of(t) == 0 {
		return l.Lo == 0
	}
	return l.Hub
}

// States returns the states and blocks that a sweep keeps of a pattern with `ends` open ends, once `placed` chain ends are
// placed.
func (l *Layout) States(ends, placed int) (states, blocks float64) {
	if !l.paired {
		return 1, 1
	} else if l.Hub {
		return rule.Pairings(ends+placed%2, 0, l.Planar), 1
	}
	for free := placed % 2; free <= min(ends, placed); free += 2 {
		if free > 0 || placed == 0 || l.MayLoseFreeEnds(ends, l.Placed.Holding(placed)) {
			states += rule.Pairings(ends, free, l.Planar)
			blocks++
		}
	}
	return states, blocks
}
