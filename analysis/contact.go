package analysis

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
)

// contact gives the probability that the two ends of a walk are adjacent. Such
// a walk is a circuit less one of its V edges, so it is V C_0 / C_1.
func contact(_ context.Context, s *study) (*Report, error) {
	r := &Report{Table: [][]string{{"graph", "vertices", "p_adj"}}}
	points := series{}
	for _, g := range s.graphs {
		if s.leaves(g.need(0, 1, "0-1")) {
			continue
		}
		if g.counts[1].Sign() == 0 {
			s.leaves(fmt.Errorf("%s has no walk, so it has no contact probability", g.name))
			continue
		}
		p := new(big.Rat).SetFrac(new(big.Int).Mul(g.counts[0], big.NewInt(int64(g.vertices))), g.counts[1])
		if g.vertices == 2 {
			p.SetInt64(1) // the one edge is a walk that is no part of a circuit
		}
		text := p.FloatString(s.Digits)
		r.Table = append(r.Table, []string{g.name, strconv.Itoa(g.vertices), text})
		r.JSON = append(r.JSON, struct {
			Graph    string `json:"graph"`
			Vertices int    `json:"vertices"`
			P        string `json:"p_adj"`
		}{g.name, g.vertices, text})
		y, _ := p.Float64()
		points.add(float64(g.vertices), y)
	}
	points.name = "V C₀ / C₁"
	r.panels = []panel{{
		x: "vertices V", y: "probability that the ends are adjacent",
		logX: true, logY: true, series: []series{points},
	}}
	return r, nil
}
