package trace

import (
	"iter"
	"math/big"
	"slices"
	"sync"

	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// Spans are the configurations with consecutive numbers. Where they pass a state, they take all its partial
// configurations, but at the two ends of the span. So each state is followed back once, however many pass it, and
// what is found is a graph whose paths are the configurations.
type Spans struct {
	vertices int
	length   int // of the numbers, in words

	mu    sync.Mutex
	nodes []node // the first is the root, whose links lead to the final states
	links []link
	// whole has the nodes that stand for all of a state's configurations.
	whole map[visit]int32
	// waiting is the number of nodes that have no links yet. With more than room bytes, none gets any.
	waiting int
	room    int64
	gaveUp  bool
	alone   bool // there is just one configuration
}

// A node has links[first:end], in order of number. Until then it has a span.
type node struct {
	first, end int32
	*span
}

// A span is a consecutive part of a state's partial configurations: it skips some, and takes the next ones.
type span struct {
	state        kernel.State
	weight, skip number
	count        int64
}

type link struct {
	edges kernel.Edges
	to    int32
}

type visit struct {
	kernel.State
	cut int
}

// reset returns a party for each final state that the numbers pass.
func (s *Spans) reset(first *big.Int, count, room int64, finals Finals) []party {
	s.length, s.room, s.gaveUp, s.alone = (finals.Total.BitLen()+63)/64, room, false, count == 1
	root := &span{weight: make(number, s.length), skip: make(number, s.length), count: count}
	root.weight.setBig(finals.Total)
	root.skip.setBig(first)
	s.nodes, s.links, s.whole, s.waiting = []node{{span: root}}, nil, map[visit]int32{}, 1
	var from sources
	from.weights.reset(len(finals.states), s.length)
	from.spare.reset(2, s.length)
	for i, state := range finals.states {
		from.list = append(from.list, source{State: state})
		from.weights.at(i).setBig(finals.weights[state])
	}
	parties, _ := s.part(nil, 0, s.vertices, from) // their sum is the total
	return parties
}

func (s *Spans) words() int { return s.length }

func (s *Spans) stateOf(id int32) kernel.State {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.nodes[id].state
}

// Bytes returns the memory that they take, with room to grow.
func (s *Spans) Bytes() int64 {
	const node, link, visit, span = 32, 16, 100, 200
	return int64(node*len(s.nodes)+link*len(s.links)+visit*len(s.whole)) + int64(s.waiting)*int64(span+16*s.length)
}

// Found reports whether the spans fitted their room.
func (s *Spans) Found() bool { return !s.gaveUp }

func (s *Spans) part(parties []party, id int32, vertex int, from sources) ([]party, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.gaveUp = s.gaveUp || s.Bytes() > s.room && !s.alone; s.gaveUp {
		return parties, nil
	}
	own, first := s.nodes[id].span, len(s.links)
	sum, beyondSkip := from.spare.at(0), from.spare.at(1)
	clear(sum)
	for i, source := range from.list {
		weight := from.weights.at(i)
		sum.add(weight)
		if own.count == 0 {
			continue
		} else if !own.skip.less(weight) {
			own.skip.subtract(weight)
			continue
		}
		copy(beyondSkip, weight)
		beyondSkip.subtract(own.skip)
		taken := span{source.State, weight, own.skip, beyondSkip.upTo(own.count)}
		to, isNew := s.nodeOf(taken, vertex)
		if isNew {
			parties = append(parties, party{id: to})
		}
		s.links = append(s.links, link{source.edges, to})
		own.count -= taken.count
		clear(own.skip)
	}
	if own.count > 0 || !slices.Equal(sum, own.weight) {
		return nil, mem.ErrFault
	}
	s.nodes[id] = node{first: int32(first), end: int32(len(s.links))}
	s.waiting--
	return parties, nil
}

// nodeOf returns the node of a span at a cut, whose numbers it copies.
func (s *Spans) nodeOf(taken span, cut int) (id int32, isNew bool) {
	key, id := visit{taken.state, cut}, int32(len(s.nodes))
	if isWhole := taken.weight.upTo(taken.count+1) == taken.count; isWhole && !s.alone {
		if earlier, found := s.whole[key]; found {
			return earlier, false
		}
		s.whole[key] = id
	}
	taken.weight, taken.skip = slices.Clone(taken.weight), slices.Clone(taken.skip)
	s.nodes = append(s.nodes, node{span: &taken})
	s.waiting++
	return id, true
}

// All yields the configurations in order of number. Of each it gives what [Trails.Edges] would for the first few
// vertices, until the next. At the others it is as the one before.
func (s *Spans) All() iter.Seq[[]kernel.Edges] {
	return func(yield func([]kernel.Edges) bool) {
		// left has the links that are still to be taken at each vertex, and at the root.
		edges, left := make([]kernel.Edges, s.vertices+1), make([]node, s.vertices+1)
		left[s.vertices] = s.nodes[0]
		changed := s.vertices
		for vertex := s.vertices; vertex <= s.vertices; {
			at := &left[vertex]
			if at.first == at.end {
				vertex++
				changed = min(vertex+1, s.vertices)
				continue
			}
			next := s.links[at.first]
			at.first++
			edges[vertex] = next.edges
			if vertex > 0 {
				vertex--
				left[vertex].first, left[vertex].end = s.nodes[next.to].first, s.nodes[next.to].end
				continue
			}
			if !yield(edges[:changed]) {
				return
			}
			changed = 1
		}
	}
}
