package analysis

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/hamsweep/hamsweep/internal/instance"
)

// classes counts directed walks up to the symmetries of the box. No symmetry
// but the identity fixes a directed walk, so every class is as large as the
// group.
func classes(_ context.Context, s *study) (*Report, error) {
	r := &Report{Table: [][]string{{"graph", "vertices", "symmetries", "classes"}}}
	points := series{name: "directed walks up to symmetry, 2 C₁ / |G|"}
	for _, g := range s.graphs {
		if s.leaves(g.need(1, 1, "1")) {
			continue
		}
		group, ok := g.job.Graph.Symmetries()
		if !ok || instance.Constrained(g.job) {
			s.leaves(fmt.Errorf("%s is not a whole box with known symmetries: run, for example, hamsweep count 3x3x3 --walks --json", g.name))
			continue
		}
		count, rest := new(big.Int).QuoRem(new(big.Int).Lsh(g.counts[1], 1), group, new(big.Int))
		if rest.Sign() != 0 {
			return nil, fmt.Errorf("the walks of %s do not divide among its %s symmetries, so they are wrong: run %s", g.name, group, g.command("--walks"))
		}
		r.Table = append(r.Table, []string{g.name, strconv.Itoa(g.vertices), group.String(), count.String()})
		r.JSON = append(r.JSON, struct {
			Graph      string `json:"graph"`
			Vertices   int    `json:"vertices"`
			Symmetries string `json:"symmetries"`
			Classes    string `json:"classes"`
		}{g.name, g.vertices, group.String(), count.String()})
		if count.Sign() > 0 {
			points.add(float64(g.vertices), logarithm(count)/math.Ln10)
		}
	}
	r.panels = []panel{{x: "vertices V", y: "log₁₀ of the number of classes", series: []series{points}}}
	return r, nil
}

// logarithm returns the natural logarithm of a positive number of any size.
func logarithm(x *big.Int) float64 { return logRatio(x, big.NewInt(1)) }

// logRatio returns ln(a/b) to the last bits of a float64.
func logRatio(a, b *big.Int) float64 {
	var ratio big.Float
	exponent := ratio.Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b)).MantExp(&ratio)
	mantissa, _ := ratio.Float64()
	return math.Log(mantissa) + float64(exponent)*math.Ln2
}
