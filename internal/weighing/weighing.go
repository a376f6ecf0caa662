// Package weighing reads the Boltzmann weights of a job, and gives the denominator over which its counts are whole. Results store
// numerators over that, so it may not be changed.
package weighing

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A Weighing is the weights of a job, as numbers.
type Weighing struct {
	// Factors lacks the weights of the single edges, which [Weighing.On] adds.
	rule.Factors
	// Sites is the vertices that each bring a denominator, and MostContacts bounds the contacts.
	Sites, MostContacts int

	job result.Job
	// length is the weight of an edge, and unit the weight of each unit of its whole weight in a file.
	length, unit *big.Rat
}

// mostBits bounds the length of a denominator, and what the weights may add to a count.
const mostBits = 1 << 22

// Of returns the weights of a job, or nil if it has none.
func Of(job result.Job) (_ *Weighing, err error) {
	if !job.IsWeighed() {
		return nil, nil
	}
	weights := map[string]*big.Rat{}
	for _, name := range result.Statistics() {
		weights[name] = big.NewRat(1, 1)
	}
	for _, name := range slices.Sorted(maps.Keys(job.Weigh)) {
		if weights[name] == nil {
			return nil, fmt.Errorf("cannot weigh by %.40q: use edges, or NAME=VALUE with %s", name, english.WordSeries(result.Statistics(), "or"))
		} else if weights[name], err = lattice.ParseFactor(job.Weigh[name]); err != nil {
			return nil, err
		}
	}
	w := &Weighing{job: job, length: weights[result.ByLength], unit: weights[result.ByWeight]}
	w.Bend, w.Loop, w.Contact = fraction(weights[result.ByBends]), fraction(weights[result.ByLoops]), fraction(weights[result.ByContacts])
	if err := cmp.Or(w.findSizes(), w.findEdgeFraction()); err != nil {
		return nil, err
	}
	if w.Bits() > mostBits {
		return nil, errTooLong
	}
	return w, nil
}

var errTooLong = fmt.Errorf("the weights would make numbers of over %d bits, which is the limit: give them with fewer digits", mostBits)

func fraction(x *big.Rat) rule.Fraction { return rule.Fraction{Num: x.Num(), Den: x.Denom()} }

func (w *Weighing) findSizes() (err error) {
	spec := w.job.Graph
	if w.Sites, w.MostContacts, err = spec.Size(); spec.Infinite > 0 {
		w.Sites = min(w.job.MaxLength, mostBits) + 1
		w.MostContacts = w.Sites * spec.Degree() / 2
	}
	return err
}

// findEdgeFraction finds the least denominator that all the edges share, and the greatest numerator.
func (w *Weighing) findEdgeFraction() error {
	const mostEdgeBits = 1 << 14
	spec := w.job.Graph
	if !w.edgesDiffer() {
		w.Edge = fraction(w.length)
		return nil
	}
	heaviest := slices.Max(append([]int{0}, spec.Weights...))
	if w.job.Weigh[result.ByWeight] != "" && float64(heaviest)*fraction(w.unit).Bits() > mostEdgeBits {
		return errTooLong
	}
	g, err := spec.Build()
	if err != nil {
		return err
	}
	shared, greatest := big.NewInt(1), new(big.Rat)
	for _, e := range spec.Edges {
		x := w.ofEdge(g, e[0], e[1])
		if x.Cmp(greatest) > 0 {
			greatest = x
		}
		missing := new(big.Int).GCD(nil, nil, shared, x.Denom())
		if shared.Mul(shared, missing.Quo(x.Denom(), missing)); shared.BitLen() > mostEdgeBits {
			return errTooLong
		}
	}
	w.Edge = rule.Fraction{Num: over(greatest, shared), Den: shared}
	return nil
}

func (w *Weighing) edgesDiffer() bool { return w.job.WeighEdges || w.job.Weigh[result.ByWeight] != "" }

// ofEdge returns the weight of the edge from u to v.
func (w *Weighing) ofEdge(g *lattice.Graph, u, v int) *big.Rat {
	x := new(big.Rat).SetFrac(rule.Power(w.unit.Num(), g.Weight(u, v)), rule.Power(w.unit.Denom(), g.Weight(u, v)))
	if factor := g.Factor(u, v); w.job.WeighEdges && factor != nil {
		x.Mul(x, factor)
	}
	return x.Mul(x, w.length)
}

// over returns the numerator of a number over a multiple of its denominator.
func over(x *big.Rat, denominator *big.Int) *big.Int {
	numerator := new(big.Int).Quo(denominator, x.Denom())
	return numerator.Mul(numerator, x.Num())
}

// On returns the factors of a rule on some edges of the job's graph, or nil if the job has no weights.
func (w *Weighing) On(g *lattice.Graph, adj [][]int) *rule.Factors {
	if w == nil {
		return nil
	}
	f := w.Factors
	if !w.edgesDiffer() {
		return &f
	}
	f.Edges = map[[2]int]*big.Int{}
	for u, neighbours := range adj {
		for _, v := range neighbours {
			if g.Leads(u, v) {
				f.Edges[[2]int{u, v}] = over(w.ofEdge(g, u, v), f.Edge.Den)
			}
		}
	}
	return &f
}

// Denominator returns the denominator of the job's counts, or nil if it has no weights.
func (w *Weighing) Denominator() *big.Int {
	if w == nil {
		return nil
	}
	denominator := rule.Power(w.VertexDen(), w.Sites)
	return denominator.Mul(denominator, rule.Power(w.Contact.Den, w.MostContacts))
}

// Bits bounds the length of the weight of any configuration, times the denominator.
func (w *Weighing) Bits() float64 {
	if w == nil {
		return 0
	}
	return float64(w.Sites)*w.VertexBits() + float64(w.MostContacts)*w.Contact.Bits()
}
