package analysis

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/result"
)

// A polynomial is a count that is split by a statistic, as the partition function Z(w): the sum of its parts, each
// times the Boltzmann weight w to the power of its value.
type polynomial struct {
	*graph
	chains int
	by     string
	parts  result.Counts
}

// polynomials returns the graph's partition functions that are not 0.
func (g *graph) polynomials() (list []polynomial, _ error) {
	for _, by := range slices.Sorted(maps.Keys(g.splits)) {
		for _, k := range slices.Sorted(maps.Keys(g.splits[by])) {
			parts := maps.Clone(g.splits[by][k])
			maps.DeleteFunc(parts, func(_ int, part *big.Int) bool { return part.Sign() == 0 })
			if len(parts) > 0 {
				list = append(list, polynomial{g, k, by, parts})
			}
		}
	}
	if len(g.splits) == 0 {
		return nil, fmt.Errorf("the result for %s is not split by a statistic: count it with --by %s", g.name, english.WordSeries(result.Statistics(), "or"))
	} else if list == nil {
		return nil, fmt.Errorf("every count of %s is 0", g.name)
	}
	return list, nil
}

// title names the polynomial, as in "8x8 circuits by bends".
func (p polynomial) title() string {
	counted := p.job.Counted(p.chains)
	if p.chains > 1 && !p.job.Dimers() {
		counted += fmt.Sprint(", k = ", p.chains, ",")
	}
	return fmt.Sprintf("%s %s by %s", p.job.Graph, counted, p.by)
}

// shortTitles returns the title of each polynomial, or just the name of its graph if those names all differ.
func shortTitles(list []polynomial) (titles []string) {
	rest := func(p polynomial) string { return strings.TrimPrefix(p.title(), p.job.Graph.String()) }
	alike := !slices.ContainsFunc(list, func(p polynomial) bool { return rest(p) != rest(list[0]) })
	for _, p := range list {
		if alike {
			titles = append(titles, p.job.Graph.String())
		} else {
			titles = append(titles, p.title())
		}
	}
	return titles
}

// unitOf returns what the statistic of some polynomials counts: "bend" and "bends", or words for several.
func unitOf(list []polynomial) (one, many string) {
	if slices.ContainsFunc(list, func(p polynomial) bool { return p.by != list[0].by }) || list[0].by == result.ByWeight {
		return "unit of the statistic", "statistic"
	} else if list[0].by == result.ByLength {
		return "edge", "edges"
	}
	return strings.TrimSuffix(list[0].by, "s"), list[0].by
}
