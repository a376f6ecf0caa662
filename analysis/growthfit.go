package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hamsweep/hamsweep/internal/geometry"
)

// A growthFit is the limit of a family's rates at infinite width.
type growthFit struct {
	mu, charge estimate
	widths     []int
	// coefficients give ln(growth)/L as a polynomial in the family's abscissa.
	coefficients []float64
}

func (g growthFit) at(x float64) (y float64) {
	for _, c := range slices.Backward(g.coefficients) {
		y = y*x + c
	}
	return y
}

// abscissa returns the power of the width in which the corrections are a series. A cylinder has no sides, and so only even ones.
func (f *stripFamily) abscissa(width int) float64 {
	if f.isCylinder() {
		return 1 / float64(width*width)
	}
	return 1 / float64(width)
}

// fitted returns the rates of one parity, since odd widths may be of another sector: the even ones, unless those are too few.
func (f *stripFamily) fitted() ([]rate, error) {
	const leastWidths = 3
	if len(f.job.Graph.Shape) != 2 {
		return nil, errors.New("a fit is made in two dimensions only")
	}
	for parity := range 2 {
		rates := slices.DeleteFunc(slices.Clone(f.rates), func(r rate) bool { return r.Width%2 != parity })
		if len(rates) < leastWidths {
			continue
		} else if widest := rates[len(rates)-1].Growth; math.Abs(widest.Value-1) <= widest.Error && !f.job.IsWeighed() {
			return nil, errors.New("its counts do not grow exponentially")
		}
		return rates, nil
	}
	return nil, fmt.Errorf("it takes %d widths that are all even or all odd", leastWidths)
}

func (f *stripFamily) fit() (growthFit, error) {
	const mostTerms = 4
	rates, err := f.fitted()
	if err != nil {
		return growthFit{}, err
	}
	terms := min(mostTerms, len(rates))
	used := rates[len(rates)-terms:]
	g := growthFit{coefficients: f.through(used)}
	rivals := [][]float64{f.through(used[1:]), f.through(rates[max(0, len(rates)-terms-1) : len(rates)-1])}
	var doubt [2]float64
	for i := range doubt {
		doubt[i] = 2 * max(math.Abs(rivals[0][i]-g.coefficients[i]), math.Abs(rivals[1][i]-g.coefficients[i]))
		for j := range used {
			nudged := slices.Clone(used)
			nudged[j].Growth.Value += nudged[j].Growth.Error
			doubt[i] += math.Abs(f.through(nudged)[i] - g.coefficients[i])
		}
	}
	for _, r := range used {
		g.widths = append(g.widths, r.Width)
	}
	mu, toCharge := math.Exp(g.coefficients[0]), 6/(math.Pi*f.layerSpacing())
	g.mu, g.charge = estimate{mu, mu * (doubt[0] + rounding)}, estimate{g.coefficients[1] * toCharge, (doubt[1] + rounding) * toCharge}
	if !(doubt[0] < 1) {
		return g, errors.New("its rates do not settle as the width grows")
	}
	return g, nil
}

// through returns the coefficients of the polynomial in the abscissa that has ln(growth)/L at each of some widths.
func (f *stripFamily) through(rates []rate) []float64 {
	n := len(rates)
	powers, values := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i, r := range rates {
		values.SetVec(i, math.Log(r.Growth.Value)/float64(r.Width))
		for power := range n {
			powers.Set(i, power, math.Pow(f.abscissa(r.Width), float64(power)))
		}
	}
	var coefficients mat.VecDense
	_ = coefficients.SolveVec(powers, values) // it only warns of a poor condition, which the errors show
	return coefficients.RawVector().Data
}

// layerSpacing returns the distance between layers of the lattice, in units of that between the vertices of one.
func (f *stripFamily) layerSpacing() float64 {
	const cells = 2 // a whole period
	round, along := geometry.Position(f.job.Graph, []int{cells, 0}), geometry.Position(f.job.Graph, []int{0, cells})
	area := math.Abs(round[0]*along[1] - round[1]*along[0])
	return area / (round[0]*round[0] + round[1]*round[1])
}
