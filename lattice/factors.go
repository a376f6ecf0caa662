package lattice

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

var factorSpelling = regexp.MustCompile(`^\+?(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][+-]?\d{1,3})?$`)

// ParseFactor reads a Boltzmann weight exactly: a decimal from 0 such as 2, 0.24 or 1e-3, or a fraction such as 3/7.
func ParseFactor(text string) (*big.Rat, error) {
	above, below, isFraction := strings.Cut(text, "/")
	if !isFraction {
		below = "1"
	}
	var parts [2]*big.Rat
	for i, part := range []string{above, below} {
		if part = strings.TrimSpace(part); factorSpelling.MatchString(part) || isWhole(part) {
			parts[i], _ = new(big.Rat).SetString(part)
		}
	}
	if parts[0] == nil || parts[1] == nil || parts[1].Sign() == 0 {
		return nil, fmt.Errorf("%.40q is not a weight: give a number from 0, such as 2, 0.24 or 3/7", text)
	}
	return parts[0].Quo(parts[0], parts[1]), nil
}

// isWhole reports whether a text is a whole number that is not too long, as the parts of a stored fraction are.
func isWhole(text string) bool {
	const mostDigits = 1300
	return text != "" && len(text) <= mostDigits && strings.Trim(text, "0123456789") == ""
}

func (g *Graph) readFactors() error {
	s := g.spec
	if s.Factors == nil {
		return nil
	} else if len(s.Factors) != len(s.Edges) {
		return fmt.Errorf("there are %d factors for %d edges", len(s.Factors), len(s.Edges))
	}
	g.factors = map[[2]int]*big.Rat{}
	for i, e := range s.Edges {
		x, err := ParseFactor(s.Factors[i])
		if err != nil {
			return err
		} else if parallel := g.factors[g.key(e[0], e[1])]; parallel != nil {
			x.Add(x, parallel)
		}
		g.factors[g.key(e[0], e[1])] = x
	}
	return nil
}

// Factor returns the Boltzmann weight of the edge from u to v, or nil if it has none. The caller must not change it.
func (g *Graph) Factor(u, v int) *big.Rat { return g.factors[g.key(u, v)] }
