package dfs

import (
	"math"
	"slices"
)

// blocked is the need of a vertex that is on the path, or that no path of the start may visit.
const blocked = math.MaxInt32

// A walker is one thread's path in a search.
type walker struct {
	*Search
	*tree
	// need is the fewest edges by which a path can get from each vertex to one where it may stop. near lists the vertices whose need was set.
	need []int32
	near []int32
	// onPath is 1 at the vertices of the path, if contacts are counted.
	onPath []uint8
	path   []node
	// seen and seenStamp mark what the last look ahead has reached.
	seen      []uint32
	seenStamp uint32
	queue     []int32
	// steps holds the choices of every node on the path, one after another.
	steps []step
	edges [][2]int // room for those of a configuration
	// work counts the edges that have been looked at.
	work uint64
}

// A step is a vertex by which the path may go on, with the symmetries that then still fix the path.
type step struct {
	to    int32
	group group
}

// A node is a vertex of the path, with the path's measures up to it.
type node struct {
	step
	measures
	// need is the vertex's own, before it was blocked.
	need int32
}

// measures are all that the rule asks of a path or circuit.
type measures struct {
	length, bends, contacts int32
	// required counts the required edges that are used, and the required vertices.
	required int32
	weight   int
}

func (s *Search) newWalker() *walker {
	w := &walker{Search: s, need: slices.Repeat([]int32{blocked}, len(s.Adj))}
	if s.CountsContacts() {
		w.onPath = make([]uint8, len(s.Adj))
	}
	if s.LookAhead {
		w.seen = make([]uint32, len(s.Adj))
	}
	return w
}

// begin puts the walker, whose path must be empty, at a start.
func (w *walker) begin(t *tree, at start) {
	if t != w.tree || t.isClosed() {
		w.tree = t
		w.findNeeds(at.root)
	}
	w.enter(node{step: step{at.root, at.group}})
}

// findNeeds works back from where a path may stop. For a circuit that is beside its root, and only vertices of greater rank may be used.
func (w *walker) findNeeds(root int32) {
	for _, v := range w.near {
		w.need[v] = blocked
	}
	w.near = w.near[:0]
	furthest := int32(w.longestPath())
	reach := func(vertices []int32, need int32) {
		w.work += uint64(len(vertices))
		for _, v := range vertices {
			if w.need[v] == blocked && (!w.isClosed() || w.rank[v] > w.rank[root]) {
				w.need[v] = need
				w.near = append(w.near, v)
			}
		}
	}
	switch {
	case w.isClosed() && w.Directed:
		furthest--
		reach(w.in[root], 0)
	case w.isClosed():
		furthest = int32(w.lengths.Most/2 - 1)
		reach(w.in[root], 0)
	case w.finishes != nil:
		reach(w.finishes, 0)
	default:
		furthest = 0
		reach(w.inOrder(), 0)
	}
	for i := 0; i < len(w.near) && w.need[w.near[i]] < furthest; i++ {
		reach(w.in[w.near[i]], w.need[w.near[i]]+1)
	}
}

func (w *walker) last() *node { return &w.path[len(w.path)-1] }

func (w *walker) enter(n node) {
	n.need, w.need[n.to] = w.need[n.to], blocked
	if w.Visits != nil && w.MustVisit(int(n.to)) {
		n.required++
	}
	if w.onPath != nil {
		w.onPath[n.to] = 1
	}
	w.path = append(w.path, n)
}

// leave takes the last vertex off the path.
func (w *walker) leave() {
	n := w.last()
	w.need[n.to] = n.need
	if w.onPath != nil {
		w.onPath[n.to] = 0
	}
	w.path = w.path[:len(w.path)-1]
}

// across returns the node to which an edge from the last vertex leads, but for its contacts.
func (w *walker) across(s step) node {
	from := w.last()
	n := node{step: s, measures: from.measures}
	n.length++
	if w.statistic.Weights != nil {
		n.weight += w.statistic.OfEdge(int(from.to), int(s.to))
	}
	if w.Straights != nil && len(w.path) > 1 && w.bendsAt(w.path[len(w.path)-2].to, from.to, s.to) {
		n.bends++
	}
	if w.requiredEdges > 0 && slices.Contains(w.Required[int(from.to)], int(s.to)) && !w.Barred[[2]int{int(from.to), int(s.to)}] {
		n.required++
	}
	return n
}

func (w *walker) bendsAt(before, v, after int32) bool {
	return w.Onward(int(before), int(v)) != int(after)
}

// take lengthens the path by a step, unless its statistic would then be too large.
func (w *walker) take(s step) bool {
	n := w.across(s)
	if w.onPath != nil {
		for _, v := range w.Graph.Neighbours(int(s.to)) {
			n.contacts += int32(w.onPath[v])
		}
		n.contacts-- // the edge that it came by
	}
	least := n.measures
	if w.isClosed() { // one contact may become the closing edge
		least.contacts--
	}
	if w.value(least) > w.statistic.Most {
		return false
	}
	w.enter(n)
	return true
}

// value returns the sum of the rule's statistic.
func (s *Search) value(m measures) int {
	return m.weight + s.statistic.Bend*int(m.bends) + s.statistic.Contact*int(m.contacts)
}

// configuration returns the measures of the path or of the circuit that it closes to, and whether the rule counts that.
func (w *walker) configuration() (_ measures, counts bool) {
	n, root := *w.last(), w.path[0].to
	if n.need != 0 || len(w.path) == 1 || w.oneWay && w.isFoundInReverse() {
		return n.measures, false
	}
	if w.isClosed() {
		last, isTwoCycle := n.to, len(w.path) == 2
		if isTwoCycle && !w.IsTwoCycle(int(root), int(last)) {
			return n.measures, false
		}
		n = w.across(step{to: root})
		if w.onPath != nil && !isTwoCycle {
			n.contacts--
		}
		if w.Straights != nil && w.bendsAt(last, root, w.path[1].to) {
			n.bends++
		}
	}
	return n.measures, w.lengths.Has(int(n.length)) && int(n.required) == w.required && w.statistic.Has(w.value(n.measures))
}

// isFoundInReverse reports whether the search also finds the path or circuit the other way round, and counts it then.
func (w *walker) isFoundInReverse() bool {
	root, last := w.path[0].to, w.last().to
	if w.isClosed() {
		return last < w.path[1].to
	}
	isOnBoth := func(v int32) bool { return w.IsOnSide(0, int(v)) && w.IsOnSide(1, int(v)) }
	return last < root && isOnBoth(root) && isOnBoth(last)
}

// listSteps appends to w.steps those by which the path may go on, and returns where they begin.
func (w *walker) listSteps() (first int) {
	first = len(w.steps)
	n := w.last()
	left := int32(w.longestPath()) - n.length
	if left == 0 || w.isAtOnlyFinish() {
		return first
	}
	forced := w.forcedStep()
	w.work += uint64(len(w.out[n.to]))
	for _, v := range w.out[n.to] {
		if w.need[v] >= left || forced >= 0 && v != forced {
			continue
		}
		if fixing, leads := n.group.fixing(v, w.Back); leads {
			w.steps = append(w.steps, step{v, fixing})
		}
	}
	if w.LookAhead && len(w.steps) > first+1 && (w.isClosed() || w.finishes != nil) {
		w.markWaysToStop(left - 1)
		kept := slices.DeleteFunc(w.steps[first:], func(s step) bool { return w.seen[s.to] != w.seenStamp })
		w.steps = w.steps[:first+len(kept)]
	}
	return first
}

func (w *walker) isAtOnlyFinish() bool { return len(w.finishes) == 1 && w.last().to == w.finishes[0] }

// forcedStep returns the far end of a required edge that the last vertex has yet to take, or -1. The root of a circuit may take one last.
func (w *walker) forcedStep() int32 {
	depth := len(w.path) - 1
	if w.requiredEdges == 0 || depth == 0 && w.isClosed() {
		return -1
	}
	for _, v := range w.Required[int(w.last().to)] {
		if depth == 0 || int32(v) != w.path[depth-1].to {
			return int32(v)
		}
	}
	return -1
}

// markWaysToStop marks the vertices from which a path can stop within the given number of edges, and avoid the present one.
func (w *walker) markWaysToStop(edges int32) {
	if w.seenStamp++; w.seenStamp == 0 {
		clear(w.seen)
		w.seenStamp++
	}
	w.queue = w.queue[:0]
	reach := func(vertices []int32) {
		w.work += uint64(len(vertices))
		for _, v := range vertices {
			if w.need[v] != blocked && w.seen[v] != w.seenStamp {
				w.seen[v] = w.seenStamp
				w.queue = append(w.queue, v)
			}
		}
	}
	if w.isClosed() {
		reach(w.in[w.path[0].to])
	} else {
		reach(w.finishes)
	}
	for done := 0; edges > 0 && done < len(w.queue); edges-- {
		for ring := len(w.queue); done < ring; done++ {
			reach(w.in[w.queue[done]])
		}
	}
}

// eachStep calls visit with the path lengthened by each step in turn, until it returns false. It reports whether it never did.
func (w *walker) eachStep(visit func() bool) (goOn bool) {
	first := w.listSteps()
	goOn = true
	for i, end := first, len(w.steps); i < end && goOn; i++ {
		if w.take(w.steps[i]) {
			goOn = visit()
			w.leave()
		}
	}
	w.steps = w.steps[:first]
	return goOn
}
