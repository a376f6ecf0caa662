package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/analysis/internal/roots"
)

// maxZeros keeps the cubic cost of finding zeros to minutes.
const maxZeros = 600

// leeYang returns the coefficients in y = -H^2 of Z = sum C_k H^(2k) = sum C_k (-y)^k.
func (g *graph) leeYang() ([]*big.Int, error) {
	if err := g.need(0, g.vertices/2, "all"); err != nil {
		return nil, err
	}
	if g.vertices/2 > maxZeros {
		return nil, fmt.Errorf("%s has more than the limit of %d zeros", g.name, maxZeros)
	}
	z := make([]*big.Int, g.vertices/2+1)
	for k := range z {
		z[k] = g.counts[k]
		if k%2 == 1 {
			z[k] = new(big.Int).Neg(z[k])
		}
	}
	if !slices.ContainsFunc(z, func(c *big.Int) bool { return c.Sign() != 0 }) {
		return nil, fmt.Errorf("every count of %s is 0, so Z is 0 everywhere", g.name)
	}
	return z, nil
}

// coefficients returns the coefficients of the polynomial divided by its lowest power. The quotient has all the zeros except
// those at 0.
func (p polynomial) coefficients() (z []*big.Int, _ error) {
	values := p.parts.Orders()
	lowest, highest := values[0], values[len(values)-1]
	if highest-lowest > maxZeros {
		return nil, fmt.Errorf("%s has more than the limit of %d zeros", p.title(), maxZeros)
	} else if highest == lowest {
		return nil, fmt.Errorf("%s has one value, and so no zero but 0", p.title())
	}
	for value := lowest; value <= highest; value++ {
		z = append(z, cmp.Or(p.parts[value], new(big.Int)))
	}
	return z, nil
}

// A zeroSet is what is reported of one polynomial.
type zeroSet struct {
	Graph    string `json:"graph"`
	Vertices int    `json:"vertices"`
	// Chains and By are set if they are zeros in the Boltzmann weight of a statistic.
	Chains *int   `json:"chains,omitempty"`
	By     string `json:"by,omitempty"`
	Zeros  []zero `json:"zeros"`

	name         string
	coefficients []*big.Int
}

type zero struct {
	Re   string `json:"re"`
	Im   string `json:"im"`
	Real bool   `json:"real"`

	at complex128
}

// zeros finds the zeros in the weight of a chain end where a graph has every k, and else the zeros in the weight of its
// statistic.
func zeros(ctx context.Context, s *study) (*Report, error) {
	r := &Report{Table: [][]string{{"graph", "n", "re", "im", "proven"}}}
	sets, split := s.zeroSets()
	s.expectZeros(sets)
	var inField, inWeight []zeroSet
	for _, set := range sets {
		found, err := s.findZeros(ctx, set, s.Digits)
		if err != nil {
			return nil, err
		}
		if set = r.addZeros(set, found, s.Digits); set.By == "" {
			inField = append(inField, set)
		} else {
			inWeight = append(inWeight, set)
		}
	}
	if inField != nil {
		r.panels = append(r.panels, sharePanel(inField), planePanel(inField, "y", s.Within))
	}
	for i, name := range shortTitles(split) {
		inWeight[i].name = name
	}
	if inWeight != nil {
		r.panels = append(r.panels, planePanel(inWeight, "w", s.Within))
	}
	return r, nil
}

// zeroSets returns the sets whose zeros are to be found, and the polynomials of those that are in the weight of a statistic.
func (s *study) zeroSets() (sets []zeroSet, split []polynomial) {
	for _, g := range s.graphs {
		z, err := g.leeYang()
		if err == nil {
			sets = append(sets, zeroSet{Graph: g.name, Vertices: g.vertices, name: g.name, coefficients: z})
			continue
		}
		var list []polynomial
		if len(g.splits) > 0 {
			list, err = g.polynomials()
		}
		s.leaves(err)
		for _, p := range list {
			if z, err := p.coefficients(); !s.leaves(err) {
				sets = append(sets, zeroSet{Graph: g.name, Vertices: g.vertices, Chains: &p.chains, By: p.by, name: p.title(), coefficients: z})
				split = append(split, p)
			}
		}
	}
	return sets, split
}

// work is proportional to the time for finding the set's zeros, which grows as the cube of their number.
func (set zeroSet) work() float64 { return math.Pow(float64(len(set.coefficients)), 3) }

// expectZeros notes the work of all the sets, of which progress is a share.
func (s *study) expectZeros(sets []zeroSet) {
	for _, set := range sets {
		s.work += set.work()
	}
}

// findZeros finds the zeros of one of the expected sets, and reports its progress.
func (s *study) findZeros(ctx context.Context, set zeroSet, digits int) ([]roots.Root, error) {
	defer func() { s.workDone += set.work() }()
	return roots.Find(ctx, set.coefficients, digits, func(settled float64) {
		if s.Progress != nil {
			s.Progress("finding the zeros of "+set.name, (s.workDone+settled*set.work())/s.work)
		}
	})
}

// addZeros reports the zeros that were found for a set, and returns the set with them.
func (r *Report) addZeros(set zeroSet, found []roots.Root, digits int) zeroSet {
	set.Zeros = []zero{}
	real := 0
	for n, root := range found {
		re, _ := root.Re.Float64()
		im, _ := root.Im.Float64()
		z, kind := zero{decimal(root.Re, digits), decimal(root.Im, digits), root.Im.Sign() == 0, complex(re, im)}, "not real"
		if z.Real {
			real, kind = real+1, "real"
		}
		set.Zeros = append(set.Zeros, z)
		r.Table = append(r.Table, []string{set.name, strconv.Itoa(n + 1), z.Re, z.Im, kind})
	}
	counted := english.Plural(len(found), "zero", "zeros")
	if set.By != "" {
		counted += " other than 0"
	}
	r.Summary = append(r.Summary, fmt.Sprintf("%s: %s, of which %s proven real and %d proven not real", set.name, counted, english.Plural(real, "is", "are"), len(found)-real))
	r.JSON = append(r.JSON, set)
	return set
}

// decimal writes a number to some significant digits, with no exponent.
func decimal(x *big.Float, digits int) string {
	if x.Sign() == 0 {
		return "0"
	}
	scientific := x.Text('e', digits-1)
	exponent, _ := strconv.Atoi(scientific[strings.IndexByte(scientific, 'e')+1:])
	return x.Text('f', max(0, digits-1-exponent))
}
