package structure

// This file is the second search of [Embed], which finds the sides of the back edges.

func (t *planarity) top() *conflict { return &t.stack[len(t.stack)-1] }

func (t *planarity) pop() conflict {
	c := *t.top()
	t.stack = t.stack[:len(t.stack)-1]
	return c
}

// constrain reports whether the back edges from v and below it can be given sides.
func (t *planarity) constrain(v int) bool {
	up := t.parent[v]
	for i, e := range t.out[v] {
		e.below = len(t.stack)
		if t.parent[e.to] != e {
			e.lowest, t.stack = e, append(t.stack, conflict{right: interval{e, e}})
		} else if !t.constrain(e.to) {
			return false
		}
		switch {
		case e.low >= t.height[v]: // nothing returns from it past v
		case i == 0:
			up.lowest = e.lowest
		case !t.merge(e, up):
			return false
		}
	}
	if up != nil {
		t.leave(up)
	}
	return true
}

// merge puts the back edges of e on one side, and the back edges of its earlier siblings that are in their way on the other.
func (t *planarity) merge(e, up *edge) bool {
	var merged conflict
	for len(t.stack) > e.below {
		c := t.pop()
		if !c.left.empty() {
			c.swap()
		}
		if !c.left.empty() {
			return false
		} else if c.right.low.low > up.low {
			merged.right.extend(c.right)
		} else {
			c.right.low.ref = up.lowest
		}
	}
	for len(t.stack) > 0 && (t.top().left.blocks(e) || t.top().right.blocks(e)) {
		c := t.pop()
		if c.right.blocks(e) {
			c.swap()
		}
		if c.right.blocks(e) {
			return false
		}
		merged.right.extend(c.right)
		merged.left.extend(c.left)
	}
	if !merged.left.empty() || !merged.right.empty() {
		t.stack = append(t.stack, merged)
	}
	return true
}

// extend chains on an interval that returns lower.
func (i *interval) extend(lower interval) {
	switch {
	case lower.empty():
	case i.empty():
		*i = lower
	default:
		i.low.ref, i.low = lower.high, lower.low
	}
}

// leave drops the back edges that end where a tree edge begins, and puts that on the side of the highest that is left.
func (t *planarity) leave(up *edge) {
	u := up.from
	for len(t.stack) > 0 && t.top().lowest() == t.height[u] {
		if c := t.pop(); c.left.low != nil {
			c.left.low.flipped = true
		}
	}
	if len(t.stack) == 0 {
		return
	}
	c := t.top()
	c.left.trim(u, c.right)
	c.right.trim(u, c.left)
	if up.low >= t.height[u] {
		return
	}
	up.ref = c.right.high
	if left := c.left.high; left != nil && (up.ref == nil || left.low > up.ref.low) {
		up.ref = left
	}
}

// trim drops the back edges that end at u.
func (i *interval) trim(u int, opposite interval) {
	for i.high != nil && i.high.to == u {
		i.high = i.high.ref
	}
	if i.high == nil && i.low != nil {
		i.low.ref, i.low.flipped = opposite.low, true
		i.low = nil
	}
}
