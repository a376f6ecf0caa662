package kernel

import "github.com/hamsweep/hamsweep/sweep/internal/cuts"

// A corner is a vertex at which a choice may begin a passage, or end one that may be a bend.
type corner struct {
	open    uint64 // the bit that is set if it is an open end before the choice
	heading cuts.Field
	// If the end is open, it has one of `headings` headings, which is then dropped. Any heading but `straight` adds bend.
	headings, straight int
	bend               cuts.Tag
	// If it is not, it gets this heading.
	arrival cuts.Tag
	// endsChain is set if it gets no second edge, and only loses its heading.
	endsChain bool
}

// compileBends adds to a choice of the vertex after the cut the bends that it makes.
func (p *Program) compileBends(c *cuts.Cut, from cuts.Choice, to *choice, terminals map[int]terminal) {
	h, v := c.Headings(), c.Order.Vertices[c.At]
	add := func(w, other int) *corner {
		k := corner{open: terminals[w].open, headings: c.HeadingsSoFar(w), straight: h.Toward(w, other), bend: p.PerBend}
		if k.headings > 1 { // before that, its field may be another's
			k.heading = h.Field(w)
		}
		to.corners = append(to.corners, k)
		return &to.corners[len(to.corners)-1]
	}
	for _, w := range from.Edges {
		if h.Bends(w) {
			add(w, v).arrival = h.Field(w).Holding(h.Number(v, w))
		}
	}
	switch {
	case !h.Bends(v):
	case from.Before == 1 && from.Edges == nil:
		end := add(v, none)
		end.bend, end.endsChain = 0, true
	case from.Before == 1:
		add(v, from.Edges[0])
	case len(from.Edges) == 2 && p.Onward(c.Problem.StandsFor(from.Edges[0]), v) != c.Problem.StandsFor(from.Edges[1]):
		to.addTag += p.PerBend
		to.ownVariant = passesBent
	case len(from.Edges) == 2:
		to.ownVariant = passesStraight
	}
}

// turn returns a tag after the corners of a choice, given the pattern before it.
func (c *choice) turn(pattern uint64, tag cuts.Tag) cuts.Tag {
	for i := range c.corners {
		k := &c.corners[i]
		if pattern&k.open == 0 {
			tag += k.arrival
			continue
		}
		heading := k.heading.Of(tag)
		tag += k.passing(heading)
	}
	return tag
}

// passing returns what the second edge adds to a tag, if the first came with a heading.
func (k *corner) passing(heading int) cuts.Tag {
	if heading == k.straight {
		return -k.heading.Holding(heading)
	}
	return k.bend - k.heading.Holding(heading)
}

// unturn replaces each tag by those that turn might have made it from.
func (c *choice) unturn(pattern uint64, tags []cuts.Tag) []cuts.Tag {
	for i := range c.corners {
		k := &c.corners[i]
		for j, tag := range tags {
			if pattern&k.open == 0 {
				tags[j] -= k.arrival
				continue
			}
			tags[j] -= k.passing(0)
			for heading := 1; heading < k.headings; heading++ {
				tags = append(tags, tag-k.passing(heading))
			}
		}
	}
	return tags
}

// A headingImage is what a mirror does to the heading of one frontier vertex.
type headingImage struct {
	open    uint64 // the bit of a stored pattern that is set if it has one
	heading cuts.Field
	images  []cuts.Tag // by its number
}

func mirrorHeadings(c *cuts.Cut, digits digitsOf) (list []headingImage) {
	h, image := c.Headings(), c.Order.Mirror
	for w, shift := range digits {
		headings := c.HeadingsSoFar(w)
		if headings == 1 && c.HeadingsSoFar(image[w]) == 1 {
			continue
		}
		m := headingImage{open: 1 << shift, images: make([]cuts.Tag, headings)}
		if headings > 1 {
			m.heading = h.Field(w)
		}
		for _, u := range c.Behind(w) {
			m.images[h.Number(u, w)] = h.Field(image[w]).Holding(h.Number(image[u], image[w]))
		}
		list = append(list, m)
	}
	return list
}

// tag returns the tag of the image of a block.
func (m *mirror) tag(pattern uint64, tag cuts.Tag) cuts.Tag {
	var headings, images cuts.Tag
	for _, h := range m.headings {
		if pattern&h.open != 0 {
			headings |= h.heading.Holding(-1)
			images |= h.images[h.heading.Of(tag)]
		}
	}
	return tag&^headings | images
}
