package analysis

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func of(counts result.Counts, shape ...int) result.Result {
	spec := lattice.Spec{Shape: shape}
	vertices, _ := spec.Vertices()
	return result.Result{Graph: spec.String(), Vertices: vertices, Counts: counts, Job: result.Job{Graph: spec}}
}

// jacobsen returns the counts in arXiv:0709.2322 for the given boxes.
func jacobsen(boxes ...string) (results []result.Result) {
	for _, row := range published.Rows() {
		if strings.HasPrefix(row.Source, "J. L. Jacobsen") && slices.Contains(boxes, row.Job.Graph.String()) {
			results = append(results, of(result.Counts{row.Order: row.Count}, row.Job.Graph.Shape...))
		}
	}
	return results
}

func squares(from, to, by int) (boxes []string) {
	for l := from; l <= to; l += by {
		boxes = append(boxes, fmt.Sprintf("%dx%d", l, l))
	}
	return boxes
}

func run(t *testing.T, what string, results []result.Result, o Options) *Report {
	t.Helper()
	r, err := Run(t.Context(), what, results, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func column(r *Report, i int) (values []string) {
	for _, row := range r.Table[1:] {
		values = append(values, row[i])
	}
	return values
}

func TestContactMatchesThePaperDigitForDigit(t *testing.T) {
	want := strings.Fields(`1.00000000000000000000 0.34782608695652173913 0.16826830842213579364 0.09819321919798768694
		0.06400435120127304050 0.04488610346836087660 0.03315398616246303584 0.02545282308230371747`)
	if got := column(run(t, "contact", jacobsen(squares(2, 16, 2)...), Options{}), 2); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestClassesMatchTheFoldingLiterature(t *testing.T) {
	if got := column(run(t, "classes", jacobsen("2x2x2", "3x3x3", "3x3x4"), Options{}), 3); fmt.Sprint(got) != "[3 103346 84731192]" {
		t.Errorf("got %v", got)
	}
}

func limits(t *testing.T, results []result.Result) (out struct{ Mu, Gamma estimate }) {
	data, _ := json.Marshal(run(t, "exponents", results, Options{}).JSON[0])
	if err := json.Unmarshal(data, &out); err != nil {
		t.Fatal(err)
	}
	return out
}

func covers(e estimate, limit, widest float64) bool {
	return math.Abs(e.Value-limit) <= e.Error && e.Error < widest
}

func TestExponentsOfThePapersCountsCoverTheBestKnownValues(t *testing.T) {
	if got := limits(t, jacobsen(squares(2, 20, 1)...)); !covers(got.Mu, 1.472801, 0.001) || !covers(got.Gamma, 117.0/112, 0.01) {
		t.Errorf("got %+v", got)
	}
}

func TestExponentsFindOtherKnownLimits(t *testing.T) {
	for _, c := range []struct{ mu, surface, power, gamma, correction, exponent float64 }{
		{1.3, 0.8, 0.5, 1.25, 1, 1}, {2.2, 0.5, -1, 0.9, -0.7, 1}, {1.5, 1.1, 2, 43.0 / 32, 2, 2}, {1.8, 0.7, 0, 1.1, 1, 1.5},
	} {
		var results []result.Result
		for size := 3; size <= 20; size++ {
			l := float64(size)
			whole := func(logarithm float64) *big.Int {
				n, _ := big.NewFloat(math.Exp(logarithm + 60)).Int(nil)
				return n
			}
			circuits := l*l*math.Log(c.mu) + l*math.Log(c.surface) + c.power*math.Log(l) + 0.3/l
			walks := circuits + (2*c.gamma+2)*math.Log(l) + math.Log1p(c.correction/math.Pow(l, c.exponent)) - float64(size%2)
			results = append(results, of(result.Counts{0: whole(circuits), 1: whole(walks)}, size, size))
		}
		got := limits(t, results)
		if c.exponent == 1.5 { // a correction that is no power series can double the error
			got.Gamma.Error *= 2
		}
		if !covers(got.Mu, c.mu, 0.001) || !covers(got.Gamma, c.gamma, 0.01) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestZerosOf12x12(t *testing.T) {
	r := run(t, "zeros", jacobsen("12x12"), Options{Digits: 15})
	re, im := column(r, 2), column(r, 3)
	got := fmt.Sprintf("%d %.18s %.19s %.18s %s %s", len(re), re[0], im[0], im[1], re[2], re[71])
	if want := "72 0.0006008625831695 -0.0003037673811338 0.0003037673811338 0.00670415660570715 1044.58742583988"; got != want || slices.ContainsFunc(im[2:], func(s string) bool { return s != "0" }) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDensityRecoversAKnownPowerLaw(t *testing.T) {
	// Zeros at y = 2^n have g = 1/y, or 2/(3y) taken two by two.
	z := []*big.Int{big.NewInt(1)}
	for n := range 12 {
		z = append(z, new(big.Int))
		for k := len(z) - 1; k >= 0; k-- {
			z[k].Lsh(z[k], uint(n))
			if k > 0 {
				z[k].Add(z[k], z[k-1])
			}
		}
	}
	counts := result.Counts{}
	for k, c := range z {
		counts[k] = c
	}
	for pairs, first := range map[bool]float64{false: 1, true: 2.0 / 3} {
		r := run(t, "density", []result.Result{of(counts, 4, 6)}, Options{Pairs: pairs, Low: [2]float64{1, 20}, High: [2]float64{5000, 6000}})
		g, _ := strconv.ParseFloat(r.Table[1][2], 64)
		if math.Abs(g-first) > 1e-9 || r.Summary[0] != "window 1 <= y <= 20, 5 points: slope -1.000 +- 0.000" || !strings.Contains(r.Summary[1], "too few") {
			t.Errorf("g = %v, %q", g, r.Summary)
		}
	}
}

func TestUnsuitableResultsGetTheCommandToRun(t *testing.T) {
	residue := jacobsen("4x4")
	residue[0].Modulus = result.NewNumber(big.NewInt(7))
	for _, c := range []struct {
		what    string
		results []result.Result
		want    string
	}{
		{"contact", residue, "only residues"},
		{"contact", jacobsen("18x18"), "hamsweep count 18x18 --chains 0-1"},
		{"zeros", jacobsen("8x8"), "hamsweep count 8x8 --chains all"},
		{"exponents", jacobsen("4x4", "6x6"), "hamsweep count 8x8 10x10 --circuits"},
		{"exponents", jacobsen("4x4", "2x2x2"), "family"},
		{"thermal", jacobsen("4x4"), "--by"},
	} {
		if _, err := Run(t.Context(), c.what, c.results, Options{}); !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.what, err, c.want)
		}
	}
}

func TestEveryAnalysisDrawsInEveryFormat(t *testing.T) {
	for what, boxes := range map[string][]string{"contact": {"4x4"}, "classes": {"2x2x2"}, "exponents": squares(2, 10, 1), "zeros": {"3x3x3"}, "density": {"3x3x4"}, "thermal": nil} {
		results := jacobsen(boxes...)
		if what == "thermal" || what == "zeros" {
			results = append(results, bendsOf4x4())
		}
		r := run(t, what, results, Options{})
		r.Title = "μ ≤ 2"
		for name, mark := range map[string]string{"p.svg": "<svg", "p.PNG": "\x89PNG", "p.pdf": "%PDF"} {
			path := filepath.Join(t.TempDir(), name)
			err := r.Plot(path)
			if data, _ := os.ReadFile(path); err != nil || !strings.Contains(string(data), mark) {
				t.Errorf("%s as %s: %v", what, name, err)
			}
		}
	}
}

func TestAxisLabelsSayWhereTheirTicksAre(t *testing.T) {
	for _, tick := range slices.Concat(up.Ticks(1.147, 1.486), logTicks(0.0007, 2000), logTicks(3, 400)) {
		if value, err := strconv.ParseFloat(tick.Label, 64); !tick.IsMinor() && (err != nil || math.Abs(value/tick.Value-1) > 1e-9) {
			t.Errorf("the tick at %v says %q", tick.Value, tick.Label)
		}
	}
}

func TestFittedCurvesRunFromTheirPointsToTheLimit(t *testing.T) {
	for _, p := range run(t, "exponents", jacobsen(squares(2, 16, 1)...), Options{}).panels {
		p.series = slices.DeleteFunc(p.series, func(s series) bool { return s.style == asReference })
		limit := p.series[len(p.series)-1]
		if limit.err <= 0 {
			t.Errorf("%s: the limit has no error bar", p.y)
		}
		for _, s := range p.series[:len(p.series)-1] {
			start, end := s.curve[0], s.curve[len(s.curve)-1]
			meets := slices.ContainsFunc(s.points, func(at plotter.XY) bool { return math.Hypot(at.X-end.X, at.Y-end.Y) < 1e-9 })
			if start.X != 0 || math.Abs(start.Y-limit.points[0].Y) > 0.005 || s.points != nil && !meets {
				t.Errorf("%s: %s runs from %v to %v", p.y, s.name, start, end)
			}
		}
	}
}

func TestEveryLinearAxisHasEnoughLabelsThatDiffer(t *testing.T) {
	for span := 1e-6; span < 1e4; span *= 1.13 {
		labels := map[string]bool{}
		ticks := slices.DeleteFunc(up.Ticks(1.4728, 1.4728+span), plot.Tick.IsMinor)
		for _, tick := range ticks {
			labels[tick.Label] = true
		}
		if len(labels) < 5 || len(labels) != len(ticks) {
			t.Errorf("over %g: %v", span, ticks)
		}
	}
}

func TestWhatCannotBeUsedIsLeftOutAndNamed(t *testing.T) {
	for _, c := range []struct {
		what, leftOut string
		boxes         []string
		rows          int
	}{
		{"contact", "C_1 of 18x18 is missing", []string{"16x16", "17x17", "18x18"}, 2}, // 17x17 has no circuit by parity
		{"zeros", "hamsweep count 8x8 --chains all", []string{"8x8", "2x2x2"}, 4},
		{"density", "hamsweep count 8x8 --chains all", []string{"8x8", "12x12"}, 0},
		{"exponents", "hamsweep count 8x8 --circuits", []string{"4x4", "6x6", "10x10", "12x12"}, 12},
	} {
		r := run(t, c.what, jacobsen(c.boxes...), Options{})
		if !strings.Contains(strings.Join(r.LeftOut, "\n"), c.leftOut) || c.rows > 0 && len(r.Table) != 1+c.rows {
			t.Errorf("%s gives %v, and leaves out %q", c.what, r.Table, r.LeftOut)
		}
	}
}

func TestMuNeedsNeitherWalksNorSquares(t *testing.T) {
	var results []result.Result
	for l := 2; l <= 14; l++ {
		v := float64(l * (2*l + 1))
		n, _ := big.NewFloat(math.Exp(60 + v*math.Log(2.1) - 0.7*float64(l) + 0.4*math.Log(v))).Int(nil)
		r := of(result.Counts{0: n}, l, 2*l+1)
		r.Job.Graph.Lattice = "triangular"
		results = append(results, r)
	}
	r := run(t, "exponents", results, Options{})
	if got := limits(t, results); !covers(got.Mu, 2.1, 0.001) || got.Gamma.Value != 0 || r.Table[1][1] != "circuits, even L of Lx(2L+1)" || !strings.Contains(r.LeftOut[0], "gamma") {
		t.Errorf("got %+v from %v, and left out %q", got, r.Table, r.LeftOut)
	}
}

// bendsOf4x4 has Z = 4 w^8 + 2 w^12.
func bendsOf4x4() result.Result {
	r := of(result.Counts{0: big.NewInt(6)}, 4, 4)
	r.By, r.Job.By, r.Job.Chains, r.Split = "bends", "bends", "0", result.Split{0: {8: big.NewInt(4), 12: big.NewInt(2)}}
	return r
}

func TestTwoLevelsHaveSchottkysAverages(t *testing.T) {
	r := run(t, "thermal", []result.Result{bendsOf4x4()}, Options{Weights: [2]float64{0.5, 3}, Points: 6})
	for _, row := range r.Table[1:] {
		w, _ := strconv.ParseFloat(row[3], 64)
		z := 4*math.Pow(w, 8) + 2*math.Pow(w, 12)
		upper := 2 * math.Pow(w, 12) / z
		variance := 16 * upper * (1 - upper)
		for i, want := range []float64{-math.Log(z), 8 + 4*upper, variance, variance * math.Log(w) * math.Log(w)} {
			if got, _ := strconv.ParseFloat(row[4+i], 64); math.Abs(got-want/16) > 1e-9 {
				t.Errorf("the %s at %v is %v, not %v", r.Table[0][4+i], w, got, want/16)
			}
		}
	}
	// With x = 4 ln w, the peak is where x tanh((x - ln 2)/2) = 2.
	var w float64
	if _, err := fmt.Sscanf(r.Summary[0], "4x4 circuits by bends: the specific heat peaks at w = %f,", &w); err != nil || math.Abs(4*math.Log(w)*math.Tanh(2*math.Log(w)-math.Ln2/2)-2) > 1e-3 {
		t.Errorf("%q: %v", r.Summary, err)
	}
}

func TestTheZerosOfASplitCountAreThoseOfItsPolynomial(t *testing.T) {
	r := run(t, "zeros", []result.Result{bendsOf4x4()}, Options{Digits: 6})
	const root = "0.840896" // of w^4 = -2
	if got := fmt.Sprint(column(r, 2), column(r, 3)); got != strings.ReplaceAll("[-r -r r r] [-r r -r r]", "r", root) || len(r.panels[0].series[0].points) != 4 {
		t.Errorf("got %s", got)
	}
}
