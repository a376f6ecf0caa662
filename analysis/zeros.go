package analysis

import (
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

// leeYang returns the zeros in y = -H^2 of Z = sum C_k H^(2k) = sum C_k (-y)^k.
func (g *graph) leeYang(ctx context.Context, digits int) ([]roots.Root, error) {
	if err := g.need(0, g.vertices/2, "all"); err != nil {
		return nil, err
	}
	if g.vertices/2 > maxZeros {
		return nil, unsuitable("%s has more than the limit of %d zeros", g.name, maxZeros)
	}
	z := make([]*big.Int, g.vertices/2+1)
	for k := range z {
		z[k] = g.counts[k]
		if k%2 == 1 {
			z[k] = new(big.Int).Neg(z[k])
		}
	}
	if !slices.ContainsFunc(z, func(c *big.Int) bool { return c.Sign() != 0 }) {
		return nil, unsuitable("every count of %s is 0, so Z is 0 everywhere: leave it out", g.name)
	}
	return roots.Find(ctx, z, digits)
}

func zeros(ctx context.Context, graphs []*graph, o Options) (*Report, error) {
	type zero struct {
		Re   string `json:"re"`
		Im   string `json:"im"`
		Real bool   `json:"real"`
	}
	r := &Report{Table: [][]string{{"graph", "n", "re", "im", "proven"}}}
	p := panel{title: "Lee-Yang zeros", x: "|y|", y: "share of the zeros up to |y|", logX: true}
	offAxis := series{name: "not real"}
	for _, g := range graphs {
		found, err := g.leeYang(ctx, o.Digits)
		if err != nil {
			return nil, err
		}
		list, real, points := []zero{}, 0, series{name: g.name}
		for n, root := range found {
			z, kind, into := zero{decimal(root.Re, o.Digits), decimal(root.Im, o.Digits), root.Im.Sign() == 0}, "not real", &offAxis
			if z.Real {
				real, kind, into = real+1, "real", &points
			}
			list = append(list, z)
			r.Table = append(r.Table, []string{g.name, strconv.Itoa(n + 1), z.Re, z.Im, kind})
			re, _ := root.Re.Float64()
			im, _ := root.Im.Float64()
			into.add(math.Hypot(re, im), float64(n+1)/float64(len(found)))
		}
		r.Summary = append(r.Summary, fmt.Sprintf("%s: %s, of which %s proven real and %d proven not real", g.name,
			english.Plural(len(found), "zero", ""), english.Plural(real, "is", "are"), len(found)-real))
		r.JSON = append(r.JSON, struct {
			Graph    string `json:"graph"`
			Vertices int    `json:"vertices"`
			Zeros    []zero `json:"zeros"`
		}{g.name, g.vertices, list})
		p.series = append(p.series, points)
	}
	p.series = append(p.series, offAxis)
	r.panels = []panel{p}
	return r, nil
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
