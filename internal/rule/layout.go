package rule

// A Tag holds what tells the blocks of one pattern apart. From its lowest bit on it has the
// number of free ends, the bit Closed, and the fields of its [Layout].
type Tag uint64

const (
	// FreeEnds masks the number of open ends whose paths start at a chain end.
	FreeEnds Tag = 1<<6 - 1
	// Closed is set once the one circuit is, and no edge may follow.
	Closed Tag = 1 << 6

	firstField = 7
)

// Free returns the number of free ends.
func (t Tag) Free() int { return int(t & FreeEnds) }

// A Field is some bits of a tag. The zero value has none, and is always 0.
type Field struct {
	shift uint8
	mask  Tag // once shifted down
}

// Of returns the number that a tag has in the field.
func (f Field) Of(t Tag) int { return int(t >> (f.shift & 63) & f.mask) }

// Holding returns the tag that has a number in the field, and nothing else.
func (f Field) Holding(n int) Tag { return Tag(n) & f.mask << (f.shift & 63) }

// A Row says how a sweep lines up the open ends.
type Row struct {
	// Planar is set if no two paths can cross in it.
	Planar bool
	// Hub joins both ends of a walk to one imaginary vertex at its right. The walk becomes a
	// circuit and no end is free, which divides the pairings of n ends by n/2.
	Hub bool
}

// A Layout is the meaning of the states in one sweep of a rule.
type Layout struct {
	*Rule
	Row
	// Placed is the number of chain ends so far, and Outside that of the open ends at the right
	// of the row, which are not on the frontier.
	Placed, Outside Field
}

// Layout returns that of a sweep in which no paths cross, or of one in which they may.
// The hub's edges may cross any others, so it is no use in the plane.
func (r *Rule) Layout(planar bool) *Layout {
	l := &Layout{Rule: r, Row: Row{Planar: planar, Hub: !planar && r.ChainEnds() == 2}}
	l.Placed = Field{firstField, ^Tag(0) >> firstField}
	if l.Hub { // it is an open end while just one chain end is placed
		l.Outside = Field{firstField, 1}
	}
	return l
}

// MayLoseFreeEnds reports whether so many open ends, none of them free, can still
// become chains. With no chain end left they could only become loops.
func (l *Layout) MayLoseFreeEnds(ends int, t Tag) bool {
	return ends == 0 || l.Placed.Of(t) < l.ChainEnds()
}

// MayClose reports whether the only path may close. Beside chains it would be a loop.
func (l *Layout) MayClose(t Tag) bool { return l.Hub || l.Placed.Of(t) == 0 }

// An Outcome says to which count a configuration belongs.
type Outcome struct {
	Chains int `json:"chains"`
}

// outcome returns that of a configuration on so many vertices with so many chain ends.
func (l *Layout) outcome(vertices, placed int) (_ Outcome, wanted bool) {
	if l.Degrees.Has(1) {
		return Outcome{Chains: vertices / 2}, true
	}
	return Outcome{Chains: placed / 2}, l.Lo <= placed/2 && placed/2 <= l.Hi
}

// Accepts reports whether a block with no edge across the cut counts for the graph of the
// so many vertices behind it.
func (l *Layout) Accepts(t Tag, vertices int) (Outcome, bool) {
	placed := l.Placed.Of(t)
	finished := t&Closed != 0 || placed > 0 && t.Free() == 0 && !l.Hub
	if l.Paired() && !finished {
		return Outcome{}, false
	}
	return l.outcome(vertices, placed)
}

// Final returns the tag in which a whole sweep for one number of chains ends.
func (l *Layout) Final() Tag {
	t := l.Placed.Holding(l.ChainEnds())
	if l.Paired() && l.Hi == 0 || l.Hub {
		t |= Closed
	}
	return t
}

// A Joint is what two halves have in common.
type Joint struct {
	// Vertices is the number in the whole graph.
	Vertices int
	// Loop is set if their open ends make one loop. Otherwise they make none.
	Loop bool
}

// OneCircuit reports whether the open ends of two halves must make one loop. Otherwise they must make none.
func (l *Layout) OneCircuit(a, b Tag) bool { return l.Hub || l.Placed.Of(a|b) == 0 }

// Meets reports whether the blocks of two halves make a configuration that counts.
func (l *Layout) Meets(a, b Tag, j Joint) (Outcome, bool) {
	placed := l.Placed.Of(a) + l.Placed.Of(b)
	if l.Paired() && ((a|b)&Closed != 0 || j.Loop != l.OneCircuit(a, b)) {
		return Outcome{}, false
	}
	return l.outcome(j.Vertices, placed)
}
