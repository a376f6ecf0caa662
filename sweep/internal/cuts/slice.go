package cuts

import "slices"

// A Slice is some of the patterns at the cut End: those whose degrees at a few frontier vertices lie in a range.
// A sweep that drops whatever cannot lead to a slice makes just those patterns, with their full weights. Slices that
// together cover every range therefore add up to the whole sweep.
//
// The degrees at Digits, read as a number in base 3 with the first vertex leading, are a pattern's code. In a folded sweep
// a pattern and its mirror image must fall in one slice, so the lesser of their two codes decides.
// A slice of the seam may be glued by itself, and then has the partners of its patterns too.
type Slice struct {
	From int `json:"from"`
	End  int `json:"end"`
	// Glued is set if End is the seam, and each slice is glued as soon as it is made.
	Glued bool `json:"glued,omitempty"`
	// Digits are vertices of the frontier at End. They include the whole [Slice.Orbit] of each.
	Digits []int `json:"digits"`
	// The slice has the codes from First up to, and without, Limit.
	First int `json:"first"`
	Limit int `json:"limit"`
}

// Codes returns the number of codes, which is the Limit of the last slice.
func (s *Slice) Codes() int { return s.Worth(-1) }

// Worth returns what one edge at the i-th digit adds to a code.
func (s *Slice) Worth(i int) int {
	worth := 1
	for range len(s.Digits) - 1 - i {
		worth *= 3
	}
	return worth
}

// Orbit returns a frontier vertex with its images under the symmetries that a slice must keep.
func (s *Slice) Orbit(p *Problem, o *Order, v int) []int {
	orbit := []int{v}
	if o.Mirror != nil {
		orbit = append(orbit, o.Mirror[v])
	}
	for _, w := range slices.Clone(orbit) {
		if s.Glued {
			orbit = append(orbit, p.Half.Image[w])
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(orbit)))
}

// Deciding returns, for each code, the least of it and its images, which decides its slice.
func (s *Slice) Deciding(p *Problem, o *Order) []int {
	deciding := s.images(func(v, degree int) (int, int) { return v, degree })
	if o.Mirror != nil {
		for code, image := range s.images(func(v, degree int) (int, int) { return o.Mirror[v], degree }) {
			deciding[code] = min(code, image)
		}
	}
	if s.Glued {
		own := slices.Clone(deciding)
		for code, partner := range s.images(func(v, degree int) (int, int) { return p.Half.Image[v], max(0, p.PartnerDegree(v, degree)) }) {
			deciding[code] = min(own[code], own[partner])
		}
	}
	return deciding
}

// images returns what each code becomes, if each degree at a vertex becomes another at another.
func (s *Slice) images(becomes func(v, degree int) (int, int)) []int {
	images := []int{0}
	for _, v := range s.Digits {
		var adds [3]int
		for degree := range adds {
			image, imageDegree := becomes(v, degree)
			adds[degree] = imageDegree * s.Worth(slices.Index(s.Digits, image))
		}
		longer := make([]int, 0, 3*len(images))
		for _, image := range images {
			longer = append(longer, image+adds[0], image+adds[1], image+adds[2])
		}
		images = longer
	}
	return images
}

// A Filter says, at each cut on the way to a slice, which codes can still lead there.
type Filter struct {
	Slice
	// alive has a table by code for each cut after From.
	alive [][]bool
}

// NewFilter works back from the slice. Sweeping a vertex gives each neighbour at most one edge, and a stub or a loop of length 2 at most two.
func NewFilter(p *Problem, o *Order, s Slice) *Filter {
	f := &Filter{Slice: s, alive: make([][]bool, s.End-s.From)}
	alive := make([]bool, s.Codes())
	for code, deciding := range s.Deciding(p, o) {
		alive[code] = s.First <= deciding && deciding < s.Limit
	}
	for cut := s.End; cut > s.From; cut-- {
		f.alive[cut-1-s.From] = alive
		v := o.Vertices[cut-1]
		for i, w := range s.Digits {
			if !slices.Contains(p.Adj[v], w) {
				continue
			}
			alive = beforeAnEdge(alive, s.Worth(i))
			if p.Role(v) >= Stub || p.IsTwoCycle(v, w) {
				alive = beforeAnEdge(alive, s.Worth(i))
			}
		}
	}
	return f
}

// beforeAnEdge returns the codes that are alive, or become so with one more edge at the digit of a given worth.
func beforeAnEdge(alive []bool, worth int) []bool {
	before := slices.Clone(alive)
	for code := range before {
		if hasRoom := code/worth%3 < 2; hasRoom && alive[code+worth] {
			before[code] = true
		}
	}
	return before
}

// Alive returns the table by code at a cut, or nil if the filter is nil or does not cover that cut.
func (f *Filter) Alive(cut int) []bool {
	if f == nil || cut <= f.From || cut > f.End {
		return nil
	}
	return f.alive[cut-1-f.From]
}
