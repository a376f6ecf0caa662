package analysis

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/units"

	"github.com/hamsweep/hamsweep/lattice"
)

// An approximant is an estimate from the sizes L and Next, which is L+2 unless that is missing.
type approximant struct {
	L     int     `json:"L"`
	Next  int     `json:"next"`
	Value float64 `json:"value"`
}

func (a approximant) middle() float64 { return float64(a.L+a.Next) / 2 }

// A sequence is approximants with their extrapolation.
type sequence struct {
	Name         string        `json:"sequence"`
	Approximants []approximant `json:"approximants"`
	estimate
	// fit is the curve in 1/(L+1) whose end the limit is.
	fit func(x float64) float64
}

// leastSizes is how many sizes a sequence needs: three approximants are the
// fewest that give a limit and an error.
const leastSizes = 4

// A model is the boxes of one lattice, with the same number of axes and the same ones periodic.
type model struct {
	name        string
	boxes       []*graph
	mus, gammas []sequence
	// triedGamma is set if there were sizes enough for it.
	triedGamma bool
}

// exponents estimates mu and gamma on boxes of V vertices that grow along every axis, from
//
//	C ~ mu^V s^(surface) V^a:   ln C' - ln C = (V' - V) (ln mu + O(1/L)),
//	C_1/C_0 ~ V^(gamma + 1).
func exponents(_ context.Context, s *study) (*Report, error) {
	r := &Report{Table: [][]string{{"quantity", "sequence", "sizes", "value", "error"}}}
	models := s.models()
	for _, m := range models {
		lines, rest := findLines(m.boxes)
		for _, l := range lines {
			m.follow(s, l, 0)
			m.follow(s, l, 1)
		}
		for _, g := range rest {
			s.leaves(fmt.Errorf("%s is in no family of boxes that grow along every axis: run, for example, %s", g.name, g.familyCommand()))
		}
	}
	if len(models) > 0 && s.leftOut == nil && !slices.ContainsFunc(models, func(m *model) bool { return m.mus != nil }) {
		return nil, unsuitable("no box has a circuit or a walk: count those, on other sizes if they are 0")
	}
	models = slices.DeleteFunc(models, func(m *model) bool { return m.mus == nil })
	for _, m := range models {
		if !m.triedGamma {
			s.leaves(fmt.Errorf("gamma on the %s needs both circuits and walks, on %d sizes of one parity", m.name, leastSizes))
		}
		r.addExponents(m, len(models) > 1)
	}
	r.Summary = append(r.Summary, "method: "+exponentsMethod)
	return r, nil
}

func (s *study) models() (models []*model) {
	for _, g := range s.graphs {
		spec := g.job.Graph
		if s.leaves(g.covers("0-1")) {
			continue
		} else if spec.Shape == nil || spec.Holes != nil || len(g.job.Forbid) > 0 {
			s.leaves(fmt.Errorf("%s is not a whole box, so it is in no family: run, for example, hamsweep count LxL --sizes 4..12 --json", g.name))
			continue
		}
		name := modelName(g)
		at := slices.IndexFunc(models, func(m *model) bool { return m.name == name })
		if at < 0 {
			at, models = len(models), append(models, &model{name: name})
		}
		models[at].boxes = append(models[at].boxes, g)
	}
	return models
}

const squareModel = "square lattice"

func modelName(g *graph) string {
	spec := g.job.Graph
	name := cmp.Or(spec.Lattice, "square") + " lattice"
	if name == squareModel && len(spec.Shape) != 2 {
		name = "cubic lattice"
	}
	if len(spec.Shape) != 2 {
		name += fmt.Sprintf(" in %dD", len(spec.Shape))
	}
	if spec.Periodic != nil {
		name += ", periodic " + units.Join(spec.Periodic, ",")
	}
	if g.job.Directed && !spec.Directed() {
		name += ", directed"
	}
	return name
}

// familyCommand returns a command that counts on boxes like a graph's, with equal sides.
func (g *graph) familyCommand() string {
	shape := strings.Repeat("xL", len(g.job.Graph.Shape))[1:]
	return plain.Command(slices.Concat([]string{"hamsweep", "count", shape, "--sizes", "2..8"}, familyFlags(g.job.Graph), []string{"--json"})...)
}

var kinds = []string{"circuits", "walks"}

// follow adds the sequences of the sizes of one parity. Those of the other have other corrections, or no circuits at all.
func (m *model) follow(s *study, l line, parity int) {
	name := []string{", even L", ", odd L"}[parity]
	if !l.isCubic() {
		name += " of " + l.String()
	}
	sizesWith := func(orders ...int) []int {
		return slices.DeleteFunc(slices.Sorted(maps.Keys(l.boxes)), func(size int) bool {
			counts := l.boxes[size].counts
			return size%2 != parity || slices.ContainsFunc(orders, func(k int) bool { return counts[k] == nil || counts[k].Sign() == 0 })
		})
	}
	for k, counted := range kinds {
		sizes := sizesWith(k)
		if len(sizes) > 0 {
			s.leaves(l.lacks(sizes, k, name))
		}
		if len(sizes) < leastSizes {
			continue
		}
		if mu := l.growth(counted+name, sizes, k); !s.leaves(m.cannotFit(mu, cmp.Or(l.doubtFamily(sizes), mu.doubtGrowth(), mu.doubtError()))) {
			m.mus = append(m.mus, mu)
		}
	}
	if sizes := sizesWith(0, 1); len(sizes) >= leastSizes {
		m.triedGamma = true
		if gamma := l.gamma("C1/C0"+name, sizes); !s.leaves(m.cannotFit(gamma, cmp.Or(l.doubtFamily(sizes), gamma.doubtError()))) {
			m.gammas = append(m.gammas, gamma)
		}
	}
}

// cannotFit returns the error of a sequence that has a cause for doubt, or nil if the cause is empty.
func (m *model) cannotFit(s sequence, cause string) error {
	if cause == "" {
		return nil
	}
	return fmt.Errorf("the %s, on the %s support no fit: %s", s.Name, m.name, cause)
}

// doubtFamily says why the boxes of some sizes are not one sequence, or returns "".
func (l line) doubtFamily(sizes []int) string {
	var boxes []*graph
	for _, size := range sizes {
		boxes = append(boxes, l.boxes[size])
	}
	if err := oneSequence(boxes, sizes); err != nil {
		return err.Error()
	}
	return ""
}

// lacks names the sizes that a sequence is missing between its own, or needs to be long enough.
func (l line) lacks(sizes []int, k int, name string) error {
	const mostNamed = 64
	counted := kinds[k]
	first, last := sizes[0], sizes[len(sizes)-1]
	for last-first < 2*(leastSizes-1) {
		if first > 4 { // smaller ones are quicker
			first -= 2
		} else {
			last += 2
		}
	}
	command := []string{"hamsweep", "count"}
	for size := first; size <= last && len(command) < mostNamed; size += 2 {
		if known := l.boxes[size]; known == nil || known.counts[k] == nil {
			command = append(command, lattice.Spec{Shape: l.shapeAt(size)}.String())
		}
	}
	advice := ""
	if len(command) > 2 {
		advice = ": run " + plain.Command(slices.Concat(command, familyFlags(l.boxes[sizes[0]].job.Graph), []string{"--" + counted, "--json"})...)
	}
	if len(sizes) < leastSizes {
		return fmt.Errorf("the %s%s, have too few sizes for a limit%s", counted, name, advice)
	} else if advice != "" {
		return fmt.Errorf("the %s%s, lack a size, so that an approximant spans the gap%s", counted, name, advice)
	}
	return nil
}

func (l line) approximate(name string, sizes []int, between func(small, large *graph) float64) sequence {
	s := sequence{Name: name}
	for i, next := range sizes[1:] {
		s.Approximants = append(s.Approximants, approximant{sizes[i], next, between(l.boxes[sizes[i]], l.boxes[next])})
	}
	return s
}

func (l line) growth(name string, sizes []int, k int) sequence {
	s := l.approximate(name, sizes, func(small, large *graph) float64 {
		return math.Exp(logRatio(large.counts[k], small.counts[k]) / float64(large.vertices-small.vertices))
	})
	e, fit := extrapolate(s.Approximants, math.Log)
	s.Value, s.fit = math.Exp(e.Value), func(x float64) float64 { return math.Exp(fit(x)) }
	s.Error = s.Value * e.Error
	return s
}

func (l line) gamma(name string, sizes []int) sequence {
	s := l.approximate(name, sizes, func(small, large *graph) float64 {
		ratio := logRatio(new(big.Int).Mul(large.counts[1], small.counts[0]), new(big.Int).Mul(large.counts[0], small.counts[1]))
		return ratio/math.Log(float64(large.vertices)/float64(small.vertices)) - 1
	})
	s.estimate, s.fit = extrapolate(s.Approximants, func(x float64) float64 { return x })
	return s
}

const exponentsMethod = "each limit is a polynomial of degree up to 4 in 1/(L+1) through the largest sizes; " +
	"its error is twice the larger change on lowering the degree or dropping the largest size"

// addExponents names the model if there are several.
func (r *Report) addExponents(m *model, several bool) {
	type quantity struct {
		estimate
		Sequences []sequence `json:"sequences"`
	}
	on := ""
	if several {
		on = " on the " + m.name
	}
	all := map[string]any{"method": exponentsMethod, "lattice": m.name}
	for _, q := range []struct {
		name, symbol string
		sequences    []sequence
	}{{"mu", "μ", m.mus}, {"gamma", "γ", m.gammas}} {
		if q.sequences == nil {
			continue
		}
		limit := pooled(q.sequences)
		all[q.name] = quantity{limit, q.sequences}
		r.Summary = append(r.Summary, fmt.Sprintf("%s = %s%s", q.name, limit, on))
		for _, s := range q.sequences {
			for _, a := range s.Approximants {
				r.Table = append(r.Table, []string{q.name, s.Name + on, fmt.Sprintf("%d to %d", a.L, a.Next), strconv.FormatFloat(a.Value, 'f', 8, 64), ""})
			}
			r.Table = append(r.Table, []string{q.name, s.Name + on, "limit", strconv.FormatFloat(s.Value, 'f', 8, 64), strconv.FormatFloat(s.Error, 'f', 8, 64)})
		}
		panels := limitPanels(q.symbol, on, q.sequences, limit)
		if q.name == "gamma" && strings.HasPrefix(m.name, squareModel) {
			addConjecture(panels)
		}
		r.panels = append(r.panels, panels...)
	}
	r.JSON = append(r.JSON, all)
}
