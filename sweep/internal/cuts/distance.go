package cuts

// Distances returns a lower bound on the edges that a path still needs from the unswept vertex `from` to each other one that is
// at most `within` edges away.
func (c *Cut) Distances(from, within int) map[int]int {
	p, distance := c.Problem, map[int]int{}
	ring := []int{from}
	for d := 0; d <= within && len(ring) > 0; d++ {
		var next []int
		for i := 0; i < len(ring); i++ {
			v := ring[i]
			if _, seen := distance[v]; seen {
				continue
			}
			distance[v] = d
			for _, w := range c.Ahead(v) {
				if p.lengthens(v, w) {
					next = append(next, w)
				} else {
					ring = append(ring, w)
				}
			}
		}
		ring = next
	}
	return distance
}

// lengthens reports whether the step from v to w surely takes an edge of the graph that is not yet counted.
func (p *Problem) lengthens(v, w int) bool {
	role := p.Role(w)
	return role == Bridge || role == SharedBridge || role == Real && p.Role(v) == Real
}

// PendingEnds returns the fixed ends that are not swept.
func (c *Cut) PendingEnds() []int { return c.unswept(c.Problem.Ends) }
