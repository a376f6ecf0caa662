package analysis

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// An ensemble is the configurations of one box and number of chains.
type ensemble struct {
	ruler
	name   string
	chains int
	// times has how often each measure took each value, to nine decimals.
	times [measures]map[float64]float64
}

// Shape gives the mean and standard error of the bends, the squared end-to-end distance and the
// contact order of configurations on boxes, and their histograms. It takes them for independent samples.
func Shape(configurations iter.Seq2[result.Configuration, error]) (*Report, error) {
	var all []*ensemble
	byName, read := map[string]*ensemble{}, 0
	for c, err := range configurations {
		read++
		if err != nil {
			return nil, err
		}
		name := fmt.Sprint(c.Graph, c.Chains, c.Box)
		if byName[name] == nil {
			if byName[name], err = newEnsemble(c); err != nil {
				return nil, err
			}
			all = append(all, byName[name])
		}
		if err := byName[name].add(c); err != nil {
			return nil, unsuitable("configuration %d: %w", read, err)
		}
	}
	if all == nil {
		return nil, unsuitable("there are no configurations: give those of hamsweep sample --json")
	}
	return shapeReport(all), nil
}

func newEnsemble(c result.Configuration) (_ *ensemble, err error) {
	e := &ensemble{name: c.Graph, chains: c.Chains, ruler: ruler{vertexOf: map[string]int{}}}
	if c.Box != nil {
		e.box = *c.Box
	} else {
		e.box.Shape, _ = lattice.ParseShape(c.Graph)
	}
	if e.box.Shape == nil {
		return nil, unsuitable("%s is not a box, so its configurations have no shape", c.Graph)
	}
	if e.graph, err = e.box.Build(); err != nil {
		return nil, inputError{err}
	}
	for i := range e.times {
		e.times[i] = map[float64]float64{}
	}
	return e, nil
}

func (e *ensemble) add(c result.Configuration) error {
	values, err := e.measure(c)
	for i, x := range values {
		if !math.IsNaN(x) {
			e.times[i][math.Round(x*1e9)/1e9]++
		}
	}
	return err
}

func shapeReport(all []*ensemble) *Report {
	r := &Report{Table: [][]string{{"graph", "k", "samples", "measure", "mean", "error"}}}
	for i, name := range measureNames {
		p := panel{title: name, x: name, y: "share of the samples"}
		for _, e := range all {
			values, times, n := slices.Sorted(maps.Keys(e.times[i])), []float64(nil), 0.0
			for _, x := range values {
				times, n = append(times, e.times[i][x]), n+e.times[i][x]
			}
			if n == 0 {
				continue
			}
			row := struct {
				Graph   string   `json:"graph"`
				Chains  int      `json:"chains"`
				Samples int      `json:"samples"`
				Measure string   `json:"measure"`
				Mean    float64  `json:"mean"`
				Error   *float64 `json:"error"`
			}{e.name, e.chains, int(n), name, stat.Mean(values, times), nil}
			spread := "" // one sample has none
			if n > 1 {
				row.Error = new(stat.StdErr(stat.StdDev(values, times), n))
				spread = strconv.FormatFloat(*row.Error, 'f', 6, 64)
			}
			r.JSON = append(r.JSON, row)
			r.Table = append(r.Table, []string{e.name, strconv.Itoa(e.chains), strconv.Itoa(int(n)), name, strconv.FormatFloat(row.Mean, 'f', 6, 64), spread})
			p.series = append(p.series, series{name: fmt.Sprintf("%s, k = %d", e.name, e.chains), bins: histogram(values, times, n)})
		}
		if i != endsAdjacent && p.series != nil {
			r.panels = append(r.panels, p)
		}
	}
	return r
}

// histogram sorts values, which are in order, into bins. Those of whole numbers have whole widths.
func histogram(values, times []float64, n float64) (bins []plotter.HistogramBin) {
	const most = 40
	least, span := values[0], values[len(values)-1]-values[0]
	width, edge := math.Ceil((span+1)/most), least-0.5
	if slices.ContainsFunc(values, func(x float64) bool { return x != math.Round(x) }) {
		width = max(span, 1e-3) / most
		edge = least - width/2
	}
	for i, x := range values {
		for len(bins) == 0 || x >= edge {
			bins, edge = append(bins, plotter.HistogramBin{Min: edge, Max: edge + width}), edge+width
		}
		bins[len(bins)-1].Weight += times[i] / n
	}
	return bins
}
