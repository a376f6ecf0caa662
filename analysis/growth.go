package analysis

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
)

// A stripFamily is strips that differ only in their width.
type stripFamily struct {
	// job is the job of one term of the series.
	job    result.Job
	chains int
	strips map[string]strip // by their cross-sections
	rates  []rate
}

func (f *stripFamily) isCylinder() bool { return slices.Contains(f.job.Graph.Periodic, 1) }

func (f *stripFamily) String() string {
	spec := f.job.Graph
	spec.Name = strings.Repeat("Lx", len(spec.Shape)-1) + "N"
	return spec.String() + " " + placeless(f.job).Counted(f.chains)
}

// placeless returns a job with a dot for each vertex that it names.
func placeless(job result.Job) result.Job { return job.Renamed(func(string) string { return "." }) }

// growth gives the rate of each strip, and fits the connective constant and the central charge to those of each family.
func growth(_ context.Context, s *study) (*Report, error) {
	r := &Report{Table: [][]string{{"graph", "counted", "length", "growth per layer", "digits", "growth per vertex"}}}
	for _, f := range s.stripFamilies() {
		for _, one := range f.strips {
			if err := oneSequence(slices.SortedFunc(maps.Values(one.terms), func(a, b *graph) int { return a.vertices - b.vertices }), nil); err != nil && len(one.terms) > 1 {
				return nil, inputError{err}
			}
		}
		for _, key := range slices.Sorted(maps.Keys(f.strips)) {
			if found, err := f.strips[key].rate(); !s.leaves(err) {
				f.rates = append(f.rates, found)
			}
		}
		slices.SortStableFunc(f.rates, func(a, b rate) int { return a.Width - b.Width })
		if f.rates != nil {
			r.addGrowth(f)
		}
	}
	return r, nil
}

// stripFamilies sorts the counts on boxes by their family, width and length.
func (s *study) stripFamilies() (families []*stripFamily) {
	byName := map[string]*stripFamily{}
	for _, g := range s.graphs {
		spec := g.job.Graph
		if spec.Shape == nil || spec.Holes != nil || spec.Name != "" || spec.Wraps(len(spec.Shape)-1) {
			s.leaves(fmt.Errorf("%s is no strip or cylinder: count those with --series, as in 8..12:2x48 --periodic 1 --circuits --series --json", g.name))
			continue
		}
		for _, k := range g.counts.Orders() {
			f := &stripFamily{job: g.job, chains: k, strips: map[string]strip{}}
			key := fmt.Sprint(f, k)
			if g.job.Dimers() { // whose k grows with the strip
				key = f.String()
			}
			if byName[key] == nil {
				byName[key], families = f, append(families, f)
			}
			if err := byName[key].add(g, k); err != nil {
				s.leaves(err)
			}
		}
	}
	return families
}

func (f *stripFamily) add(g *graph, k int) error {
	name, length := stripName(g.job.Graph), instance.Length(g.job)
	if f.strips[name].terms == nil {
		f.strips[name] = strip{terms: map[int]*graph{}}
	}
	if f.strips[name].terms[length] != nil {
		return fmt.Errorf("%s is a second count of %s at its length, with other vertices named: analyze each by itself", g.name, name)
	}
	term := *g
	term.counts = result.Counts{0: g.counts[k]}
	f.strips[name].terms[length] = &term
	return nil
}

const growthMethod = "ln(growth)/L is fitted through up to four of the largest widths L of one parity: on cylinders as ln mu + pi c s/(6 L^2) + a/L^4 + b/L^6, " +
	"where s is the spacing of the layers over that of the vertices round one, and on strips as ln mu + a/L + b/L^2 + d/L^3; " +
	"each error is twice the larger change on dropping the last term or the largest width, with what the errors of the rates can do"

func (r *Report) addGrowth(f *stripFamily) {
	counted := placeless(f.job).Counted(f.chains)
	points := series{name: f.String()}
	for _, found := range f.rates {
		r.Table = append(r.Table, []string{
			found.Graph, counted, strconv.Itoa(found.Length), significant(found.Growth.Value, found.Digits), strconv.Itoa(found.Digits), significant(found.PerVertex, found.Digits),
		})
		points.add(f.abscissa(found.Width), found.PerVertex)
	}
	all := map[string]any{"family": f.String(), "widths": f.rates}
	p := panel{x: "1 / L", y: "growth per vertex"}
	if f.isCylinder() {
		p.x = "1 / L²"
	}
	fit, err := f.fit()
	if err != nil {
		r.Summary, p.series = append(r.Summary, fmt.Sprintf("%s: no fit, since %v", f, err)), []series{points}
	} else {
		all["mu"], all["method"], all["fitted_widths"] = fit.mu, growthMethod, fit.widths
		sentence := fmt.Sprintf("%s: mu = %s", f, fit.mu)
		if f.isCylinder() {
			all["central_charge"], sentence = fit.charge, sentence+fmt.Sprintf(", central charge = %s", fit.charge)
		}
		r.Summary = append(r.Summary, sentence+", from the widths "+units.Join(fit.widths, ", "))
		points.curve = trace(func(x float64) float64 { return math.Exp(fit.at(x)) }, f.abscissa(fit.widths[0]))
		limit := series{name: "μ = " + strings.ReplaceAll(fit.mu.String(), "+-", "±"), style: asLimit, points: plotter.XYs{{Y: fit.mu.Value}}, err: fit.mu.Error}
		p.series = []series{points, limit}
	}
	r.JSON, r.panels = append(r.JSON, all), append(r.panels, p)
}

// significant writes a positive number to some digits, and in any case to its units.
func significant(x float64, digits int) string {
	return strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(x)))), 64)
}
