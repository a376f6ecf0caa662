package cuts

// An Outcome says to which count a configuration belongs.
type Outcome struct {
	// Chains means nothing for dimers, which make one count.
	Chains int `json:"chains"`
	// Grade is the sum of the counter that splits the count, if one does.
	Grade int `json:"grade,omitempty"`
}

// Accepts reports whether a block with no edge across the cut counts for the graph of the `vertices` vertices behind it.
func (l *Layout) Accepts(t Tag, vertices int) (Outcome, bool) {
	if l.paired && !l.Loops && !l.complete(t) {
		return Outcome{}, false
	}
	return l.outcome(t, 0, Joint{Vertices: vertices})
}

// complete reports whether a block with no open end on the frontier is a circuit, or some chains.
func (l *Layout) complete(t Tag) bool { return t&Closed != 0 || l.Placed.Of(t) > 0 && !l.Hub }

// A Joint is what two halves have in common.
type Joint struct {
	// Vertices is the number in the whole graph.
	Vertices int
	// Shared is what the edges that both halves have add to a tag.
	Shared Tag
	// Loop is set if their open ends make one loop. Otherwise they make none.
	Loop bool
}

// OneCircuit reports whether the open ends of two halves must make one loop. Otherwise they must make none.
func (l *Layout) OneCircuit(a, b Tag) bool { return l.Hub || l.Placed.Of(a|b) == 0 }

// Meets reports whether the blocks of two halves make a configuration that counts.
func (l *Layout) Meets(a, b Tag, j Joint) (Outcome, bool) {
	if b&Closed != 0 {
		a, b = b, a
	}
	fits := j.Loop == l.OneCircuit(a, b)
	if a&Closed != 0 { // so the other half must be empty
		fits = b&Closed == 0 && l.Placed.Of(b) == 0
	}
	if l.paired && !fits {
		return Outcome{}, false
	}
	return l.outcome(a, b, j)
}

// outcome judges the numbers in the tags of two parts that fit together.
func (l *Layout) outcome(a, b Tag, j Joint) (o Outcome, wanted bool) {
	o.Chains = (l.Placed.Of(a) + l.Placed.Of(b)) / 2
	wanted = l.Lo <= o.Chains && o.Chains <= l.Hi && (a|b)&l.Begun == l.Begun
	if l.Degrees.Has(1) {
		o.Chains = j.Vertices / 2
	}
	for i, field := range l.Sums {
		sum := field.Of(a) + field.Of(b) - field.Of(j.Shared)
		wanted = wanted && l.Counters[i].Has(sum)
		if l.Counters[i].Splits {
			o.Grade = sum
		}
	}
	return o, wanted
}
