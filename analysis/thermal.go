package analysis

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A state is the averages at one Boltzmann weight w = exp(-e/kT), where e is the energy of one unit of the statistic s. All are for one vertex.
type state struct {
	Weight float64 `json:"weight"`
	// FreeEnergy is -ln Z in units of kT, and SpecificHeat (ln w)^2 times the Variance of s, in units of k.
	FreeEnergy   float64 `json:"free_energy"`
	Mean         float64 `json:"mean"`
	Variance     float64 `json:"variance"`
	SpecificHeat float64 `json:"specific_heat"`
}

// A spectrum is a polynomial in floating point: the values of its statistic, and the logarithm of each part.
type spectrum struct {
	values, entropies []float64
	vertices          float64
}

func (p polynomial) spectrum() spectrum {
	s := spectrum{vertices: float64(p.vertices)}
	if p.vertices == 0 { // on an infinite lattice, they are those of the longest path or circuit
		s.vertices = float64(p.job.MaxLength + p.chains)
	}
	for _, value := range p.parts.Orders() {
		s.values, s.entropies = append(s.values, float64(value)), append(s.entropies, logRatio(p.parts[value], p.denominator))
	}
	return s
}

func (s spectrum) at(w float64) state {
	shares := floats.AddScaledTo(make([]float64, len(s.values)), s.entropies, math.Log(w), s.values)
	logZ := floats.LogSumExp(shares)
	for i, x := range shares {
		shares[i] = math.Exp(x - logZ)
	}
	mean := stat.Mean(s.values, shares)
	variance := stat.MomentAbout(2, s.values, mean, shares) / s.vertices
	return state{w, (0 - logZ) / s.vertices, mean / s.vertices, variance, math.Log(w) * math.Log(w) * variance}
}

// peak returns the highest maximum of the specific heat that lies between two of some states, or nil.
func (s spectrum) peak(states []state) (highest *state) {
	const rounds, noise = 100, 1e-12
	for i := 1; i+1 < len(states); i++ {
		if heat := states[i].SpecificHeat; heat <= states[i-1].SpecificHeat || heat < states[i+1].SpecificHeat || heat < noise {
			continue
		}
		low, high := states[i-1].Weight, states[i+1].Weight
		for range rounds { // each drops a third
			if third := (high - low) / 3; s.at(low+third).SpecificHeat < s.at(high-third).SpecificHeat {
				low += third
			} else {
				high -= third
			}
		}
		if top := s.at(low); highest == nil || top.SpecificHeat > highest.SpecificHeat {
			highest = &top
		}
	}
	return highest
}

func (s *study) weights() ([]float64, error) {
	const most = 100000
	if s.Points < 2 || s.Points > most {
		return nil, unsuitable("cannot take %d weights: ask for 2 to %d", s.Points, most)
	}
	weights := floats.Span(make([]float64, s.Points), s.Weights[0], s.Weights[1])
	for i, w := range weights { // so that 0.3 is not 0.30000000000000004
		weights[i], _ = strconv.ParseFloat(strconv.FormatFloat(w, 'g', 12, 64), 64)
	}
	return weights, checkWindow(s.Weights)
}

// thermal gives the averages of each polynomial over a range of weights.
func thermal(ctx context.Context, s *study) (*Report, error) {
	weights, err := s.weights()
	if err != nil {
		return nil, err
	}
	var list []polynomial
	for _, g := range s.graphs {
		some, err := g.polynomials()
		s.leaves(err)
		list = append(list, some...)
	}
	r := &Report{Table: [][]string{{"graph", "k", "by", "weight", "free energy", "mean", "variance", "specific heat"}}}
	if list == nil {
		return r, nil
	}
	one, many := unitOf(list)
	x := "Boltzmann weight w of each " + one
	r.panels = []panel{{x: x, y: "free energy per vertex, −ln Z / V"}, {x: x, y: "mean " + many + " per vertex"}, {x: x, y: "specific heat per vertex"}}
	for i, name := range shortTitles(list) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.addThermal(list[i], name, weights)
	}
	return r, nil
}

func (r *Report) addThermal(p polynomial, name string, weights []float64) {
	spectrum := p.spectrum()
	var states []state
	var curves [3]series
	for _, w := range weights {
		at := spectrum.at(w)
		states = append(states, at)
		row := []string{p.name, strconv.Itoa(p.chains), p.by, strconv.FormatFloat(w, 'g', -1, 64)}
		for _, x := range []float64{at.FreeEnergy, at.Mean, at.Variance, at.SpecificHeat} {
			row = append(row, strconv.FormatFloat(x, 'f', 10, 64))
		}
		r.Table = append(r.Table, row)
	}
	const smooth = 300
	for _, w := range floats.Span(make([]float64, smooth), weights[0], weights[len(weights)-1]) {
		at := spectrum.at(w)
		for i, y := range []float64{at.FreeEnergy, at.Mean, at.SpecificHeat} {
			curves[i].add(w, y)
		}
	}
	for i, curve := range curves {
		curve.name, curve.style = name, asLine
		r.panels[i].series = append(r.panels[i].series, curve)
	}
	peak, sentence := spectrum.peak(states), "the specific heat has no peak within these weights"
	if peak != nil {
		sentence = fmt.Sprintf("the specific heat peaks at w = %.4f, where it is %.4f", peak.Weight, peak.SpecificHeat)
	}
	r.Summary = append(r.Summary, p.title()+": "+sentence)
	r.JSON = append(r.JSON, struct {
		Graph    string  `json:"graph"`
		Vertices int     `json:"vertices"`
		Chains   int     `json:"chains"`
		By       string  `json:"by"`
		Peak     *state  `json:"peak"`
		Points   []state `json:"points"`
	}{p.name, p.vertices, p.chains, p.by, peak, states})
}
