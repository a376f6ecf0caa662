package graphfile

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/hamsweep/hamsweep/lattice"
)

// edgeSums adds up the Boltzmann weights of parallel edges, by the direction in which they are listed.
type edgeSums map[[2]int]*big.Rat

func (s edgeSums) of(u, v int) *big.Rat { return cmp.Or(s[[2]int{u, v}], new(big.Rat)) }

// isSymmetric reports whether the edges between any two vertices weigh the same from both.
func (s edgeSums) isSymmetric() bool {
	for e, sum := range s {
		if s[[2]int{e[1], e[0]}] == nil || s.of(e[1], e[0]).Cmp(sum) != 0 {
			return false
		}
	}
	return true
}

// factors returns the Boltzmann weight of each edge. Those of parallel edges add.
func (b *builder) factors() ([]string, error) {
	if err := b.checkWeighable(); err != nil {
		return nil, err
	}
	// In a graph with no directions, an edge is listed once unless its way is said. It then comes from both its ends.
	once, twice := edgeSums{}, edgeSums{}
	for _, w := range b.weighings {
		x, err := b.factor(w)
		if err != nil {
			return nil, err
		}
		sums := once
		if w.way != unsaid && !b.file.Directed {
			sums = twice
		}
		sums[w.edge] = x.Add(x, sums.of(w.edge[0], w.edge[1]))
	}
	if !b.file.Directed && len(once) > 0 && len(twice) == 0 && once.isSymmetric() {
		b.file.notef("every edge is listed from both its ends with one weight, so each such pair was taken as one edge")
		once, twice = twice, once
	}
	var factors []string
	for _, e := range b.links() {
		u, v := e[0], e[1]
		sum := new(big.Rat).Add(once.of(u, v), twice.of(u, v))
		if twice.of(u, v).Cmp(twice.of(v, u)) != 0 {
			return nil, b.refuseWeight(weighing{edge: e}, "weighs %s one way and %s the other: give --directed", twice.of(u, v).RatString(), twice.of(v, u).RatString())
		} else if !b.file.Directed {
			sum.Add(sum, once.of(v, u))
		}
		factors = append(factors, sum.RatString())
	}
	return factors, nil
}

func (b *builder) factor(w weighing) (*big.Rat, error) {
	text := strings.TrimSpace(w.text)
	switch isTwoCycle := b.arcs[w.edge] > 0 && b.arcs[[2]int{w.edge[1], w.edge[0]}] > 0; {
	case text == "":
		return nil, b.refuseWeight(w, "has no weight, and others have: give every edge one")
	case thousands().MatchString(text) && strings.Contains(text, ","):
		return nil, b.refuseWeight(w, "has the weight %s, whose comma may mark decimals or thousands: write a point, or no comma", text)
	case w.way == bothWays && isTwoCycle:
		return nil, b.refuseWeight(w, "is undirected, beside two opposite arcs, so that their circuits have no one weight: write it as two arcs")
	case strings.EqualFold(text, "true"):
		text = "1"
	}
	x, err := lattice.ParseFactor(strings.Replace(text, ",", ".", 1))
	if err != nil {
		return nil, b.refuseWeight(w, "has the weight %.30q: give a number from 0, such as 2, 0.24 or 3/7", w.text)
	}
	return x, nil
}
