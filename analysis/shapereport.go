package analysis

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
)

// A shapeRow is what is reported of one measure.
type shapeRow struct {
	Graph   string  `json:"graph"`
	Chains  int     `json:"chains"`
	Samples int     `json:"samples"`
	Measure string  `json:"measure"`
	Mean    float64 `json:"mean"`
	// Error is nil for a Complete list, and if all the samples have one value.
	Error    *float64 `json:"error"`
	Complete bool     `json:"complete,omitempty"`
	// Histogram has each value, and how many have it.
	Histogram [][2]float64 `json:"histogram"`
	// ContactMap stands beside the contact order.
	ContactMap []contactShare `json:"contact_map,omitempty"`
}

// A contactShare is the fraction of the configurations in which two places are in contact.
type contactShare struct {
	I     int     `json:"i"`
	J     int     `json:"j"`
	Share float64 `json:"share"`
}

func shapeReport(all []*ensemble) *Report {
	r := &Report{
		Table:      [][]string{{"graph", "k", "samples", "measure", "mean", "error"}},
		Histograms: [][]string{{"graph", "k", "measure", "value", "count"}},
		ContactMap: [][]string{{"graph", "k", "i", "j", "share"}},
	}
	for i, name := range measureNames {
		p := panel{x: name, y: "share of the configurations"}
		for _, e := range all {
			if len(e.times[i]) > 0 {
				p.series = append(p.series, r.addMeasure(e, i))
			}
		}
		if i != endsAdjacent && p.series != nil {
			r.panels = append(r.panels, p)
		}
	}
	for _, e := range all {
		r.addContactMap(e)
		if e.complete {
			r.Summary = append(r.Summary, e.title()+": the list is complete, so its means are exact")
		}
		if e.chains > 0 && !e.directed {
			r.Summary = append(r.Summary, e.title()+": the contact map reads each path as it is listed, from its lesser end unless that is fixed; with --directed both ways are as likely")
		}
	}
	return r
}

func (e *ensemble) title() string { return fmt.Sprintf("%s, k = %d", e.name, e.chains) }

// addMeasure returns its histogram.
func (r *Report) addMeasure(e *ensemble, measure int) series {
	row, k := shapeRow{Graph: e.name, Chains: e.chains, Measure: measureNames[measure], Complete: e.complete}, strconv.Itoa(e.chains)
	values, times := slices.Sorted(maps.Keys(e.times[measure])), []float64(nil)
	for _, x := range values {
		count := e.times[measure][x]
		times, row.Histogram = append(times, count), append(row.Histogram, [2]float64{x, count})
		r.Histograms = append(r.Histograms, []string{e.name, k, row.Measure, strconv.FormatFloat(x, 'f', -1, 64), strconv.Itoa(int(count))})
	}
	n, spread := floats.Sum(times), ""
	row.Samples, row.Mean = int(n), stat.Mean(values, times)
	if len(values) > 1 && !e.complete {
		row.Error = new(stat.StdErr(stat.StdDev(values, times), n))
		spread = strconv.FormatFloat(*row.Error, 'f', 6, 64)
	}
	if measure == contactOrder {
		row.ContactMap = e.contactMap()
	}
	r.JSON = append(r.JSON, row)
	r.Table = append(r.Table, []string{e.name, k, strconv.Itoa(row.Samples), row.Measure, strconv.FormatFloat(row.Mean, 'f', 6, 64), spread})
	return series{name: e.title(), style: asBars, bins: histogram(values, times, n)}
}

func (e *ensemble) contactMap() (shares []contactShare) {
	for _, pair := range slices.SortedFunc(maps.Keys(e.touching), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		shares = append(shares, contactShare{pair[0], pair[1], e.touching[pair] / float64(e.read)})
	}
	return shares
}

func (r *Report) addContactMap(e *ensemble) {
	shares := e.contactMap()
	for _, c := range shares {
		r.ContactMap = append(r.ContactMap, []string{e.name, strconv.Itoa(e.chains), strconv.Itoa(c.I), strconv.Itoa(c.J), strconv.FormatFloat(c.Share, 'f', 9, 64)})
	}
	if shares != nil {
		r.panels = append(r.panels, panel{x: "place i along the chain on " + e.name, y: "place j along the chain", square: true, cells: newShading(e.longest, shares)})
	}
}

// histogram sorts values, which are in order, into bins. Those of whole numbers have whole widths.
func histogram(values, times []float64, n float64) (bins []plotter.HistogramBin) {
	const most = 40
	least, span := values[0], values[len(values)-1]-values[0]
	width, edge := math.Ceil((span+1)/most), least-0.5
	if slices.ContainsFunc(values, func(x float64) bool { return x != math.Round(x) }) {
		// Values on a grid get as many of its points in each bin.
		grid := max(span, 1e-3)
		for i, x := range values[1:] {
			grid = min(grid, x-values[i])
		}
		width, edge = grid*math.Ceil((span/grid+1)/most), least-grid/2
	}
	for i, x := range values {
		for len(bins) == 0 || x >= edge {
			bins, edge = append(bins, plotter.HistogramBin{Min: edge, Max: edge + width}), edge+width
		}
		bins[len(bins)-1].Weight += times[i] / n
	}
	return bins
}
