package dfs

// This file has the inner loops of a search in which only the length matters, once no symmetry is left. They tally each path in byLength.

// plain counts all that follows from the walker's path.
func (c *counter) plain() {
	n := c.last()
	left := c.longestPath() - int(n.length)
	if left == 0 || c.isAtOnlyFinish() {
		return
	}
	longer := c.byLength[c.chains][n.length+1:][:left]
	if c.countsInBulk(c.tree) {
		c.endingAnywhere(n.to, longer)
		return
	}
	c.leastLast, c.onlyFinish = 0, -1
	if c.oneWay {
		c.leastLast = c.path[1-c.chains].to
	}
	if len(c.finishes) == 1 {
		c.onlyFinish = c.finishes[0]
	}
	c.endingWhereAllowed(n.to, longer)
}

// countsInBulk reports whether the paths of a tree may stop anywhere, so that their last steps need only be counted, and not taken.
func (s *Search) countsInBulk(t *tree) bool {
	return s.isPlain && !s.Back && !t.isClosed() && t.finishes == nil
}

// endingWhereAllowed tallies in longer[i] the ways to go on from v by i+1 edges, and stop where a path may.
func (c *counter) endingWhereAllowed(v int32, longer []uint64) {
	if c.abandoned.Load() {
		return
	}
	needs, steps := c.need, c.out[v]
	c.work += uint64(len(steps))
	for _, w := range steps {
		need := needs[w]
		if int(need) >= len(longer) {
			continue
		}
		if need == 0 && w >= c.leastLast {
			longer[0]++
		}
		if len(longer) > 1 && w != c.onlyFinish {
			needs[w] = blocked
			c.endingWhereAllowed(w, longer[1:])
			needs[w] = need
		}
	}
}

// endingAnywhere is endingWhereAllowed where every need is 0 or blocked.
func (c *counter) endingAnywhere(v int32, longer []uint64) {
	needs, steps := c.need, c.out[v]
	c.work += uint64(len(steps))
	if len(longer) <= 2 {
		c.lastSteps(steps, longer)
		return
	} else if c.abandoned.Load() {
		return
	}
	for _, w := range steps {
		if needs[w] == 0 {
			longer[0]++
			needs[w] = blocked
			c.endingAnywhere(w, longer[1:])
			needs[w] = 0
		}
	}
}

// lastSteps counts the ways to take one of some steps and then, if longer has room for it, one more.
func (c *counter) lastSteps(steps []int32, longer []uint64) {
	needs := c.need
	var ones, twos, looks uint64
	for _, w := range steps {
		if needs[w] != 0 {
			continue
		}
		ones++
		if len(longer) == 1 {
			continue
		}
		onward := c.out[w]
		looks += uint64(len(onward))
		for _, x := range onward {
			isFree := ^needs[x] & 1 // blocked is odd
			twos += uint64(isFree)
		}
	}
	longer[0] += ones
	longer[len(longer)-1] += twos
	c.work += looks
}
