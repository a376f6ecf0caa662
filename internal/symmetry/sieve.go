package symmetry

import "slices"

// A Sieve passes one set of edges of each class: the least, by the neighbours of each vertex in turn.
type Sieve struct {
	group, inverses Group
	// mates has the neighbours of each vertex. One that lacks any stands in for them itself.
	mates [][2]int
	// keeping has the maps, but for the identity, that take the last set to itself.
	keeping []Map
	// turns has the vertices in the order in which they are compared.
	turns []int
	// favourite, if it has room for them, gets the mates of the first set. At each vertex those are less than any others.
	favourite [][2]int
}

// NewSieve returns the sieve of a group. It is for one goroutine.
func NewSieve(g Group) *Sieve {
	s := &Sieve{group: g[1:], mates: make([][2]int, len(g[0]))}
	for _, m := range s.group {
		s.inverses = append(s.inverses, m.inverse())
	}
	for v := range s.mates {
		s.turns = append(s.turns, v)
	}
	return s
}

// FavourFirst changes which set is the least of its class. The next set is the least of all, and others
// are less for agreeing with it at more vertices from the start of the given order.
func (s *Sieve) FavourFirst(order []int) {
	s.turns, s.favourite = order, make([][2]int, 0, len(order))
}

// Passes reports whether some edges, of which no vertex has three, are the least of their class.
func (s *Sieve) Passes(edges [][2]int) bool {
	for v := range s.mates {
		s.mates[v] = [2]int{v, v}
	}
	for _, e := range edges {
		s.mates[e[0]] = [2]int{e[1], s.mates[e[0]][0]}
		s.mates[e[1]] = [2]int{e[0], s.mates[e[1]][0]}
	}
	if len(s.favourite) < cap(s.favourite) {
		for _, two := range s.mates {
			s.favourite = append(s.favourite, sorted(two[0], two[1]))
		}
	}
	s.keeping = s.keeping[:0]
	for i, m := range s.group {
		switch order := s.compareImage(m, s.inverses[i]); {
		case order < 0:
			return false
		case order == 0:
			s.keeping = append(s.keeping, m)
		}
	}
	return true
}

// compareImage is below 0 if the image of the edges is less than they are, and 0 if it is the same.
func (s *Sieve) compareImage(m, inverse Map) int {
	for _, v := range s.turns {
		from := s.mates[inverse[v]]
		image, own := sorted(m[from[0]], m[from[1]]), sorted(s.mates[v][0], s.mates[v][1])
		switch {
		case image == own:
			continue
		case s.favourite != nil && image == s.favourite[v]:
			return -1
		case s.favourite != nil && own == s.favourite[v]:
			return 1
		}
		return slices.Compare(image[:], own[:])
	}
	return 0
}

func sorted(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

// Reversible reports whether the two directions of the path that passed last are of one class.
func (s *Sieve) Reversible(path []int, closed bool) bool {
	return slices.ContainsFunc(s.keeping, func(m Map) bool {
		at := slices.Index(path, m[path[0]])
		keepsDirection := closed && path[(at+1)%len(path)] == m[path[1]]
		return !keepsDirection
	})
}
