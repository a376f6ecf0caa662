package analysis

import (
	"fmt"
	"iter"
	"math"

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
	// touching counts, for each two places along the chain, the configurations in which they were in contact.
	touching      map[[2]int]float64
	read, longest int
	directed      bool
	provenance    provenance
	// complete is set if they are a whole list.
	complete bool
}

// Shape gives the mean and standard error of the bends, the squared end-to-end distance and the
// contact order of configurations on boxes, their histograms, and the mean contact map. Those of each box must be of one job, and be
// either independent samples or a whole list.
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
	for _, e := range all {
		var err error
		if e.complete, err = e.provenance.isWholeList(); err != nil {
			return nil, unsuitable("the configurations of %s %w", e.name, err)
		}
	}
	return shapeReport(all), nil
}

func newEnsemble(c result.Configuration) (_ *ensemble, err error) {
	e := &ensemble{name: c.Graph, chains: c.Chains, directed: c.Directed, ruler: ruler{vertexOf: map[string]int{}}, touching: map[[2]int]float64{}}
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
	paths, sites, err := e.locate(c)
	if err != nil {
		return err
	}
	for i, x := range e.measure(c, paths, sites) {
		if !math.IsNaN(x) {
			e.times[i][math.Round(x*1e9)/1e9]++
		}
	}
	e.contacts(paths, sites, c.Chains, func(i, j int) { e.touching[[2]int{i, j}]++ })
	e.read, e.longest = e.read+1, max(e.longest, len(sites))
	return e.provenance.add(c)
}
